// The 95 % interval of a pool, against the stiffness of the surface that its scans were cut from.
#include "helpers/surfaces.h"

#include <asperity/bem/scan.h>
#include <asperity/bem/synthetic.h>

#include <numeric>
#include <random>

namespace asperity::test {
namespace {

using namespace bem;

TEST(Interval, TakesStudentsT) {
  EXPECT_CLOSE(standard_errors_in_interval(2), 12.706, 1e-4); // as in every table of it
  EXPECT_CLOSE(standard_errors_in_interval(8), 2.365, 1e-3);
  EXPECT_TRUE(std::isnan(standard_errors_in_interval(1)));
}

// Each window spans four longest waves, and about 10 % of it touches.
TEST(Interval, CoversTheResolvedStiffnessIn200Trials) {
  constexpr int surfaces = 10, trials_on_each = 20, whole_side = 512, side = 64;
  const SolverSettings settings{.tolerance = 1e-3};
  std::map<std::size_t, int> hits = {{2, 0}, {4, 0}, {8, 0}};
  std::mt19937 random(1);
  for (int seed = 0; seed < surfaces; ++seed) {
    const Surface whole = generate(
        SpectralSettings{{whole_side, whole_side, 1, 1}, 0.7, 1, 16, 4, std::uint64_t(500 + seed)});
    const double pressure = statistics(whole).rms_slope / 20;
    const double truth =
        ContactSolver(whole, settings).solve({Control::pressure, pressure}).stiffness;
    for (auto &[count, covered] : hits)
      for (int trial = 0; trial < trials_on_each; ++trial) {
        std::vector<Surface> scans;
        for (std::size_t k = 0; k < count; ++k) { // each from a band of its own
          const int left = int(random() % (whole_side - side));
          const int band =
              int(k * (whole_side / side) / count + random() % (whole_side / side / count));
          scans.push_back(prepare_scan(crop(whole, left, band * side, side, side)).surface);
        }
        const Pool pool(scans, settings);
        const auto [low, high] = pool.stiffness_interval(pool.solve(Control::pressure, pressure));
        covered += low <= truth && truth <= high ? 1 : 0;
      }
  }
  for (const auto &[count, covered] : hits)
    EXPECT_THAT(covered, testing::AllOf(testing::Ge(184), testing::Le(196))) << count << " scans";
}

} // namespace
} // namespace asperity::test
