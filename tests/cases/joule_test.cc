// Heat from current and from sources, while it is steady.
#include "base/text.h"
#include "cases/heat.h"

#include <numbers>
#include <regex>

namespace asperity::test {
namespace {

using testing::HasSubstr;

constexpr double lorenz = 2.44e-8, kelvin = 273.15;

class Joule : public Heated {};
class RanksJoule : public Heated {};

TEST_F(Joule, ABarWithColdEndsHasTheParabolaInEitherUnitOfPower) {
  use_bar();
  const double power = std::pow(40 / width, 2) / copper::electrical; // per volume
  const double rise = power * length * length / (8 * copper::conductivity);
  const Settings model =
      cold_ends + current_along_bar("40") + Settings{"Boundary quarter/Heat flux=0"};
  for (const double per_watt : {1.0, 1e3}) {
    const Columns steps = solve(model + Settings{per_watt == 1 ? "Power unit=W" : "Power unit=mW",
                                                 fmt::format("Body bar/Thermal conductivity={}",
                                                             per_watt * copper::conductivity)});
    EXPECT_NEAR(steps["bar.peak_temperature"][0], 20 + rise, 1e-8 * rise);
    EXPECT_NEAR(steps["quarter.temperature"][0], 20 + 0.75 * rise, 1e-8 * rise);
    EXPECT_NEAR(steps["bar_x1.current"][0], 40, 1e-8);
    EXPECT_NEAR(steps["electrical_power"][0] / (per_watt * power * length * width), 1, 1e-8);
  }

  const Columns of_a_source =
      solve(cold_ends + Settings{fmt::format("Body bar/Heat source={}", power)});
  EXPECT_NEAR(of_a_source["bar.peak_temperature"][0], 20 + rise, 1e-8 * rise);
}

TEST_F(Joule, ThePeakMeetsKohlrauschWhateverTheShape) {
  const auto waisted = [](const Vector3 &at) {
    const double half = 1 + 12 * std::pow(at[0] - 0.35, 2);
    return Vector3{20 * at[0], half * at[1] + 2 * at[0], half * at[2]};
  };
  const auto ring = [](const Vector3 &at) {
    return Vector3{2 + 18 * at[0], 3 * at[1] * (1 + at[0]), 0};
  };
  for (const int dimension : {2, 3}) {
    BlockDeck deck(dimension);
    if (dimension == 2)
      deck.add({"bar", {80, 3, 1}, ring});
    else
      deck.add({"bar", {60, 2, 2}, waisted});
    use(deck, {"bar"}, dimension);
    const Settings metal = {fmt::format("Body bar/Thermal conductivity={} * (T + 273.15) * {}",
                                        lorenz, copper::warming_electrical),
                            dimension == 2 ? "Model=axisymmetric" : "Dimension=3"};
    const Columns steps =
        solve(cold_ends + warming + metal +
              Settings{"Boundary bar_x0/Potential=0", "Boundary bar_x1/Potential=0.15"});
    const double rise =
        std::sqrt(std::pow(20 + kelvin, 2) + 0.15 * 0.15 / (4 * lorenz)) - kelvin - 20;
    EXPECT_NEAR(steps["bar.peak_temperature"][0], 20 + rise, 0.005 * rise);
    const double power = 0.15 * steps["bar_x1.current"][0];
    EXPECT_NEAR(-steps["bar_x0.heat_flow"][0] - steps["bar_x1.heat_flow"][0], power, 1e-6 * power);
  }
}

TEST_F(Joule, ACurrentEntersAFaceOfOnePotential) {
  BlockDeck deck(2); // two strips side by side, which the terminal feeds by their conductivities
  deck.add(box("bar", {0, 0, 0}, {10, 2, 0}, {3, 2, 1}));
  deck.add_cells("good", [](const Vector3 &middle) { return middle[1] < 0.5; });
  deck.add_cells("poor", [](const Vector3 &middle) { return middle[1] > 0.5; });
  use(deck, {"good", "poor"});
  const Columns steps =
      solve(current_along_bar("8") +
            Settings{"Body good/Electrical conductivity=3", "Body poor/Electrical conductivity=1"});
  EXPECT_NEAR(steps["bar_x1.potential"][0], 8 * 10 / (3 + 1.0), 1e-9);
  EXPECT_NEAR(steps["bar_x0.current"][0], -8, 1e-9);
  EXPECT_THAT(read_file(folder / "out/report.html"), HasSubstr("it heats nothing"));
}

TEST_F(RanksJoule, AJointHasItsResistanceItsPowerAndHotterSpots) {
  use_blocks();
  const Settings model = pressed + Settings{"Interface joint/Electrical conductance=2 * p",
                                            "Interface joint/Thermal conductance=0.05",
                                            "Boundary lower_y0/Potential=0",
                                            "Boundary upper_y1/Current=50",
                                            "Boundary lower_y0/Temperature=20",
                                            "Boundary upper_y1/Temperature=20"};
  const double resistance = 1 / (2 * 50.0 * 10);
  const double in_joint = 50 * 50 * resistance / 10; // per area
  const double in_bulk = 5 * 5 / copper::electrical; // per volume
  const double face = 20 + (in_joint / 2 * 2 + in_bulk * 2 * 2 / 2) / copper::conductivity;
  for (const int ranks : {1, 2}) {
    const Columns steps = solve(model, ranks);
    EXPECT_NEAR(steps["joint.resistance"][0] / resistance, 1, 1e-7);
    EXPECT_NEAR(steps["joint.power"][0] / (10 * in_joint), 1, 1e-7);
    EXPECT_NEAR(steps["upper.peak_temperature"][0], face, 1e-6);
    EXPECT_NEAR(steps["lower.peak_temperature"][0], face, 1e-6);
    EXPECT_NEAR(steps["joint.spot_temperature"][0] + kelvin,
                std::sqrt(std::pow(face + kelvin, 2) + std::pow(50 * resistance, 2) / (4 * lorenz)),
                1e-4);
    EXPECT_NEAR(steps["heat_out"][0] / (50 * steps["upper_y1.potential"][0]), 1, 1e-6);
    EXPECT_NEAR(table("joint.points.csv")["current_density"][0], 5, 1e-6);
  }
  const std::string report = read_file(folder / "out/report.html");
  for (const char *part : {"Hottest place", "Current density", "Net heat out"})
    EXPECT_THAT(report, HasSubstr(part));
  EXPECT_THAT(report, testing::Not(HasSubstr("Thermal resistance")));
}

TEST_F(Joule, AJointsConductanceFollowsTheTemperatureOfItsFaces) {
  mesh(Blocks());
  const Settings model = supports() + Settings{"Boundary top/Pressure=1e-4",
                                               "Boundary bottom/Potential=0",
                                               "Boundary top/Potential=1e-6",
                                               "Boundary bottom/Temperature=300",
                                               "Power unit=W",
                                               "Body lower/Thermal conductivity=1",
                                               "Body upper/Thermal conductivity=1",
                                               "Body lower/Reference temperature=0",
                                               "Body upper/Reference temperature=0"};
  const auto conductance = [&](const std::string &value) {
    return solve(model + Settings{"Body lower/Electrical conductivity=" + value,
                                  "Body upper/Electrical conductivity=" +
                                      value})["joint.electrical_conductance"][0];
  };
  const double cold = conductance("4");
  EXPECT_NEAR(conductance("4 / (1 + T / 100)") / cold, 0.25, 1e-6);
  EXPECT_NEAR(conductance("0: 4; 400: 2") / cold, 2.5 / 4, 1e-6);
}

TEST_F(Joule, AJointWithoutAFlowOfHeatGetsNoThermalResistance) {
  use_blocks();
  const Settings model = pressed + Settings{"Interface joint/Thermal conductance=0.05",
                                            "Boundary lower_y0/Temperature=31.7"};
  solve(model);
  EXPECT_THAT(read_file(folder / "out/report.html"), testing::Not(HasSubstr("Thermal resistance")));
  solve(model + Settings{"Boundary upper_y1/Temperature=30"});
  EXPECT_THAT(read_file(folder / "out/report.html"),
              HasSubstr(fmt::format("{:.5g} degrees", (4 / copper::conductivity + 1 / 0.05) / 10)));
}

TEST_F(Joule, AGasConductsAcrossItsGapAndItsJumpDistance) {
  mesh(Blocks());
  const Settings model =
      supports() + Settings{"Boundary top/Pressure=1e-4", "Boundary bottom/Temperature=0",
                            "Boundary top/Temperature=1", "Body lower/Thermal conductivity=1",
                            "Body upper/Thermal conductivity=1"};
  const Columns vacuum = solve(model);
  const auto gas_gap = [&](const Settings &more) {
    const Columns steps = solve(model + more + Settings{"Interface joint/Gas conductivity=0.01"});
    return 0.01 / (steps["joint.conductance"][0] - vacuum["joint.conductance"][0]) -
           steps["joint.mean_gap"][0];
  };
  EXPECT_NEAR(gas_gap({"Interface joint/Gas jump distance=2"}), 2, 1e-6);
  EXPECT_NEAR(gas_gap({"Interface joint/Gas jump distance=0"}), 0, 1e-6);
  EXPECT_NEAR(gas_gap({"Length unit=um"}), 0.37, 1e-6);
  EXPECT_THAT(errors, HasSubstr("0.37 um, that of air"));
}

TEST_F(Joule, ASourceBalancesRadiationFromAnyStart) {
  use_bar(2);
  const Settings model = {"Body bar/Heat source=0.1", "Boundary bar_y1/Emissivity=0.8",
                          "Temperature unit=K", "Boundary bar_y1/Ambient temperature=3",
                          "Boundary bar_y1/Heat flux=0"};
  const double expected = std::pow(0.1 * width / (0.8 * 5.670374e-14) + 81, 0.25);
  for (const char *start : {"0", "3", "5000"})
    EXPECT_NEAR(solve(model + Settings{fmt::format("Body bar/Reference temperature={}",
                                                   start)})["bar_y1.temperature"][0],
                expected, 1e-6 * expected);
}

TEST_F(Joule, NearRunawayItHasTheClosedFormAndBeyondItNamesTheCurrent) {
  use_bar(100);
  const double critical = width * std::numbers::pi / length *
                          std::sqrt(copper::conductivity * copper::electrical / copper::per_degree);
  const double rise = (1 / std::cos(0.9 * std::numbers::pi / 2) - 1) / copper::per_degree;
  const Settings model = cold_ends + warming;
  EXPECT_NEAR(solve(model + current_along_bar(
                                fmt::format("{}", 0.9 * critical)))["bar.peak_temperature"][0],
              20 + rise, 0.002 * rise);

  for (const double excess : {1.05, 3.0}) {
    const Outcome outcome =
        attempt(model + current_along_bar(fmt::format("{}", excess * critical)));
    EXPECT_EQ(outcome.status, 3);
    std::smatch found;
    ASSERT_TRUE(std::regex_search(outcome.errors, found,
                                  std::regex("thermal runaway.* a current of ([0-9.]+[0-9])")))
        << outcome.errors;
    EXPECT_NEAR(std::stod(found[1]) / critical, 0.97, 0.04);
  }
}

TEST_F(Joule, TheBusbarsResistanceFallsWithItsPreloadAndItWarmsAsByHand) {
  const std::string example = read_file(source_folder / "prm/busbar.prm");
  write_file(file, example.substr(0, example.find("subsection Stage short circuit")));
  const Columns steps = solve({"Mesh/File=" + (source_folder / "meshes/busbar.msh").string(),
                               "Boundary upper_end/Current=1", "Interface joint/Surface/Samples=1",
                               "Interface joint/Surface/Points=64"});
  const std::vector<double> &resistances = steps["joint.resistance"];
  for (std::size_t k = 1; k < 4; ++k)
    EXPECT_LT(resistances[k], 0.9 * resistances[k - 1]);
  EXPECT_NEAR(resistances[3] / (1e-5 * 900 / 15e3), 1.1, 0.1); // mostly the film on the real area

  // The half: 300 mm of bar, of which the overlap counts about 0.65 times.
  const double skin = 2 * (170 * 30 + 130 * 20 + 20 * 10) + 2 * std::numbers::pi * 12 * 8;
  double rise = 0;
  for (int round = 0; round < 30; ++round) {
    const double resistance =
        (260 + 0.65 * 40) / 200 * (1 + copper::per_degree * rise) / copper::electrical + 0.6e-6;
    const double per_area = 7e-6 + 0.4 * 5.67e-14 * 4 * std::pow(293.15 + rise / 2, 3);
    rise = 357.5 * 357.5 * resistance / (per_area * skin);
  }
  EXPECT_NEAR(steps["upper.peak_temperature"].back() - 20, rise, 0.05 * rise);
}

TEST_F(Joule, WhatIsMissingOrHasNoWayOutIsNamed) {
  use_bar();
  const Settings heated = cold_ends + current_along_bar("40");
  expect_failure(heated + Settings{"Power unit="},
                 {"Power unit is not set", "The current makes heat"});
  expect_failure(heated + Settings{"Power unit=MW"}, {"Power unit", "Use W, mW"});
  expect_failure({"Boundary bar_x1/Current=5"}, {"bar", "current has no way out", "Potential"});
  expect_failure({"Body bar/Heat source=1"}, {"bar", "heat has no way out", "Duration"});
  expect_failure(current_along_bar("5") + Settings{"Boundary bar_y0/Potential=0"},
                 {"Current", "shares nodes with"});
  expect_failure(current_along_bar("5") + Settings{"Boundary bar_x1/Potential=1"},
                 {"Current", "Keep one"});
  const Settings radiating = {"Boundary bar_y1/Emissivity=0.5",
                              "Boundary bar_y1/Ambient temperature=20"};
  expect_failure(radiating + Settings{"Temperature unit="},
                 {"Temperature unit is not set", "Radiation"});
  expect_failure(radiating + Settings{"Boundary bar_y1/Emissivity=80"},
                 {"Emissivity", "from 0 to 1"});
  expect_failure(radiating + Settings{"Boundary bar_y1/Ambient temperature=-300"},
                 {"below absolute zero"});
  expect_failure({"Boundary bar_y1/Emissivity=0.5"}, {"Ambient temperature", "radiates"});
  expect_failure(heated + Settings{"Body bar/Thermal conductivity=0.39 * (1 - t)"},
                 {"cannot use \"t\""});
  expect_failure(heated + Settings{"Body bar/Thermal conductivity=0.39 * (10 - T)"},
                 {"at T = 20", "above 0"});
  expect_failure(heated + Settings{"Stage run/Body rod/Heat source=1"}, {"no Body rod"});
}

TEST_F(Joule, ACurrentAcrossAnOpenJointHasNoWayOut) {
  use_blocks();
  const Settings open =
      hold("lower_y0", "xy") + hold("upper_y1", "x") +
      Settings{"Stage run/Solve=all", "Boundary upper_y1/Displacement y=0.01",
               "Interface joint/Electrical conductance=2 * p", "Boundary lower_y0/Potential=0"};
  EXPECT_TRUE(
      std::isnan(solve(open + Settings{"Boundary upper_x0/Current=0"})["joint.resistance"][0]));
  expect_failure(open + Settings{"Boundary upper_x0/Current=5"}, {"takes in current", "no way out"},
                 3);

  // Its cutbacks end where the faces only just touch.
  write_file(file, read_file(file) +
                       "subsection Stage lift\nset Steps = 1\nsubsection Boundary upper_y1\n"
                       "set Displacement y = 0.01\nend\nend\n");
  expect_failure(
      open + Settings{"Boundary upper_y1/Displacement y=-0.01", "Boundary upper_x0/Current=5"},
      {"takes in current"}, 3);
}

TEST_F(Joule, AJointThatIsTakenOutConductsNothing) {
  use_blocks();
  const Columns steps =
      solve(hold("lower_y0", "xy") + hold("upper_y1", "xy") +
            Settings{"Stage run/Solve=all", "Stage run/Interface joint/Active=false",
                     "Interface joint/Electrical conductance=1", "Boundary lower_y0/Potential=0",
                     "Boundary upper_y1/Potential=1"});
  EXPECT_NEAR(steps["upper_y1.current"][0], 0, 1e-8);
}

} // namespace
} // namespace asperity::test
