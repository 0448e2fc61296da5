// Two blocks in series: displacement = closure + pressure * compliance, on any mesh.
#include "cases/case.h"

#include <numbers>

namespace asperity::test {
namespace {

using Series = Case;
const Settings pushed = {"Boundary top/Displacement y=-50*t"};

TEST_F(Series, PlaneStrainGivesTheReferenceInOneStep) {
  for (const bool simplex : {false, true}) {
    mesh(Blocks{2, simplex});
    for (const char *update : {"projected", "plain"})
      for (const auto &[push, closure, pressure] : {std::array{1.0, 0.06183320395, 5.154762616e-05},
                                                    {5, 0.1632232697, 0.0002657569632},
                                                    {50, 0.5024055975, 0.002719648044}}) {
        auto steps =
            solve(supports() + Settings{fmt::format("Boundary top/Displacement y={}", -push),
                                        fmt::format("Solver/Newton update={}", update)});
        EXPECT_CLOSE(steps["joint.closure"][0], closure, 1e-8);
        EXPECT_CLOSE(steps["joint.pressure"][0], pressure, 1e-8);
        EXPECT_CLOSE(steps["top.force_y"][0], -1e4 * pressure, 1e-8);
        EXPECT_CLOSE(steps["bottom.force_y"][0], 1e4 * pressure, 1e-8);
        EXPECT_THAT(errors, testing::Not(mentions({"cutting"})));
      }
  }
}

TEST_F(Series, SolidPlaneStressAndAxisymmetryGiveTheReference) {
  for (const auto &[model, area] :
       {std::pair{"plane stress", 1e4}, {"axisymmetric", std::numbers::pi * 1e8}, {"", 1e8}}) {
    const int dimension = area == 1e8 ? 3 : 2;
    const char axis = "xyz"[dimension - 1];
    mesh(Blocks{dimension, false, 1, {2, 3}});
    auto steps = solve(supports(dimension) +
                       Settings{fmt::format("Model={}", model),
                                fmt::format("Boundary top/Displacement {}=-50", axis)});
    EXPECT_CLOSE(steps["joint.closure"][0], 0.4759040477, 1e-8);
    EXPECT_CLOSE(steps[fmt::format("top.force_{}", axis)][0], -0.002476204798 * area, 1e-8);
  }
}

TEST_F(Series, EveryLawAndTangentMeetsTheReference) {
  mesh(Blocks{});
  ASSERT_EQ(run({bem_program, "curve", "b.xyz", "--modulus", fmt::format("{}", 1 / 1.82), "--level",
                 "none", "--kernel", "arcsine", "--to-closure", "1", "--output", "law.csv"},
                folder / ".")
                .status,
            0);
  const std::string joint = "Interface joint/", micro = joint + "Micro problem/";
  for (const auto &[settings, error] : std::vector<std::pair<Settings, double>>{
           {{micro + "Tangent=finite difference"}, 1e-7},
           {{micro + "Tangent=secant", "Solver/Newton update=plain"}, 1e-7},
           {{micro + "Solver=nnls", joint + "Quadrature=nodal"}, 1e-7},
           {{micro + "Correction=fixed point"}, 1e-2},
           {{joint + "Law=bem table"}, 1e-3},
           {{joint + "Law=bem power fit"}, 0.3},
           {{joint + "Law=tabulated", joint + "Tabulated law/File=law.csv"}, 1e-3},
           {{joint + "Law=power", joint + "Power law/Exponent=2",
             fmt::format("{}Power law/Coefficient={}", joint,
                         0.002719648044 / std::pow(0.5024055975, 2))},
            1e-8}}) {
    auto steps = solve(supports() + pushed + settings + Settings{"Loading/Steps=4"});
    EXPECT_CLOSE(steps["joint.closure"][3], 0.5024055975, error) << settings[0];
    EXPECT_CLOSE(steps["joint.closure"][3] + 18200 * steps["joint.pressure"][3], 50, 1e-8)
        << settings[0];
  }
}

TEST_F(Series, EveryKindOfLoadGivesTheSameClosure) {
  mesh(Blocks{2, false, 1, {1, 1}});
  for (const Settings &load : std::vector<Settings>{
           {"Boundary top/Pressure=0.002697550224"},
           {"Boundary top/Traction y=-0.002697550224"},
           {"Boundary top/Force y=-26.97550224"},
           {"Boundary d/Force y=-13.48775112", "Boundary e/Traction y=-13.48775112"}})
    for (const char *gap : {"Interface joint/Initial gap=0", "Interface joint/Initial gap=70"}) {
      auto steps = solve(supports() + load + Settings{gap});
      EXPECT_CLOSE(steps["joint.closure"][0], 0.5, 1e-8);
      EXPECT_CLOSE(steps["bottom.force_y"][0], 26.97550224, 1e-8);
    }
}

TEST_F(Series, LiftsOffClosesAgainAndUnloads) {
  mesh(Blocks{});
  auto moved =
      solve(supports() + Settings{"Boundary top/Displacement y=t == 2 ? 7 : t == 4 ? 0 : -50",
                                  "Loading/Steps=4", "Loading/End time=4"});
  EXPECT_EQ(moved["joint.pressure"][1], 0);
  EXPECT_CLOSE(moved["joint.closure"][1], -7, 1e-9);
  EXPECT_CLOSE(moved["joint.closure"][2], 0.5024055975, 1e-8);
  EXPECT_NEAR(moved["joint.closure"][3], 0, 1e-9);
  auto forced = solve(supports() + Settings{"Boundary top/Pressure=0.002697550224*abs(t-2)",
                                            "Loading/Steps=3", "Loading/End time=3"});
  EXPECT_NEAR(forced["joint.pressure"][1], 0, 1e-13);
  EXPECT_CLOSE(forced["joint.closure"][2], 0.5, 1e-8);
}

TEST_F(Series, ReachesFullContactWithAWarning) {
  mesh(Blocks{});
  for (const char *setting :
       {"Interface joint/Law=bem table", "Solver/Newton update=plain", "Interface joint/Law=bem"}) {
    for (const std::string solver : {"auto", "condensed"}) {
      auto steps =
          solve(supports() + linear_theory +
                Settings{"Boundary top/Pressure=2", setting, "Solver/Linear solver=" + solver});
      EXPECT_CLOSE(steps["joint.closure"][0], 1.817432556, 1e-3) << setting << solver << errors;
      EXPECT_THAT(errors, mentions({"full contact"}));
    }
  }
}

TEST_F(Series, RoughnessVariesWithPosition) {
  mesh(Blocks{2, false, 1, {4, 4}});
  const std::string joint = "Interface joint/";
  solve(supports() + Settings{"Boundary top/Pressure=0.002", joint + "Surface/Height scale=1+x/1e4",
                              joint + "Surface right/Where=x > 5000",
                              joint + "Surface right/Resolution=4",
                              joint + "Surface right/Hurst exponent=x < 7500 ? 0.5 : 0.9",
                              joint + "Surface right/Seed=x/2500"});
  auto points = table("joint.points.csv");
  ASSERT_EQ(points["x"].size(), 8U);
  for (std::size_t k = 0; k < 8; ++k) {
    const double x = points["x"][k], scale = 1 + x / 1e4;
    const bem::Surface surface =
        x < 5000 ? from_formula(surface_b().grid(),
                                [&](int i, int j) { return scale * surface_b()(i, j); })
                 : generate(bem::MidpointSettings{4, x < 7500 ? 0.5 : 0.9, 1000, 50,
                                                  x < 7500 ? 2U : 3U});
    const bem::ContactSolver solver(surface, {1 / 1.82, HUGE_VAL, bem::Kernel::arcsine});
    EXPECT_CLOSE(points["pressure"][k],
                 solver.solve({bem::Control::closure, points["closure"][k]}).pressure, 1e-7);
  }
}

TEST_F(Series, AnyUnitsGiveTheSameAnswerInTheSameIterations) {
  mesh(Blocks{3, true, 2, {2, 3}, 0, 1.3, 10});
  for (const char *solver : {"direct", "condensed", "iterative"}) {
    Columns first;
    for (const auto &[length, stress] : {std::array{1.0, 1.0}, {1e-3, 1e6}, {1e6, 1e-12}}) {
      auto steps =
          solve(supports(3) +
                Settings{fmt::format("Mesh/Scale={}", length),
                         fmt::format("Solver/Linear solver={}", solver),
                         fmt::format("Body lower/Young modulus={}", 2e5 * stress),
                         fmt::format("Body upper/Young modulus={}", 7e4 * stress),
                         "Interface joint/Law=bem table",
                         "Interface joint/Surface/File=", "Interface joint/Surface/Resolution=5",
                         fmt::format("Interface joint/Surface/Size={}", 0.2 * length),
                         fmt::format("Interface joint/Surface/Maximum height={}", 0.005 * length),
                         fmt::format("Boundary top/Pressure={}*t*x", 10 * stress / length),
                         "Loading/Steps=2"});
      first = first.empty() ? steps : first;
      EXPECT_EQ(steps["newton_iterations"], first["newton_iterations"]);
      EXPECT_CLOSE(steps["joint.closure"][1], length * first["joint.closure"][1], 1e-8);
    }
  }
}

TEST_F(Series, AMeasuredScanUnderATiltedLoad) {
  if (public_scans().empty())
    GTEST_SKIP() << "the public scans are absent";
  mesh(Blocks{2, false, 1, {64, 64}, 0, 1, 1000});
  std::vector<Columns> points;
  for (const char *law : {"bem", "bem table"}) {
    solve(supports() +
          Settings{"Length unit=um", "Interface joint/Micro problem/Kernel=love",
                   fmt::format("Interface joint/Law={}", law),
                   "Interface joint/Surface/File=" + (public_scans() / "matrix-3.txt").string(),
                   "Boundary top/Displacement y=-t*x/1000", "Loading/Steps=3"});
    points.push_back(table("joint.points.csv"));
  }
  ASSERT_EQ(points[0]["x"].size(), 128U);
  EXPECT_GT(points[0]["pressure"].back(), 3 * points[0]["pressure"].front()); // the load is uneven
  for (std::size_t k = 0; k < 128; ++k)
    EXPECT_CLOSE(points[1]["pressure"][k], points[0]["pressure"][k], 1e-3);
}

/// Pressure on both ends of tilted blocks, which points hold no more than they must.
class Patch : public Case, public testing::WithParamInterface<std::tuple<int, bool, int, int>> {};

TEST_P(Patch, PressureIsUniform) {
  const auto [dimension, simplex, order, upper_cells] = GetParam();
  mesh(Blocks{dimension, simplex, order, {3, upper_cells}, 0.4, 1.6});
  Settings settings = {fmt::format("Dimension={}", dimension),
                       "Boundary top/Pressure=0.002697550224",
                       "Boundary bottom/Pressure=0.002697550224"};
  for (const std::string &pin :
       dimension == 2 ? Settings{"ax", "ay", "by", "dx"}
                      : Settings{"ax", "ay", "az", "by", "bz", "cz", "dx", "dy", "ey"})
    settings.push_back(fmt::format("Boundary {}/Displacement {}=0", pin[0], pin[1]));
  for (const char *quadrature : {"gauss", "nodal"}) {
    solve(settings + linear_theory +
          Settings{fmt::format("Interface joint/Quadrature={}", quadrature),
                   "Interface joint/Law=bem table"});
    const auto pressures = table("joint.points.csv")["pressure"];
    EXPECT_GE(pressures.size(), 4U);
    EXPECT_THAT(pressures, testing::Each(testing::DoubleNear(0.002697550224, 0.0027e-8)));
  }
}

INSTANTIATE_TEST_SUITE_P(Cells, Patch,
                         testing::Combine(testing::Values(2, 3), testing::Bool(),
                                          testing::Values(1, 2), testing::Values(3, 4)));

using Meshes = Case;

TEST_F(Meshes, AsGmshWritesThem) {
  struct Variant {
    Blocks blocks;
    std::string options;
    Settings settings;
  };
  const std::string flipped = "ReverseMesh Surface{body[0]};";
  const Settings load = supports() + pushed;
  for (const auto &[blocks, options, settings] : std::vector<Variant>{
           {Blocks{}, "-format msh22", {}},
           {{.order = 2}, "-format msh22 -bin", {"Mesh/Refinements=1"}},
           {{.simplex = true}, "-format msh41 -bin", {"Mesh/Refinements=2"}},
           {{.more = flipped + "Physical Surface(\"all\") = body[];"}, "-format msh22", {}},
           {{.order = 2, .more = "Mesh.SecondOrderIncomplete = 1;"}, "-save_all", {}},
           {{.cells = {2, 5}}, "", {"Interface joint/Faces=4, 3"}},
           {{.more = "Physical Curve(\"both\") = face[];"}, "", {"Interface joint/Faces=both"}},
           {{.fused = true}, "", {"Interface joint/Faces=lower_face"}},
           {{.simplex = true, .order = 2, .fused = true}, "-format msh22", {}}}) {
    SCOPED_TRACE(blocks.more + options);
    mesh(blocks, options);
    EXPECT_CLOSE(solve(load + settings)["top.force_y"][0], -27.19648044, 1e-8);
  }
  for (const Blocks &blocks : {Blocks{.dimension = 3, .simplex = true, .order = 2, .fused = true},
                               Blocks{.dimension = 3,
                               .order = 2,
                               .cells = {1, 2},
                               .more = "Mesh.SecondOrderIncomplete = 1;"}}) {
    mesh(blocks, "-bin");
    EXPECT_CLOSE(solve(supports(3) + Settings{"Boundary top/Displacement z=-50",
                                              "Mesh/Refinements=1"})["joint.closure"][0],
                 0.4759040477, 1e-8);
  }
}

TEST_F(Meshes, ThreeBodiesWithTwoInterfaces) {
  mesh(Blocks{
      .fused = true,
      .more =
          R"(Geometry.AutoCoherence = 1; e[] = Extrude {0, L, 0} { Curve{far[1]}; Layers{1}; Recombine; };
Physical Surface("lid") = e[1]; Physical Curve("roof") = e[0]; Physical Curve("lid_side") = Abs(e[3]);)"});
  const Settings lid = {"Body lid/Young modulus=1",
                        "Body lid/Poisson ratio=0.3",
                        "Boundary lid_side/Displacement x=0",
                        "Boundary roof/Pressure=0.002697550224",
                        "Interface second/Faces=top",
                        "Interface second/Law=power",
                        "Interface second/Power law/Coefficient=0.001"};
  auto steps = solve(supports() + lid);
  EXPECT_CLOSE(steps["roof.displacement_y"][0], -0.5 - 0.002697550224 * (1000 + 3 * 9100), 1e-8);
}

} // namespace
} // namespace asperity::test
