// Motion in time, with the default settings.
#include "base/text.h"
#include "cases/calculix.h"
#include "cases/dynamics.h"
#include "cases/whole_deck.h"

namespace asperity::test {
namespace {

using std::numbers::pi;
using testing::HasSubstr;

class Motion : public Moving {};
class RanksMotion : public Moving {};

TEST_F(Motion, ASuddenForceSendsAWaveAlongARod) {
  use_rod();
  add_stage("push", 4, 8);
  const Columns steps = solve(hold("rod_x0", "xy") + Settings{"Boundary rod_x1/Force x=1e-3"});
  const double statically = 1e-3 * 10 / (100 * 0.1);
  for (std::size_t k = 0; k < 8; ++k) {
    const double clock = steps["clock"][k];
    EXPECT_NEAR(steps["rod_x1.displacement_x"][k], statically * (2 - std::abs(clock - 2)),
                0.02 * statically)
        << clock;
    EXPECT_NEAR(steps["energy_supplied"][k], 1e-3 * steps["rod_x1.displacement_x"][k],
                0.01 * 1e-3 * statically);
  }
  EXPECT_NEAR(steps["rod_x0.force_x"][3], -2e-3, 0.05 * 2e-3); // the reflection doubles it
  EXPECT_NEAR(steps["energy_kinetic"][1] / steps["energy_supplied"][1], 0.5, 0.01);
  EXPECT_NEAR(steps["energy_strain"][1] / steps["energy_supplied"][1], 0.5, 0.01);
  EXPECT_THAT(errors, testing::Not(HasSubstr("warning")));
}

TEST_F(Motion, ARodThatHitsAnotherHandsOverItsSpeed) {
  BlockDeck deck(2);
  deck.add(box("first", {-10.05, 0, 0}, {-0.05, 0.1, 0}, {100, 1, 1}));
  deck.add(box("second", {0, 0, 0}, {10, 0.1, 0}, {100, 1, 1}));
  use(deck, {"first", "second"},
      "subsection Interface ends\nset Faces = first_x1, second_x0\nset Law = power\nset Friction "
      "coefficient = 0\n"
      "subsection Power law\nset Coefficient = 1e3\nset Exponent = 1\nend\nend\n");
  add_stage("fly", 10, 10); // they touch from 5 to 7
  const Columns steps = solve(hold("first", "y") + hold("second", "y") +
                              Settings{"Body first/Initial velocity x=0.01"});
  const auto speed = [&](const char *rod, std::size_t row) {
    const std::vector<double> &places = steps[rod + std::string(".displacement_x")];
    return places[row] - places[row - 1];
  };
  EXPECT_NEAR(speed("first", 3), 0.01, 1e-9);
  EXPECT_NEAR(steps["ends.normal_force"][5], 1 * 10 * 0.01 / 2 * 0.1, 0.02 * 0.005);
  EXPECT_NEAR(speed("second", 9), 0.01, 0.02 * 0.01);
  EXPECT_NEAR(speed("first", 9), 0, 0.02 * 0.01);
  EXPECT_NEAR(steps["energy_supplied"].back(), 1 * 0.01 * 0.01 / 2, 1e-12);
  EXPECT_LT(std::abs(steps["energy_numerical"].back()), 0.02 * steps["energy_supplied"].back());
}

TEST_F(Motion, AReleasedBeamKeepsItsFirstMode) {
  use_beam();
  write_file(file, read_file(file) +
                       "subsection Stage bend\nset Steps = 1\nsubsection Boundary beam_x1\n"
                       "set Displacement y = 1e-3\nend\nend\n");
  add_stage("ring", 3000, 10, "subsection Boundary beam_x1\nset Displacement y = free\nend\n");
  solve(hold("beam_x0", "xy") + Settings{"Ringdown tip/Measure at=beam_x1", "Modes/Number=1"});
  const Columns decay = table("tip.ringdown.csv");
  ASSERT_GE(decay["amplitude"].size(), 5U);
  const double frequency = table("modes.csv")["frequency"][0];
  EXPECT_THAT(decay["damping_ratio"], testing::Each(testing::DoubleNear(0, 5e-5)));
  EXPECT_THAT(decay["frequency"], testing::Each(testing::DoubleNear(frequency, 1e-4 * frequency)));
  EXPECT_NEAR(decay["amplitude"][0], 0.971e-3, 0.01e-3); // the first mode's share, 12 / 1.875^4
  EXPECT_THAT(read_file(folder / "out/report.html"), HasSubstr("Ring-down tip"));
}

TEST_F(Motion, AWeakModeIsPartedFromAStrongOneOrNotGiven) {
  use_beam();
  add_stage("ring", 1000, 10);
  solve(hold("beam_x0", "xy") +
        Settings{"Boundary beam_x1/Force y=1e-7", "Solver/Motion tolerance=1e-4",
                 "Ringdown second/Measure at=beam_x1", "Ringdown second/Frequency=0.05",
                 "Ringdown none/Measure at=beam_x1", "Ringdown none/Direction=1, 0"});
  EXPECT_THAT(table("second.ringdown.csv")["damping_ratio"],
              testing::Each(testing::DoubleNear(0, 2e-4)));
  EXPECT_THAT(errors, HasSubstr("Ringdown none gets no ring-down"));
}

TEST_F(Motion, AShortBlowIsNotMissedAndAFreeBodyTakesItsMomentum) {
  use_beam();
  add_stage("hit", 100, 2);
  for (const char *blow :
       {"(t > 0.1) * (t < 0.11)", "(t < 0.01)", "pi / 2 * sin(100 * pi * t) * (t < 0.01)",
        "100 * pi / 2 * sin(1e4 * pi * (t - 0.3)) * (t > 0.3) * (t < 0.3001)"}) {
    const Columns steps = solve(hold("beam", "y") +
                                Settings{fmt::format("Boundary beam_x0/Force x=1e-4 * {}", blow)});
    const std::vector<double> &places = steps["beam.displacement_x"];
    EXPECT_NEAR((places[1] - places[0]) / 50, 1e-4 / 5, 0.01 * 1e-4 / 5) << blow;
  }
}

TEST_F(Motion, UnderInertiaReliefAFreeBeamRingsAboutItsMeanAxes) {
  use_beam();
  add_stage("hit", 200, 4);
  const Columns steps =
      solve({"Solver/Inertia relief=true",
             "Boundary beam_x1/Force y=1e-5 * sin(20 * pi * t) * (t < 0.05)",
             "Boundary beam/Pressure=", "Ringdown tip/Measure at=beam_x1", "Modes/Number=1"});
  const Columns decay = table("tip.ringdown.csv");
  EXPECT_NEAR(decay["frequency"][0] / table("modes.csv")["frequency"][0], 1, 1e-3);
  EXPECT_NEAR(steps["beam.displacement_y"].back(), 0, 1e-6 * decay["amplitude"][0]);
}

TEST_F(Motion, APendulumTakesUpALargeDeflectionAndHasItsPeriod) {
  BlockDeck deck(2);
  deck.add(box("bar", {0, -0.05, 0}, {1, 0.05, 0}, {4, 2, 1}));
  deck.add_set("pivot", [](const Vector3 &place) { return place[0] == 0 && place[1] == 0.5; });
  use(deck, {"bar"});
  const double inertia = 1.0 / 3 + 0.01 / 12;
  const double quarter =
      std::comp_ellint_1(std::sqrt(0.5)) * std::sqrt(inertia / 0.5); // from the level
  add_stage("swing", quarter, 2);
  const Columns steps =
      solve(hold("pivot", "xy") +
            Settings{"Body bar/Young modulus=1e6", "Gravity=0, -1", "Boundary bar_x1/Pressure=0"});
  EXPECT_THAT(errors, HasSubstr("Large deflection: on"));
  EXPECT_NEAR(steps["bar_x1.displacement_x"].back(), -1, 0.005);
  EXPECT_NEAR(steps["energy_kinetic"].back(), 0.1 * 0.5, 0.005 * 0.05);
}

// The tension of a beam that is held at both ends is real, and that of a free end is not.
TEST_F(Motion, OnlyATrueTensionNeedsALargeDeflection) {
  use_beam();
  add_stage("push", 6, 2);
  const Settings pushed = hold("beam_x0", "xy") + Settings{"Body beam/Young modulus=1e4"};
  solve(pushed + Settings{"Boundary beam_x1/Force y=0.012"});
  EXPECT_THAT(errors, testing::Not(HasSubstr("Large deflection: on")));
  solve(pushed + hold("beam_x1", "x") + Settings{"Boundary beam_x1/Force y=0.06"});
  EXPECT_THAT(errors, HasSubstr("Large deflection: on"));
}

/// The block's force is k x - c x^2 on first loading. By Masing's rule, the work over a swing of
/// the length s from the force F is F s - k s^2 / 2 + c s^3 / 6, which is 0 at the next turn.
Columns decay_by_masings_rule(double force, double k, double c) {
  std::vector<double> swings;
  for (int count = 0; count < 200; ++count) {
    const double swing = (k / 2 - std::sqrt(k * k / 4 - 2 * c * force / 3)) / (c / 3);
    force = k * swing - c * swing * swing / 2 - force;
    swings.push_back(swing);
  }
  std::vector<double> amplitudes;
  std::vector<double> ratios;
  for (std::size_t n = swings.size() - 1; n >= 2; --n) {
    amplitudes.push_back(std::sqrt(swings[n - 2] * swings[n]) / 2);
    ratios.push_back(std::log(swings[n - 2] / swings[n]) / (2 * pi));
  }
  Columns decay;
  decay.emplace("amplitude", amplitudes);
  decay.emplace("damping_ratio", ratios);
  return decay;
}

// Above a damping of 1 %, the decrement of a joint that softens leaves the ratio of a steady cycle.
TEST_F(Motion, ABlocksRingDownFollowsItsBackbone) {
  use_block();
  write_file(file, read_file(file) + "subsection Stage pull\nset Steps = 1\nsubsection Boundary "
                                     "upper\nset Force x = 1.5\nend\nend\n");
  add_stage("ring", 1500, 5, "subsection Boundary upper\nset Force x = 0\nend\n");
  const Columns steps = solve(
      block +
      Settings{"Modes/Number=1", "Backbone slide/Measure at=upper",
               "Backbone slide/Amplitudes=0.004, 0.006, 0.009, 0.013, 0.02, 0.03, 0.045, 0.06"});
  const Columns decay = table("slide.ringdown.csv");
  const Columns backbone = table("slide.backbone.csv");
  const double linear = std::sqrt(block_stiffness / block_mass) / (2 * pi);
  const Columns exact = decay_by_masings_rule(
      1.5, block_stiffness, block_stiffness * block_stiffness / (4 * block_friction));
  int compared = 0;
  for (std::size_t k = 0; k < decay["amplitude"].size(); ++k) {
    const double amplitude = decay["amplitude"][k];
    if (amplitude < 0.01)
      continue;
    const auto against = [&](const Columns &other) {
      return decay["damping_ratio"][k] /
             at_logarithm(other["amplitude"], other["damping_ratio"], amplitude);
    };
    EXPECT_NEAR(against(exact), 1, 0.04) << amplitude;
    if (decay["damping_ratio"][k] > 0.01)
      continue;
    ++compared;
    EXPECT_NEAR(against(backbone), 1, 0.1) << amplitude;

    EXPECT_NEAR(
        (linear - decay["frequency"][k]) /
            (linear - at_logarithm(backbone["amplitude"], backbone["frequency"], amplitude)),
        1, 0.1);
  }
  EXPECT_GE(compared, 3);
  EXPECT_LT(std::abs(steps["energy_numerical"].back()), 0.01 * steps["energy_friction"].back());
  EXPECT_THAT(read_file(folder / "out/report.html"), HasSubstr("ring-down"));
}

// By Masing's rule a steady shear changes no loop, though the block creeps along it at first.
TEST_F(Motion, ASteadyShearEitherWayAddsNothingToABackbonesDamping) {
  use_block();
  write_file(file, read_file(file) + "subsection Stage pull\nset Steps = 1\nend\n");
  const double amplitude = 0.013;
  const double fall = block_stiffness / (4 * block_friction) * amplitude;
  for (const double force : {-2.5, 2.5}) {
    solve(block + Settings{fmt::format("Stage pull/Boundary upper/Force x={}", force),
                           "Modes/Number=1", "Backbone slide/Measure at=upper",
                           fmt::format("Backbone slide/Amplitudes={}", amplitude)});
    EXPECT_NEAR(table("slide.backbone.csv")["damping_ratio"][0] /
                    (2 * fall / (3 * pi * (1 - fall))),
                1, 0.02)
        << force;
  }
}

TEST_F(RanksMotion, AResumedRunGoesOnWithTheSameStepsOnAnyRanks) {
  use_block();
  add_stage("shake", 25, 2,
            "subsection Boundary upper\nset Force x = 0.3 * sin(2 * pi * t)\nend\n");
  const Settings model = block + Settings{"Ringdown block/Measure at=upper"};
  const Settings twice = model + Settings{"Stage shake/Cycles=2"};
  solve(model);
  solve(twice + Settings{"--resume"}, 2);
  EXPECT_THAT(errors, HasSubstr("resuming after step 3"));
  add_stage("ring", 150, 2);
  const Columns resumed = solve(twice + Settings{"--resume"});
  const Columns decay = table("block.ringdown.csv");
  expect_same(resumed, solve(twice), 1e-6);
  expect_same(decay, table("block.ringdown.csv"), 1e-6);
}

TEST_F(Motion, WhatIsMissingIsNamed) {
  use_rod(4);
  expect_failure(hold("rod_x0", "xy") + Settings{"Stage a/Inertia=true"},
                 {"Duration", "Inertia needs it"});
  expect_failure(hold("rod_x0", "xy") + Settings{"Body rod/Initial velocity x=1"},
                 {"No stage has Inertia"});
  expect_failure(hold("rod_x0", "xy") + Settings{"Ringdown a/Measure at=rod_x1"},
                 {"Ringdown a", "no motion"});
  add_stage("push", 4, 1);
  expect_failure({"Body rod/Density="}, {"Density is not set", "inertia"});
  expect_failure({"Body rod/Density=0"}, {"Body rod has no Density", "Inertia"});
  solve(hold("rod_x0", "xy") +
        Settings{"Boundary rod_x1/Force x=1e-3", "Ringdown a/Measure at=rod_x1"});
  EXPECT_THAT(errors, HasSubstr("fewer than 4 cycles"));
}

TEST_F(CalculiX, ADynamicDeckWithAnInitialVelocityAgrees) {
  file = folder / "deck.inp";
  const std::string output = "*NODE FILE, FREQUENCY=100000\nU\n*END STEP\n";
  write_file(file,
             bar_deck("*DENSITY\n1\n") +
                 "*BOUNDARY\nbar_z0, 1, 3\n*INITIAL CONDITIONS, TYPE=VELOCITY\nbar_z1, 2, 1e-3\n"
                 "*AMPLITUDE, NAME=blow\n0, 0, 0.3, 1, 0.6, 0\n"
                 "*STEP, INC=9999\n*DYNAMIC, DIRECT, ALPHA=0\n0.002, 1\n*CLOAD, "
                 "AMPLITUDE=blow\nbar_z1, 1, 1e-3\n" +
                 output +
                 "*STEP, INC=9999\n*DYNAMIC, DIRECT, ALPHA=0\n0.002, 0.8\n*DSLOAD\nend, P, 0.05\n" +
                 output);
  ASSERT_EQ(run({program, "deck"}, folder / ".").status, 0);
  solve({"Output/Fields=false"});
  const FrdFile theirs(folder / "deck.frd");
  const FrdFile ours(folder / "out/results.frd");
  for (const int step : {1, 2}) {
    double greatest = 0;
    double difference = 0;
    for (const auto &[node, value] : ours.steps.at(step).at("DISP"))
      for (std::size_t c = 0; c < 3; ++c) {
        greatest = std::max(greatest, std::abs(value[c]));
        difference =
            std::max(difference, std::abs(value[c] - theirs.steps.at(step).at("DISP").at(node)[c]));
      }
    EXPECT_LT(difference, 0.01 * greatest) << step;
  }
}

TEST_F(WholeDeck, WhatAMotionWouldPassOverIsRefused) {
  const std::string held = "*BOUNDARY\nbar_z0, 1, 3\n";
  use(bar_deck("*DENSITY\n1\n*DAMPING, ALPHA=0.1, BETA=0\n") + held +
      step_with("", "*DYNAMIC\n0.1, 1"));
  expect_failure({}, {"*DAMPING", "Only friction"});
  use(bar_deck("*DENSITY\n1\n") + held +
      step_with("*BOUNDARY\nbar_z1, 3, 3, 0.1\n", "*DYNAMIC\n0.1, 1"));
  expect_failure({}, {"jumps"});
  use(bar_deck("*DENSITY\n1\n") + held + step_with("", "*DYNAMIC, EXPLICIT\n0.1, 1"));
  expect_failure({}, {"EXPLICIT"});
  use(bar_deck("*DENSITY\n1\n") + held + "*STEP\n*FREQUENCY, STORAGE=YES\n4\n*END STEP\n" +
      step_with("*MODAL DAMPING\n1, 1, 0.02\n*CLOAD\nbar_z1, 1, 1\n",
                "*STEADY STATE DYNAMICS\n0.3, 0.5"));
  expect_failure({}, {"*MODAL DAMPING"});
}

} // namespace
} // namespace asperity::test
