// Newton's method where it could stop too early, and with each linear solver.
#include "cases/case.h"

namespace asperity::test {
namespace {

using Newton = Case;

TEST_F(Newton, PrescribedFacesGiveTheLawsOwnAnswer) {
  mesh(Blocks{.size = 100});
  const Settings faces = {"Body lower/Young modulus=1000",
                          "Body upper/Young modulus=1000",
                          "Boundary lower_face/Displacement x=0",
                          "Boundary lower_face/Displacement y=0",
                          "Boundary upper_face/Displacement x=4*t",
                          "Interface joint/Law=power",
                          "Interface joint/Power law/Coefficient=5",
                          "Interface joint/Power law/Exponent=2.5",
                          "Loading/Steps=3",
                          "Loading/End time=3"};
  // Closed, wide open, and closed again; so far along that it slips as a whole.
  for (const double friction : {0.0, 0.4}) {
    auto steps =
        solve(faces + Settings{"Boundary upper_face/Displacement y=t == 2 ? 3 : -1",
                               fmt::format("Interface joint/Friction coefficient={}", friction)});
    EXPECT_THAT(steps["joint.closure"], testing::Pointwise(testing::DoubleNear(1e-8), {1, -3, 1}));
    EXPECT_THAT(steps["joint.pressure"], testing::Pointwise(testing::DoubleNear(1e-7), {5, 0, 5}));
    EXPECT_THAT(
        steps["upper_face.force_x"],
        testing::Pointwise(testing::DoubleNear(1e-5), {500 * friction, 0.0, 500 * friction}));
  }
}

/// A block on a linear joint is pressed, sheared to and fro, and then dragged along.
class Friction : public Case {
protected:
  void expect_statics(int ranks) {
    mesh(Blocks{.dimension = 3, .order = 2, .cells = {4, 5}, .size = 10});
    Settings settings = {"Dimension=3",
                         "Body lower/Young modulus=1e5",
                         "Body upper/Young modulus=1e5",
                         "Interface joint/Law=power",
                         "Interface joint/Power law/Coefficient=1e4",
                         "Interface joint/Friction coefficient=0.2",
                         "Boundary top/Pressure=10",
                         "Boundary upper_face/Displacement x=t < 3 ? 1e-4 * (3 - 2 * t) : 0.1",
                         "Boundary upper_face/Displacement y=0",
                         "Loading/Steps=3",
                         "Loading/End time=3"};
    for (const char axis : {'x', 'y', 'z'})
      settings.push_back(fmt::format("Boundary bottom/Displacement {}=0", axis));
    const Columns direct = solve(settings + Settings{"Solver/Linear solver=direct"});
    auto iterative = solve(settings + Settings{"Solver/Linear solver=iterative"}, ranks);
    EXPECT_THAT(errors, testing::Not(mentions({"cutting"})));
    expect_same(iterative, direct, 1e-7);
    EXPECT_LT(iterative["joint.slipping"][0], 0.5);
    EXPECT_CLOSE(iterative["joint.pressure"][2], 10, 1e-8);
    EXPECT_CLOSE(iterative["joint.shear"][2], 0.2 * 10, 1e-8); // Coulomb's limit, at every point
  }
};

TEST_F(Friction, WithTheIterativeSolver) { expect_statics(1); }

using RanksFriction = Friction;

TEST_F(RanksFriction, WithTheIterativeSolver) { expect_statics(3); }

TEST_F(Newton, HoldsALongStackOfSheetsByContactAlone) {
  constexpr int sheets = 40;
  mesh(fmt::format(R"(SetFactory("OpenCASCADE");
For k In {{1:{0}}}
  Rectangle(k) = {{0, k, 0, 10, 1}};
  Physical Curve(100 + k) = 4 * k - 3; Physical Curve(200 + k) = 4 * k - 1;
EndFor
Physical Surface("sheets") = Surface{{:}}; Physical Curve("left", 300) = {{4:4 * {0}:4}};
)",
                   sheets));
  write_file(file, "");
  Settings settings = {"Mesh/File=mesh.msh",
                       "Model=plane stress",
                       "Body sheets/Young modulus=1000",
                       "Body sheets/Poisson ratio=0.3",
                       "Boundary 101/Displacement y=0",
                       fmt::format("Boundary {}/Pressure=4", 200 + sheets),
                       "Loading/Steps=1"};
  for (int k = 1; k < sheets; ++k) {
    const std::string joint = fmt::format("Interface j{}/", k * 7 % sheets); // in no order
    settings = settings + Settings{fmt::format("{}Faces={}, {}", joint, 200 + k * 7 % sheets,
                                               101 + k * 7 % sheets),
                                   joint + "Law=power", joint + "Power law/Coefficient=1e4",
                                   joint + "Power law/Exponent=2"};
  }
  expect_failure(settings, {"nothing holds", "along x"});
  auto steps = solve(settings + Settings{"Boundary left/Displacement x=0"});
  EXPECT_CLOSE(steps[fmt::format("{}.displacement_y", 200 + sheets)][0],
               -sheets * 4e-3 - (sheets - 1) * 0.02, 1e-8);
}

} // namespace
} // namespace asperity::test
