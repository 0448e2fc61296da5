// Heat in time, with the default settings.
#include "base/text.h"
#include "cases/calculix.h"
#include "cases/heat.h"
#include "cases/whole_deck.h"

#include <numbers>

namespace asperity::test {
namespace {

using std::numbers::pi;
using testing::HasSubstr;

constexpr double closed_form = 0.005;

class HeatInTime : public Heated {};
class RanksHeatInTime : public Heated {};

TEST_F(HeatInTime, ASlabFollowsItsSeriesAfterAStep) {
  use_bar(80);
  const double diffusion_time = length * length * copper::capacity / copper::conductivity;
  for (const int count : {1, 10}) {
    const Columns steps =
        solve(in_time(diffusion_time, count) +
              Settings{"Boundary bar_x0/Temperature=120", "Boundary bar_x1/Heat flux=0"});
    for (int k = 0; k < count; ++k) {
      EXPECT_NEAR(steps["clock"][k], diffusion_time * (k + 1) / count, 1e-9);
      double left = 0;
      for (int n = 1; n < 40; n += 2)
        left += 400 / (pi * (n % 4 == 1 ? n : -n)) *
                std::exp(-std::pow(n * pi / 2, 2) * (k + 1) / count);
      EXPECT_NEAR(steps["bar_x1.temperature"][k], 120 - left,
                  closed_form * std::min(left, 100 - left));
    }
    EXPECT_THAT(errors, testing::Not(HasSubstr("warning")));
  }
}

TEST_F(HeatInTime, TwoBlocksShareTheirHeatAndAStiffJointDoesNotRing) {
  use_blocks();
  const Settings model = pressed + Settings{"Body upper/Initial temperature=100"};
  const double conductance = 1e-3;
  // Each block's own resistance adds a third of its thickness.
  const double time_constant =
      copper::capacity * (1 / conductance + 2 * 2 / (3 * copper::conductivity));
  Columns steps = solve(model + in_time(2 * time_constant, 4) +
                        Settings{fmt::format("Interface joint/Thermal conductance={}", conductance),
                                 "Boundary upper/Heat flux=0"});
  for (std::size_t k = 0; k < 4; ++k) {
    const double left = 40 * std::exp(-0.5 * double(k + 1));
    EXPECT_NEAR(steps["upper.temperature"][k], 60 + left, closed_form * left);
  }

  steps = solve(model + in_time(0.5, 50) + Settings{"Interface joint/Thermal conductance=1e6"});
  const std::vector<double> &peaks = steps["upper.peak_temperature"];
  for (std::size_t k = 1; k < peaks.size(); ++k) {
    EXPECT_LE(peaks[k], peaks[k - 1] + 1e-3);
    EXPECT_LE(steps["lower.peak_temperature"][k], 60 + 1e-3);
  }
  EXPECT_NEAR(peaks.back(), 60, 1e-3);
}

TEST_F(HeatInTime, AThinBodyCoolsByRadiation) {
  use_bar(2);
  const Columns steps =
      solve(in_time(2000, 5) + Settings{"Body bar/Initial temperature=700",
                                        "Boundary bar_y1/Emissivity=0.6",
                                        "Boundary bar_y1/Ambient temperature=20"});
  const double ambient = 293.15;
  const auto integral = [&](double celsius) {
    const double own = celsius + 273.15;
    return (std::log((own + ambient) / (own - ambient)) + 2 * std::atan(own / ambient)) /
           (4 * std::pow(ambient, 3));
  };
  for (std::size_t k = 0; k < 5; ++k) {
    const double needed = copper::capacity * width / (0.6 * 5.670374e-14) *
                          (integral(steps["bar_y1.temperature"][k]) - integral(700));
    EXPECT_NEAR(needed / steps["clock"][k], 1, closed_form);
  }
}

TEST_F(HeatInTime, AShortCircuitHeatsExponentially) {
  use_bar(2);
  const Columns steps = solve(in_time(2, 4) + warming + current_along_bar("300"));
  const double rate = copper::per_degree * 150 * 150 / (copper::electrical * copper::capacity);
  for (std::size_t k = 0; k < 4; ++k) {
    const double rise = std::expm1(rate * steps["clock"][k]) / copper::per_degree;
    EXPECT_NEAR(steps["bar.peak_temperature"][k], 20 + rise, 1e-3 * rise);
  }
}

TEST_F(HeatInTime, ThePowerAtTheTerminalsIsLostOrStored) {
  use_bar();
  const int count = 200;
  const Columns steps = solve(
      in_time(60, count) + warming + current_along_bar("120 * sin(pi * t)") +
      Settings{"Boundary bar_x0/Temperature=20", "Boundary bar_y1/Convection coefficient=1e-4",
               "Boundary bar_y1/Ambient temperature=20", "Boundary bar/Heat flux=0"});
  double supplied = 0;
  double lost = 0;
  for (int k = 0; k < count; ++k) {
    const double seconds = (k + 1 == count ? 0.5 : 1) * 60 / count; // the trapezoid rule, from rest
    supplied += seconds * steps["bar_x1.current"][k] * steps["bar_x1.potential"][k];
    lost -= seconds * (steps["bar_x0.heat_flow"][k] + steps["bar_y1.heat_flow"][k]);
  }
  const double stored = copper::capacity * length * width * (steps["bar.temperature"].back() - 20);
  EXPECT_NEAR((lost + stored) / supplied, 1, 1e-3);
  EXPECT_NEAR(steps["energy_made"].back() / supplied, 1, 1e-3);
  EXPECT_NEAR(steps["energy_out"].back() / lost, 1, 1e-3);
  EXPECT_NEAR(steps["energy_stored"].back() / stored, 1, 1e-6);
}

TEST_F(HeatInTime, APulseBetweenTwoStepsIsNotMissed) {
  use_bar(2);
  for (const char *pulse : {"(t > 0.4321) * (t < 0.4321 + 1 / 3600)", "(t < 1 / 3600)"}) {
    const Columns steps =
        solve(in_time(3600, 2) + Settings{fmt::format("Body bar/Heat source=0.1 * {}", pulse)});
    EXPECT_NEAR((steps["bar.peak_temperature"].back() - 20) * copper::capacity, 0.1,
                closed_form * 0.1)
        << pulse;
  }
}

TEST_F(RanksHeatInTime, NorIsOneThatIsAwayFromTheMiddleOfItsGroup) {
  use_bar();
  for (const int ranks : {1, 2})
    EXPECT_NEAR(solve(in_time(1, 1) +
                          Settings{"Boundary bar_y1/Heat flux=(x < 10) * (t > 0.41) * (t < 0.44)"},
                      ranks)["energy_stored"][0],
                0.3, closed_form * 0.3);
}

TEST_F(HeatInTime, APeakBetweenTwoRowsIsKeptAndWarnedOf) {
  use_blocks();
  write_file(file, "subsection Stage press\nset Steps = 1\nend\n" + read_file(file));
  const Columns steps =
      solve(pressed + in_time(1e-3, 1) +
            Settings{"Interface joint/Electrical conductance=2 * p",
                     "Interface joint/Thermal conductance=0.05", "Boundary lower_y0/Potential=0",
                     "Stage run/Boundary upper_y1/Current=200 * (t < 0.1)"});
  EXPECT_NEAR(steps["highest_spot_temperature"].back() + 273.15,
              std::sqrt(293.15 * 293.15 + 0.2 * 0.2 / (4 * 2.44e-8)), 1);
  EXPECT_LT(steps["joint.spot_temperature"].back(), 21);
  EXPECT_THAT(errors, HasSubstr("soften"));
}

TEST_F(HeatInTime, ALatentHeatInATableIsPassedExactly) {
  use_bar(2);
  const Columns steps =
      solve(in_time(10, 1) + Settings{"Body bar/Heat source=0.05", "Body bar/Density=1e-8",
                                      "Body bar/Specific heat=50: 4e5; 51: 44e5; 52: 4e5"});
  EXPECT_NEAR(steps["bar.peak_temperature"][0], 20 + (0.5 / 1e-8 - 40e5) / 4e5, 0.01);
}

TEST_F(HeatInTime, FrictionsWorkBecomesHeat) {
  use_blocks();
  write_file(
      file,
      read_file(file) +
          "subsection Stage rub\nset Duration = 0.5\nset Steps = 8\nset Cycles = 2\n"
          "subsection Boundary upper_y1\nset Displacement x = 0.1 * sin(2 * pi * t)\nend\nend\n");
  const Settings model = pressed + linear_theory +
                         Settings{"Interface joint/Friction coefficient=0.3",
                                  "Interface joint/Thermal conductance=0.05",
                                  "Boundary upper/Heat flux=0", "Boundary lower/Heat flux=0"};
  expect_failure(model, {"Force unit is not set", "Friction makes heat"});
  const Columns steps = solve(model + Settings{"Force unit=N"});
  const double work = 1e-3 * steps["joint.dissipation"].back(); // in J
  EXPECT_NEAR(work / (1e-3 * 0.3 * 50 * 10 * 0.8), 1, 0.05);    // less the elastic part of the way
  const double rise = work / (2 * 20 * copper::capacity);
  EXPECT_NEAR(steps["upper.temperature"].back() + steps["lower.temperature"].back(), 40 + 2 * rise,
              1e-6 * rise);
  EXPECT_NEAR(steps["upper.temperature"].back(), 20 + rise, 0.01 * rise);
}

TEST_F(RanksHeatInTime, AResumedRunGoesOnWithTheSameStepsOnAnyRanks) {
  use_blocks();
  write_file(file, read_file(file) +
                       "subsection Stage warm\nset Duration = 0.2\nset Steps = 2\n"
                       "subsection Boundary upper_y1\nset Current = 200 * (1 + t)\nend\nend\n");
  const Settings model =
      pressed + linear_theory +
      Settings{"Interface joint/Electrical conductance=20 * p",
               "Interface joint/Thermal conductance=0.05",
               "Body upper/Electrical conductivity=" + copper::warming_electrical,
               "Body upper/Thermal expansion=17e-6",
               "Body lower/Thermal expansion=0",
               "Boundary lower_y0/Potential=0",
               "Boundary lower_y0/Temperature=20"};
  const auto add_cooling = [&] {
    write_file(file, read_file(file) + "subsection Stage cool\nset Duration = 0.1\nset Steps = 2\n"
                                       "subsection Boundary upper_y1\nset Current = 0\nend\nend\n");
  };
  const Settings twice = model + Settings{"Stage warm/Cycles=2"};
  solve(model);
  solve(twice + Settings{"--resume"}, 2);
  EXPECT_THAT(errors, HasSubstr("resuming after step 3"));
  add_cooling();
  const Columns resumed = solve(twice + Settings{"--resume"});
  EXPECT_GT(resumed["upper.peak_temperature"].at(4), 21);
  expect_same(resumed, solve(twice), 1e-6);
}

TEST_F(HeatInTime, ASteadyStageBeforeKeepsTheInitialTemperaturesOrSaysThatItDoesNot) {
  use_blocks();
  write_file(file,
             read_file(file) + "subsection Stage share\nset Duration = 1e-3\nset Steps = 1\nend\n");
  const Settings model = pressed + Settings{"Body upper/Initial temperature=100",
                                            "Interface joint/Thermal conductance=1e-3"};
  EXPECT_THAT(solve(model)["upper.peak_temperature"],
              testing::Each(testing::DoubleNear(100, 0.01)));
  solve(model + Settings{"Boundary lower_y0/Temperature=20"});
  EXPECT_THAT(errors, HasSubstr("replaces the Initial temperature"));
  expect_failure(model + Settings{"Body upper/Heat source=1"},
                 {"Stage run is steady", "no way out"});
}

TEST_F(HeatInTime, WhatIsMissingOrDoubtfulIsNamed) {
  use_bar(4);
  const Settings model = in_time(0.01, 1) + Settings{"Boundary bar_x0/Temperature=120"};
  expect_failure(model + Settings{"Body bar/Specific heat="},
                 {"Specific heat is not set", "has a Duration", "= 460000"});
  expect_failure(in_time(1, 1) + Settings{"Body bar/Reference temperature="},
                 {"Initial temperature is not set"});
  expect_failure(model + Settings{"Body bar/Density=0"}, {"Density", "above 0"});
  solve(model);
  EXPECT_THAT(errors, HasSubstr("lie below 20, which nothing causes"));
  solve(model + Settings{"Body bar/Specific heat=385"});
  EXPECT_THAT(errors, HasSubstr("Density times Specific heat"));
  solve(model + Settings{"Body bar/Thermal conductivity=390"});
  EXPECT_THAT(errors, HasSubstr("3.9e+05 W/(m K)"));
}

TEST_F(CalculiX, ATransientDeckWithRadiationAgrees) {
  const std::string material =
      "*CONDUCTIVITY\n0.04, 0\n0.03, 800\n*SPECIFIC HEAT\n450e3, 0\n700e3, 800\n*DENSITY\n7.8e-9\n";
  const std::string deck =
      bar_deck(material) +
      "*PHYSICAL CONSTANTS, ABSOLUTE ZERO=-273.15, STEFAN BOLTZMANN=5.67e-14\n"
      "*INITIAL CONDITIONS, TYPE=TEMPERATURE\nall, 20\n*AMPLITUDE, NAME=up\n0, 0, 1, 1, 4, 0.5\n";
  const std::string output = "*NODE FILE\nNT\n";
  file = folder / "deck.inp";
  write_file(
      file,
      deck +
          "*STEP, INC=9999\n*HEAT TRANSFER, DIRECT\n0.005, 4\n*DFLUX, AMPLITUDE=up\nfirst, S1, 4\n"
          "*RADIATE\nlast, R2, 20, 0.9\n*FILM\nlast, F2, 50, 1e-4\n" +
          output + "*END STEP\n" +
          "*STEP, INC=9999\n*HEAT TRANSFER, DIRECT\n0.02, 30\n*DFLUX, OP=NEW\n*RADIATE\nfirst, R1, "
          "300, 0.5\n" +
          output + "*END STEP\n");
  ASSERT_EQ(run({program, "deck"}, folder / ".").status, 0);
  solve({"Output/Fields=false"});
  const FrdFile theirs(folder / "deck.frd");
  const FrdFile ours(folder / "out/results.frd");
  for (const int step : {1, 2})
    for (const auto &[node, value] : ours.steps.at(step).at("NDTEMP")) {
      const double expected = theirs.steps.at(step).at("NDTEMP").at(node)[0];
      EXPECT_NEAR(value[0], expected, 0.002 * (expected - 20));
    }
}

TEST_F(WholeDeck, WhatHeatInTimeDoesNotReadIsRefused) {
  const std::string deck = bar_deck("*CONDUCTIVITY\n1\n*SPECIFIC HEAT\n1\n*DENSITY\n1\n");
  use(deck + step_with("*RADIATE\nlast, R2CR, 20, 0.9\n", "*HEAT TRANSFER"));
  expect_failure({}, {"Radiation in a cavity"});
  use(deck + step_with("*RADIATE\nlast, R2, 20, 0.9\n", "*HEAT TRANSFER"));
  expect_failure({}, {"Temperature unit is not set"});
  use(deck + "*STEP, AMPLITUDE=RAMP\n*HEAT TRANSFER\n*END STEP\n");
  expect_failure({}, {"AMPLITUDE=RAMP"});
}

} // namespace
} // namespace asperity::test
