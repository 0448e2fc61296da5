// Von Mises plasticity, against Hill's tube and the tensile test.
#include "base/text.h"
#include "cases/case.h"

#include <numbers>

namespace asperity::test {
namespace {

constexpr double bore = 10, rim = 20, yield_stress = 240;
const double shear_strength = yield_stress / std::numbers::sqrt3;
const double limit_pressure = 2 * shear_strength * std::log(rim / bore);

class Plasticity : public Case {
protected:
  /// In plane strain, as a ring.
  Settings tube(int cells = 20) {
    BlockDeck deck(2);
    deck.add(box("tube", {bore, 0, 0}, {rim, 1, 0}, {cells, 1, 1}));
    use_deck(deck, {"tube"});
    return hold("tube_y0", "y") + hold("tube_y1", "y") +
           Settings{"Model=axisymmetric", fmt::format("Body tube/Yield stress={}", yield_stress),
                    "Boundary tube_x1/Force x=0"};
  }

  /// Of the length 10 along x and the section 1 x 1, free to narrow.
  Settings bar(int dimension = 3) {
    BlockDeck deck(dimension);
    deck.add(box("bar", {0, 0, 0}, {10, 1, 1}, {3, 1, 1}));
    use_deck(deck, {"bar"});
    const Settings common =
        hold("bar_x0", "x") + hold("bar_y0", "y") +
        Settings{"Body bar/Yield stress=640", "Body bar/Hardening=0.01, 700; 0.08, 800"};
    return dimension == 2 ? common + Settings{"Model=plane stress"}
                          : common + hold("bar_z0", "z") + Settings{"Dimension=3"};
  }
};

// His solution is exact for a body that keeps its volume.
TEST_F(Plasticity, AThickTubeMeetsHillsSolutionAndKeepsItsResidualStress) {
  const double front = 15;
  const double pressure =
      shear_strength * (2 * std::log(front / bore) + 1 - std::pow(front / rim, 2));
  for (const char *order : {"Mesh/Order=1", "Mesh/Order=2"}) {
    const Columns steps =
        solve(tube(40) + Settings{order, "Body tube/Poisson ratio=0.4999", "Stage load/Steps=2",
                                  fmt::format("Stage load/Boundary tube_x0/Pressure={}", pressure),
                                  "Solver/Large deflection=false", "Stage unload/Steps=1",
                                  "Stage unload/Boundary tube_x0/Pressure=0"});
    const double widening = 1.5 * shear_strength * front * front / (210e3 * rim);
    const double spring_back =
        1.5 * pressure * bore * bore * rim / (210e3 * (rim * rim - bore * bore));
    EXPECT_CLOSE(steps["tube_x1.displacement_x"][1], widening, 3e-3) << order;
    EXPECT_CLOSE(steps["tube_x1.displacement_x"][2], widening - spring_back, 1e-2) << order;
    EXPECT_EQ(steps["tube.plastic_strain"][0], 0);
    EXPECT_CLOSE(steps["tube.peak_stress"][1], yield_stress, 1e-9);
    const double hoop = 2 * shear_strength - 2 * pressure * rim * rim / (rim * rim - bore * bore);
    EXPECT_CLOSE(steps["tube.peak_stress"][2], -std::numbers::sqrt3 / 2 * hoop, 0.04) << order;
  }
}

TEST_F(Plasticity, NewtonConvergesQuadratically) {
  for (const char *setting : {"Solver/Large deflection=false", "Solver/Large deflection=true"}) {
    solve(tube() + Settings{"Boundary tube_x0/Pressure=150 + 30 * t", "Loading/Steps=2", setting,
                            "Solver/Newton tolerance=1e-12"});
    const Columns newton = table("newton.csv");
    const std::vector<double> &residuals = newton["residual"];
    const auto is_near = [&](std::size_t k) {
      return newton["step"][k] == 2 && residuals[k] < 1e-2 && residuals[k] > 1e-6;
    };
    int seen = 0;
    for (std::size_t k = 0; k + 1 < residuals.size(); ++k)
      if (is_near(k)) {
        EXPECT_LT(residuals[k + 1], 10 * residuals[k] * residuals[k]) << setting;
        ++seen;
      }
    EXPECT_GT(seen, 0);
  }
}

struct KindOfCell {
  std::string name;
  int dimension, order;
  bool has_triangles = false, has_tetrahedra = false;

  friend std::ostream &operator<<(std::ostream &out, const KindOfCell &type) {
    return out << type.name;
  }
};

class LimitLoad : public Case, public testing::WithParamInterface<KindOfCell> {};

// The bore moves by 25 times what first makes it yield.
TEST_P(LimitLoad, OfATubeIsReachedWithoutLocking) {
  const KindOfCell &type = GetParam();
  const double angle = std::numbers::pi / 12;
  BlockDeck deck(type.dimension);
  BlockDeck::Block block = sector("tube", bore, rim, angle, 2, {2, 6, 1});
  block.has_triangles = type.has_triangles;
  block.has_tetrahedra = type.has_tetrahedra;
  deck.add(block);
  use_deck(deck, {"tube"});
  Settings settings = {fmt::format("Dimension={}", type.dimension),
                       fmt::format("Mesh/Order={}", type.order),
                       fmt::format("Body tube/Yield stress={}", yield_stress),
                       "Boundary tube_x0/Displacement normal=0",
                       "Boundary tube_x1/Displacement normal=0",
                       "Boundary tube_y0/Displacement normal=-0.2 * t",
                       "Solver/Large deflection=false",
                       "Loading/Steps=4"};
  if (type.dimension == 3)
    settings = settings + hold("tube_z0", "z") + hold("tube_z1", "z");
  const Columns steps = solve(settings);
  const double chord = 2 * bore * std::sin(angle / 2) * (type.dimension == 3 ? 2 : 1);
  EXPECT_CLOSE(norm(last(steps, "tube_y0.force")) / chord, limit_pressure, 0.01);
  EXPECT_THAT(errors, testing::Not(mentions({"cutting"})));
}

INSTANTIATE_TEST_SUITE_P(Plasticity, LimitLoad,
                         testing::Values(KindOfCell{"quadrilaterals", 2, 1},
                                         KindOfCell{"quadrilaterals of order 2", 2, 2},
                                         KindOfCell{"triangles", 2, 2, true},
                                         KindOfCell{"hexahedra", 3, 1},
                                         KindOfCell{"hexahedra of order 2", 3, 2},
                                         KindOfCell{"prisms", 3, 2, true},
                                         KindOfCell{"tetrahedra", 3, 2, true, true}));

TEST_F(Plasticity, ALoadPastTheLimitIsNamedWithItsPlace) {
  for (const char *setting : {"Solver/Large deflection=auto", "Solver/Large deflection=false"})
    expect_failure(
        tube() + Settings{fmt::format("Boundary tube_x0/Pressure={} * t", 1.05 * limit_pressure),
                          "Loading/Steps=2", setting},
        {"step 2", "limit load", "\"tube\"", "near (10.25, 0.5, 0)", "last balance was at t = 0.9"},
        3);
}

// The curve is in true stress and true strain, and plastic flow keeps the volume.
TEST_F(Plasticity, ABarFollowsItsHardeningCurveAndHardensInBothDirections) {
  const double stress = 750;
  const double plastic = 0.045;
  const double strain = plastic + stress / 210e3;
  for (const int dimension : {2, 3}) {
    const Columns steps = solve(
        bar(dimension) + Settings{"Stage pull/Steps=3",
                                  fmt::format("Stage pull/Boundary bar_x1/Displacement x={}",
                                              10 * std::expm1(strain)),
                                  "Stage push/Steps=2",
                                  fmt::format("Stage push/Boundary bar_x1/Displacement x={}",
                                              10 * std::expm1(plastic - 0.007 - 760 / 210e3))});
    EXPECT_CLOSE(steps["bar.plastic_strain"][2], plastic, 1e-7);
    EXPECT_CLOSE(steps["bar_x1.force_x"][2], stress / std::exp(strain), 1e-7);
    EXPECT_CLOSE(steps["bar.plastic_strain"][4], plastic + 0.007, 1e-7);
    EXPECT_CLOSE(steps["bar.peak_stress"][4], 760, 2e-3);
  }
  EXPECT_THAT(errors, mentions({"Body bar has yielded"}));
  EXPECT_THAT(read_file(folder / "out/report.html"), mentions({"has yielded", "Plastic strain"}));
}

TEST_F(Plasticity, BelowItsYieldStressABodyIsTheElasticOne) {
  const Settings bent = hold("bar_x0", "yz") +
                        Settings{"Mesh/Order=2", "Boundary bar_x1/Force z=1", "Loading/Steps=1"};
  const Columns elastic =
      solve(bar() + bent + Settings{"Body bar/Yield stress=", "Body bar/Hardening="});
  expect_same(solve(bar() + bent), elastic, 1e-12);
}

// Held at both ends, it yields as it is heated, and is left in tension.
TEST_F(Plasticity, HeatLeavesAResidualStress) {
  const Columns steps =
      solve(bar() + hold("bar_x1", "x") +
            Settings{"Body bar/Hardening=", "Body bar/Thermal conductivity=1",
                     "Body bar/Thermal expansion=1e-5", "Body bar/Reference temperature=0",
                     "Solver/Large deflection=false", "Stage heat/Steps=2",
                     "Stage heat/Boundary bar_x0/Temperature=400", "Stage cool/Steps=1",
                     "Stage cool/Boundary bar_x0/Temperature=0"});
  EXPECT_CLOSE(steps["bar_x1.force_x"][1], -640, 1e-7);
  EXPECT_CLOSE(steps["bar_x1.force_x"][2], 210e3 * 4e-3 - 640, 1e-7);
}

using RanksPlasticity = Plasticity;

TEST_F(RanksPlasticity, CyclesGoOnAfterAResumeOnOtherRanks) {
  BlockDeck deck(3);
  deck.add(box("bar", {0, 0, 0}, {10, 2, 2}, {6, 2, 2}));
  use_deck(deck, {"bar"});
  const Settings bent =
      hold("bar_x0", "xyz") + Settings{"Dimension=3",
                                       "Body bar/Yield stress=300",
                                       "Body bar/Hardening=0.2, 700",
                                       "Boundary bar_x1/Rigid=true",
                                       "Boundary bar_x1/Force x=20 + 0 * t",
                                       "Stage bend/Steps=2",
                                       "Stage bend/Boundary bar_x1/Rotation z=0.2"};
  const Settings twisted = {"Stage twist/Steps=4", "Stage twist/Cycles=2",
                            "Stage twist/Boundary bar_x1/Rotation x=0.1 * sin(2 * pi * t)"};
  const Settings released = {"Stage back/Steps=2", "Stage back/Boundary bar_x1/Rotation z=0"};
  const Columns whole = solve(bent + twisted + released);
  solve(bent + twisted);
  expect_same(solve(bent + twisted + released + Settings{"--resume"}, 2), whole, 1e-6);
  EXPECT_THAT(errors, mentions({"resuming after step 10"}));
}

TEST_F(Plasticity, ABadHardeningCurveIsRefusedWithItsPair) {
  const auto expect_refused = [&](const std::string &curve, const std::vector<std::string> &parts) {
    expect_failure(bar() + Settings{"Body bar/Hardening=" + curve}, parts);
  };
  expect_refused("0.01, 700; 0.08, 690", {"Hardening", "0.08, 690", "falls", "true stress"});
  expect_refused("0.01, 700e6", {"one unit"});
  expect_refused("0, 660; 0.01, 700", {"Yield stress is 640"});
  expect_refused("0.01, 600", {"0.01, 600", "falls below the stress 640"});
  expect_refused("0.08, 700; 0.01, 800", {"0.01, 800", "out of order"});
  expect_refused("700, 0.01", {"strain first"});
  expect_refused("0,01, 700", {"decimal points"});
  expect_failure(bar() + Settings{"Body bar/Yield stress="}, {"Hardening", "Yield stress"});
  expect_failure(bar() + Settings{"Body bar/Yield stress=0.00064"}, {"Yield stress", "one unit"});
  solve(bar() + Settings{"Body bar/Hardening=0, 640; 0.01 700;", "Loading/Steps=1"});
}

TEST_F(Plasticity, AYieldStressGivesTheHardness) {
  mesh(Blocks{});
  const Settings pressed =
      supports() + Settings{"Boundary top/Pressure=1e-3", "Body upper/Hardness="};
  const double typed = solve(pressed + Settings{"Body upper/Hardness=0.03"})["joint.closure"][0];
  EXPECT_CLOSE(solve(pressed + Settings{"Body upper/Yield stress=0.01"})["joint.closure"][0], typed,
               1e-9);
  EXPECT_GT(typed,
            1.01 * solve(pressed + Settings{"Body upper/Hardness=none"})["joint.closure"][0]);
}

} // namespace
} // namespace asperity::test
