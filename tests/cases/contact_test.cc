// Contact that is hard for Newton's method or for the pairing, with the models in contact/.
#include "base/text.h"
#include "cases/case.h"
#include "helpers/random_model.h"

namespace asperity::test {
namespace {

class Contact : public Case {
protected:
  /// Copies a model's folder, and meshes one of its geometries.
  void use(const std::string &model, const std::string &name = "case",
           const std::string &options = "") {
    std::filesystem::copy(source_folder / "tests/cases/contact" / model, folder / ".",
                          std::filesystem::copy_options::overwrite_existing |
                              std::filesystem::copy_options::recursive);
    ASSERT_EQ(run(words(fmt::format("gmsh -2 {}.geo -v 2 {}", name, options)), folder / ".").status,
              0);
    file = folder / (name + ".prm");
  }

  Columns solve_within(double iterations, const Settings &settings = {}) {
    Columns steps = solve(settings);
    EXPECT_THAT(steps["newton_iterations"], testing::Each(testing::Le(iterations)));
    EXPECT_THAT(errors, testing::Not(mentions({"cutting"})));
    return steps;
  }
};

TEST_F(Contact, APinFallsThroughItsClearance) {
  use("pin-clearance");
  for (const char *name : {"case.prm", "frictionless.prm"}) {
    file = folder / name;
    auto seated = solve({"Interface joint/Initial gap=0.01*y"});
    auto steps = solve_within(30);
    EXPECT_NEAR(steps["pin.displacement_y"][1], seated["pin.displacement_y"][1] - 0.05, 5e-5);
    EXPECT_CLOSE(steps["joint.peak_pressure"][1], seated["joint.peak_pressure"][1], 0.015);
  }
}

TEST_F(Contact, ALapJointWithLittleFrictionIsPulledNearlyToItsLimit) {
  for (const char *options : {"", "-clscale 0.5"}) {
    use("low-friction", "case", options);
    auto steps = solve_within(25, linear_theory);
    EXPECT_CLOSE(std::abs(steps["joint.shear_x"][1]), 3.6, 1e-8);
    EXPECT_CLOSE(
        steps["upper_end.displacement_x"][1],
        solve(linear_theory + Settings{"Loading/Steps=40"})["upper_end.displacement_x"][39], 0.002);
    file = folder / "slippery.prm";
    EXPECT_CLOSE(std::abs(solve_within(25, linear_theory)["joint.shear_x"][1]), 0.6, 1e-8);
    steps = solve({}); // the washer's pressure turns with the plate
    EXPECT_CLOSE(steps["joint.net_force_x"][1] + steps["upper_washer.force_x"][1], -18, 1e-7);
  }
}

TEST_F(Contact, ACrownedBlockIsLoadedOffCentreAtAnyFriction) {
  use("friction-crown-off-centre");
  for (const double friction : {0.01, 0.02, 0.05, 0.1, 0.5}) {
    auto steps =
        solve_within(25, {fmt::format("Interface joint/Friction coefficient={}", friction)});
    EXPECT_CLOSE(steps["lower_bottom.force_y"][1], 24 * 14, 1e-8);
  }
}

TEST_F(Contact, SteelIsShearedOnAPolymer) {
  use("friction-unlike-materials");
  EXPECT_CLOSE(std::abs(solve_within(25)["joint.shear_x"][4]), 1, 1e-8);
}

TEST_F(Contact, ACrownedJointUnloadsOntoOnePoint) {
  use("unloading-crowned-joint");
  auto unloaded = solve_within(25);
  auto loaded = solve_within(25, {"Boundary upper_top/Pressure=14"});
  EXPECT_CLOSE(unloaded["joint.pressure"][1], 14, 1e-8);
  EXPECT_CLOSE(unloaded["joint.peak_pressure"][1], loaded["joint.peak_pressure"][1], 1e-6);
}

TEST_F(Contact, ADrawnInterferenceOnFacetsMeetsLame) {
  const double lame = 0.0433 * 210e3 / 20 / ((400.0 + 64) / (400 - 64) + 2000.0 / 1200);
  // Coarse facets sag by half the interference. The mean is still right. Without smoothing, the
  // ripple is named.
  use("drawn-overlap", "case", "-setnumber na 31 -setnumber nb 17");
  for (const char *order : {"Mesh/Order=1", "Mesh/Order=2"})
    EXPECT_CLOSE(solve({order})["fit.pressure"][0], lame, 0.005);
  EXPECT_THAT(errors, testing::Not(mentions({"sag"})));
  solve({"Interface fit/Smooth facets=false"});
  EXPECT_THAT(errors, mentions({"change the pressure"}));

  use("drawn-overlap");
  solve({});
  EXPECT_THAT(table("fit.points.csv")["pressure"],
              testing::Each(testing::DoubleNear(lame, 0.005 * lame)));
  EXPECT_THAT(errors, testing::Not(mentions({"warning"})));
  solve({"Interface fit/Smooth facets=false"});
  EXPECT_THAT(errors, mentions({"sag by about", "change the pressure"}));
  solve({"Interface fit/Conforming=true"});
  EXPECT_THAT(errors, mentions({"an interference of about 0.0433", "Conforming = true drops it"}));
  solve({"Interface fit/Conforming=true", "Interface fit/Initial gap=-0.0433"});
  EXPECT_THAT(errors, testing::Not(mentions({"warning"})));
}

TEST_F(Contact, FacetsOfTetrahedraAreSmoothedAndAFlatBesideAFilletIsNot) {
  write_file(file, "");
  const Settings parts = {"Mesh/File=mesh.msh",
                          "Body a/Young modulus=1",
                          "Body a/Poisson ratio=0.3",
                          "Interface j/Faces=inner, outer",
                          "Interface j/Law=power",
                          "Interface j/Power law/Coefficient=1",
                          "Loading/Steps=1",
                          "Boundary a/Displacement x=0",
                          "Boundary a/Displacement y=0"};
  mesh(R"(SetFactory("OpenCASCADE");
Cylinder(1) = {0, 0, 0, 0, 0, 4, 8}; Cylinder(2) = {0, 0, 0, 0, 0, 4, 5.01};
BooleanDifference{ Volume{1}; Delete; }{ Volume{2}; Delete; }
Physical Surface("outer") = Surface In BoundingBox{-6, -6, -1, 6, 6, 5};
Cylinder(2) = {0, 0, 0, 0, 0, 4, 5}; sides[] = Boundary{ Volume{2}; };
Physical Surface("inner") = Abs(sides[0]); Physical Volume("a") = {1, 2};
MeshSize{ PointsOf{ Volume{1}; } } = 1.6; MeshSize{ PointsOf{ Volume{2}; } } = 1.1;
)",
       3);
  solve(parts + Settings{"Dimension=3", "Boundary a/Displacement z=0"});
  // The facets sag by 0.06.
  EXPECT_THAT(table("j.points.csv")["closure"], testing::Each(testing::DoubleNear(-0.01, 3e-4)));
  EXPECT_THAT(read_file(folder / "out/report.html"),
              mentions({"Pressure, unrolled", "angle from x to y"}));

  mesh(R"(SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 10, 6, 2}; Rectangle(2) = {-1, -2, 0, 12, 2};
Physical Curve("inner") = Curve In BoundingBox{-0.1, -0.1, -1, 10.1, 2.1, 1};
Physical Curve("outer") = 11; Physical Surface("a") = {1, 2};
MeshSize{ PointsOf{ Surface{1}; } } = 0.5; MeshSize{ PointsOf{ Surface{2}; } } = 0.7;
)");
  solve(parts);
  auto points = table("j.points.csv");
  for (std::size_t k = 0; k < points["x"].size(); ++k)
    EXPECT_TRUE(std::abs(points["x"][k] - 5) > 2.6 || std::abs(points["closure"][k]) < 1e-12)
        << points["x"][k];
}

TEST_F(Contact, ASliverOfOverlapGivesNoPeak) {
  for (const char *law : {"Interface joint/Law=power", "Interface joint/Law=bonded"}) {
    use("sliver-peak", "case", "-setnumber past 0");
    const double on_a_node = solve({law})["joint.peak_pressure"][0];
    for (const double past : {1e-4, 0.01, 0.1, 0.2, 0.3, 0.42, 0.43, 0.48}) {
      use("sliver-peak", "case", fmt::format("-setnumber past {}", past));
      auto steps = solve({law});
      EXPECT_CLOSE(steps["joint.pressure"][0], 173, 1e-8);
      EXPECT_CLOSE(steps["joint.peak_pressure"][0], on_a_node, 0.5) << past;
    }
  }
  use("sliver-peak", "rings");
  EXPECT_CLOSE(solve({})["fit.pressure"][0], 49.83, 1e-3);
  EXPECT_THAT(errors, testing::Not(mentions({"warning"})));
}

TEST_F(Contact, HardnessWithFrictionClosesAsWithout) {
  use("hardness-friction");
  const double closure = solve({"Interface joint/Friction coefficient=0"})["joint.closure"][0];
  for (const char *law : {"Interface joint/Law=bem", "Interface joint/Law=bem table"})
    EXPECT_CLOSE(solve_within(25, {law})["joint.closure"][0], closure, 1e-3);
}

TEST_F(Contact, AFailureNamesOnlyWhatTheLoadsProve) {
  use("friction-unlike-materials");
  const Outcome starved = attempt({"Solver/Maximum iterations=1", "Solver/Maximum cutbacks=1"});
  EXPECT_EQ(starved.status, 3);
  EXPECT_THAT(starved.errors, mentions({"No rigid motion was found", "Maximum iterations"}));
  expect_failure({"Boundary upper_top/Traction x=2.1*t"}, {"slips as a whole", "along x"}, 3);
  expect_failure({"Boundary upper_top/Pressure=-1"}, {"open a joint", "\"upper\""}, 3);
  expect_failure({"Boundary upper_top/Moment z=5000*t"}, {"open a joint"}, 3);
  // A clamp that a displacement sets does not grow with the shear.
  expect_failure({"Boundary upper_top/Pressure=", "Boundary upper_top/Displacement y=-0.05",
                  "Boundary upper_top/Traction x=2*t"},
                 {"slips as a whole"}, 3);
}

// Yielding points swing as the cover lifts, and their stiffened lines must not throw them open.
TEST_F(Contact, ABoltedCoverLiftsWithoutACutback) {
  use_example("tutorial.prm");
  const Columns steps = solve({"Interface joint/Surface/Points=128",
                               "Interface joint/Surface/Samples=1", "Output/Fields=false"});
  EXPECT_THAT(steps["newton_iterations"], testing::Each(testing::Lt(15)));
}

class RandomModels : public testing::TestWithParam<unsigned> {};

TEST_P(RandomModels, ConvergeAndMeetStatics) {
  constexpr unsigned in_a_test = 14;
  for (unsigned seed = in_a_test * GetParam(); seed < in_a_test * (GetParam() + 1); ++seed) {
    const ScratchFolder folder;
    EXPECT_EQ(solve_model(random_model(seed), folder / "model").fault, "") << "seed " << seed;
  }
}

INSTANTIATE_TEST_SUITE_P(Seeded, RandomModels, testing::Range(0U, 6U));

// Its top block has a coefficient of 0.011, and sticks only within a narrow range.
TEST(RandomStack, ABlockThatSlidesToAndFroComesToRest) {
  const ScratchFolder folder;
  EXPECT_EQ(solve_model(random_model(279), folder / "model").fault, "");
}

// A slider that yields by a millionth of the way that it has slid, and a pin on two points that
// slide against each other.
TEST(RandomModelOnce, ConvergesWhereItHasFailed) {
  for (const unsigned seed : {326, 920}) {
    const ScratchFolder folder;
    EXPECT_EQ(solve_model(random_model(seed), folder / "model").fault, "") << "seed " << seed;
  }
}

} // namespace
} // namespace asperity::test
