// First-order cells against beam theory and Lamé.
#include "cases/bar.h"
#include "cases/vtu.h"

#include <numbers>

namespace asperity::test {
namespace {

using Locking = Bar;

TEST_F(Locking, ACantileverOneCellThickBends) {
  const double deflection = 1e-6 * 1e6 / (3 * 1000.0 / 12); // F L^3 / 3 E I
  for (const int dimension : {2, 3}) {
    make(dimension, {20, 1, 1}, box({100, 1, 1}));
    const Settings load =
        one_step + held("bar_x0", dimension == 3 ? "xyz" : "xy") +
        Settings{"Boundary bar_x1/Force y=1e-6", dimension == 2 ? "Model=plane stress" : "Model="};
    EXPECT_CLOSE(solve(load)["bar_x1.displacement_y"][0], deflection, 0.01);
    EXPECT_EQ(errors.find("warning"), std::string::npos) << errors;
    EXPECT_LT(solve(load + Settings{"Body bar/Formulation=standard"})["bar_x1.displacement_y"][0],
              deflection / 5);
  }
}

TEST_F(Locking, TrianglesAreRaisedOrElseWarnedOf) {
  make(2, {20, 1, 1}, box({100, 1, 0}), true);
  const Settings load = one_step + held("bar_x0", "xy") +
                        Settings{"Boundary bar_x1/Force y=1e-6", "Model=plane stress"};
  solve(load + Settings{"Mesh/Order=1"});
  EXPECT_THAT(errors, mentions({"warning", "first-order triangles", "Mesh/Order"}));
  EXPECT_CLOSE(solve(load)["bar_x1.displacement_y"][0], 4e-3, 0.02);
  EXPECT_THAT(errors, testing::Not(mentions({"warning"})));
}

TEST_F(Locking, PureBendingHasItsExactStress) {
  make(3, {4, 1, 1}, box({20, 2, 1}));
  solve(one_step + held("bar_x0", "x") + held("bar_a", "yz") + held("bar_c", "z") +
        Settings{"Boundary bar_x1/Moment z=-2"});
  const Vtu fields(folder / "out/fields/solution-0001.vtu");
  for (std::size_t k = 0; k < fields.points.size(); ++k) {
    const double bending = 2 * (fields.points[k][1] - 1) / (8.0 / 12); // M y / I
    EXPECT_THAT(fields.fields.at("stress")[k],
                testing::Pointwise(testing::DoubleNear(1e-5), {bending, 0.0, 0.0, 0.0, 0.0, 0.0}));
  }
}

TEST_F(Locking, ALinearTemperatureBendsAFreeBarWithoutStress) {
  make(2, {4, 1, 1}, box({20, 2, 0}));
  auto steps = solve(one_step + held("bar_a", "xy") + held("bar_b", "y") +
                     Settings{"Model=plane stress", "Body bar/Thermal conductivity=1",
                              "Body bar/Thermal expansion=1e-5", "Body bar/Reference temperature=0",
                              "Boundary bar_y0/Temperature=0", "Boundary bar_y1/Temperature=100",
                              "Boundary bar_x1/Force x=0"});
  EXPECT_CLOSE(steps["bar_x1.rotation_z"][0], -1e-5 * 50 * 10, 1e-8);
  const Vtu fields(folder / "out/fields/solution-0001.vtu");
  for (const std::vector<double> &stress : fields.fields.at("von_mises"))
    EXPECT_LT(stress[0], 1e-8);
}

TEST_F(Locking, ANearlyIncompressibleRingMeetsLame) {
  const double nu = 0.499;
  const double widening = 1e-3 * (1 + nu) * 10 * ((1 - 2 * nu) * 100 + 900) / 800;
  const auto quarter = [](const Vector3 &at) {
    const double angle = at[1] * std::numbers::pi / 2;
    return Vector3{(10 + 20 * at[0]) * std::cos(angle), (10 + 20 * at[0]) * std::sin(angle), at[2]};
  };
  const Settings load =
      one_step + Settings{"Body bar/Poisson ratio=0.499", "Boundary bar_x0/Pressure=1"};
  const Settings symmetry =
      held("bar_y0", "y") + held("bar_y1", "x") + Settings{"Boundary bar_a/Force z="};
  make(2, {16, 16, 1}, quarter);
  EXPECT_CLOSE(solve(load + symmetry)["bar_a.displacement_y"][0], widening, 0.005);
  make(3, {16, 16, 1}, quarter);
  EXPECT_CLOSE(solve(load + symmetry + held("bar", "z"))["bar_a.displacement_x"][0], widening,
               0.005);
  make(2, {16, 1, 1}, [](const Vector3 &at) { return Vector3{10 + 20 * at[0], at[1], 0}; });
  EXPECT_CLOSE(
      solve(load + held("bar", "y") + Settings{"Model=axisymmetric"})["bar_x0.displacement_x"][0],
      widening, 0.005);
}

TEST_F(Locking, DistortedCellsPassThePatchTest) {
  for (const std::string model : {"plane stress", "axisymmetric", ""}) {
    const int dimension = model.empty() ? 3 : 2;
    make(dimension, {3, 3, 3}, distorted({3, 2, 1}));
    Settings load = one_step + held("bar_x0", "x") + held("bar_y0", "y") +
                    Settings{"Model=" + model, "Boundary bar_y1/Pressure=2"};
    if (dimension == 3)
      load = load + held("bar_z0", "z");
    EXPECT_CLOSE(solve(load)["bar_y1.displacement_y"][0], -4e-3, 1e-10) << model;
    const Vtu fields(folder / "out/fields/solution-0001.vtu");
    for (const std::vector<double> &stress : fields.fields.at("stress"))
      EXPECT_THAT(stress, testing::Pointwise(testing::DoubleNear(1e-6), {0, -2, 0, 0, 0, 0}))
          << model;
  }
}

} // namespace
} // namespace asperity::test
