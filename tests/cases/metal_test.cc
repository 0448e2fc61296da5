// Bolts, flatness, conduction, friction and wear in whole models.
#include "cases/case.h"

#include <numbers>

namespace asperity::test {
namespace {

using std::numbers::pi;

class Conduction : public Case {
protected:
  const Settings heated = {"Body lower/Thermal conductivity=3", "Body upper/Thermal conductivity=6",
                           "Boundary bottom/Temperature=300"};
  const Settings pressed = supports() + Settings{"Boundary top/Pressure=0.002697550224"};
  const double solid = 2 * 2 * 0.009186000363 * 1.82; // 2 k K / E, with k = 2
};

TEST_F(Conduction, HeatAndCurrentMeetResistancesInSeries) {
  for (const Blocks &blocks : {Blocks{}, Blocks{2, true, 2, {2, 3}}}) {
    mesh(blocks);
    auto steps =
        solve(pressed + heated +
              Settings{"Boundary top/Temperature=350", "Body lower/Electrical conductivity=30",
                       "Body upper/Electrical conductivity=60", "Boundary top/Potential=0",
                       "Power unit=W", "Boundary bottom/Potential=2e-6",
                       "Interface joint/Film resistance=5"});
    EXPECT_CLOSE(steps["joint.conductance"][0], solid, 1e-8);
    EXPECT_CLOSE(steps["top.heat_flow"][0], 1e4 * 50 / (5000 + 1 / solid), 1e-8);
    EXPECT_CLOSE(steps["bottom.heat_flow"][0], -steps["top.heat_flow"][0], 1e-8);
    EXPECT_CLOSE(steps["bottom.current"][0], 1e4 * 2e-6 / (500 + 0.1 / solid + 5 * 400.0 / 17),
                 1e-8);
  }
  solve(pressed + heated + Settings{"Boundary top/Temperature=350"});
  EXPECT_THAT(
      read_file(folder / "out/report.html"),
      mentions({fmt::format("{:.5g} degrees / heat flow; the interfaces&#39; share is {:.3g} %",
                            (5000 + 1 / solid) / 1e4, 100 / (5000 * solid + 1)),
                fmt::format("{:.5g} force/length", 1e4 / (18200 + 1 / 0.009186000363)),
                fmt::format("compliance is {:.3g} %", 100 / (18200 * 0.009186000363 + 1))}));
}

TEST_F(Conduction, GasFluxAndConvection) {
  mesh(Blocks{});
  const Settings gas = {"Interface joint/Gas conductivity=0.05",
                        "Interface joint/Gas jump distance=0"};
  const double resistance = 5000 + 1 / (solid + 0.05 / 1.367979063);
  EXPECT_CLOSE(
      solve(pressed + heated + gas + Settings{"Boundary top/Heat flux=0.01"})["top.temperature"][0],
      300 + 0.01 * resistance, 1e-9);
  EXPECT_CLOSE(solve(pressed + heated + gas +
                     Settings{"Boundary top/Convection coefficient=1e-3",
                              "Boundary top/Ambient temperature=280"})["top.heat_flow"][0],
               -20e4 / (resistance + 1000), 1e-8);
}

TEST_F(Conduction, AnOpenJointCarriesNoneAndMistakesAreNamed) {
  mesh(Blocks{});
  const Settings open = supports() + heated + Settings{"Boundary top/Displacement y=1"};
  EXPECT_NEAR(solve(open + Settings{"Boundary top/Temperature=350"})["top.heat_flow"][0], 0, 1e-10);
  expect_failure(open + Settings{"Boundary top/Heat flux=1"},
                 {"\"upper\"", "no path to a known temperature"}, 3);
  expect_failure(open + Settings{"Boundary bottom/Temperature=", "Boundary top/Heat flux=1"},
                 {"no path to a known temperature"});
  expect_failure(open + Settings{"Body upper/Thermal conductivity="},
                 {"Thermal conductivity", "Body upper"});
}

TEST_F(Conduction, ExpansionFeedsBackIntoTheContact) {
  mesh(Blocks{2, false, 2});
  const double flux = 0.001, alpha = 1e-4, jump = flux / solid;
  // The blocks' free growth in plane strain, at the temperatures that the closure 0.5 gives.
  const double growth =
      1.3 * alpha * 1e4 * (flux * 1e4 / 6 + (flux * 1e4 / 3 + jump + flux * 1e4 / 12));
  Settings settings =
      heated + Settings{fmt::format("Boundary top/Heat flux={}", flux),
                        "Boundary x0/Displacement x=0", "Boundary a/Displacement y=0"};
  for (const std::string body : {"Body lower/", "Body upper/"})
    settings = settings + Settings{body + "Thermal expansion=1e-4",
                                   body + "Reference temperature=300", body + "Poisson ratio=0.3"};
  // With both sides held the strain is uniaxial, so nothing bends.
  const double stiff = 0.7 / (1.3 * 0.4), push = 0.5 + 0.002697550224 * 2e4 / stiff - growth / 0.7;
  auto steps =
      solve(settings + Settings{"Boundary x1/Displacement x=0", "Boundary bottom/Displacement y=0",
                                fmt::format("Boundary top/Displacement y={}", -push)});
  EXPECT_CLOSE(steps["joint.closure"][0], 0.5, 1e-7);
}

using Bolt = Case;

TEST_F(Bolt, HoldsItsPreloadThenSharesLoadsAsSpringsInParallel) {
  // A rod in a sleeve, both tied to stiff end plates, and cut at half height.
  mesh(R"(SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 4, 50}; Rectangle(2) = {0, 50, 0, 4, 50};
BooleanFragments{ Surface{1, 2}; Delete; }{}
Rectangle(3) = {5, 0, 0, 3, 100}; Rectangle(4) = {0, 100, 0, 9, 10};
MeshSize{:} = 1.3;
Physical Surface("rod") = {1, 2}; Physical Surface("sleeve") = 3; Physical Surface("plate") = 4;
Physical Curve("cut") = Curve In BoundingBox{-1, 49, -1, 10, 51, 1};
Physical Curve("feet") = Curve In BoundingBox{-1, -1, -1, 10, 1, 1};
Physical Curve("over") = Curve In BoundingBox{-1, 109, -1, 10, 111, 1};
Physical Curve("heads") = Curve In BoundingBox{-1, 99, -1, 8.5, 101, 1};
Physical Curve("under") = Curve In BoundingBox{-1, 99, -1, 10, 101, 1};
Physical Curve("under") -= Curve In BoundingBox{-1, 99, -1, 8.5, 101, 1};
)");
  write_file(file, "set Model = axisymmetric\n");
  Settings settings = {"Mesh/File=mesh.msh",
                       "Boundary feet/Displacement y=0",
                       "Boundary over/Force y=t > 1.5 ? 4000 : 0",
                       "Interface tie/Faces=heads, under",
                       "Interface tie/Law=bonded",
                       "Bolt b/Section=cut",
                       "Bolt b/Preload=1e4",
                       "Boundary feet/Temperature=t > 2.5 ? 50 : 0",
                       "Loading/Steps=3",
                       "Loading/End time=3"};
  for (const auto &[name, young, alpha] :
       {std::tuple{"rod", 2e5, 1e-5}, {"sleeve", 7e4, 2.3e-5}, {"plate", 1e8, 1.7e-5}})
    for (const std::string &value :
         {fmt::format("Young modulus={}", young), fmt::format("Thermal expansion={}", alpha),
          std::string("Poisson ratio=0"), std::string("Thermal conductivity=1"),
          std::string("Reference temperature=0")})
      settings.push_back(fmt::format("Body {}/{}", name, value));
  const double rod = 2e5 * pi * 16 / 100, sleeve = 7e4 * pi * 39 / 100;
  const auto force = solve(settings)["b.force"];
  EXPECT_CLOSE(force[0], 1e4, 1e-9);
  EXPECT_CLOSE(force[1] - force[0], 4000 * rod / (rod + sleeve), 0.01);
  EXPECT_CLOSE(force[2] - force[1], 1.3e-5 * 50 * 100 * rod * sleeve / (rod + sleeve), 0.01);

  mesh("Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {2, 0, 0}; Line(1) = {1, 2}; "
       "Line(2) = {2, 3};\n"
       "Extrude {0, 1, 0} { Curve{1, 2}; } Extrude {0, -1, 0} { Curve{1, 2}; }\nPhysical "
       "Surface(\"rod\") = Surface{:}; Physical Curve(\"cut\") = 1;\n");
  expect_failure({"Mesh/File=mesh.msh", "Body rod/Young modulus=1", "Body rod/Poisson ratio=0",
                  "Bolt b/Section=cut", "Bolt b/Preload=1"},
                 {"does not cut the bolt through"});
}

using Flatness = Case;

TEST_F(Flatness, MapsAndListsActAsTheSameFormula) {
  mesh(Blocks{3});
  // The file's x runs along the model's y, and its y against the model's x, from (11000, -1000).
  const auto gap = [](double u, double v) { return 1e-4 * u + 3e-4 * v; };
  std::string grid = "x (mm),y (mm),gap (nm)\n", reordered = "gap y x\n", scattered, matrix;
  for (int j = 0; j < 13; ++j)
    for (int i = 0; i < 13; ++i) {
      const double u = 1e3 * i + 200 * std::sin(i * j), v = 1e3 * j + 200 * std::cos(3 * i + j);
      grid += fmt::format("{},{},{}\n", i, j, 1e3 * gap(1e3 * i, 1e3 * j));
      scattered += fmt::format("{} {} {}\n", u, v, gap(u, v));
      reordered += fmt::format("{} {} {}\n", gap(u, v), v, u);
      matrix += fmt::format("{}{}", gap(1e3 * i + 500, 1e3 * j + 500), i == 12 ? '\n' : ' ');
    }
  const std::string key = "Interface joint/Initial gap";
  const Settings load = supports(3) + Settings{"Length unit=um", "Boundary top/Displacement z=-6"};
  solve(load + Settings{key + "=1e-4*(y+1000)+3e-4*(11000-x)"});
  const auto expected = table("joint.points.csv")["closure"];
  const Settings placed = load + Settings{key + " file=gap.txt", key + " origin=11000,-1000,0",
                                          key + " x axis=0,1,0", key + " y axis=-1,0,0"};
  for (const std::string &text : {grid, scattered, reordered, matrix}) {
    write_file(folder / "gap.txt", text);
    const Settings sized = placed + Settings{key + (text == matrix ? " size=13000" : " size=")};
    solve(sized);
    EXPECT_THAT(table("joint.points.csv")["closure"],
                testing::Pointwise(testing::DoubleNear(1e-7), expected));
    expect_failure(sized + Settings{key + " origin=6000,0,0"}, {"does not cover the interface"});
  }
}

using Rubbing = Case;

TEST_F(Rubbing, LimitsOfHardnessAndFrictionAreNamed) {
  mesh(Blocks{});
  expect_failure(supports() + Settings{"Body upper/Hardness=0.01", "Boundary top/Pressure=0.0101"},
                 {"hardness"}, 3);
  const Settings sheared = {
      "Boundary lower/Displacement x=0", "Boundary lower/Displacement y=0",
      "Boundary top/Pressure=0.003",     "Interface joint/Friction coefficient=0.3",
      "Interface joint/Law=bem table",   "Loading/Steps=2"};
  EXPECT_CLOSE(solve(sheared + Settings{"Boundary upper_face/Force x=8.5*t"})["joint.shear_x"][1],
               -8.5e-4, 1e-8);
  expect_failure(sheared + Settings{"Boundary upper_face/Force x=9.1*t"},
                 {"friction coefficient times its normal load"}, 3);
}

TEST_F(Rubbing, AnInterferenceIsNoEarlierFlattening) {
  mesh(Blocks{});
  const Settings fit =
      supports() + Settings{"Boundary top/Displacement y=0", "Body upper/Hardness=0.01",
                            "Interface joint/Initial gap=-40"};
  const double expected = solve(fit + Settings{"Interface joint/Law=bem"})["joint.pressure"][0];
  for (const std::string friction : {"0", "0.3"})
    EXPECT_CLOSE(solve(fit + Settings{"Interface joint/Law=bem table",
                                      "Interface joint/Friction coefficient=" +
                                          friction})["joint.pressure"][0],
                 expected, 0.01);
}

TEST_F(Rubbing, ACycleDissipatesTheWorkOfItsLoad) {
  mesh(Blocks{.dimension = 3, .cells = {2, 3}, .size = 100});
  Settings settings = {"Dimension=3",
                       "Boundary top/Pressure=0.003",
                       "Interface joint/Friction coefficient=0.3",
                       "Interface joint/Law=bem table",
                       "Boundary upper_face/Force x=6*sin(2*pi*t)",
                       "Loading/Steps=180",
                       "Loading/End time=2.25",
                       "Output/Fields=false"};
  for (const char axis : {'x', 'y', 'z'})
    settings.push_back(fmt::format("Boundary bottom/Displacement {}=0", axis));
  auto steps = solve(settings);
  const auto &force = steps["upper_face.force_x"], &way = steps["upper_face.displacement_x"];
  double work = 0;
  for (std::size_t k = 100; k < 180; ++k)
    work += (force[k] + force[k - 1]) / 2 * (way[k] - way[k - 1]);
  EXPECT_CLOSE(steps["joint.dissipation"][179] - steps["joint.dissipation"][99], work, 0.02);
  EXPECT_THAT(read_file(folder / "out/report.html"), mentions({"Hysteresis loop"}));
}

TEST_F(Rubbing, APinWearsArchardsVolumeAndSpreadsItsPressure) {
  use_released("pin_wear.prm");
  auto steps = solve({"Interface track/Surface/Resolution=4", "Interface track/Worn surfaces=all",
                      "Loading/Steps=5"});
  for (std::size_t k = 0; k < 5; ++k)
    EXPECT_CLOSE(steps["track.worn_volume"][k], 1e-8 * 200 * 5e3 * std::pow(steps["time"][k], 2),
                 1e-8);
  EXPECT_LT(steps["track.peak_pressure"][4], 0.9 * steps["track.peak_pressure"][0]);
  const double before = statistics(generate(bem::MidpointSettings{4, 0.7, 0.2, 0.003, 2})).mean;
  const double after = statistics(bem::read_scan(folder / "out/worn/track-3.xyz",
                                                 bem::ScanOptions{"mm"}.as_measured())
                                      .surface)
                           .mean;
  EXPECT_CLOSE(before - after, table("track.points.csv")["worn_depth"][3], 1e-8);
  expect_failure({"Interface track/Surface/Resolution=11", "Mesh/Refinements=5", "--validate"},
                 {"memory", "Crop the scan"});
}

TEST_F(Rubbing, AFailedAttemptLeavesNoTrace) {
  mesh(Blocks{.cells = {12, 12}});
  // All the sliding falls into the second step. It spreads the contact over a crown, which fails at
  // first with so few iterations.
  auto steps = solve(
      supports() +
      Settings{"Interface joint/Wear coefficient=0.1", "Interface joint/Initial gap=2e-6*x^2",
               "Interface joint/Sliding distance=1e5*max(t-0.5,0)", "Boundary top/Pressure=0.002",
               "Loading/Steps=2", "Solver/Maximum iterations=3", "Solver/Maximum cutbacks=20"});
  EXPECT_THAT(errors, mentions({"cutting the step back"}));
  EXPECT_CLOSE(steps["joint.worn_volume"][1], 0.1 * 20 * 5e4, 1e-8);
}

} // namespace
} // namespace asperity::test
