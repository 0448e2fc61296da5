// Large deflection, against closed forms.
#include "base/text.h"
#include "cases/case.h"

#include <numbers>

namespace asperity::test {
namespace {

using std::numbers::pi;

class Deflection : public Case {
protected:
  static constexpr double length = 100, bending_stiffness = 210e3 / 12;

  /// A strip of the thickness 1, clamped at x = 0.
  Settings cantilever(int dimension = 2) {
    BlockDeck deck(dimension);
    deck.add(box("beam", {0, -0.5, 0}, {length, 0.5, 1}, {50, 1, 1}));
    use_deck(deck, {"beam"});
    const Settings common = {"Body beam/Poisson ratio=0", "Loading/Steps=4"};
    return dimension == 2 ? common + hold("beam_x0", "xy") + Settings{"Model=plane stress"}
                          : common + hold("beam_x0", "xyz") + Settings{"Dimension=3"};
  }

  /// The root of force * length^2 / bending stiffness at which the elastica's tip has this slope.
  static double elastica_load(double angle) {
    constexpr int parts = 2000;
    double sum = 0;
    for (int k = 0; k < parts; ++k) { // over slope = angle (1 - s^2), which takes the pole out
      const double s = (k + 0.5) / parts;
      sum += 2 * angle * s / std::sqrt(2 * (std::sin(angle) - std::sin(angle * (1 - s * s))));
    }
    return sum / parts;
  }
};

TEST_F(Deflection, ACantileverFollowsTheElasticaTo60DegreesUnasked) {
  const double root = elastica_load(pi / 3);
  const double force = root * root * bending_stiffness / (length * length);
  for (const auto &[dimension, order] : {std::pair{2, 1}, {2, 2}, {3, 1}}) {
    const Columns steps = solve(cantilever(dimension) +
                                Settings{fmt::format("Boundary beam_x1/Force y={} * t", force),
                                         fmt::format("Mesh/Order={}", order)});
    EXPECT_THAT(errors, mentions({"Large deflection: on from t = 0.25"}));
    EXPECT_CLOSE(steps["beam_x1.rotation_z"].back(), pi / 3, 1e-3);
    const double reach = length * std::sqrt(2 * std::sin(pi / 3)) / root;
    EXPECT_CLOSE(length + steps["beam_x1.displacement_x"].back(), reach, 1e-3);
    EXPECT_CLOSE(steps["beam_x0.moment_z"].back(), -force * reach, 1e-3);
  }
  EXPECT_THAT(read_file(folder / "out/report.html"), mentions({"Large deflection"}));
}

TEST_F(Deflection, AnEndMomentRollsAStripIntoACircle) {
  const double moment = 2 * pi * bending_stiffness / length;
  const Columns steps =
      solve(cantilever() + Settings{fmt::format("Boundary beam_x1/Moment z={} * t", moment),
                                    "Mesh/Order=2", "Loading/Steps=10"});
  EXPECT_CLOSE(steps["beam_x1.rotation_z"].back(), 2 * pi, 5e-3);
  EXPECT_CLOSE(steps["beam_x1.displacement_x"].back(), -length, 5e-3);
}

TEST_F(Deflection, StaysSmallWhileItMovesNothingByOnePerCent) {
  const auto tip_at = [&](double share, const std::string &setting) {
    const double force = 3 * bending_stiffness * share / (length * length);
    return solve(cantilever() + Settings{fmt::format("Boundary beam_x1/Force y={} * t", force),
                                         "Solver/Large deflection=" + setting});
  };
  // The tip moves in by 0.6 times the square of its deflection over the length.
  EXPECT_NEAR(tip_at(0.012, "auto")["beam_x1.displacement_x"].back(), 0, 1e-9);
  EXPECT_THAT(errors, testing::Not(mentions({"Large deflection"})));
  EXPECT_CLOSE(tip_at(0.02, "auto")["beam_x1.displacement_x"].back(), -0.6 * 0.02 * 2, 2e-3);
  EXPECT_CLOSE(tip_at(0.012, "true")["beam_x1.displacement_x"].back(), -0.6 * 0.012 * 1.2, 2e-3);
  EXPECT_CLOSE(tip_at(0.5, "false")["beam_x1.displacement_y"].back(), 50, 1e-3);
}

// Whatever its shape, the pressure on a face adds up to that on its chord.
TEST_F(Deflection, APressureFollowsItsFace) {
  const double pressure = 0.1;
  const Columns steps =
      solve(cantilever() + Settings{fmt::format("Boundary beam_y1/Pressure={} * t", pressure),
                                    "Boundary beam_b/Force x=0"});
  const Vector3 tip = last(steps, "beam_b.displacement");
  EXPECT_LT(tip[1], -0.5 * length);
  EXPECT_CLOSE(steps["beam_y1.force_x"].back(), pressure * tip[1], 1e-8);
  EXPECT_CLOSE(steps["beam_y1.force_y"].back(), -pressure * (length + tip[0]), 1e-8);
  EXPECT_CLOSE(steps["beam_x0.force_x"].back(), -pressure * tip[1], 1e-6);
}

// Hencky's membrane with Poisson's ratio 0.3 rises by 0.653 a (p a / E t)^(1/3). This plate is a
// fiftieth as thick as it rises.
TEST_F(Deflection, AThinCoverBulgesAsAMembrane) {
  BlockDeck deck(2);
  deck.add({"cover", {60, 2, 1}, [](const Vector3 &place) {
              return Vector3{100 * std::sin(pi / 2 * place[0]), 0.2 * place[1], 0};
            }});
  deck.add_set("rim", [](const Vector3 &place) { return place[0] == 1 && place[1] == 0.5; });
  use_deck(deck, {"cover"});
  const double pressure = 0.3;
  const Columns steps = solve(hold("cover_x0", "x") + hold("rim", "xy") +
                              Settings{"Model=axisymmetric", "Mesh/Order=2", "Loading/Steps=2",
                                       fmt::format("Boundary cover_y0/Pressure={} * t", pressure)});
  EXPECT_CLOSE(steps["cover_x0.displacement_y"].back(),
               0.653 * 100 * std::cbrt(pressure * 100 / (210e3 * 0.2)), 0.01);
}

class Turned : public Case, public testing::WithParamInterface<std::array<int, 2>> {};

TEST_P(Turned, APreloadedJointTurnsByARightAngleWithoutAFurtherStress) {
  const auto [dimension, cells] = GetParam();
  const bool is_solid = dimension == 3;
  BlockDeck deck(dimension);
  deck.add(box("base", {0, 0, 0}, {10, 4, 5}, {3, 2, 2}));
  deck.add(box("pad", {0, 4, 0}, {10, 8, 5}, {cells, 2, 2}));
  deck.add(box("hand", {0, 8, 0}, {10, 9, 5}, {2, 1, 1}));
  deck.add(box("rod", {12, 0, 0}, {14, 9, 5}, {1, 2, 1}));
  deck.add_set("rod_section", [](const Vector3 &place) { return place[1] == 0.5; });
  deck.text += "*NSET, NSET=frame\nbase_y0, hand_y1, rod_y0, rod_y1\n";
  use_deck(deck, {"base", "pad", "hand", "rod"});
  const Vector3 turn = is_solid ? pi / 2 * normalised(Vector3{1, 2, 3}) : Vector3{0, 0, pi / 2};
  Settings settings =
      hold("frame", is_solid ? "xyz" : "xy") + Settings{fmt::format("Dimension={}", dimension),
                                                        "Body base/Young modulus=70e3",
                                                        "Boundary frame/Rigid=true",
                                                        "Bolt m/Section=rod_section",
                                                        "Interface joint/Faces=base_y1, pad_y0",
                                                        "Interface joint/Law=power",
                                                        "Interface joint/Initial gap=-2e-3",
                                                        "Interface joint/Power law/Coefficient=1e5",
                                                        "Interface joint/Friction coefficient=0.3",
                                                        "Interface weld/Faces=pad_y1, hand_y0",
                                                        "Interface weld/Law=bonded",
                                                        "Solver/Large deflection=true",
                                                        "Stage tighten/Steps=1",
                                                        "Stage tighten/Bolt m/Preload=1000",
                                                        "Stage turn/Steps=2"};
  for (int axis = is_solid ? 0 : 2; axis < 3; ++axis)
    settings =
        settings + Settings{fmt::format("Stage tighten/Boundary frame/Rotation {}=0", "xyz"[axis]),
                            fmt::format("Stage turn/Boundary frame/Rotation {}={}", "xyz"[axis],
                                        turn.at(axis))};
  const Columns steps = solve(settings);
  EXPECT_CLOSE(steps["frame.rotation_z"].back(), turn[2], 1e-10);
  EXPECT_CLOSE(steps["m.force"].back(), 1000, 1e-6);
  for (const char *column :
       {"joint.normal_force", "joint.shear", "joint.closure", "base.peak_stress", "pad.peak_stress",
        "hand.peak_stress", "rod.peak_stress"})
    EXPECT_CLOSE(steps[column].back(), steps[column][0], 1e-6) << column;
  // The joint's force, at first along y, has turned with it.
  const Vector3 axis = normalised(turn);
  const double force = steps["joint.net_force_y"][0];
  const Vector3 expected = force * (axis[1] * axis + cross(axis, {0, 1, 0}));
  EXPECT_GT(force, 100);
  EXPECT_LT(norm(last(steps, "joint.net_force") - expected), 1e-6 * force);
}

INSTANTIATE_TEST_SUITE_P(Deflection, Turned,
                         testing::Values(std::array{2, 3}, std::array{2, 4}, std::array{3, 3},
                                         std::array{3, 4}));

TEST_F(Deflection, ARingTurnsOnARoundRollerWithoutAStress) {
  BlockDeck deck(2);
  deck.add(sector("ring", 5, 10, 2 * pi, 0, {24, 2, 1}));
  use_deck(deck, {"ring"});
  const Columns steps =
      solve({"Boundary ring_y0/Displacement normal=0", "Boundary ring_y1/Rigid=true",
             "Boundary ring_y1/Rotation z=2 * t", "Loading/Steps=4"});
  EXPECT_CLOSE(steps["ring_y0.rotation_z"].back(), 2, 1e-8);
  EXPECT_LT(steps["ring.peak_stress"].back(), 1e-4);
}

// Its two halves bend as cantilevers under their own inertia.
TEST_F(Deflection, AFreeStripBendsAsItsHalfDoesUnderItsWeight) {
  const Settings weighed = {"Body beam/Density=1", "Gravity=0, -0.05 * t"};
  const Columns half = solve(cantilever() + weighed + Settings{"Boundary beam_x1/Force x=0"});
  EXPECT_LT(half["beam_x0.moment_z"].back(), 0.97 * 0.05 * length * length / 2);

  BlockDeck deck(2);
  deck.add(box("beam", {-length, -0.5, 0}, {length, 0.5, 0}, {100, 1, 1}));
  deck.add_set("middle", [](const Vector3 &place) { return place[0] == 0.5; });
  use_deck(deck, {"beam"});
  const Columns steps =
      solve({"Model=plane stress", "Body beam/Poisson ratio=0", "Body beam/Density=1",
             "Loading/Steps=4", "Solver/Inertia relief=true", "Boundary beam_x1/Force x=0",
             fmt::format("Boundary middle/Force y={} * t", 0.1 * length)});
  EXPECT_CLOSE(steps["beam_x1.rotation_z"].back(), half["beam_x1.rotation_z"].back(), 1e-3);
}

TEST_F(Deflection, ACellThatTurnsInsideOutIsNamed) {
  BlockDeck deck(2);
  deck.add(box("pad", {0, 0, 0}, {4, 4, 0}, {4, 4, 1}));
  use_deck(deck, {"pad"});
  expect_failure(hold("pad_y0", "xy") +
                     Settings{"Boundary pad_b/Displacement y=-6", "Loading/Steps=1"},
                 {"step 1", "body \"pad\" turns inside out, near (3.5, ", "Check the size"}, 3);
}

} // namespace
} // namespace asperity::test
