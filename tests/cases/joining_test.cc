// Bolts, ties, fits and planes of symmetry, against statics and closed forms.
#include "base/text.h"
#include "cases/case.h"
#include "helpers/block_deck.h"

#include <numbers>

namespace asperity::test {
namespace {

using std::numbers::pi;

class Joining : public Case {
protected:
  void use(const std::string &name) { file = source_folder / "tests/cases/joining" / name; }

  static BlockDeck::Block ring(const std::string &name, double inner, double outer, int facets,
                               double taper = 0) {
    const auto map = [=](const Vector3 &place) {
      const double radius = std::lerp(inner, outer, place[1]) + taper * 10 * place[2];
      const double angle = 2 * pi * place[0];
      return Vector3{radius * std::cos(angle), radius * std::sin(angle), 10 * place[2]};
    };
    return {name, {facets, 2, 2}, map, true};
  }

  /// A shaft that is held at its bore, in a hub with an interference.
  static Settings fit() {
    return {"Interface fit/Faces=shaft_y1, hub_y0",    "Interface fit/Law=power",
            "Interface fit/Power law/Coefficient=1e5", "Interface fit/Initial gap=-0.03",
            "Interface fit/Friction coefficient=0.15", "Boundary shaft_y0/Displacement x=0",
            "Boundary shaft_y0/Displacement y=0"};
  }
};

// A guided beam with shear has 19.5 to 19.7. CalculiX 2.23 gives this value on the same mesh.
TEST_F(Joining, ABoltCarriesABendingMomentWhileItIsTightened) {
  use("bolt-hinge/case.prm");
  for (const char *solver : {"direct", "condensed", "iterative"})
    EXPECT_CLOSE(solve({std::string("Solver/Linear solver=") + solver})["tip.force_x"].back(),
                 19.656, 1e-4)
        << solver;
}

TEST_F(Joining, ABoltsTensionIsItsPreloadHoweverItIsCut) {
  const auto expect_preload = [&](const Settings &settings) {
    const Columns steps = solve(settings);
    EXPECT_CLOSE(steps["k.force"].back(), 1000, 1e-7);
    EXPECT_CLOSE(norm(last(steps, "x0.force")), 1000, 1e-6) << file;
  };
  use("bolt-section-not-quite-flat/c.prm");
  expect_preload({});
  expect_preload({"Mesh/File=rounded.inp"});
  use("bolt-oblique-section/c.prm");
  const Columns steps = solve({});
  EXPECT_CLOSE(steps["k.force"].back(), 1000, 1e-7);
  EXPECT_CLOSE(steps["x0.force_x"].back(), -1000, 1e-7);
  EXPECT_THAT(attempt({"--validate"}).output, mentions({"along (1, 0, 0)"}));
}

TEST_F(Joining, ASectionInTwoPiecesIsRefusedWithTheirPlaces) {
  use("bolt-section-of-two-shanks/c.prm");
  expect_failure({}, {"Section", "2 pieces", "(50, 5, 5)", "(50, 25, 5)", "Bolt of its own"});
}

TEST_F(Joining, ABoltThatClampsNothingIsCalledThat) {
  use("bolt-oblique-section/c.prm");
  expect_failure({"Boundary x1/Displacement x=", "Solver/Maximum cutbacks=0"},
                 {"Bolt k clamps nothing", "along x"}, 3);
}

// CalculiX, with a position tolerance of 0.1, gives 0.454.
TEST_F(Joining, ATieLeavesFacesThatAreApartFree) {
  use("tie-across-gap/arm.prm");
  EXPECT_CLOSE(solve({})["TIP.displacement_z"].back(), 0.454, 0.02);
  EXPECT_THAT(read_file(folder / "out/report.html"), mentions({"tied area 200 of 1000"}));
  EXPECT_THAT(attempt({"--validate"}).output,
              mentions({"tied area 200 of 1000", "drawn gap from 0 to 0", "drawn 3 apart"}));
  EXPECT_THAT(attempt({"--validate", "Interface t/Search distance=3"}).output,
              mentions({"tied area 1000 of 1000", "drawn gap from 0 to 3"}));
}

TEST_F(Joining, ATieCarriesTheLeverOfItsGap) {
  use("tie-over-gap/case.prm");
  expect_failure({}, {"0.5 apart", "Search distance"});
  EXPECT_CLOSE(solve({"Interface j/Search distance=0.6"})["root.moment_z"].back(), -205, 1e-8);
}

TEST_F(Joining, AGapThatMayBeMeantEitherWayIsNamed) {
  const auto with_gap = [&](double gap) {
    BlockDeck deck(2);
    deck.add({"a", {4, 1, 1}, [](const Vector3 &at) {
                return Vector3{40 * at[0], -10 * at[1], 0};
              }});
    deck.add({"b", {4, 1, 1}, [=](const Vector3 &at) {
                return Vector3{40 * at[0], 10 * at[1] + (at[0] > 0.6 ? gap : 0), 0};
              }});
    use_deck(deck, {"a", "b"});
    return attempt({"Interface j/Faces=a_y0, b_y0", "Interface j/Law=bonded", "--validate",
                    "Boundary a_y1/Displacement x=0", "Boundary a_y1/Displacement y=0"})
        .errors;
  };
  EXPECT_THAT(with_gap(0.3), mentions({"ties faces that are drawn up to 0.3 apart"}));
  EXPECT_THAT(with_gap(0), testing::Not(mentions({"Search distance"})));
}

struct FitMesh {
  int dimension, shaft_facets, hub_facets;
  double taper;
  Settings more;
};

std::ostream &operator<<(std::ostream &out, const FitMesh &mesh) {
  return out << fmt::format("{}D {} in {} taper {} {}", mesh.dimension, mesh.shaft_facets,
                            mesh.hub_facets, mesh.taper, fmt::join(mesh.more, " "));
}

class Fit : public Joining, public testing::WithParamInterface<FitMesh> {};

TEST_P(Fit, SlipsAtTheFrictionCoefficientTimesItsForceAndItsRadius) {
  const auto &[dimension, shaft_facets, hub_facets, taper, more] = GetParam();
  BlockDeck deck(dimension);
  deck.add(ring("shaft", 10, 25, shaft_facets, taper));
  deck.add(ring("hub", 25, 45, hub_facets, taper));
  use_deck(deck, {"shaft", "hub"});
  Settings settings = fit() + more +
                      Settings{"Boundary hub_y1/Rigid=true", "Boundary hub_y1/Rotation z=0.02 * t",
                               "Loading/Steps=4"};
  if (dimension == 3)
    settings = settings + Settings{"Dimension=3", "Boundary shaft_y0/Displacement z=0",
                                   "Boundary hub_y1/Displacement z=0"};
  const Columns steps = solve(settings);
  const double radius = 25 + taper * 5;
  const std::vector<double> &torques = steps["hub_y1.moment_z"];
  EXPECT_CLOSE(torques.back(), 0.15 * steps["fit.normal_force"].back() * radius, 0.03);
  EXPECT_LT(torques.back(), 1.002 * torques[2]); // a polygon would go on rising
  EXPECT_GT(steps["fit.sliding"].back(), 0.99);
  EXPECT_CLOSE(steps["fit.net_moment_z"].back(), -torques.back(), 1e-6);
}

INSTANTIATE_TEST_SUITE_P(
    Facets, Fit,
    testing::Values(FitMesh{2, 24, 24, 0}, FitMesh{2, 24, 31, 0}, FitMesh{3, 24, 24, 0},
                    FitMesh{3, 24, 19, 0}, FitMesh{3, 24, 29, 0.2},
                    FitMesh{2, 24, 24, 0, {"Interface fit/Quadrature=nodal"}},
                    FitMesh{2, 24, 24, 0, {"Mesh/Order=2"}},
                    FitMesh{2, 24, 24, 0, {"Mesh/Refinements=2", linear_theory[0]}}));

// mu N r is 0.60 kNm on the smooth faces, and the load rises to 1.2 kNm in 24 steps.
TEST_F(Joining, AFitThatSlipsUnderATorqueIsCalledThat) {
  use("faceted-fit-torque/fit.prm");
  for (const char *mesh : {"m24.inp", "n48_37.inp", "q24.inp"}) {
    expect_failure({std::string("Mesh/File=") + mesh, "Stage torque/Steps=2",
                    "Stage torque/Boundary rim/Moment z=0.57e6 + 0.05e6 * (t > 0.6)",
                    "Solver/Maximum cutbacks=0", "Solver/Maximum iterations=25"},
                   {"step 3", "\"fit\" slips in torsion", "rotating about z"}, 3);
    EXPECT_CLOSE(table("steps.csv")["rim.moment_z"].back(), 0.57e6, 1e-9);
  }
}

TEST_F(Joining, AHexagonDoesNotTurnAsACircleDoes) {
  BlockDeck deck(2);
  deck.add(ring("shaft", 10, 25, 6));
  deck.add(ring("hub", 25, 45, 6));
  use_deck(deck, {"shaft", "hub"});
  const Columns steps = solve(fit() + Settings{"Interface fit/Friction coefficient=0",
                                               "Boundary hub_y1/Moment z=1000", "Loading/Steps=1"});
  EXPECT_CLOSE(steps["fit.net_moment_z"].back(), -1000, 1e-6);
}

TEST_F(Joining, AFlatOfOneCellDrivesItsHub) {
  BlockDeck deck(2);
  for (const auto &[name, inner, outer] :
       {std::tuple("shaft", 10, 25), std::tuple("hub", 25, 45)}) {
    BlockDeck::Block block = ring(name, inner, outer, 24);
    block.map = [round = block.map](const Vector3 &place) { // the last facet spans four
      return round({place[0] * 24 / 27, place[1], place[2]});
    };
    deck.add(block);
  }
  use_deck(deck, {"shaft", "hub"});
  const Columns steps = solve(fit() + Settings{"Interface fit/Friction coefficient=0",
                                               "Boundary hub_y1/Moment z=1000", "Loading/Steps=1"});
  EXPECT_CLOSE(steps["fit.net_moment_z"].back(), -1000, 1e-6);
  EXPECT_LT(steps["hub_y1.rotation_z"].back(), 1e-3);
}

TEST_F(Joining, CoarseCirclesThatDoNotMatchHaveNoGap) {
  BlockDeck deck(2);
  deck.add(ring("shaft", 10, 25, 20));
  deck.add(ring("hub", 25, 45, 28));
  use_deck(deck, {"shaft", "hub"});
  EXPECT_THAT(attempt(fit() + Settings{"--validate"}).output,
              mentions({"initial gap from -0.03 to -0.03", "count as a round face"}));
}

TEST_F(Joining, ARollerOnAnArcCarriesNoTorque) {
  use("roller-on-arc-holds-torque/c.prm");
  for (const char *setting : {"Mesh/Order=1", "Mesh/Order=2", "Mesh/Refinements=1"})
    expect_failure({setting}, {"nothing holds", "rotating about z"});
}

TEST_F(Joining, ARigidFaceOfAHalfModelMovesAsThatOfTheWhole) {
  use("rigid-face-on-symmetry-plane/whole.prm");
  const double of_whole = solve({"Modes/Number=8"})["top.displacement_z"].back();
  const std::vector<double> frequencies = table("modes.csv")["frequency"];
  use("rigid-face-on-symmetry-plane/c.prm");
  EXPECT_CLOSE(solve({})["top.displacement_z"].back(), of_whole, 1e-9);
  const Columns modes = table("modes.csv");
  for (const double frequency : modes["frequency"])
    EXPECT_THAT(frequencies, testing::Contains(testing::DoubleNear(frequency, 1e-7 * frequency)));

  // With a moment that no mirror image could have, the plane is a roller like any other.
  EXPECT_GT(
      solve({"Boundary top/Force z=0", "Boundary top/Moment x=1000"})["top.rotation_x"].back(),
      1e-6);
  EXPECT_THAT(errors, mentions({"only at its nodes"}));
}

TEST_F(Joining, TheOrderOfTheFacesChangesOnlySigns) {
  use("faces-order-changes-answer/c.prm");
  const Columns steps = solve({});
  const double frequency = table("modes.csv")["frequency"][0];
  const Columns swapped = solve({"Interface j/Faces=pf, foot"});
  EXPECT_CLOSE(table("modes.csv")["frequency"][0], frequency, 1e-8);
  EXPECT_CLOSE(swapped["j.peak_pressure"][0], steps["j.peak_pressure"][0], 1e-8);
  EXPECT_CLOSE(swapped["j.net_force_z"][0], -steps["j.net_force_z"][0], 1e-8);
}

TEST_F(Joining, ATurnedLapHasTheSameAnswerAndASymmetricOneStaysInItsPlane) {
  use("mortar-rotation/c.prm");
  const Columns steps = solve({});
  const Columns modes = table("modes.csv");
  const double move = norm(last(steps, "tip.displacement"));
  EXPECT_NEAR(steps["tip.displacement_y"].back(), 0, 1e-7 * move);
  const Columns turned = solve(
      {"Mesh/File=turned.msh",
       "Boundary tip/Reference point=20.643312851074494, 50.90224299073573, -12.48259961084865"});
  EXPECT_CLOSE(norm(last(turned, "tip.displacement")), move, 1e-6);
  for (const char *name : {"joint.dissipation", "joint.open", "joint.closure"})
    EXPECT_CLOSE(turned[name].back(), steps[name].back(), 1e-6) << name;
  for (std::size_t mode = 0; mode < 4; ++mode)
    EXPECT_CLOSE(table("modes.csv")["frequency"][mode], modes["frequency"][mode], 1e-6);
}

// A point's conductance over its stiffness is 2 k / E of its two materials.
TEST_F(Joining, APointHasTheMaterialOfTheFaceThatItLiesOn) {
  use("wrong-material/c.prm");
  solve({});
  const Columns points = table("j.points.csv");
  const auto ratio = [](double modulus, double conductivity) {
    return 2 / (1 / conductivity + 1 / 50.0) * 0.91 * (1 / modulus + 1 / 210e3);
  };
  for (std::size_t k = 0; k < points["x"].size(); ++k)
    EXPECT_CLOSE(points["conductance"][k] / points["stiffness"][k],
                 points["x"][k] < 9.999 ? ratio(210e3, 50) : ratio(3e3, 0.2), 1e-9)
        << points["x"][k];
}

TEST_F(Joining, ALoadPerAreaOnANodeSetThatFillsCellsIsRefused) {
  BlockDeck deck(3);
  deck.add({"shim", {2, 2, 1}, [](const Vector3 &at) {
              return Vector3{9 * at[0], 9 * at[1], at[2]};
            }});
  deck.add_set("faces", [](const Vector3 & /*place*/) { return true; });
  use_deck(deck, {"shim"});
  const Settings held = {"Dimension=3",
                         "Boundary shim_x0/Displacement x=0",
                         "Boundary shim_x0/Displacement y=0",
                         "Boundary shim_x0/Displacement z=0",
                         "Body shim/Thermal conductivity=1",
                         "Boundary shim_x0/Temperature=0"};
  for (const char *load : {"Traction x", "Heat flux"})
    expect_failure(held + Settings{fmt::format("Boundary faces/{}=1", load)},
                   {load, "per area", "all nodes of 4 cells", "*SURFACE"});
}

using RanksJoining = Joining;

TEST_F(RanksJoining, ABoltIsTightenedAlikeWithEverySolver) {
  use("bolt-hinge/case.prm");
  for (const char *solver : {"direct", "iterative"})
    EXPECT_CLOSE(solve({std::string("Solver/Linear solver=") + solver}, 2)["tip.force_x"].back(),
                 19.656, 1e-4);
}

} // namespace
} // namespace asperity::test
