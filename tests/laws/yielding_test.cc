// The table with a hardness against direct solves, through loading, unloading and cycles.
#include "base/files.h"
#include "laws/point.h"

#include <asperity/bem/synthetic.h>

#include <numbers>
#include <random>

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

// The true stiffness jumps as spots leave, so the table can follow only its trend.
TEST(Yielding, TheStiffnessOfACrowdedContactFallsOnUnloadingAsInDirectSolves) {
  double sum_of_squares = 0;
  int count = 0;
  for (const int seed : {1, 2, 3, 4}) {
    const LawInput input = steel(7, seed);
    const bem::ContactSolver solver(*input.surface, {210e3 / 1.82, input.hardness});
    const bem::Solution peak = solver.solve({bem::Control::pressure, 0.55 * input.hardness});
    Point table("bem table", input);
    table.commit({0, 0, peak.closure});
    for (const double share : {0.9, 0.8, 0.7, 0.6, 0.5, 0.4}) {
      const bem::Solution expected = solver.solve({.control = bem::Control::pressure,
                                                   .value = share * peak.pressure,
                                                   .losses = peak.losses});
      const Response found = table.commit({0, 0, expected.closure});
      sum_of_squares += std::pow(found.stiffness / expected.stiffness - 1, 2);
      ++count;
    }
  }
  EXPECT_LT(std::sqrt(sum_of_squares / count), 0.02);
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

/// The work that a cycle of shear loses, by the trapezoidal rule on its closed loop.
double loop_area(const std::function<double(double)> &shear_at, double amplitude) {
  constexpr int steps = 100; // in a quarter
  const auto slip_at = [&](int k) {
    return amplitude * std::sin(k * std::numbers::pi / 2 / steps);
  };
  double work = 0;
  double before = 0;
  for (int k = 1; k <= 5 * steps; ++k) {
    const double shear = shear_at(slip_at(k));
    work += k > steps ? (shear + before) / 2 * (slip_at(k) - slip_at(k - 1)) : 0;
    before = shear;
  }
  return work;
}

/// Samples of a ground finish in mm. Together they have a crowd of touching cells from 100 MPa.
std::vector<bem::Surface> ground_samples(int count, std::uint64_t first_seed) {
  std::vector<bem::Surface> samples;
  samples.reserve(count);
  for (int k = 0; k < count; ++k)
    samples.push_back(
        generate(bem::Finish{.ra = 1e-3, .longest_wavelength = 0.1, .shortest_wavelength = 0.01},
                 {128, 128, 0.3, 0.3, first_seed + k})
            .surface);
  return samples;
}

// The reference is Masing's rule on Jäger's shear, from direct solves of the flattened pool.
TEST(Yielding, APoolUnloadsAndDissipatesAsDirectSolvesDo) {
  LawInput input = steel(2, 1);
  input.friction_coefficient = friction;
  const std::vector<bem::Surface> samples = ground_samples(4, 1);
  input.surface = samples.front();
  const bem::Pool pool(samples,
                       {.modulus = 210e3 / 1.82, .hardness = input.hardness, .tolerance = 1e-6});
  const auto law = LawRegistry::standard().create_pooled("bem table", input, samples);
  for (const double pressure : {13.0, 77.0, 190.0, 520.0}) {
    const bem::PooledSolution peak = pool.solve(bem::Control::pressure, pressure);
    Point point(law);
    point.commit({0, 0, peak.mean.closure});

    constexpr int steps = 24;
    bem::PooledSolution eased = peak;
    double stored = 0; // the integral of the pressure lost, over the way back
    for (int k = 1; k < steps; ++k) {
      const bem::Solution before = eased.mean;
      eased = pool.solve(bem::Control::pressure, pressure * (steps - k) / steps, &eased, &peak);
      const bem::Solution &now = eased.mean;
      EXPECT_NEAR(point.pressure(now.closure), now.pressure, 0.02 * pressure) << pressure;
      stored += (pressure - (now.pressure + before.pressure) / 2) * (before.closure - now.closure);
    }
    const double way = peak.mean.closure - eased.mean.closure;
    const double expected = 4 * friction * friction / shear_ratio *
                            (2 * stored - way * (pressure - eased.mean.pressure));
    const auto shear_at = [&](double slip) {
      return point.commit({slip, 0, peak.mean.closure}).traction[0];
    };
    EXPECT_CLOSE(loop_area(shear_at, way * friction / shear_ratio), expected, 0.03) << pressure;
  }
}

TEST(Yielding, FirstLoadingIsWithinItsErrorOrOneCell) {
  constexpr double modulus = 210e3 / 1.82;
  std::mt19937 random(1); // NOLINT(cert-msc51-cpp): every run asks the same
  std::uniform_real_distribution<double> share_of_depth(0.05, 0.95);
  for (unsigned seed = 1; seed <= 8; ++seed) {
    const std::vector<bem::Surface> samples = seed % 2 == 0
                                                  ? ground_samples(seed == 8 ? 3 : 1, seed)
                                                  : std::vector{*steel(6, seed).surface};
    const double hardness = seed % 3 == 0 ? 9000 : 2000;
    const bem::Pool pool(samples, {modulus, hardness});
    const bem::Table table(pool, {.stiffness_error = 0.02, .is_sparse = true});
    const bem::Grid &grid = samples[0].grid();
    const double cell_force = hardness / double(grid.cells());
    const double cell_stiffness = modulus * grid.dx / grid.area();
    for (int k = 0; k < 40; ++k) {
      const double closure = share_of_depth(random) * table.at(0).mean_gap;
      const bem::Solution exact = pool.solve(bem::Control::closure, closure).mean;
      const bem::CurvePoint found = table.at(closure);
      EXPECT_NEAR(found.pressure, exact.pressure, std::max(1e-3 * exact.pressure, cell_force))
          << seed;
      EXPECT_NEAR(found.stiffness, exact.stiffness,
                  std::max(0.02 * exact.stiffness, cell_stiffness))
          << seed;
      EXPECT_CLOSE(table.at(closure + 1e-5 * found.pressure, 1e-5).closure, closure, 1e-12);
    }
  }
}

TEST(Yielding, NoResultDependsOnEarlierQueriesOrAStoredTable) {
  const ScratchFolder folder;
  LawInput input = steel(2, 1);
  const std::vector<bem::Surface> samples = ground_samples(2, 5);
  input.surface = samples.front();
  const auto pressures_after = [&](const std::vector<double> &earlier_closures) {
    const auto law = LawRegistry::standard().create_pooled("bem table", input, samples);
    for (const double closure : earlier_closures) {
      Point other(law);
      other.commit({0, 0, closure});
      other.commit({0, 0, 0.99 * closure});
    }
    law->store();
    Point point(law);
    const double loaded = point.commit({0, 0, 3e-3}).traction[2];
    return std::array{loaded, point.pressure(2.95e-3)};
  };
  const std::array fresh = pressures_after({});
  EXPECT_GT(fresh[1], 0);
  input.micro.table_folder = folder / "tables";
  EXPECT_EQ(pressures_after({3.1e-3, 2.9e-3}), fresh);
  EXPECT_EQ(pressures_after({}), fresh);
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
