// A raw scan with no options gives the law of the clean one.
#include "helpers/surfaces.h"

#include <asperity/bem/scan.h>
#include <asperity/bem/synthetic.h>

#include <numbers>
#include <random>

namespace asperity::test {
namespace {

using namespace bem;

constexpr int side = 320;
constexpr double middle = (side - 1) / 2.0, sq = 1, hardness = 0.02;

/// A cut from a larger surface, as a scan is.
Surface clean_scan(std::uint64_t seed) {
  return crop(generate(SpectralSettings{{512, 512, 10, 10}, 0.7, sq, 400, 40, seed}), 0, 0, side,
              side);
}

Surface with_added(const Surface &surface, const std::function<double(int, int)> &added) {
  return from_formula(surface.grid(), [&](int i, int j) { return surface(i, j) + added(i, j); });
}

/// At about 1 and 10 % contact, since nearly every cell that touches yields.
std::array<double, 2> stiffnesses(const Surface &raw) {
  const ContactSolver solver(prepare_scan(raw).surface,
                             {.modulus = 1, .hardness = hardness, .tolerance = 1e-4});
  return {solver.solve({Control::pressure, 0.01 * hardness}).stiffness,
          solver.solve({Control::pressure, 0.1 * hardness}).stiffness};
}

Surface without_steepest(const Surface &surface, double share) {
  const auto slope = [&](int i, int j) {
    return std::hypot(surface(std::min(i + 1, side - 1), j) - surface(std::max(i - 1, 0), j),
                      surface(i, std::min(j + 1, side - 1)) - surface(i, std::max(j - 1, 0)));
  };
  const Surface slopes = from_formula(surface.grid(), slope);
  std::vector<double> sorted(slopes.heights().begin(), slopes.heights().end());
  std::ranges::sort(sorted);
  const double limit = sorted[std::size_t((1 - share) * double(sorted.size()))];
  return with_added(surface, [&](int i, int j) { return slopes(i, j) > limit ? NAN : 0; });
}

Surface with_spikes(const Surface &surface, unsigned count) {
  std::mt19937 random(count);
  std::vector<double> heights(surface.heights().begin(), surface.heights().end());
  for (unsigned k = 0; k < count; ++k)
    heights[random() % heights.size()] += (6 + k % 10) * sq;
  return {surface.grid(), heights};
}

class RawScan : public testing::TestWithParam<std::uint64_t> {};

TEST_P(RawScan, GivesTheCleanStiffnessWhateverItsFault) {
  const Surface clean = clean_scan(GetParam());
  const std::array expected = stiffnesses(clean);
  const auto expect_within = [&](const char *fault, const Surface &raw, double tolerance) {
    const std::array found = stiffnesses(raw);
    for (std::size_t k = 0; k < found.size(); ++k)
      EXPECT_CLOSE(found[k], expected[k], tolerance) << fault << ", load " << k;
  };
  const double slope = std::tan(0.6 * std::numbers::pi / 180);
  const auto radius = [](int i, int j) { return std::hypot(i - middle, j - middle) / middle; };
  expect_within("tilted", with_added(clean, [&](int i, int) { return 10 * i * slope; }), 1e-3);
  expect_within(
      "of a shaft",
      with_added(clean, [&](int i, int) { return -6 * sq * std::pow(i / middle - 1, 2); }), 0.12);
  expect_within(
      "of a ball",
      with_added(clean, [&](int i, int j) { return -2 * sq * std::pow(radius(i, j), 2); }), 0.12);
  expect_within("holed", without_steepest(clean, 0.08), 0.12);
  expect_within("spiked", with_spikes(clean, 25), 0.12);
  expect_within("round",
                with_added(clean, [&](int i, int j) { return radius(i, j) > 1 ? NAN : 0; }), 0.2);
}

TEST_P(RawScan, IsNotTiltedByAPoreOrAScratch) {
  const Surface clean = clean_scan(GetParam());
  const Surface expected = prepare_scan(clean).surface;
  const auto pore = [](int i, int j) { return std::hypot(i - 60, j - 70) < 36 ? -30 * sq : 0; };
  const auto scratch = [](int i, int) { return std::abs(i - 40) < 6 ? -20 * sq : 0; };
  for (const Surface &raw : {with_added(clean, pore), with_added(clean, scratch)}) {
    const Scan scan = prepare_scan(raw);
    EXPECT_THAT(scan.preparation.back(), mentions({"without its pits"}));
    EXPECT_THAT(scan.warnings, testing::Not(testing::Contains(testing::HasSubstr("tilted"))));
    const auto rise = [](const Surface &of) { return of(side - 1, side - 1) - of(0, 0); };
    EXPECT_NEAR(rise(scan.surface), rise(expected), 0.2 * sq);
  }
}

INSTANTIATE_TEST_SUITE_P(Seeded, RawScan, testing::Values(1, 2, 3));

TEST(CleanScan, LosesNoPoint) {
  std::vector<Surface> scans = {
      clean_scan(4),
      generate(MidpointSettings{7}),
      sphere(64, 3),
      generate(Summits{1.365, 1.371, 3.17e-3}, {}).surface,
      with_added(clean_scan(5), [](int i, int j) { return 3.0 * i - j; }),
      from_formula({96, 96, 1, 1}, [](int i, int) { return std::abs(i % 24 - 12.0); })};
  for (unsigned seed = 1; seed < 12; seed += 3)
    scans.push_back(random_surface(seed, 60));
  for (const Surface &scan : scans) {
    const Surface measured(scan.grid(), {scan.heights().begin(), scan.heights().end()});
    const Scan prepared = prepare_scan(measured, {.level = Level::none});
    EXPECT_THAT(prepared.preparation, testing::IsEmpty());
    EXPECT_FALSE(prepared.measured);
  }
}

TEST(Form, IsAQuadricOnlyWhereTheScanIsCurved) {
  for (std::uint64_t seed = 1; seed < 7; ++seed) {
    const Surface clean = clean_scan(seed);
    EXPECT_EQ(form_of(clean), Level::plane);
    EXPECT_EQ(form_of(with_added(clean,
                                 [](int i, int j) {
                                   return (i - middle) * (j - middle) / (middle * middle) * 2 * sq;
                                 })),
              Level::quadric);
  }
  EXPECT_EQ(form_of(generate(SpectralSettings{{64, 64, 1, 1}, 0.7, 1, 64})), Level::none);
}

TEST(UnmeasuredRegion, IsCroppedAndSmallHolesAreFilled) {
  const Surface raw = with_added(
      clean_scan(1), [](int i, int j) { return i >= 240 || (i == 50 && j == 60) ? NAN : 0; });
  const Scan scan = prepare_scan(raw);
  EXPECT_THAT(scan.surface.grid().nx, testing::AllOf(testing::Gt(220), testing::Le(240)));
  EXPECT_EQ(scan.surface.grid().ny, side);
  EXPECT_THAT(testing::PrintToString(scan.preparation), mentions({"cropped", "filled 1 "}));
  EXPECT_EQ(scan.measured->grid().nx, side);
}

TEST(Holes, AreWarnedOfOnlyOnThePeaks) {
  const Surface clean = clean_scan(1);
  EXPECT_THAT(prepare_scan(without_steepest(clean, 0.08)).warnings, testing::IsEmpty());
  const Surface clipped =
      with_added(clean, [&](int i, int j) { return clean(i, j) > 2 * sq ? NAN : 0; });
  EXPECT_THAT(prepare_scan(clipped).warnings, testing::Contains(mentions({"on the peaks"})));
}

TEST(Edges, FollowTheSurfaceUnlessAPunchIsMeant) {
  const Surface periodic = generate(SpectralSettings{{32, 32, 1, 1}, 0.7, 1, 8});
  const auto kernel = [](const Surface &surface, const SolverSettings &settings = {}) {
    return ContactSolver(surface, settings).settings().kernel;
  };
  EXPECT_EQ(kernel(periodic), Kernel::periodic);
  EXPECT_EQ(kernel(crop(periodic, 0, 0, 20, 20)), Kernel::mirrored);
  EXPECT_EQ(kernel(generate(MidpointSettings{4})), Kernel::mirrored);
  EXPECT_EQ(kernel(periodic, {.correction = Correction::fixed_point}), Kernel::love);
}

// Two independent faces have twice the variance of one, and the same waves.
TEST(LikeFace, StandsForASecondScan) {
  double with_same = 0;
  double with_pair = 0;
  const auto compliance = [](const Surface &surface) {
    return 1 /
           ContactSolver(surface, {.tolerance = 1e-4}).solve({Control::pressure, 2e-3}).stiffness;
  };
  for (std::uint64_t seed = 1; seed < 4; ++seed) {
    with_same += compliance(prepare_scan(clean_scan(seed), {.against_same = true}).surface);
    with_pair +=
        compliance(prepare_scan(composite(clean_scan(seed), clean_scan(seed + 10))).surface);
  }
  EXPECT_CLOSE(with_same, with_pair, 0.06);
}

} // namespace
} // namespace asperity::test
