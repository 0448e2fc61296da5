// The flow through one window, and through a pool of them.
#include "base/files.h"
#include "helpers/surfaces.h"

#include <asperity/bem/flow.h>

#include <numbers>
#include <random>

namespace asperity::test {
namespace {

using bem::Axis, bem::Control;

bem::Gap gap_from(const bem::Grid &grid, bool is_periodic,
                  const std::function<double(double, double)> &height) {
  const bem::Surface field = from_formula(
      grid, [&](int ix, int iy) { return height((ix + 0.5) / grid.nx, (iy + 0.5) / grid.ny); });
  return {grid, {field.heights().begin(), field.heights().end()}, is_periodic};
}

double transmissivity(const bem::Gap &gap, Axis axis) {
  return solve_flow(gap, axis).transmissivity;
}

bem::Surface isotropic(int side, double longest, double shortest, unsigned seed = 1) {
  return generate(bem::SpectralSettings{{side, side, 1, 1}, 0.7, 1, longest, shortest, seed});
}

/// About the pressure at which this share of it touches, for a modulus of 1.
double pressure_for(const bem::Surface &surface, double area) {
  return area * statistics(surface).rms_slope / 2.2;
}

TEST(Flow, PlatesAndGroovesMeetTheirClosedForms) {
  const double mean = 3e-4;
  const double depth = 2e-4;
  const auto groove = [&](double /*x*/, double y) {
    return mean + depth * std::cos(4 * std::numbers::pi * y);
  };
  const double along = std::pow(mean, 3) + 1.5 * mean * depth * depth;
  const double across =
      2 * std::pow(mean * mean - depth * depth, 2.5) / (2 * mean * mean + depth * depth);
  for (const bool is_periodic : {false, true})
    for (const bem::Grid &grid : {bem::Grid{7, 64, 0.3, 0.01}, bem::Grid{301, 200, 1e-3, 2e-3}}) {
      const bem::Gap plates = gap_from(grid, is_periodic, [&](double, double) { return mean; });
      for (const Axis axis : {Axis::x, Axis::y})
        EXPECT_CLOSE(transmissivity(plates, axis), std::pow(mean, 3), 1e-10);
      const bem::Gap grooves = gap_from(grid, is_periodic, groove);
      EXPECT_CLOSE(transmissivity(grooves, Axis::x), along, 1e-8);
      EXPECT_CLOSE(transmissivity(grooves, Axis::y), across, 1e-8);
      EXPECT_CLOSE(solve_flow(grooves, Axis::x, {.is_slip = true}).transmissivity,
                   mean * mean + depth * depth / 2, 1e-8);
    }
}

TEST(Flow, AClosedDiscGivesRayleighsValue) {
  const double share = std::numbers::pi * 0.2 * 0.2;
  const double rayleigh = 1 - 2 * share / (1 + share - 0.3058 * std::pow(share, 4));
  const auto miss = [&](int side, bool is_periodic) {
    const bem::Gap gap = gap_from({side, side, 1, 1}, is_periodic, [](double x, double y) {
      return std::hypot(x - 0.5, y - 0.5) < 0.2 ? 0 : 1;
    });
    return std::abs(transmissivity(gap, Axis::x) / rayleigh - 1);
  };
  EXPECT_LT(miss(512, false), 0.002);
  EXPECT_NEAR(miss(256, true), miss(256, false), 1e-7);
  EXPECT_LT(miss(512, false), 0.7 * miss(256, false));
  EXPECT_LT(miss(1024, false), 0.7 * miss(512, false));
}

TEST(Flow, OnePinholeInAWallTakesTheWholeFall) {
  constexpr double pinhole = 1e-7;
  for (const bool is_periodic : {false, true}) {
    bem::Gap gap = gap_from({200, 150, 1, 1}, is_periodic,
                            [](double x, double y) { return 1 + 0.9 * std::sin(40 * x + 31 * y); });
    for (const int wall : {60, 130})
      for (int iy = 0; iy < 150; ++iy)
        gap.heights[iy * 200 + wall] = iy == wall ? pinhole * wall : 0;
    const bem::Flow flow = solve_flow(gap, Axis::x);
    const double in_series = 1 / (std::pow(60 * pinhole, -3) + std::pow(130 * pinhole, -3));
    EXPECT_CLOSE(flow.transmissivity, in_series * 200 / 150, 1e-8);
    EXPECT_LE(flow.imbalance, 1e-8);
    const bem::Constriction place = narrowest_place(gap, Axis::x).value();
    EXPECT_EQ(place.x, 60.5);
    EXPECT_EQ(place.y, 60.5);
    EXPECT_EQ(place.gap, 60 * pinhole);

    gap.heights[60 * 200 + 60] = 0;
    EXPECT_TRUE(solve_flow(gap, Axis::x).is_sealed());
    EXPECT_FALSE(narrowest_place(gap, Axis::x));
    EXPECT_FALSE(solve_flow(gap, Axis::y).is_sealed());
  }
}

TEST(Flow, AChannelThatDoesNotMeetItsOwnEndIsSealedWhereTheWindowRepeats) {
  const auto slanted = [](double x, double y) { return std::abs(y - 0.2 - 0.5 * x) < 0.1 ? 1 : 0; };
  EXPECT_FALSE(solve_flow(gap_from({40, 40, 1, 1}, false, slanted), Axis::x).is_sealed());
  EXPECT_TRUE(solve_flow(gap_from({40, 40, 1, 1}, true, slanted), Axis::x).is_sealed());
}

/// Keller's theorem holds for the continuum, so it is not built into the cells.
TEST(Flow, TheReciprocalGapGivesTheReciprocalFlowAcross) {
  const bem::Surface field = isotropic(256, 128, 32);
  bem::Gap gap{field.grid(), {}, false};
  bem::Gap reciprocal = gap;
  for (const double height : field.heights()) {
    gap.heights.push_back(std::exp(height / 3));
    reciprocal.heights.push_back(std::exp(-height / 3));
  }
  EXPECT_NEAR(transmissivity(gap, Axis::x) * transmissivity(reciprocal, Axis::y), 1, 2e-3);
}

TEST(Flow, ItLiesBetweenTheMeansAndIsTheSameInAMirroredPeriodAndAnyUnit) {
  for (unsigned seed = 1; seed <= 30; ++seed) {
    std::mt19937 engine(seed);
    const bem::Grid grid{2 + int(engine() % 20), 2 + int(engine() % 20), 1, 0.2 + engine() % 3};
    const bem::Gap gap = gap_from(grid, false, [&](double, double) {
      return engine() % 4 == 0 ? 0 : std::exp(-double(engine() % 1000) / 200);
    });
    const double unit = 1e-6;
    bem::Gap period{{2 * grid.nx, 2 * grid.ny, unit * grid.dx, unit * grid.dy}, {}, true};
    for (int iy = 0; iy < 2 * grid.ny; ++iy)
      for (int ix = 0; ix < 2 * grid.nx; ++ix)
        period.heights.push_back(unit * gap.heights[std::min(iy, 2 * grid.ny - 1 - iy) * grid.nx +
                                                    std::min(ix, 2 * grid.nx - 1 - ix)]);
    double mean_cube = 0;
    for (const double height : gap.heights)
      mean_cube += std::pow(height, 3) / double(grid.cells());
    for (const Axis axis : {Axis::x, Axis::y}) {
      const double found = transmissivity(gap, axis);
      EXPECT_LE(found, mean_cube) << seed;
      EXPECT_CLOSE(transmissivity(period, axis), found * std::pow(unit, 3), 1e-9) << seed;
    }
  }
}

TEST(Flow, AnElasticSurfaceSealsNearTwoFifthsAndBalancesJustBefore) {
  const bem::Surface surface = isotropic(512, 32, 16);
  const bem::ContactSolver solver(surface, {.tolerance = 1e-5});
  double leaking = pressure_for(surface, 0.3);
  double sealing = pressure_for(surface, 0.6);
  bem::Solution solution;
  bem::Gap last_open;
  for (int k = 0; k < 10; ++k) {
    solution = solver.solve({Control::pressure, (leaking + sealing) / 2}, &solution);
    const bem::Gap gap = gap_of(solver, solution);
    const bool leaks = narrowest_place(gap, Axis::x).has_value();
    (leaks ? leaking : sealing) = solution.pressure;
    last_open = leaks ? gap : last_open;
  }
  EXPECT_GT(solution.area_fraction, 0.38);
  EXPECT_LT(solution.area_fraction, 0.46);
  const bem::Flow flow = solve_flow(last_open, Axis::x);
  EXPECT_LE(flow.imbalance, 1e-8);
  EXPECT_GT(flow.transmissivity, 0);
  EXPECT_LT(flow.transmissivity, 1e-6 * std::pow(solution.mean_gap, 3));
}

TEST(Flow, PooledWindowsStandForTheSurfaceThatTheyWereCutFrom) {
  const bem::Surface surface = isotropic(512, 32, 4);
  std::vector<bem::Surface> windows;
  windows.reserve(16);
  for (int k = 0; k < 16; ++k)
    windows.push_back(crop(surface, 128 * (k % 4), 128 * (k / 4), 128, 128));
  const bem::Pool whole(bem::ContactSolver(surface, {.tolerance = 1e-5}));
  const bem::Pool pool(windows, {.tolerance = 1e-5});
  ASSERT_EQ(pool.settings().kernel, bem::Kernel::mirrored);
  for (const double area : {0.025, 0.12, 0.22}) {
    double pressure = pressure_for(surface, area);
    pressure *= area / whole.solve(Control::pressure, pressure).mean.area_fraction;
    const bem::PooledSolution truth = whole.solve(Control::pressure, pressure);
    EXPECT_NEAR(truth.mean.area_fraction, area, 0.005);
    const bem::Transmissivity expected = solve_gap_flow(whole, truth, false).viscous;
    const bem::Transmissivity found =
        solve_gap_flow(pool, pool.solve(Control::pressure, pressure), false).viscous;
    EXPECT_CLOSE(found.x.value, expected.x.value, 0.15) << area;
    EXPECT_CLOSE(found.y.value, expected.y.value, 0.15) << area;
  }
}

TEST(Flow, BruggemansMeanHasItsClosedFormsAndItsIntervalHolds) {
  EXPECT_CLOSE(bem::pool_transmissivities(std::array{1e-20, 4e-18}).value, 2e-19, 1e-12);
  EXPECT_CLOSE(bem::pool_transmissivities(std::array{3.0, 0.0, 3.0, 3.0}).value, 1.5, 1e-12);
  const bem::Estimate half_sealed = bem::pool_transmissivities(std::array{3.0, 0.0, 0.0, 3.0});
  EXPECT_EQ(half_sealed.value, 0);
  EXPECT_GT(half_sealed.interval.high, 1);
  EXPECT_TRUE(std::isnan(bem::pool_transmissivities(std::array{3.0}).interval.low));

  std::mt19937 engine(1);
  std::lognormal_distribution<double> scatter(0, 0.8); // whose effective medium is 1
  int held = 0;
  for (int trial = 0; trial < 1000; ++trial) {
    std::array<double, 8> windows{};
    std::ranges::generate(windows, [&] { return scatter(engine); });
    const auto [low, high] = bem::pool_transmissivities(windows).interval;
    held += int(low < 1 && 1 < high);
  }
  EXPECT_NEAR(held, 950, 25);
}

TEST(Flow, TheTableFollowsDirectSolvesOnLoadingUnloadingAndParting) {
  std::vector<bem::Surface> scans;
  for (unsigned seed = 1; seed <= 4; ++seed)
    scans.push_back(isotropic(64, 16, 4, seed));
  const double elastic_scale = pressure_for(scans[0], 1);
  for (const double hardness : {HUGE_VAL, 0.3 * elastic_scale}) {
    const bem::Pool pool(scans, {.hardness = hardness, .tolerance = 1e-4});
    const bem::FlowTable table(pool, true);
    const auto compare = [&](const bem::PooledSolution &state, double least_gap) {
      const bem::GapFlow exact = solve_gap_flow(pool, state, true);
      const bem::GapFlow found = table.at(state.mean.mean_gap, least_gap);
      EXPECT_CLOSE(found.viscous.x.value, exact.viscous.x.value, 0.06) << state.mean.area_fraction;
      EXPECT_CLOSE(found.slip.y.value, exact.slip.y.value, 0.06) << state.mean.area_fraction;
    };
    for (const double area : {0.0005, 0.006, 0.03, 0.125, 0.225}) {
      const double pressure = area * std::min(hardness, elastic_scale);
      const bem::PooledSolution peak = pool.solve(Control::pressure, pressure);
      compare(peak, HUGE_VAL);
      for (const double share : {0.8, 0.45, 0.04})
        compare(pool.solve(Control::pressure, share * pressure, &peak, &peak), peak.mean.mean_gap);
      compare(pool.solve(Control::closure, -2, &peak, &peak), peak.mean.mean_gap);
    }
    EXPECT_EQ(table.at(1e-3).viscous.isotropic.value, 0);
  }
}

TEST(Flow, AFlattenedSurfaceStaysTighter) {
  const bem::Surface surface = isotropic(64, 16, 4);
  const double hardness = 0.1 * pressure_for(surface, 1);
  const bem::Pool pool(bem::ContactSolver(surface, {.hardness = hardness}));
  const bem::PooledSolution peak = pool.solve(Control::pressure, 0.25 * hardness);
  const auto flow_at = [&](const bem::PooledSolution *before) {
    return solve_flow(pool, pool.solve(Control::pressure, 0.05 * hardness, before, before)).x.value;
  };
  EXPECT_GT(flow_at(&peak), solve_flow(pool, peak).x.value);
  EXPECT_LT(flow_at(&peak), 0.2 * flow_at(nullptr));
}

TEST(Flow, AStoredTableServesAgainWithoutASolve) {
  const ScratchFolder folder;
  const bem::Pool pool(bem::ContactSolver(isotropic(32, 16, 4), {.hardness = 0.05}));
  const bem::FlowTable first(pool, false);
  const double value = first.at(1.5, 1.2).viscous.y.value;
  first.store(folder / "tables");
  const bem::FlowTable second(pool, false);
  EXPECT_FALSE(second.load(folder / "tables"));
  EXPECT_EQ(second.at(1.5, 1.2).viscous.y.value, value);
  EXPECT_EQ(second.solves(), 0);
  const bem::FlowTable of_a_gas(pool, true);
  of_a_gas.load(folder / "tables");
  EXPECT_GT(of_a_gas.at(1.5, 1.2).slip.y.value, 0);
}

TEST(Flow, TheLayIsFoundAndASkewOneIsWarnedOf) {
  const bem::Surface round = isotropic(128, 16, 8);
  EXPECT_LT(bem::lay_of({&round, 1}).ratio, 1.1);
  const bem::Surface ground = stretched(round, 4);
  EXPECT_NEAR(bem::lay_of({&ground, 1}).ratio, 4, 0.3);
  EXPECT_NEAR(bem::lay_of({&ground, 1}).angle, 0, 2);
  EXPECT_THAT(bem::flow_warnings({&ground, 1}), testing::IsEmpty());
  const bem::Surface skew = from_formula(
      {64, 64, 1, 1}, [](int ix, int iy) { return std::sin(0.2 * (std::sqrt(3) * iy - ix)); });
  EXPECT_THAT(bem::flow_warnings({&skew, 1}), testing::ElementsAre(mentions({"at 30 degrees"})));
}

TEST(Flow, ABadGapIsRefused) {
  EXPECT_REFUSED(solve_flow({{2, 2}, {1, 1, -1, 1}}, Axis::x), "-1", "(0, 1)");
  EXPECT_REFUSED(solve_flow({{2, 2}, {1, NAN, 1, 1}}, Axis::y), "nan", "(1, 0)");
  EXPECT_REFUSED(solve_flow({{2, 3}, {1, 1, 1, 1}}, Axis::x), "4 values", "2 x 3");
}

} // namespace
} // namespace asperity::test
