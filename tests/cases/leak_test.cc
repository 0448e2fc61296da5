// The flow through joints.
#include "base/text.h"
#include "cases/case.h"

#include <asperity/bem/flow.h>

#include <numbers>
#include <numeric>

namespace asperity::test {
namespace {

using std::numbers::pi;

constexpr double viscosity = 1e-9;
constexpr double composite_of_steel = 210e3 / (2 * (1 - 0.3 * 0.3));

class Leak : public Case {
protected:
  Leak() { bem::write_scan(folder / "face.xyz", face, "mm"); }

  /// Two steel parts with the groups lower_y1 and upper_y0 as their joint, or z in 3D.
  void use(const BlockDeck &deck, int dimension) {
    use_deck(deck, {"lower", "upper"});
    up = dimension == 3 ? "z" : "y";
    model = Settings{fmt::format("Dimension={}", dimension),
                     "Length unit=mm",
                     "Force unit=N",
                     "Body lower/Hardness=none",
                     "Body upper/Hardness=none",
                     "Mesh/Order=1",
                     fmt::format("Fluid/Viscosity={}", viscosity)} +
            linear_theory + joint("joint", fmt::format("lower_{0}1, upper_{0}0", up));
  }

  Settings joint(const std::string &name, const std::string &faces) const {
    Settings settings;
    for (const std::string &line :
         Settings{"Faces=" + faces, "Friction coefficient=0",
                  "Surface/File=" + (folder / "face.xyz").string(), "Surface/Against=smooth",
                  "Surface/Level=none", "Surface/Outliers=none"})
      settings.push_back(fmt::format("Interface {}/{}", name, line));
    return settings;
  }

  /// Blocks from x = 10 to 20; in 3D 4 wide.
  void use_blocks(int dimension, int lower_cells, int upper_cells, double height = 2) {
    BlockDeck deck(dimension);
    if (dimension == 2) {
      deck.add(box("lower", {10, -height, 0}, {20, 0, 0}, {lower_cells, 1, 1}));
      deck.add(box("upper", {10, 0, 0}, {20, height, 0}, {upper_cells, 1, 1}));
    } else {
      deck.add(box("lower", {10, 0, -height}, {20, 4, 0}, {lower_cells, 2, 1}));
      deck.add(box("upper", {10, 0, 0}, {20, 4, height}, {upper_cells, 2, 1}));
    }
    use(deck, dimension);
  }

  /// Holds both parts whole, so that the closure is the same everywhere.
  Settings closed_by(double closure) const {
    const std::string axes = up == "z" ? "xyz" : "xy";
    return hold("lower", axes) + hold("upper", axes) +
           Settings{fmt::format("Boundary upper/Displacement {}={}", up, -closure)};
  }

  static Settings between(const std::string &wet, double high, const std::string &drain,
                          double low) {
    return {fmt::format("Boundary {}/Fluid pressure={}", wet, high),
            fmt::format("Boundary {}/Fluid pressure={}", drain, low)};
  }

  Columns solve_here(const Settings &settings, int ranks = 1) {
    return solve(model + settings, ranks);
  }
  void expect_refused(const Settings &settings, const std::vector<std::string> &parts,
                      int status = 2) {
    expect_failure(model + settings, parts, status);
  }

  /// Solved directly.
  bem::GapFlow micro_flow(double closure) const {
    const bem::Pool pool(bem::ContactSolver(face, {composite_of_steel}));
    return solve_gap_flow(pool, pool.solve(bem::Control::closure, closure), true);
  }
  double own_transmissivity() const { return table("joint.points.csv")["transmissivity"][0]; }

  const bem::Surface face = [] {
    const bem::Surface periodic =
        generate(bem::SpectralSettings{{48, 48, 4e-3, 4e-3}, 0.7, 5e-4, 0.048, 0.016, 3});
    return bem::Surface(periodic.grid(), {periodic.heights().begin(), periodic.heights().end()});
  }();
  const double tight = statistics(face).maximum - 1.4 * 5e-4; // a closure with a tenth in contact
  std::string up;
  Settings model;
};
class RanksLeak : public Leak {};

const Settings helium = {"Fluid/Mean free path=0.2 um", "Fluid/Reference pressure=0.1",
                         "Fluid/Viscosity=2e-11"};

TEST_F(Leak, ARingMeetsTheLogarithmicLawInAxisymmetryAndIn3DForALiquidAndAGas) {
  const bem::GapFlow micro = micro_flow(tight);
  const auto check = [&](const Settings &drawing, const std::string &across, double angle) {
    const Settings ring = drawing + closed_by(tight);
    const Settings fluid = between("upper_" + across + "0", 0.5, "lower_" + across + "1", 0.01);
    const Columns steps = solve_here(ring + fluid);
    const double own = own_transmissivity();
    EXPECT_CLOSE(own, micro.viscous.isotropic.value, 0.03);
    const double shape = angle / std::log(2.0) / 12;
    EXPECT_CLOSE(steps["joint.leak"].back(), shape * own * 0.49 / viscosity, 0.005);
    EXPECT_CLOSE(-steps["lower_" + across + "1.fluid_flow"].back(), steps["leak"].back(), 1e-10);
    const Columns points = table("joint.points.csv");
    for (std::size_t k = 0; k < points["x"].size(); ++k) {
      const double radius = std::hypot(points["x"][k], up == "z" ? points["y"][k] : 0);
      EXPECT_NEAR(points["fluid_pressure"][k], 0.5 - 0.49 * std::log2(radius / 10), 0.005 * 0.49);
    }

    const double viscous = shape * own * (0.5 * 0.5 - 0.01 * 0.01) / 2 / 2e-11;
    EXPECT_CLOSE(
        solve_here(ring + fluid + helium + Settings{"Fluid/Mean free path=0"})["joint.leak"].back(),
        viscous, 0.005);
    const double slip_over_viscous = 6 * 2e-4 * 0.1 * micro.slip.isotropic.value /
                                     micro.viscous.isotropic.value / ((0.5 + 0.01) / 2);
    EXPECT_GT(slip_over_viscous, 0.5);
    const double with_slip = solve_here(ring + fluid + helium)["joint.leak"].back();
    EXPECT_CLOSE(with_slip, viscous * (1 + slip_over_viscous), 0.005);
    return with_slip / angle;
  };
  use_blocks(2, 3, 4);
  const double of_section = check({"Model=axisymmetric", "Loading/Steps=1"}, "x", 2 * pi);

  BlockDeck deck(3);
  BlockDeck::Block lower = sector("lower", 10, 20, 2 * pi, 2, {48, 3, 1});
  lower.map = [map = lower.map](const Vector3 &at) { return map(at) - Vector3{0, 0, 2}; };
  BlockDeck::Block upper = sector("upper", 10, 20, 2 * pi, 2, {60, 4, 1});
  upper.has_triangles = true;
  deck.add(lower);
  deck.add(upper);
  use(deck, 3);
  EXPECT_CLOSE(check({"Loading/Steps=1"}, "y", 2 * pi), of_section, 0.005);
}

/// The block tilts as the fluid lifts its wet end. Its closure is linear, and two balances fix it.
TEST_F(Leak, AStiffBlockThatTheFluidTiltsMeetsTheOneDimensionalEquation) {
  constexpr double clamp = 150, wet_pressure = 130;
  constexpr int samples = 40, strips = 2000;
  const bem::Pool pool(bem::ContactSolver(face, {composite_of_steel}));
  const double widest = 1.1 * tight;
  std::vector<std::array<double, 2>> law; // the pressure and the hydraulic gap
  for (int k = 0; k <= samples; ++k) {
    const bem::PooledSolution state = pool.solve(bem::Control::closure, widest * k / samples);
    law.push_back({state.mean.pressure, std::cbrt(solve_flow(pool, state).isotropic.value)});
  }
  const auto law_at = [&](double closure, std::size_t column) {
    const double place = closure / widest * samples;
    const auto k = std::size_t(std::clamp(place, 0.0, samples - 1.0));
    return std::lerp(law[k][column], law[k + 1][column], place - double(k));
  };
  struct Strip {
    double force = 0, moment = 0, fluid_force = 0, resistance = 0;
  };
  const auto integrate = [&](double middle, double tilt) {
    const auto place = [](int k) { return (k + 0.5) / strips - 0.5; };
    std::vector<double> resistances(strips);
    for (int k = 0; k < strips; ++k)
      resistances[k] = 10.0 / strips / std::pow(law_at(middle + tilt * place(k), 1), 3);
    Strip sums{.resistance = std::reduce(resistances.begin(), resistances.end())};
    double ahead = sums.resistance;
    for (int k = 0; k < strips; ++k) {
      const double fluid = wet_pressure * (ahead - resistances[k] / 2) / sums.resistance;
      const double total = fluid + std::max(law_at(middle + tilt * place(k), 0), 0.0);
      ahead -= resistances[k];
      sums.fluid_force += 10 * fluid / strips;
      sums.force += total / strips;
      sums.moment += total * place(k) / strips;
    }
    return sums;
  };
  const auto root = [](double low, double high, const auto &rising) {
    for (int k = 0; k < 30; ++k)
      (rising((low + high) / 2) < 0 ? low : high) = (low + high) / 2;
    return low;
  };
  const auto middle_at = [&](double tilt) {
    return root(0, widest, [&](double middle) { return integrate(middle, tilt).force - clamp; });
  };
  const double tilt =
      root(0, tight, [&](double one) { return integrate(middle_at(one), one).moment; });
  const Strip expected = integrate(middle_at(tilt), tilt);
  EXPECT_GT(expected.fluid_force, 1.2 * 5 * wet_pressure) << "the fall must be far from even";

  for (const int lower_cells : {16, 11}) {
    use_blocks(2, lower_cells, 16);
    const Columns steps = solve_here(
        hold("lower", "xy") + hold("upper", "x") +
        Settings{"Boundary upper/Rigid=true", "Stage clamp/Steps=1", "Stage fill/Steps=2",
                 fmt::format("Stage clamp/Boundary upper/Force y={}", -10 * clamp),
                 fmt::format("Stage fill/Boundary lower_x0/Fluid pressure={}", wet_pressure),
                 "Boundary lower_x1/Fluid pressure=0"});
    EXPECT_CLOSE(steps["joint.leak"].back(), wet_pressure / (12 * viscosity * expected.resistance),
                 0.02);
    EXPECT_CLOSE(steps["joint.fluid_force"].back(), expected.fluid_force, 0.02);
    EXPECT_CLOSE(steps["joint.fluid_force"].back() + steps["joint.normal_force"].back(), 10 * clamp,
                 1e-7);
    EXPECT_CLOSE(steps["upper.rotation_z"].back(), -tilt / 10, 0.02);
  }
}

/// Under a foil the contact carries what the fluid leaves at each place.
TEST_F(Leak, UnderAFoilTheLeakIsTheIntegralOfTheTransmissivityAlsoAfterFlattening) {
  constexpr double clamp = 120, wet_pressure = 90, hardness = 900;
  constexpr int strips = 20;
  const bem::Pool pool(bem::ContactSolver(face, {composite_of_steel, hardness}));
  const bem::PooledSolution peak = pool.solve(bem::Control::pressure, clamp);
  double integral = 0;
  for (int k = 0; k < strips; ++k) {
    const double left = clamp - wet_pressure * (k + 0.5) / strips;
    integral +=
        wet_pressure / strips *
        solve_flow(pool, pool.solve(bem::Control::pressure, left, &peak, &peak)).isotropic.value;
  }
  use_blocks(2, 12, 12, 0.02);
  for (const char *law : {"bem table", "bem"}) {
    const Columns steps = solve_here(
        hold("lower", "xy") + hold("upper", "x") +
        Settings{fmt::format("Interface joint/Law={}", law),
                 fmt::format("Body upper/Hardness={}", hardness), "Stage clamp/Steps=1",
                 "Stage fill/Steps=1",
                 fmt::format("Stage clamp/Boundary upper_y1/Pressure={}", clamp),
                 fmt::format("Stage fill/Boundary lower_x0/Fluid pressure={}", wet_pressure),
                 "Boundary lower_x1/Fluid pressure=0"});
    EXPECT_CLOSE(steps["joint.leak"].back(), integral / (12 * viscosity * 10), 0.02) << law;
  }
}

TEST_F(Leak, OnlyTheOverlapOfTwoFacesHoldsTheFluidBack) {
  for (const int dimension : {2, 3})
    for (const int lower_cells : {3, 17}) {
      BlockDeck deck(dimension);
      if (dimension == 2) {
        deck.add(box("lower", {0, -2, 0}, {16.3, 0, 0}, {lower_cells, 1, 1}));
        deck.add(box("upper", {10, 0, 0}, {30, 2, 0}, {7, 1, 1}));
      } else {
        deck.add(box("lower", {0, -1.3, -2}, {16.3, 4, 0}, {lower_cells, 3, 1}));
        deck.add(box("upper", {10, 0, 0}, {30, 4, 2}, {7, 3, 1}));
      }
      use(deck, dimension);
      const Columns steps = solve_here(closed_by(tight) + between("upper_x0", 3, "lower_x1", 1) +
                                       Settings{"Loading/Steps=1"});
      const double width = dimension == 3 ? 4 : 1;
      EXPECT_CLOSE(steps["joint.leak"][0],
                   width * own_transmissivity() * 2 / (12 * viscosity * 6.3),
                   dimension == 3 ? 0.01 : 1e-6)
          << dimension << lower_cells;
    }
}

TEST_F(RanksLeak, TwoFinishesInSeriesAddTheirResistances) {
  for (const int dimension : {2, 3}) {
    const std::string axis = dimension == 3 ? "z" : "y";
    const auto part = [&](const char *name, double from, double to, double side, int cells) {
      if (dimension == 2)
        return box(name, {from, std::min(side, 0.0), 0}, {to, std::max(side, 0.0), 0},
                   {cells, 1, 1});
      return box(name, {from, 0, std::min(side, 0.0)}, {to, 4, std::max(side, 0.0)},
                 {cells, cells, 1});
    };
    BlockDeck deck(dimension);
    deck.add(part("lower", 0, 10, -2, 2));
    deck.add(part("near", 0, 4, 2, 3));
    deck.add(part("far", 4, 10, 2, 5));
    deck.text += "*ELSET, ELSET=upper\nnear, far\n";
    use(deck, dimension);
    const Settings series = joint("joint", fmt::format("lower_{0}1, near_{0}0", axis)) +
                            joint("second", fmt::format("lower_{0}1, far_{0}0", axis)) +
                            closed_by(tight) + between("near_x0", 3, "far_x1", 0) +
                            Settings{"Interface second/Initial gap=2e-4", "Loading/Steps=1"};
    const Columns steps = solve_here(series, dimension - 1);
    const double resistance =
        4 / own_transmissivity() + 6 / table("second.points.csv")["transmissivity"][0];
    const double expected = (dimension == 3 ? 4 : 1) * 3 / (12 * viscosity * resistance);
    // In 3D the two meshes meet only at the finer one's nodes, which bends the flow a little.
    EXPECT_CLOSE(steps["leak"][0], expected, dimension == 3 ? 1e-3 : 1e-6);
    for (const char *column : {"joint.leak", "second.leak"})
      EXPECT_CLOSE(steps[column][0], steps["leak"][0], 1e-8) << column;
  }
}

TEST_F(Leak, TwoLandsPassOneLeakThroughTheirGrooveAndOneWithoutADrainOnlyFills) {
  BlockDeck deck(2);
  deck.add(box("lower", {0, -2, 0}, {10, 0, 0}, {2, 1, 1}));
  deck.add(box("near", {0, 0, 0}, {2, 2, 0}, {3, 1, 1}));
  deck.add(box("far", {4, 0, 0}, {10, 2, 0}, {5, 1, 1}));
  deck.text += "*ELSET, ELSET=upper\nnear, far\n*NSET, NSET=faces\nnear_y0, far_y0\n"
               "*NSET, NSET=groove\nnear_x1, far_x0\n";
  use(deck, 2);
  const Settings lands =
      joint("joint", "lower_y1, faces") + closed_by(tight) + Settings{"Loading/Steps=1"};
  expect_refused(lands + between("near_x0", 4, "far_x1", 0), {"has no drain", "near_x0"});
  const Columns steps = solve_here(lands + between("near_x0", 4, "far_x1", 0) +
                                   Settings{"Boundary groove/Fluid pressure=3"});
  for (const char *column : {"leak", "joint.leak"})
    EXPECT_CLOSE(steps[column][0], own_transmissivity() * 4 / (12 * viscosity * 8), 1e-8) << column;

  const Columns in_a_vacuum = solve_here(lands + between("near_x0", 0, "groove", 1));
  EXPECT_THAT(errors, mentions({"has no drain", "only fills"}));
  EXPECT_CLOSE(in_a_vacuum["joint.fluid_force"][0], 0.5 * 2 + 6, 1e-8);
}

TEST_F(Leak, ACrownedSealConvergesWithinItsIntervalAndACoarseMeshIsWarnedOf) {
  const auto solve_on = [&](int cells) {
    use_blocks(2, cells, cells);
    std::erase_if(
        model, [](const std::string &line) { return line.find("/Surface/") != std::string::npos; });
    return solve_here(closed_by(1.7e-3) + between("upper_x0", 1, "upper_x1", 0) +
                      Settings{"Mesh/Order=2", "Stage close/Steps=4",
                               "Interface joint/Initial gap=2e-4 * (x - 14.2)^2",
                               "Interface joint/Surface/Ra=0.4 um",
                               "Interface joint/Surface/Points=32"});
  };
  const Columns fine = solve_on(40);
  EXPECT_THAT(errors, testing::Not(mentions({"too coarse for the leak"})));
  EXPECT_CLOSE(solve_on(12)["leak"].back(), fine["leak"].back(), 0.05);
  const Columns coarse = solve_on(2);
  EXPECT_THAT(errors, mentions({"too coarse for the leak"}));
  for (std::size_t row = 0; row < 4; ++row) {
    EXPECT_LE(coarse["leak_low"][row], coarse["leak"][row]);
    EXPECT_LT(coarse["leak"][row], coarse["leak_high"][row]);
  }
}

TEST_F(Leak, TheLayDirectionPlacesTheSurfacesAxes) {
  const bem::Surface ground = stretched(face, 3);
  bem::write_scan(folder / "face.xyz", ground, "mm");
  const bem::Pool pool(bem::ContactSolver(ground, {composite_of_steel}));
  const bem::Transmissivity micro = solve_flow(pool, pool.solve(bem::Control::closure, tight));
  ASSERT_GT(micro.x.value, 2 * micro.y.value);
  const auto transmissivity_with = [&](const std::string &lay, const Settings &more = {}) {
    const Settings fluid = between("upper_x0", 1, "upper_x1", 0);
    return solve_here(
               closed_by(tight) + fluid + more +
               Settings{"Loading/Steps=1", "Interface joint/Lay direction=" + lay})["leak"][0] *
           12 * viscosity * 10 / (up == "z" ? 4 : 1);
  };
  use_blocks(3, 3, 3);
  EXPECT_CLOSE(transmissivity_with("-2, 0, 1"), micro.x.value, 0.03);
  EXPECT_CLOSE(own_transmissivity(), micro.x.value, 0.03);
  EXPECT_CLOSE(transmissivity_with("0, max(x, 1)"), micro.y.value, 0.03);
  EXPECT_CLOSE(transmissivity_with("none"), std::sqrt(micro.x.value * micro.y.value), 0.03);
  use_blocks(2, 3, 3);
  EXPECT_CLOSE(transmissivity_with("z"), micro.y.value, 0.03);
  EXPECT_CLOSE(transmissivity_with("1, 0, 1"), (micro.x.value + micro.y.value) / 2, 0.03);

  const Settings wet = closed_by(tight) + between("upper_x0", 1, "upper_x1", 0);
  expect_refused(wet, {"Interface joint", "has a lay", "Set Lay direction"});
  expect_refused(wet + Settings{"Interface joint/Lay direction=y"}, {"does not lie along"});
  expect_refused(wet + Settings{"Interface joint/Lay direction=30"}, {"Give a vector"});
  expect_refused(wet + Settings{"Interface joint/Surface/Lay ratio=3"}, {"a generated surface"});
}

TEST_F(Leak, ASealedBandIsReportedAsSealedAtTheScansResolution) {
  use_blocks(3, 10, 10);
  const Settings ridge = {"Loading/Steps=1",
                          "Interface joint/Initial gap=abs(x - 15.5) < 0.5 ? -6e-4 : 0"};
  const Settings wet = closed_by(tight) + between("upper_x0", 1, "upper_x1", 0);
  const Columns steps = solve_here(wet + ridge);
  EXPECT_EQ(steps["joint.leak"][0], 0);
  EXPECT_EQ(steps["joint.sealed"][0], 1);
  EXPECT_CLOSE(steps["joint.fluid_force"][0], 5.5 * 4, 1e-3);
  EXPECT_THAT(read_file(folder / "out/report.html"), mentions({"sealed at this scan"}));

  const Columns notched =
      solve_here(wet + ridge +
                 Settings{"Interface joint/Initial gap=abs(x - 15.5) < 0.5 && y > 2 ? -6e-4 : 0"});
  const double unhindered = 4 * own_transmissivity() / (12 * viscosity * 10);
  EXPECT_EQ(notched["joint.sealed"][0], 0);
  EXPECT_GT(notched["joint.leak"][0], 0.5 * unhindered);
  EXPECT_LT(notched["joint.leak"][0], 0.9 * unhindered);
}

TEST_F(Leak, TheReportGivesTheUnitsOfTheTradeAndAPoolItsInterval) {
  use_blocks(2, 2, 2);
  std::erase_if(
      model, [](const std::string &line) { return line.find("/Surface/") != std::string::npos; });
  const Columns steps =
      solve_here(closed_by(1.2e-3) + between("upper_x0", 4, "upper_x1", 0.1) + helium +
                 Settings{"Model=axisymmetric", "Loading/Steps=1", "Fluid/Density=1.642e-13",
                          "Interface joint/Surface/Ra=0.4 um", "Interface joint/Surface/Points=32",
                          "Interface joint/Surface/Samples=4"});
  EXPECT_LT(steps["joint.leak_low"][0], steps["joint.leak"][0]);
  EXPECT_GT(steps["joint.leak_high"][0], steps["joint.leak"][0]);
  const double in_mbar_litres = steps["joint.leak"][0] * 1e4 * 1e-6; // from MPa and mm^3
  const double in_milligrams = in_mbar_litres / 6.09 / (2 * pi * 0.01);
  EXPECT_THAT(read_file(folder / "out/report.html"),
              mentions({fmt::format("{:.4g} mbar·l/s", in_mbar_litres),
                        fmt::format("{:.4g} mg/(s·m)", in_milligrams), "0.02 mPa·s"}));
}

/// It may not tilt, so the fluid's pressure falls evenly, and lifts it at twice the clamp.
TEST_F(Leak, AJointThatBlowsOpenSaysAtWhichPressure) {
  use_blocks(2, 4, 4);
  const Settings guided = hold("lower", "xy") + hold("upper", "x") +
                          Settings{"Boundary upper/Rigid=true",
                                   "Boundary upper/Rotation z=0",
                                   "Stage clamp/Steps=1",
                                   "Stage clamp/Boundary upper/Force y=-500",
                                   "Stage fill/Steps=4",
                                   "Stage fill/Boundary lower_x0/Fluid pressure=130",
                                   "Boundary lower_x1/Fluid pressure=0"};
  expect_refused(guided, {"Interface joint blows open at a fluid pressure of 100;"}, 3);
}

TEST_F(Leak, AHeldJointThatBlowsOpenGoesOnAndResumes) {
  use_blocks(2, 4, 4, 40);
  const Settings held = hold("lower", "xy") + hold("upper", "x") +
                        Settings{"Boundary upper_y0/Rigid=true",
                                 "Boundary upper_y0/Rotation z=0",
                                 "Body upper/Poisson ratio=0",
                                 "Stage clamp/Steps=1",
                                 "Stage clamp/Boundary upper_y1/Displacement y=-0.01",
                                 "Stage fill/Steps=3",
                                 "Stage fill/Boundary lower_x0/Fluid pressure=140",
                                 "Boundary lower_x1/Fluid pressure=0"};
  const Columns steps = solve_here(held);
  const double lifting = 2 * 210e3 * 0.01 / 40;
  EXPECT_CLOSE(steps["joint.blow_off_pressure"].back(), lifting, 0.01);
  EXPECT_THAT(errors, mentions({"Interface joint blows open at a fluid pressure of 105"}));
  const double gap = (70 - lifting / 2) * 40 / 210e3;
  EXPECT_CLOSE(own_transmissivity(), micro_flow(-gap).viscous.isotropic.value, 0.01);

  const Settings further =
      held + Settings{"Stage ease/Steps=1", "Stage ease/Boundary lower_x0/Fluid pressure=30"};
  const Columns resumed = solve_here(further + Settings{"--resume"});
  expect_same(resumed, solve_here(further), 1e-6);
}

TEST_F(Leak, WhatLeavesTheLeakOpenIsRefused) {
  use_blocks(3, 2, 2);
  const Settings closed = closed_by(tight);
  const Settings wet = closed + between("upper_x0", 1, "upper_x1", 0);
  expect_refused(wet + Settings{"Boundary upper_z1/Fluid pressure=1"},
                 {"No joint's edge touches", "upper_z1"});
  expect_refused(closed + Settings{"Boundary upper_x0/Fluid pressure=1"},
                 {"Interface joint has no drain", "upper_x0"});
  expect_refused(closed + between("upper_x0", 1, "lower_x0", 1), {"has no drain"});
  expect_refused(wet + Settings{"Boundary upper_y0/Fluid pressure=0"},
                 {"without crossing the joint"});
  expect_refused(wet + Settings{"Boundary upper_z0/Fluid pressure=1"}, {"inside Interface joint"});
  expect_refused(wet + Settings{"Interface joint/Law=power",
                                "Interface joint/Power law/Coefficient=1e6",
                                "Interface joint/Power law/Exponent=1"},
                 {"the law \"power\" has no surface"});
  expect_refused(wet + helium + Settings{"Boundary upper_x1/Fluid pressure=-0.05"},
                 {"-0.05", "absolute", "below 0"});
  expect_refused(wet + Settings{"Boundary upper_x0/Pressure=1"}, {"would add to that"});
  expect_refused(wet + Settings{"Stage out/Interface joint/Active=false"},
                 {"not Active in Stage out"});
  solve_here(wet + helium + Settings{"Fluid/Reference pressure=1e5", "Loading/Steps=1"});
  EXPECT_THAT(errors, mentions({"2e+04 Pa m", "is taken as tight"}));
  expect_refused(wet + Settings{"Fluid/Mean free path=1e-4"}, {"Reference pressure is not set"});
  solve_here(wet + Settings{"Fluid/Viscosity=1e-3", "Loading/Steps=1"});
  EXPECT_THAT(errors, mentions({"1e+03 Pa s"}));
  std::erase_if(model, [](const std::string &line) { return line.starts_with("Fluid/"); });
  expect_refused(wet, {"Viscosity is not set", "set Viscosity = 1e-09"});
}

} // namespace
} // namespace asperity::test
