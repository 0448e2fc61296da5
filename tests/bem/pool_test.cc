// Several scans of one face.
#include "base/files.h"
#include "helpers/surfaces.h"

namespace asperity::test {
namespace {

using namespace bem;

std::vector<Surface> windows(const Surface &whole, int side) {
  std::vector<Surface> cut;
  for (int iy = 0; iy < whole.grid().ny; iy += side)
    for (int ix = 0; ix < whole.grid().nx; ix += side)
      cut.push_back(crop(whole, ix, iy, side, side));
  return cut;
}

std::vector<Surface> four_scans(double longest = 8) {
  return windows(generate(SpectralSettings{{64, 64, 1, 1}, 0.7, 0.1, longest}), 32);
}

TEST(Pool, AveragesClosuresAtEqualPressure) {
  const std::vector<Surface> scans = {surface_a(), random_surface(1)};
  const PooledSolution found = Pool(scans, {2}).solve(Control::pressure, 0.02);
  const Solution a = ContactSolver(scans[0], {2}).solve({Control::pressure, 0.02});
  const Solution b = ContactSolver(scans[1], {2}).solve({Control::pressure, 0.02});
  EXPECT_CLOSE(found.mean.closure, (a.closure + b.closure) / 2, 1e-12);
  EXPECT_CLOSE(found.mean.mean_gap, (a.mean_gap + b.mean_gap) / 2, 1e-12);
  EXPECT_CLOSE(found.mean.area_fraction, (a.area_fraction + b.area_fraction) / 2, 1e-12);
  const double stiffness = 2 / (1 / a.stiffness + 1 / b.stiffness);
  EXPECT_CLOSE(found.mean.stiffness, stiffness, 1e-12);
  EXPECT_CLOSE(found.stiffness_error,
               stiffness * stiffness * std::abs(1 / a.stiffness - 1 / b.stiffness) / 2, 1e-10);
}

TEST(Pool, EveryControlFindsTheSameState) {
  for (unsigned seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE(seed);
    const std::vector<Surface> scans = {random_surface(seed), random_surface(seed + 100),
                                        random_surface(seed + 201)};
    const Pool pool(scans, {1, seed % 2 == 0 ? HUGE_VAL : 0.05,
                            seed % 3 == 0 ? Kernel::love : Kernel::mirrored});
    const Solution loaded = pool.solve(Control::pressure, 0.03 * std::pow(0.7, seed)).mean;
    EXPECT_CLOSE(pool.solve(Control::closure, loaded.closure).mean.pressure, loaded.pressure, 1e-6);
    EXPECT_CLOSE(pool.solve(Control::approach, loaded.approach).mean.pressure, loaded.pressure,
                 1e-6);
  }
}

// While every touching cell yields, the closure grows under a constant pressure.
TEST(Pool, CopiesOfAYieldingScanAreThatScan) {
  const SolverSettings settings{2, 0.01};
  const ContactSolver one(surface_a(), settings);
  const Pool copies(std::vector(3, surface_a()), settings);
  for (const double closure : {0.004, 0.02, 0.1, 0.4, 1.5, 9.0}) {
    const Solution alone = one.solve({Control::closure, closure});
    const PooledSolution pooled = copies.solve(Control::closure, closure);
    EXPECT_CLOSE(pooled.mean.pressure, alone.pressure, 1e-7) << closure;
    EXPECT_NEAR(pooled.mean.mean_gap, alone.mean_gap, 1e-6) << closure;
    const double less = 0.999 * closure;
    EXPECT_NEAR(copies.solve(Control::closure, less, &pooled, &pooled).mean.pressure,
                one.solve({Control::closure, less, 0, 0, alone.losses}).pressure,
                1e-5 * alone.pressure);
  }
  const PooledSolution flattened = copies.solve(Control::closure, 1.5);
  EXPECT_EQ(copies.solve(Control::closure, 0.1, nullptr, &flattened).mean.pressure, 0);
}

TEST(Pool, ItsTableKeepsItsErrorAndIsStored) {
  const ScratchFolder folder;
  for (const double hardness : {HUGE_VAL, 0.05}) {
    const Pool pool(four_scans(), {1, hardness, Kernel::mirrored});
    const Table table(pool, {});
    for (const double pressure : {1e-6, 1e-4, 2e-3, 0.02, 0.045}) {
      const double closure = pool.solve(Control::pressure, pressure).mean.closure;
      EXPECT_NEAR(table.at(closure).pressure, pressure,
                  1e-3 * pressure + (hardness < 1 ? hardness / (32 * 32) : 0));
    }
    table.store(folder / "");
    const Table again(pool, {}), other(pool.solvers()[3], {});
    again.load(folder / "");
    other.load(folder / "");
    const double closure = pool.solve(Control::pressure, 0.02).mean.closure;
    EXPECT_EQ(again.at(closure).pressure, table.at(closure).pressure);
    EXPECT_EQ(again.solves(), 0U);
    EXPECT_NE(other.at(closure).pressure, table.at(closure).pressure);
  }
}

TEST(Pool, SixteenMirroredWindowsStandForTheSurface) {
  const Surface whole = generate(SpectralSettings{{384, 384, 1, 1}, 0.7, 1, 24, 4});
  const ContactSolver resolved(whole, {.kernel = Kernel::periodic, .tolerance = 1e-5});
  const Pool pool(windows(whole, 96), {.kernel = Kernel::mirrored, .tolerance = 1e-5});
  for (const auto &[pressure, area] : {std::pair{0.022, 0.1}, {0.125, 0.5}}) {
    const Solution truth = resolved.solve({Control::pressure, pressure});
    const Solution pooled = pool.solve(Control::pressure, pressure).mean;
    EXPECT_CLOSE(truth.area_fraction, area, 0.25);
    EXPECT_CLOSE(pooled.stiffness, truth.stiffness, 0.04);
    EXPECT_CLOSE(pooled.mean_gap, truth.mean_gap, 0.04);
    EXPECT_CLOSE(pooled.area_fraction, truth.area_fraction, 0.04);
  }
}

TEST(Pool, NamesAScanThatLiesFarOffAndAWindowThatIsTooSmall) {
  const auto warnings = [](const std::vector<Surface> &scans) {
    const Pool pool(scans, {1, 1, Kernel::mirrored});
    return testing::PrintToString(
        pool.warnings(pool.solve(Control::pressure, 0.01), {"a", "b", "c.sur", "d"}));
  };
  std::vector<Surface> scans = four_scans();
  EXPECT_EQ(warnings(scans), "{}");
  const Surface clean = scans[2];
  scans[2] = from_formula(clean.grid(), [&](int i, int j) { return 4 * clean(i, j); });
  EXPECT_THAT(warnings(scans), mentions({"c.sur lies far"}));
  EXPECT_THAT(warnings(four_scans(64)), mentions({"not levelled off"}));
}

} // namespace
} // namespace asperity::test
