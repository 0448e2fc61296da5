// The table with a hardness against direct solves, through loading, unloading and cycles.
#include "base/files.h"
#include "laws/point.h"

#include <numbers>

namespace asperity::test {
namespace {

constexpr double friction = 0.3;
constexpr double shear_ratio = 2 * 0.7 / 1.7;

/// Steel, in mm and MPa.
LawInput steel(int resolution, std::int64_t seed) {
  bem::MidpointSettings surface;
  surface.resolution = resolution;
  surface.size = 0.25;
  surface.maximum_height = 0.008;
  surface.seed = seed;
  return {bem::generate(surface), {210e3, 0.3}, {210e3, 0.3}, 2000};
}

double closure_for(const LawInput &input, double pressure) {
  return bem::ContactSolver(*input.surface, {210e3 / 1.82, input.hardness})
      .solve({bem::Control::pressure, pressure})
      .closure;
}

TEST(Yielding, TheTableUnloadsAndReloadsAsDirectSolvesDo) {
  double worst = 0;
  for (const int seed : {1, 2, 3})
    for (const double peak : {10.0, 60.0, 400.0}) {
      const LawInput input = steel(6, seed);
      Point table("bem table", input), direct("bem", input);
      const double top = closure_for(input, peak);
      const Response at_top = direct.commit({0, 0, top});
      table.commit({0, 0, top});
      const double recovery = peak / at_top.stiffness;
      for (const double back : {0.1, 0.3, 0.6, 0.9, 1.2, 1.6, 5.0, 0.8, 0.2, 0.0, -0.5, 0.0}) {
        const Response expected = direct.commit({0, 0, top - back * recovery});
        const Response found = table.commit({0, 0, top - back * recovery});
        worst = std::max(worst, std::abs(found.traction[2] - expected.traction[2]) / peak);
        EXPECT_NEAR(found.traction[2], expected.traction[2], 0.02 * peak)
            << seed << " " << peak << " " << back;
        EXPECT_CLOSE(found.mean_gap, expected.mean_gap, 0.01);
      }
    }
  RecordProperty("worst_share_of_the_peak", std::to_string(worst));
}

// Jäger's shear is mu (p(g) - p(g - (G / E) u / mu)) on the curve of unloading, and Masing's rule
// gives the rest of a cycle. Here that curve comes from direct solves without friction.
TEST(Yielding, ACycleOfShearFollowsTheFlattenedSurface) {
  double worst = 0;
  for (const char *law : {"bem table", "bem"})
    for (const double peak : {30.0, 300.0})
      for (const double unloading : {0.0, 0.4}) {
        LawInput input = steel(6, 2);
        Point plain("bem", input);
        input.friction_coefficient = friction;
        Point point(law, input);
        const double top = closure_for(input, peak);
        const double recovery = peak / plain.commit({0, 0, top}).stiffness;
        point.commit({0, 0, top});
        const double closure = top - unloading * recovery;
        point.commit({0, 0, closure});

        const auto first_loading = [&](double slip) {
          return friction * (plain.pressure(closure) -
                             plain.pressure(closure - shear_ratio * slip / friction));
        };
        const double amplitude = 1.1 * (1 - unloading) * recovery * friction / shear_ratio;
        const double most = first_loading(amplitude);
        for (int k = 1; k <= 24; ++k) {
          const double slip = amplitude * std::sin(k * std::numbers::pi / 8);
          double expected = first_loading(std::abs(slip));
          if (k > 4)
            expected = k <= 12 || k > 20 ? most - 2 * first_loading((amplitude - slip) / 2)
                                         : 2 * first_loading((amplitude + slip) / 2) - most;
          const double found = point.commit({slip, 0, closure}).traction[0];
          worst = std::max(worst, std::abs(found - expected) / most);
          EXPECT_NEAR(found, expected, 0.03 * most) << law << " " << peak << " " << k;
        }
      }
  RecordProperty("worst_share_of_the_amplitude", std::to_string(worst));
}

TEST(Yielding, FurtherFlatteningKeepsTheShearAndHasItsTangent) {
  LawInput input = steel(5, 1);
  input.friction_coefficient = friction;
  Point point("bem table", input);
  const double top = closure_for(input, 100);
  const double shear = point.commit({1e-5, 0, top}).traction[0];
  EXPECT_CLOSE(point.at({1e-5, 0, 1.2 * top}).traction[0], shear, 1e-3);
  for (const Vector3 &jump : {Vector3{5e-5, 2e-5, 1.0312 * top}, {-3e-5, 1e-5, 0.9891 * top}})
    EXPECT_LT(tangent_error(*point.law, jump, 1e-10, point.history, point.context), 1e-3);
}

TEST(Yielding, AStoredTableSparesTheSolves) {
  const ScratchFolder folder;
  LawInput input = steel(4, 1);
  input.micro.table_folder = folder / "tables";
  std::vector<double> pressures;
  for (const bool is_stored : {false, true}) {
    Point point("bem table", input);
    point.commit({0, 0, 2e-3});
    pressures.push_back(point.pressure(1.95e-3));
    EXPECT_EQ(point.law->micro_solves() == 0, is_stored);
    point.law->store();
  }
  EXPECT_GT(pressures[0], 0);
  EXPECT_EQ(pressures[0], pressures[1]);
}

} // namespace
} // namespace asperity::test
