// Properties that every solution has, on seeded and on awkward surfaces.
#include "helpers/surfaces.h"

#include <tbb/global_control.h>

#include <numbers>
#include <random>

namespace asperity::test {
namespace {

using namespace bem;

/// The optimality conditions, with Love's kernel summed directly.
void check_conditions(const ContactSolver &solver, const Solution &solution) {
  const Grid &grid = solver.surface().grid();
  std::vector<double> kernel(grid.cells()), pressure(grid.cells()), lost(grid.cells());
  for (std::size_t k = 0; k < kernel.size(); ++k)
    for (const double sx : {-1, 1})
      for (const double sy : {-1, 1}) {
        const std::size_t row = k / grid.nx;
        const double u = (double(k % grid.nx) + sx / 2) * grid.dx,
                     v = (double(row) + sy / 2) * grid.dy;
        kernel[k] += sx * sy * (u * std::asinh(v / std::abs(u)) + v * std::asinh(u / std::abs(v))) /
                     (std::numbers::pi * solver.settings().modulus);
      }
  double total = 0;
  for (const ContactCell &cell : solution.contact) {
    ASSERT_GT(cell.pressure, 0);
    ASSERT_LE(cell.pressure, solver.settings().hardness);
    total += pressure[cell.cell] = cell.pressure;
  }
  for (const HeightLoss &loss : solution.losses)
    lost[loss.cell] = loss.loss;
  EXPECT_CLOSE(total / double(grid.cells()), solution.pressure, 1e-8);
  EXPECT_NEAR(solution.closure,
              solution.approach - solver.punch_compliance() * solution.pressure * grid.area(),
              1e-8 * solution.approach);
  const double top = statistics(solver.surface()).maximum, slack = 1e-6 * solution.approach;
  const Maps maps = solver.maps(solution);
  for (int k = 0; k < int(grid.cells()); ++k) {
    double gap = top - solver.surface().heights()[k] + lost[k] - solution.approach;
    for (const ContactCell &cell : solution.contact)
      gap += cell.pressure * kernel[std::abs(int(cell.cell) / grid.nx - k / grid.nx) * grid.nx +
                                    std::abs(int(cell.cell) % grid.nx - k % grid.nx)];
    if (std::isnan(gap))
      ASSERT_EQ(pressure[k], 0);
    else {
      ASSERT_NEAR(gap, pressure[k] > 0 ? 0 : std::max(gap, 0.0), slack) << "cell " << k;
      ASSERT_NEAR(gap, maps.gap[k], slack + 1e-14 * gap);
    }
  }
}

void expect_same(const Solution &a, const Solution &b, double length = 1, double stress = 1) {
  EXPECT_CLOSE(a.pressure * stress, b.pressure, 1e-7);
  EXPECT_CLOSE(a.closure * length, b.closure, 1e-7);
  EXPECT_CLOSE(a.stiffness * stress / length, b.stiffness, 1e-6);
  EXPECT_CLOSE(a.mean_gap * length, b.mean_gap, 1e-6);
  EXPECT_EQ(a.contact.size(), b.contact.size());
}

TEST(Property, ComplementarityUnderEveryLoad) {
  for (unsigned seed = 0; seed < 36; ++seed) {
    SCOPED_TRACE(seed);
    const ContactSolver solver(random_surface(seed, seed % 4 == 0 ? 70 : 24),
                               punch(1, seed % 2 == 0 ? HUGE_VAL : 0.05));
    const double depth = solver.solve({}).mean_gap, share = 0.05 + 0.1 * (seed % 9);
    for (const Load &load :
         {Load{Control::closure, share * depth * 0.9}, Load{Control::approach, 3 * share},
          Load{Control::pressure, 0.04 * share}, Load{Control::closure, 10 * share, 300},
          Load{Control::pressure, 0.02 * share, 0, 5}})
      check_conditions(solver, solver.solve(load));
  }
}

TEST(Property, FastSolverAgreesWithNnls) {
  for (unsigned seed = 0; seed < 20; ++seed) {
    SCOPED_TRACE(seed);
    SolverSettings dense;
    dense.algorithm = Algorithm::nnls;
    const Surface surface = random_surface(seed);
    const Load load{Control::pressure, 0.001 * std::pow(1.25, seed), 0, seed % 2 == 0 ? 0.0 : 0.5};
    expect_same(ContactSolver(surface, {}).solve(load), ContactSolver(surface, dense).solve(load));
  }
}

TEST(Property, WarmStartChangesNothing) {
  for (unsigned seed = 0; seed < 8; ++seed) {
    const ContactSolver solver(random_surface(seed, 60), {1, seed < 6 ? HUGE_VAL : 0.03});
    std::mt19937 random(seed);
    Solution warm;
    for (int step = 0; step < 12; ++step) { // up and down, in small and large strides
      SCOPED_TRACE(testing::Message() << seed << " " << step);
      const Solution cold = solver.solve(
          {Control::pressure, 0.02 * std::pow(0.8, random() % (step % 3 == 0 ? 25 : 3))});
      warm = solver.solve(step % 2 == 0 ? Load{Control::closure, cold.closure}
                                        : Load{Control::pressure, cold.pressure},
                          &warm);
      expect_same(warm, cold);
    }
  }
}

TEST(Property, AStartFromAnotherSolverLendsNoStiffness) {
  // Only the peak touches, so all three have the same contact set.
  const Load light{Control::closure, 1e-3};
  const ContactSolver love(surface_b(), punch());
  const Solution start = love.solve(light);
  for (SolverSettings settings : {punch(3), {1, HUGE_VAL, Kernel::arcsine}}) {
    settings.tolerance = 1e-11;
    const Solution found = ContactSolver(surface_b(), settings).solve(light, &start);
    ASSERT_EQ(found.contact.size(), 1U);
    EXPECT_CLOSE(found.stiffness, found.pressure / light.value, 1e-9);
  }
}

TEST(Property, InvariantUnderMirroringTransposingAndUnits) {
  for (unsigned seed = 0; seed < 8; ++seed) {
    const Surface s = random_surface(seed, 50);
    const Grid g = s.grid();
    const auto solve = [](const Surface &surface, double length = 1, double stress = 1) {
      return ContactSolver(surface, {stress}).solve({Control::closure, 0.7 * length});
    };
    const Solution plain = solve(s);
    expect_same(plain,
                solve(from_formula(g, [&](int i, int j) { return s(g.nx - 1 - i, j) + 100; })));
    expect_same(plain, solve(from_formula({g.ny, g.nx, g.dy, g.dx},
                                          [&](int i, int j) { return s(j, i); })));
    for (const double unit : {1e-9, 1e6}) {
      const Surface scaled = from_formula({g.nx, g.ny, unit * g.dx, unit * g.dy},
                                          [&](int i, int j) { return unit * s(i, j); });
      expect_same(plain, solve(scaled, unit, 2e11), unit, 2e11);
    }
  }
}

TEST(Property, ThreadsChangeNoBit) {
  const ContactSolver solver(generate(MidpointSettings{8}), {});
  const Solution many = solver.solve({Control::pressure, 0.01});
  const tbb::global_control one(tbb::global_control::max_allowed_parallelism, 1);
  EXPECT_EQ(solver.solve({Control::pressure, 0.01}).approach, many.approach);
}

TEST(Property, StiffnessIsTheSlope) {
  for (const Correction correction : {Correction::exact, Correction::fixed_point}) {
    const ContactSolver solver(
        surface_a(), {2, HUGE_VAL, Kernel::love, correction, Algorithm::automatic, 1e-12, 1e-9});
    const Load load{Control::closure, 0.5};
    EXPECT_CLOSE(solver.difference_stiffness(load, solver.solve(load), 1e-4), 0.02295582888, 1e-6);
  }
}

TEST(Awkward, FlatSurface) {
  const ContactSolver solver(from_formula({33, 20, 1, 1}, [](int, int) { return 4.0; }), punch());
  const Solution found = solver.solve({Control::pressure, 0.1});
  check_conditions(solver, found);
  EXPECT_EQ(solver.full_closure(), 0);
  EXPECT_EQ(found.area_fraction, 1);
  EXPECT_TRUE(std::isinf(found.stiffness));
  EXPECT_REFUSED(solver.solve({Control::closure, 1e-3}), "full contact");
}

TEST(Awkward, SpikePeaksAndPlateau) {
  const std::vector<std::pair<std::function<bool(int, int)>, std::size_t>> shapes = {
      {[](int i, int j) { return i == 7 && j == 30; }, 1},
      {[](int i, int j) { return i % 8 == 3 && j % 8 == 3; }, 25},
      {[](int i, int j) { return i > 9 && j > 9; }, 900},
      {[](int i, int j) { return i != 20 || j != 20; }, 1599}};
  for (const auto &shape : shapes) {
    const ContactSolver solver(
        from_formula({40, 40, 1, 1}, [&](int i, int j) { return shape.first(i, j) ? 1 : 0; }),
        punch());
    for (const double share : {1e-9, 0.01, 0.999}) {
      SCOPED_TRACE(testing::Message() << shape.second << " at " << share);
      const Solution found = solver.solve({Control::closure, share * solver.full_closure()});
      check_conditions(solver, found);
      if (share < 0.1) {
        EXPECT_EQ(found.contact.size(), shape.second);
      }
    }
  }
}

TEST(Awkward, NearlyFullContact) {
  const ContactSolver solver(generate(MidpointSettings{6}), punch());
  const Solution found = solver.solve({Control::closure, (1 - 1e-5) * solver.full_closure()});
  check_conditions(solver, found);
  EXPECT_GT(found.area_fraction, 0.99);
  EXPECT_CLOSE(solver.solve({Control::pressure, found.pressure}).closure, found.closure, 1e-9);
  EXPECT_REFUSED(solver.solve({Control::closure, 1.001 * solver.full_closure()}), "full contact",
                 "smaller");
}

TEST(Awkward, AStartFarPastFullContactLeavesNoTrace) {
  const ContactSolver solver(generate(MidpointSettings{4}), {});
  const double closure = (1 - 1e-6) * solver.full_closure();
  const Solution cold = solver.solve({Control::closure, closure});
  const ContactSolver fine(solver.surface(), {.tolerance = 1e-12});
  EXPECT_CLOSE(fine.solve({Control::pressure, cold.pressure}).closure, closure, 1e-10);
  for (const double times : {2.0, 1e3, 1e9}) {
    const Solution start = solver.solve({Control::pressure, times * cold.pressure});
    EXPECT_CLOSE(solver.solve({Control::closure, closure}, &start).pressure, cold.pressure, 1e-6);
  }
}

// Its forces come from graded functions, and here meet the whole grid's product.
TEST(Awkward, ALargePunchSinksEvenly) {
  for (const Grid &grid : {Grid{1301, 900, 1, 1.5}, Grid{1100, 1051, 1, 1}}) {
    const Kernel kernel = grid.dx == grid.dy ? Kernel::arcsine : Kernel::love;
    const ContactSolver solver(from_formula(grid, [](int, int) { return 0; }), {.kernel = kernel});
    const Solution found = solver.solve({Control::approach, 1});
    EXPECT_CLOSE(solver.punch_compliance() * found.pressure * grid.area(), 1, 1e-8);
  }
}

TEST(Awkward, HolesLiftTheLimit) {
  const ContactSolver solver(surface_a(true), {2});
  const auto at = [&](double share) {
    return solver.solve({Control::closure, share * solver.full_closure()});
  };
  EXPECT_LT(at(0.999).contact.size(), 24U * 16 - 39);
  EXPECT_EQ(at(1.001).contact.size(), 24U * 16 - 39);
  EXPECT_CLOSE(at(3).pressure - at(2).pressure, at(2).stiffness * solver.full_closure(), 1e-7);
}

TEST(Hardness, ConvergesNearTheHardnessAndTendsToPlasticArea) {
  const Surface surface = generate(MidpointSettings{6});
  for (const double share : {0.01, 0.3, 0.95}) {
    double miss = HUGE_VAL;
    for (const double modulus : {1e2, 1e3, 1e5}) {
      const ContactSolver solver(surface, punch(modulus, 1));
      const Solution found = solver.solve({Control::pressure, share});
      check_conditions(solver, found);
      EXPECT_LE(found.area_fraction - share, miss);
      miss = found.area_fraction - share;
    }
    EXPECT_NEAR(miss, 0, 1e-3);
  }
  EXPECT_REFUSED(ContactSolver(surface, {100, 1}).solve({Control::pressure, 1}), "hardness");
}

// The closure is not unique there: any on the flat stretch will do.
TEST(Hardness, CarriesAPressureOfWholeYieldingCells) {
  for (unsigned seed = 1; seed < 5; ++seed) {
    const ContactSolver solver(random_surface(seed), punch(1, 0.01));
    for (const double cells : {1.0, 2 - 1e-9, 3 + 1e-9, 4 + 1e-12})
      check_conditions(solver,
                       solver.solve({Control::pressure,
                                     0.01 * cells / double(solver.surface().grid().cells())}));
  }
}

TEST(Hardness, AStartWhoseCellsAllYieldTakesMoreLoad) {
  for (unsigned seed = 0; seed < 12; ++seed) {
    const ContactSolver solver(random_surface(seed), {1, 0.002});
    const double cell = 0.002 / double(solver.surface().grid().cells());
    Solution state;
    for (int step = 0; step < 23; ++step) {
      const double cells = 0.7 * std::pow(1.3, step);
      state = solver.solve({Control::pressure, cells * cell}, &state);
      EXPECT_CLOSE(state.closure, solver.solve({Control::pressure, cells * cell}).closure, 1e-7);
    }
  }
}

TEST(Hardness, UnloadingAndReloadingRetraceOneElasticCurve) {
  const Surface surface = generate(MidpointSettings{6});
  const ContactSolver solver(surface, {100, 1});
  const Solution top = solver.solve({Control::pressure, 0.1});
  std::vector<double> flattened(surface.heights().begin(), surface.heights().end());
  for (const HeightLoss &lost : top.losses)
    flattened[lost.cell] -= lost.loss;
  const ContactSolver elastic({surface.grid(), flattened}, {100});
  const double permanent = 50 - statistics(elastic.surface()).maximum;
  EXPECT_GT(permanent, 0.5 * top.closure);
  Solution state = top;
  for (const double pressure : {0.05, 0.001, 0.05, 0.1}) {
    state = solver.solve({Control::pressure, pressure, 0, 0, state.losses}, &state);
    EXPECT_CLOSE(state.closure, permanent + elastic.solve({Control::pressure, pressure}).closure,
                 1e-8);
  }
  EXPECT_CLOSE(state.closure, top.closure, 1e-8);
}

TEST(Warnings, NameFewSpotsTheEdgeAndHighPressure) {
  const auto warnings = [](const Surface &surface, double pressure) {
    const ContactSolver solver(surface, {});
    return testing::PrintToString(solver.warnings(solver.solve({Control::pressure, pressure})));
  };
  EXPECT_THAT(warnings(sphere(65, 1), 1e-3), mentions({"Few spots", "hardness"}));
  EXPECT_THAT(warnings(from_formula({40, 40, 1, 1}, [](int i, int) { return 0.01 * i; }), 1e-5),
              mentions({"edge"}));
  EXPECT_EQ(warnings(generate(SpectralSettings{{96, 96, 1, 1}, 0.7, 0.01, 6}), 1e-4), "{}");
}

} // namespace
} // namespace asperity::test
