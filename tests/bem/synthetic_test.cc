// Surfaces from the numbers on a drawing, and from a line.
#include "base/files.h"
#include "helpers/surfaces.h"

#include <asperity/bem/synthetic.h>

#include <fmt/format.h>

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
