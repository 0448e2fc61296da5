// Surfaces from the numbers on a drawing, from summits, and from a line.
#include "base/files.h"
#include "helpers/surfaces.h"

#include <asperity/bem/curve.h>
#include <asperity/bem/pool.h>
#include <asperity/bem/synthetic.h>

#include <fmt/format.h>

#include <numbers>

namespace asperity::test {
namespace {

using namespace bem;

TEST(Finish, HasTheAskedHeightAndSlope) {
  for (const std::uint64_t seed : {1, 2, 3})
    for (const double unit : {1e-6, 1.0}) {
      const auto check = [&](const Finish &finish, double size) {
        const Scan scan = generate(finish, {96, 96, size, 0, seed});
        const Statistics found = statistics(scan.surface);
        EXPECT_CLOSE(finish.ra > 0 ? found.sa : found.sq, finish.ra + finish.sq, 1e-10);
        EXPECT_CLOSE(found.rms_slope, finish.rms_slope > 0 ? finish.rms_slope : found.rms_slope,
                     0.02);
        EXPECT_THAT(scan.preparation.at(0), mentions({"assumed", "Gaussian"}));
      };
      check({.ra = 0.8 * unit}, 0);
      check({.sq = unit, .rms_slope = 0.05}, 0);
      check({.ra = 0.8 * unit, .rms_slope = 0.1}, 500 * unit);
      check({.ra = 0.8 * unit, .rms_slope = 0.1, .longest_wavelength = 100 * unit}, 500 * unit);
      check({.sq = unit,
             .rms_slope = 0.13,
             .longest_wavelength = 100 * unit,
             .shortest_wavelength = 15 * unit},
            500 * unit);
    }
}

TEST(Finish, RefusesWhatContradictsItself) {
  EXPECT_REFUSED(generate(Finish{.sq = 1, .ra = 1}, {}), "one of the two");
  EXPECT_REFUSED(generate(Finish{1, 0, 0.9, 0.7, 100, 10}, {64, 64, 400}), "rms slope is 0.9",
                 "nearest");
}

/// Greenwood and Williamson's integrals over Gaussian heights, for Hertz's spheres and a modulus
/// of 1.
CurvePoint of_lone_summits(const Summits &summits, double level_in_deviations) {
  constexpr double width = 1e-3;
  CurvePoint point;
  for (int k = 0; k < 8000; ++k) {
    const double overlap = (k + 0.5) * width;
    const double height = level_in_deviations + overlap;
    const double count =
        summits.density * width * std::exp(-height * height / 2) / std::sqrt(2 * std::numbers::pi);
    const double contact = std::sqrt(summits.radius * summits.deviation * overlap);
    point.pressure += count * 4 / 3 * contact * summits.deviation * overlap;
    point.stiffness += count * 2 * contact;
    point.area_fraction += count * std::numbers::pi * contact * contact;
  }
  return point;
}

TEST(Summits, FarApartTheyFollowGreenwoodAndWilliamson) {
  for (const double unit : {1e-6, 1.0}) {
    const Summits summits{1000 * unit, 1e-6 / (unit * unit), 2 * unit};
    std::vector<Surface> samples;
    for (const std::uint64_t seed : {1, 2, 3, 4})
      samples.push_back(generate(summits, {512, 512, 0, 0, seed}).surface);
    const Pool pool(samples, {.kernel = Kernel::periodic, .tolerance = 1e-5});
    const CurvePoint expected = of_lone_summits(summits, 0.5);
    const Solution found = pool.solve(Control::pressure, expected.pressure).mean;
    // The summits lift each other, which that theory leaves out. That adds a few per cent.
    EXPECT_CLOSE(found.stiffness, expected.stiffness, 0.08);
  }

  // The area counts whole cells, so it needs finer ones.
  const Summits summits{1000, 1e-6, 2};
  const CurvePoint expected = of_lone_summits(summits, 0.5);
  const ContactSolver fine(generate(summits, {2048, 2048, 9000}).surface,
                           {.kernel = Kernel::periodic, .tolerance = 1e-5});
  EXPECT_CLOSE(fine.solve({Control::pressure, expected.pressure}).area_fraction,
               expected.area_fraction, 0.05);
}

TEST(Summits, TheWindowHoldsWholeOnesAndSaysWhatItLacks) {
  const Summits summits{1000, 1e-6, 2};
  const Scan oblong = generate(summits, {400, 200, 9700});
  EXPECT_CLOSE(oblong.surface.grid().size_x(), 10000, 1e-12);
  EXPECT_CLOSE(oblong.surface.grid().size_y(), 5000, 1e-12);
  EXPECT_TRUE(oblong.warnings.empty());
  EXPECT_THAT(generate(summits, {64, 64}).warnings.at(0), mentions({"only 1 of the summits"}));
  EXPECT_THAT(generate(summits, {64, 64, 8000}).warnings.at(0), mentions({"too coarse"}));
  EXPECT_REFUSED(generate(Summits{1000, 1, 2}, {}), "summits and only 256 points", "units");
  EXPECT_REFUSED(generate(Summits{1000, 0, 2}, {}), "density");
}

TEST(Profile, GivesTheStiffnessOfTheSurfaceThatItCrosses) {
  const SolverSettings settings{.kernel = Kernel::periodic, .tolerance = 1e-4};
  constexpr int lines = 8;
  for (const double hurst : {0.4, 0.8}) {
    const Surface known = generate(SpectralSettings{{512, 512, 1, 1}, hurst, 1, 32, 4});
    const double truth = ContactSolver(known, settings).solve({Control::pressure, 0.01}).stiffness;
    double stiffness = 0, slope = 0;
    for (int line = 0; line < lines; ++line) {
      Profile profile{{}, 1};
      for (int i = 0; i < 512; ++i)
        profile.heights.push_back(known(i, 64 * line) + 0.01 * i);
      const Surface made = generate(profile, {256, 256, 256, 0, std::uint64_t(line)}).surface;
      stiffness += ContactSolver(made, settings).solve({Control::pressure, 0.01}).stiffness / lines;
      slope += statistics(made).rms_slope / lines;
    }
    EXPECT_CLOSE(stiffness, truth, 0.25);
    EXPECT_CLOSE(slope, statistics(known).rms_slope, 0.1);
    RecordProperty(fmt::format("ratio_at_hurst_{}", 10 * hurst),
                   fmt::format("{}", stiffness / truth));
  }
}

TEST(Profile, IsReadInAnyOrderWithHolesAndUnits) {
  const ScratchFolder folder;
  std::string text = "z (um);x (mm)\n";
  for (int i = 99; i >= 0; --i)
    text += fmt::format("{};{}\n", i == 40 ? -9999 : 0.1 * i, 0.002 * i);
  write_file(folder / "trace.csv", text);
  const Profile profile = read_profile(folder / "trace.csv", {"um"});
  ASSERT_EQ(profile.heights.size(), 100U);
  EXPECT_CLOSE(profile.spacing, 2, 1e-12);
  EXPECT_CLOSE(profile.heights[40], 4, 1e-12);
  write_scan(folder / "areal.xyz", surface_a());
  EXPECT_REFUSED(read_profile(folder / "areal.xyz"), "areal.xyz", "areal scan");
}

} // namespace
} // namespace asperity::test
