// Two blocks in series with a joint whose conductance is given: the flow is A dT / (L / k + 1 / h).
#include "cases/case.h"

namespace asperity::test {
namespace {

class KnownConductance : public Case {
protected:
  KnownConductance() { file = source_folder / "tests/cases/joining/given-conductance/case.prm"; }

  static double flow_for(double conductance) { return 24 * 100 / (8 / 0.05 + 1 / conductance); }

  Settings with_table(const std::string &text) {
    write_file(folder / "own.csv", text);
    return {"Interface j/Tabulated law/File=own.csv"};
  }

  double heat_flow(const Settings &settings) { return solve(settings)["top.heat_flow"].back(); }

  // Its heat is 1e-12 of what the temperatures drive.
  const Settings current = {"Power unit=W", "Body lower/Electrical conductivity=0.05",
                            "Body upper/Electrical conductivity=0.05",
                            "Boundary top/Potential=1e-5", "Boundary bottom/Potential=0"};
};

TEST_F(KnownConductance, ATablesColumnIsUsed) {
  EXPECT_CLOSE(heat_flow({}), flow_for(0.005), 1e-8);
  EXPECT_CLOSE(heat_flow({"Interface j/Friction coefficient=0.3"}), flow_for(0.005), 1e-8);
  const Columns both =
      solve(current + with_table("closure,pressure,Electrical conductance,"
                                 "thermal_conductance\n0,0,0,0\n0.001,100,4,0.02\n"));
  EXPECT_CLOSE(both["top.heat_flow"].back(), flow_for(0.01), 1e-8);
  EXPECT_CLOSE(both["top.current"].back(), 1e-7 * flow_for(2), 1e-8);
}

TEST_F(KnownConductance, AColumnWithoutAFlowsNameIsThatOfTheHeatOrOfTheOnlyFlow) {
  const double by_stiffness = 2 * 0.025 * 1e5 / (2e5 / 2 / 0.91);
  EXPECT_CLOSE(solve(current)["top.current"].back(), 1e-7 * flow_for(by_stiffness), 1e-8);
  const Settings no_heat = {"Boundary top/Temperature=", "Boundary bottom/Temperature="};
  EXPECT_CLOSE(solve(current + no_heat)["top.current"].back(), 1e-7 * flow_for(0.005), 1e-8);
}

TEST_F(KnownConductance, AColumnsUnitIsConvertedOrRefused) {
  EXPECT_CLOSE(
      heat_flow(with_table("# lengths in um\nclosure,pressure,conductance\n0,0,0\n1,100,1e-8\n")),
      flow_for(0.005), 1e-8);
  EXPECT_CLOSE(
      heat_flow(with_table("closure,pressure,conductance [W/mm^2K]\n0,0,0\n0.001,100,0.01\n")),
      flow_for(0.005), 1e-8);
  const Settings in_si =
      with_table("closure,pressure,conductance [W/(m^2 K)]\n0,0,0\n0.001,100,1e4\n");
  expect_failure(in_si, {"own.csv", "W/(m^2 K", "W/(mm^2 K)"});
  EXPECT_EQ(
      attempt(in_si + Settings{"Boundary top/Temperature=", "Boundary bottom/Temperature="}).status,
      0);
  solve(with_table("closure,pressure,conductence\n0,0,0\n0.001,100,0.01\n"));
  EXPECT_THAT(errors, mentions({"column \"conductence\"", "not used"}));
  expect_failure(with_table("closure,pressure,conductance\n0,0,0\n0.001,100,-1\n"),
                 {"own.csv:3", "below 0"});
}

TEST_F(KnownConductance, AnExpressionInThePressureServesEveryLaw) {
  const Settings given = current + Settings{"Interface j/Thermal conductance=1e-4 * p^0.95",
                                            "Interface j/Electrical conductance=p / 25"};
  const Settings surface = {"Interface j/Law=bem table", "Interface j/Surface/Resolution=3",
                            "Interface j/Friction coefficient=0", "Body lower/Hardness=none",
                            "Body upper/Hardness=none"};
  for (const Settings &law :
       {Settings{}, Settings{"Interface j/Law=bonded"}, surface,
        Settings{"Interface j/Law=power", "Interface j/Power law/Coefficient=1e5"}}) {
    const Columns steps = solve(given + law);
    EXPECT_CLOSE(steps["top.heat_flow"].back(), flow_for(1e-4 * std::pow(50, 0.95)), 1e-7);
    EXPECT_CLOSE(steps["top.current"].back(), 1e-7 * flow_for(2), 1e-7);
  }
}

TEST_F(KnownConductance, ABadExpressionIsRefusedAndOneThatConductsWhenOpenIsNamed) {
  expect_failure({"Interface j/Thermal conductance=p - 1", "--validate"}, {"-1 at p = 0"});
  expect_failure({"Interface j/Thermal conductance=1 / p", "--validate"}, {"p = 0", "finite"});
  solve({"Interface j/Thermal conductance=0.01",
         "Boundary top/Pressure=", "Boundary top/Displacement z=0.1"});
  EXPECT_THAT(errors, mentions({"open part", "(p > 0)"}));
}

} // namespace
} // namespace asperity::test
