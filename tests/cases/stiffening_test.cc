// Modes under load, buckling and spin, against closed forms.
#include "base/text.h"
#include "cases/case.h"

#include <numbers>
#include <regex>

namespace asperity::test {
namespace {

using std::numbers::pi;

class Stiffening : public Case {
protected:
  static constexpr double span = 100, modulus = 210e3, density = 7.85e-9;
  static constexpr double euler_load = pi * pi * modulus / 12 / (4 * span * span); // of the column

  /// Of the section 1 x 1, clamped at x = 0.
  Settings column(int dimension = 2) {
    BlockDeck deck(dimension);
    deck.add(box("bar", {0, -0.5, -0.5}, {span, 0.5, 0.5}, {50, 1, 1}));
    use_deck(deck, {"bar"});
    const Settings common = {"Body bar/Poisson ratio=0",
                             fmt::format("Body bar/Density={}", density), "Loading/Steps=1",
                             "Modes/Number=2"};
    return dimension == 2 ? common + hold("bar_x0", "xy") + Settings{"Model=plane stress"}
                          : common + hold("bar_x0", "xyz") + Settings{"Dimension=3"};
  }

  /// As the refusal gives it.
  double buckling_factor(const Settings &settings, int ranks = 1) const {
    const Outcome outcome = attempt(settings, ranks);
    EXPECT_EQ(outcome.status, 3);
    EXPECT_THAT(outcome.errors, mentions({"past its buckling load", "Lower the loads"}));
    std::smatch found;
    return std::regex_search(outcome.errors, found, std::regex("the factor ([0-9.e-]+)"))
               ? std::stod(found[1])
               : NAN;
  }
};

TEST_F(Stiffening, AColumnIsRefusedWithEulersFactor) {
  const std::string load = fmt::format("Boundary bar_x1/Force x={}", -3 * euler_load);
  EXPECT_CLOSE(buckling_factor(column() + Settings{load}), 1.0 / 3, 1e-3);
  EXPECT_CLOSE(buckling_factor(column(3) + Settings{load, "Solver/Linear solver=iterative"}),
               1.0 / 3, 1e-3);
  EXPECT_CLOSE(
      buckling_factor(column() + Settings{load, "Modes/Number=0", "Solver/Large deflection=true"}),
      1.0 / 3, 1e-3);
  EXPECT_CLOSE(buckling_factor(column() + Settings{fmt::format("Boundary bar_x1/Force x={}",
                                                               -1.01 * euler_load)}),
               1 / 1.01, 1e-3);
  solve(column() + Settings{fmt::format("Boundary bar_x1/Force x={}", -0.99 * euler_load)});
}

TEST_F(Stiffening, AStraightColumnIsRefusedWithoutModesToo) {
  for (const int dimension : {2, 3}) {
    const auto pressed = [&](double share) {
      return column(dimension) +
             Settings{"Modes/Number=0",
                      fmt::format("Boundary bar_x1/Force x={}", -share * euler_load)};
    };
    EXPECT_CLOSE(buckling_factor(pressed(1.05)), 1 / 1.05, 1e-3);
    EXPECT_CLOSE(solve(pressed(0.95))["bar_x1.displacement_x"][0],
                 -0.95 * euler_load * span / modulus, 1e-6);
    solve(pressed(1.05) + linear_theory);
  }
}

TEST_F(Stiffening, AColumnIsRefusedAtThePeakOfACycle) {
  for (const char *setting : {"Solver/Large deflection=auto", "Solver/Large deflection=true"})
    EXPECT_CLOSE(
        buckling_factor(column() + Settings{setting, "Modes/Number=0", "Loading/Steps=4",
                                            fmt::format("Boundary bar_x1/Force x={} * sin(pi * t)",
                                                        -1.25 * euler_load)}),
        0.8, 1e-3);
}

TEST_F(Stiffening, APressureOnTheEndOfABarCountsAsAForceDoes) {
  for (const int dimension : {2, 3}) {
    const auto pressed = [&](double share) {
      return column(dimension) +
             Settings{fmt::format("Boundary bar_x1/Pressure={}", share * euler_load)};
    };
    EXPECT_CLOSE(buckling_factor(pressed(2)), 0.5, 1e-3);
    const Columns steps = solve(pressed(-20) + Settings{"Solver/Large deflection=true"});
    EXPECT_CLOSE(steps["bar_x1.displacement_x"][0], 20 * euler_load * span / modulus, 1e-3);
  }
}

// Under a pressure all round, a bar is as stable as without.
TEST_F(Stiffening, APressureAllRoundBucklesNothing) {
  Settings settings = column();
  solve(settings);
  const double unloaded = table("modes.csv")["frequency"][0];
  for (const char *face : {"y0", "y1"})
    settings.push_back(fmt::format("Boundary bar_{}/Pressure={}", face, 3 * euler_load));
  solve(settings + Settings{fmt::format("Boundary bar_x1/Pressure={}", 3 * euler_load)});
  EXPECT_CLOSE(table("modes.csv")["frequency"][0], unloaded, 2e-3);
}

using RanksStiffening = Stiffening;

TEST_F(RanksStiffening, AColumnBucklesOnTwoRanks) {
  EXPECT_CLOSE(
      buckling_factor(
          column(3) + Settings{fmt::format("Boundary bar_x1/Force x={}", -2 * euler_load)}, 2),
      0.5, 1e-3);
}

// With a rigid extension of half its length, k l tan(k l) = 2 gives k l = 1.076874.
TEST_F(Stiffening, TheLeverOfARigidGroupCounts) {
  const double factor = buckling_factor(
      column() + Settings{fmt::format("Boundary bar_x1/Force x={}", -euler_load),
                          "Boundary bar_x1/Rigid=true", "Boundary bar_x1/Reference point=150, 0"});
  EXPECT_CLOSE(factor, std::pow(1.076874 / (pi / 2), 2), 1e-3);
}

// A pressure that follows the ring buckles it at 3 E I / r^3; one that kept its direction would
// at 4.
TEST_F(Stiffening, ARingBucklesUnderAPressureThatFollowsIt) {
  BlockDeck deck(2);
  deck.add(sector("ring", 49.75, 50.25, pi / 2, 0, {60, 1, 1}));
  use_deck(deck, {"ring"});
  const double pressure = 3 * modulus * std::pow(0.5, 3) / 12 / std::pow(50, 3);
  const double factor =
      buckling_factor(hold("ring_x0", "y") + hold("ring_x1", "x") +
                      Settings{"Model=plane stress", "Body ring/Density=1", "Modes/Number=1",
                               "Loading/Steps=1", "Solver/Large deflection=false",
                               fmt::format("Boundary ring_y1/Pressure={}", 2 * pressure)});
  EXPECT_CLOSE(factor, 0.5, 0.01);
}

// Between pins, the square of the frequency grows by the force over Euler's load.
TEST_F(Stiffening, ATensionRaisesTheFrequencyAndTheBackbone) {
  BlockDeck deck(2);
  deck.add(box("bar", {0, -0.5, 0}, {span, 0.5, 0}, {50, 2, 1}));
  deck.add_set("left", [](const Vector3 &place) { return place == Vector3{0, 0.5, 0}; });
  deck.add_set("right", [](const Vector3 &place) { return place == Vector3{1, 0.5, 0}; });
  use_deck(deck, {"bar"});
  const Settings pulled = hold("left", "xy") + hold("right", "y") +
                          Settings{"Model=plane stress",
                                   fmt::format("Body bar/Density={}", density),
                                   "Loading/Steps=1",
                                   fmt::format("Boundary right/Force x={}", 3 * 4 * euler_load),
                                   "Modes/Number=1",
                                   "Backbone first/Measure at=bar",
                                   "Backbone first/Amplitudes=0.01"};
  const double unloaded = pi / (2 * span * span) * std::sqrt(modulus / 12 / density);
  for (const char *setting : {"Solver/Large deflection=false", "Solver/Large deflection=true"}) {
    solve(pulled + Settings{setting});
    EXPECT_CLOSE(table("modes.csv")["frequency"][0], 2 * unloaded, 2e-3);
    EXPECT_CLOSE(table("first.backbone.csv")["frequency"][0], 2 * unloaded, 2e-3);
  }
  solve(pulled + Settings{"Modes/Stress stiffening=false"});
  EXPECT_CLOSE(table("modes.csv")["frequency"][0], unloaded, 2e-3);
}

// The exact root for a clamped Euler beam under this tension is 1624 Hz.
TEST_F(Stiffening, ABoltsPreloadStiffensAClampedBeam) {
  file = source_folder / "tests/cases/bulk/prestressed-modes/case.prm";
  solve({});
  EXPECT_CLOSE(table("modes.csv")["frequency"][0], 1624, 0.005);
}

// CalculiX 2.23 on the same mesh: after a linear step, and after one with NLGEOM. The lap is
// eccentric, so it straightens as it is pulled, and takes a greater force.
TEST_F(Stiffening, APulledLapJointHasCalculiXsFrequencies) {
  file = source_folder / "tests/cases/bulk/strip-under-pull/tied.prm";
  const std::string pull = "Stage pull/Boundary right/Displacement x=0.063492";
  solve({pull, "Solver/Large deflection=false"});
  EXPECT_CLOSE(table("modes.csv")["frequency"][0], 129.58, 0.005);
  solve({pull});
  EXPECT_CLOSE(table("modes.csv")["frequency"][0], 137.86, 0.005);
  buckling_factor(
      {"Stage pull/Boundary right/Displacement x=-0.1", "Solver/Large deflection=false"});
}

// Wright et al., J. Appl. Mech. 49 (1982): at 3 times the root of E I / (m l^4), a blade flaps
// at 4.7973 times that. In the plane of its spin the square is less by that of the speed.
TEST_F(Stiffening, ASpinningBladeFlapsAndLagsAsPublished) {
  const double unit = std::sqrt(modulus / 12 / density) / (span * span);
  for (const char *setting : {"Solver/Large deflection=auto", "Solver/Large deflection=true"}) {
    solve(column(3) + Settings{fmt::format("Spin=0, 0, {}", 3 * unit), setting});
    const std::vector<double> frequencies = table("modes.csv")["frequency"];
    EXPECT_CLOSE(2 * pi * frequencies[0], unit * std::sqrt(4.7973 * 4.7973 - 9), 1e-3);
    EXPECT_CLOSE(2 * pi * frequencies[1], unit * 4.7973, 1e-3);
  }
}

TEST_F(Stiffening, ASpinningDiscMeetsItsClosedForm) {
  const double a = 20, b = 100, speed = 1257, nu = 0.3;
  const double hoop = density * speed * speed / 4 * ((3 + nu) * b * b + (1 - nu) * a * a);
  const Settings common = {fmt::format("Body disc/Density={}", density), "Mesh/Order=2"};

  BlockDeck ring(2);
  ring.add(box("disc", {a, 0, 0}, {b, 1, 0}, {40, 1, 1}));
  use_deck(ring, {"disc"});
  Columns steps =
      solve(common + hold("disc_y0", "y") +
            Settings{"Model=axisymmetric", "Boundary disc_x0/Force x=0", "Stage run/Steps=2",
                     fmt::format("Stage run/Spin=0, {}, 0", speed)});
  EXPECT_CLOSE(steps["disc_x0.displacement_x"][1], hoop * a / modulus, 1e-3);
  EXPECT_CLOSE(steps["disc_x0.displacement_x"][0], hoop * a / modulus / 4, 1e-3);
  EXPECT_CLOSE(steps["disc.peak_stress"][1], hoop, 5e-3);

  BlockDeck quarter(2);
  BlockDeck::Block block = sector("disc", a, b, pi / 2, 0, {40, 20, 1});
  block.map = [plain = block.map](const Vector3 &place) { return plain(place) + Vector3{7, 9, 0}; };
  quarter.add(block);
  quarter.add_set("bore", [](const Vector3 &place) { return place == Vector3{}; });
  use_deck(quarter, {"disc"});
  steps = solve(common + hold("disc_x0", "y") + hold("disc_x1", "x") +
                Settings{"Model=plane stress", "Boundary bore/Force x=0", "Loading/Steps=1",
                         fmt::format("Spin=0, 0, {}", speed), "Spin centre=7, 9"});
  EXPECT_CLOSE(steps["bore.displacement_x"][0], hoop * a / modulus, 2e-3);
  expect_failure(common + Settings{"Model=plane stress", "Spin=1, 0, 1"},
                 {"Spin", "out of its plane"});
  expect_failure({"Model=plane stress", "Spin=0, 0, 1"}, {"Density"});
}

// A hub on a solid shaft of its own material has parted from it by (3 + nu) density speed^2 a b^2 /
// (4 E).
TEST_F(Stiffening, AShrinkFitLetsGoAtItsSpeed) {
  const double a = 20, b = 60, interference = 0.01;
  const double speed = std::sqrt(4 * modulus * interference / (3.3 * density * a * b * b));
  BlockDeck deck(2);
  deck.add(box("shaft", {0, 0, 0}, {a, 1, 0}, {8, 1, 1}));
  deck.add(box("hub", {a, 0, 0}, {b, 1, 0}, {20, 1, 1}));
  use_deck(deck, {"shaft", "hub"});
  const Columns steps = solve(
      hold("shaft_y0", "y") + hold("hub_y0", "y") + hold("shaft_x0", "x") +
      Settings{"Model=axisymmetric", "Mesh/Order=2", fmt::format("Body shaft/Density={}", density),
               fmt::format("Body hub/Density={}", density), "Interface fit/Faces=shaft_x1, hub_x0",
               "Interface fit/Law=power", "Interface fit/Power law/Coefficient=1e7",
               fmt::format("Interface fit/Initial gap={}", -interference), "Loading/Steps=2",
               fmt::format("Spin=0, (t < 1 ? 0.995 : 1.005) * {}, 0", speed)});
  EXPECT_GT(steps["fit.normal_force"][0], 0);
  EXPECT_EQ(steps["fit.normal_force"][1], 0);
}

} // namespace
} // namespace asperity::test
