// What a case gives when it sets no option.
#include "base/text.h"
#include "cases/case.h"
#include "helpers/block_deck.h"

#include <asperity/bem/synthetic.h>

namespace asperity::test {
namespace {

const std::filesystem::path inputs = source_folder / "tests/cases/defaults";

class Defaults : public Case {
protected:
  /// Steel blocks of 10 mm under 10 MPa, without a surface.
  Settings steel_blocks() {
    mesh(Blocks{.size = 10});
    return supports() + Settings{"Length unit=mm",
                                 "Body lower/Young modulus=210e3",
                                 "Body upper/Young modulus=210e3",
                                 "Boundary top/Pressure=10",
                                 "Interface joint/Surface/File=",
                                 "Interface joint/Surface/Against=",
                                 "Interface joint/Surface/Level=",
                                 "Interface joint/Micro problem/Kernel="};
  }

  static Settings surface(const Settings &values) {
    Settings settings;
    for (const std::string &value : values)
      settings.push_back("Interface joint/Surface/" + value);
    return settings;
  }

  double stiffness(const Settings &settings) { return solve(settings)["joint.stiffness"].back(); }
};

TEST_F(Defaults, ARawScanIsPreparedAndTheLogAndTheReportSayHow) {
  const bem::Surface rough = generate(bem::SpectralSettings{{64, 64, 2, 2}, 0.7, 0.5, 16});
  const auto raw = [&](int i, int j) {
    if (i == 20 && j == 30)
      return 40.0;
    return i == 5 && j == 6 ? NAN : rough(i, j) + 0.1 * i;
  };
  bem::write_scan(folder / "raw.xyz", from_formula(rough.grid(), raw), "um");
  bem::write_scan(folder / "clean.xyz", from_formula(rough.grid(), rough), "um");
  const Settings blocks =
      steel_blocks() + Settings{"Boundary top/Pressure=500"} + surface({"Against=smooth"});
  const double clean = stiffness(blocks + surface({"File=clean.xyz"}));
  EXPECT_CLOSE(stiffness(blocks + surface({"File=raw.xyz"})), clean, 0.01);
  const std::vector<std::string> steps = {"replaced 1 outliers", "filled 1 missing",
                                          "levelled by a plane", "mirrored edges"};
  EXPECT_THAT(errors, mentions(steps));
  EXPECT_THAT(
      read_file(folder / "out/report.html"),
      mentions(steps + Settings{"Heights as measured", "Heights as prepared", "no error bar"}));
}

TEST_F(Defaults, ARealScanInThePapersBlocksNeedsNoOption) {
  const std::filesystem::path scan = public_scans() / "instruments/plu-1.plu";
  if (public_scans().empty() || !exists(scan))
    GTEST_SKIP() << "the instruments' files are absent";
  use_example("two_blocks.prm");
  const Settings plain = surface({"File=" + scan.string()}) + Settings{"Loading/Steps=1"};
  EXPECT_CLOSE(stiffness(plain),
               stiffness(plain + surface({"Level=plane", "Fill=true", "Outliers=8"}) +
                         Settings{"Interface joint/Micro problem/Edges=mirrored"}),
               0.1);
}

TEST_F(Defaults, AMapOfFlatnessKeepsItsDishAndItsTilt) {
  const auto gap = [](double x) { return 1e-3 * (x / 10 + std::pow(x / 5 - 1, 2)); };
  const auto map = [&](int i, int) { return gap(0.25 * (i + 0.5)); };
  bem::write_scan(folder / "dish.xyz", from_formula({40, 20, 0.25, 0.25}, map), "mm");
  solve(steel_blocks() +
        Settings{"Interface joint/Law=power", "Interface joint/Power law/Coefficient=1e3",
                 "Interface joint/Power law/Exponent=1",
                 "Interface joint/Initial gap file=dish.xyz",
                 "Interface joint/Initial gap origin=0, 0, -2", "Mesh/Refinements=1",
                 "Boundary top/Pressure=", "Boundary top/Displacement y=0"});
  const Columns points = table("joint.points.csv");
  ASSERT_EQ(points["x"].size(), 8U);
  for (std::size_t k = 0; k < points["x"].size(); ++k)
    EXPECT_NEAR(-points["closure"][k], gap(points["x"][k]), 1e-6);
}

TEST_F(Defaults, TheFacesVariancesAddInAnyUnit) {
  const Settings blocks =
      steel_blocks() + surface({"Points=32", "Samples=1"}) +
      Settings{"Boundary top/Displacement y=-Sq_joint", "Boundary top/Pressure="};
  const auto sq_of = [&](const std::string &sq) {
    return -solve(blocks + surface({"Sq=" + sq}))["top.displacement_y"][0];
  };
  EXPECT_CLOSE(sq_of("3 um, 4 um"), 5e-3, 1e-12);
  EXPECT_CLOSE(sq_of("0.003 mm, 4000nm"), 5e-3, 1e-12);
  EXPECT_CLOSE(sq_of("5 \u00B5m, 0"), 5e-3, 1e-12);
  EXPECT_CLOSE(sq_of("1 um"), std::sqrt(2) * 1e-3, 1e-12);
  expect_failure(blocks + surface({"Sq=0,8 um"}), {"Sq", "decimal"});
  expect_failure(blocks + surface({"Sq=1 um, 2"}), {"Sq", "each value its unit"});
  expect_failure(blocks + surface({"Sq=1 furlong"}), {"Sq", "um"});
}

TEST_F(Defaults, EveryLengthOfASurfaceMayCarryAUnit) {
  const Settings blocks = steel_blocks() + surface({"Points=32", "Samples=1"});
  EXPECT_EQ(stiffness(blocks + surface({"Ra=1 um", "Size=400 um", "Longest wavelength=0.1 mm",
                                        "Shortest wavelength=5e4 nm"})),
            stiffness(blocks + surface({"Ra=1 um", "Size=0.4", "Longest wavelength=0.1",
                                        "Shortest wavelength=0.05"})));
  EXPECT_EQ(stiffness(blocks + surface({"Summit radius=100 um", "Summit density=4e8 /m^2",
                                        "Summit deviation=1 um"})),
            stiffness(blocks + surface({"Summit radius=0.1", "Summit density=400",
                                        "Summit deviation=0.001"})));
}

// An elastic law's stiffness at p is that of the heights times s at s p.
TEST_F(Defaults, ALikeFaceMakesAScanRougherByTheRootOf2) {
  const Settings blocks = steel_blocks() + surface({"File=b.xyz", "File unit=um"});
  EXPECT_CLOSE(
      stiffness(blocks + surface({"Against=same"}) + Settings{"Boundary top/Pressure=500*sqrt(2)"}),
      stiffness(blocks + surface({"Against=smooth"}) + Settings{"Boundary top/Pressure=500"}),
      1e-7);
  solve(blocks + surface({"Against=same"}));
  EXPECT_THAT(read_file(folder / "out/parameters.prm"), mentions({"Against = same\n"}));
}

TEST_F(Defaults, ARoughnessThatCannotBelongToTheModelIsRefused) {
  const Settings blocks =
      steel_blocks() + surface({"Points=32", "Samples=1"}) + Settings{"--validate"};
  expect_failure(blocks + surface({"Ra=0.8 mm"}), {"Ra", "0.8 mm", "10 mm across", "Length unit"});
  expect_failure(blocks + surface({"Ra=0.8 um"}) + Settings{"Length unit=um"}, {"10 um across"});
  expect_failure(steel_blocks() + surface({"File=b.xyz", "File unit=mm", "Against=same"}),
                 {"b.xyz", "cannot belong"});
  EXPECT_EQ(
      attempt(blocks + surface({"Ra=0.8 mm"}) + Settings{"Interface joint/Check roughness=false"})
          .status,
      0);
  EXPECT_EQ(attempt(blocks + surface({"Ra=25 um"})).status, 0);
  EXPECT_THAT(attempt(blocks + surface({"Ra=0.4 um"}) + Settings{"Length unit=m"}).errors,
              mentions({"very smooth", "Length unit"}));
}

TEST_F(Defaults, AScanWithoutAUnitMustFitTheModels) {
  const auto scan_with_cells_of = [&](double cell) {
    const bem::SpectralSettings settings{{64, 64, cell, cell}, 0.7, cell / 50, 16 * cell};
    bem::write_scan(folder / "bare.xyz", generate(settings));
    return steel_blocks() + surface({"File=bare.xyz", "Against=same"}) + Settings{"--validate"};
  };
  expect_failure(scan_with_cells_of(1), {"bare.xyz", "64 mm wide", "File unit"});
  expect_failure(scan_with_cells_of(1e-6), {"bare.xyz", "6.4e-05 mm wide", "File unit"});
  EXPECT_EQ(attempt(scan_with_cells_of(1e-3)).status, 0);
  EXPECT_EQ(attempt(scan_with_cells_of(1) + surface({"File unit=um"})).status, 0);
}

TEST_F(Defaults, SlipsOfAUnitAreNamed) {
  const Settings blocks = steel_blocks() + Settings{"--validate"};
  const Settings ground = blocks + surface({"Ra=0.8 um", "Points=32", "Samples=1"});
  expect_failure(ground + Settings{"Body lower/Young modulus=210e9", "Body lower/Hardness=2000"},
                 {"Hardness", "one unit"});
  EXPECT_THAT(attempt(ground + Settings{"Body lower/Hardness=2e9"}).errors, mentions({"one unit"}));
  expect_failure(blocks + surface({"Ra=0,8"}), {"set Ra = 0.8 um, 0.8 um", "uin"});
  expect_failure(blocks + surface({"File=a.xyz", "Against=0.4"}), {"Against", "0.4 um"});
}

TEST_F(Defaults, TooManyPointsAreBlamedOnPoints) {
  expect_failure(steel_blocks() + surface({"Ra=1 um", "Points=16000", "Samples=900"}),
                 {"Points is \"16000\"", "Samples"});
}

TEST_F(Defaults, AFlangeWithABareRaIsRefusedAndWithItsUnitOpensAtTheBore) {
  file = inputs / "flange.prm";
  expect_failure({"--validate"},
                 {"flange.prm:38: Ra has no unit", "set Ra = 0.8 um, 0.8 um", "\"0.8 mm, 0\""});
  const Settings answers = surface({"Points=128", "Samples=1"}) +
                           Settings{"Body upper/Hardness=none", "Body lower/Hardness=none",
                                    "Interface joint/Friction coefficient=0"};
  expect_failure(answers + surface({"Ra=0.8 mm, 0"}), {"cannot belong"});
  const Columns steps = solve(answers + surface({"Ra=0.8 um, 0"}));
  EXPECT_NEAR((steps["m20.force"].back() - 55000) / 7363.1, -0.02, 0.005);
  EXPECT_NEAR(steps["joint.open"].back(), 0.3, 0.03);
}

TEST_F(Defaults, FirstOrderTetrahedraAreRaised) {
  mesh(read_file(inputs / "lap.geo"), 3);
  write_file(file, read_file(inputs / "lap.prm"));
  solve({});
  EXPECT_THAT(errors, mentions({"raised to 2", "tetrahedra"}));
  EXPECT_CLOSE(table("modes.csv")["frequency"][0], 391, 0.01);
  solve({"Mesh/Order=1"});
  EXPECT_THAT(errors, mentions({"warning", "lock"}));
  EXPECT_GT(table("modes.csv")["frequency"][0], 700);
}

// A bolt and a sleeve as bars side by side, under a rigid plate: the bolt takes its share of the
// stiffness.
TEST_F(Defaults, WithoutStagesABoltIsTightenedBeforeAConstantLoadActs) {
  mesh(R"(SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 1, 5}; Rectangle(2) = {0, 5, 0, 1, 5}; Rectangle(3) = {2, 0, 0, 3, 10};
BooleanFragments{ Surface{1, 2}; Delete; }{}
Transfinite Curve{:} = 2; Transfinite Surface{:}; Recombine Surface{:};
Physical Surface("bars") = {1:3};
Physical Curve("cut") = Curve In BoundingBox{-1, 4.9, -1, 1.1, 5.1, 1};
Physical Curve("feet") = Curve In BoundingBox{-1, -1, -1, 6, 0.1, 1};
Physical Curve("plate") = Curve In BoundingBox{-1, 9.9, -1, 6, 11, 1};)");
  write_file(file, "subsection Mesh\nset File = mesh.msh\nend\n");
  const Settings clamp = {"Body bars/Young modulus=1000",
                          "Body bars/Poisson ratio=0",
                          "Boundary feet/Displacement x=0",
                          "Boundary feet/Displacement y=0",
                          "Boundary plate/Rigid=true",
                          "Boundary plate/Rotation z=0",
                          "Boundary plate/Displacement x=0",
                          "Bolt m/Section=cut",
                          "Bolt m/Preload=10",
                          "Loading/Steps=2"};
  const auto forces = [&](const Settings &more) {
    return solve(clamp + linear_theory + more)["m.force"];
  };
  const auto are_near = [](const std::vector<double> &values) {
    return testing::Pointwise(testing::DoubleNear(1e-3), values);
  };
  EXPECT_THAT(forces({"Boundary plate/Force y=4"}), are_near({11, 11}));
  EXPECT_THAT(forces({"Boundary plate/Force y=4*t"}), are_near({10.5, 11}));
  EXPECT_THAT(forces({"Boundary plate/Force y=4", "Bolt m/Lock time=0.5"}), are_near({10, 10}));
  EXPECT_THAT(forces({"Boundary plate/Displacement y=0.01"}), are_near({11, 11}));
}

TEST_F(Defaults, ADeckOfAnotherKindIsNotSolvedAsPlaneStrainUnasked) {
  BlockDeck deck(2);
  deck.add({"bar", {1, 1, 1}, [](const Vector3 &at) { return at; }});
  write_file(folder / "bar.inp",
             replace_all(replace_all(deck.text, "CPE4", "CAX4"), "CPS4", "CAX4"));
  write_file(file, "subsection Mesh\nset File = bar.inp\nend\n");
  const Settings bar = {"Body bar/Young modulus=1", "Body bar/Poisson ratio=0",
                        "Boundary bar_y0/Displacement x=0", "Boundary bar_y0/Displacement y=0"};
  expect_failure(bar, {"CAX4", "set Model = axisymmetric"});
  solve(bar + Settings{"Model=plane strain"});
  EXPECT_THAT(errors, mentions({"warning", "CAX4"}));
}

TEST_F(Defaults, ACheckpointKnowsARaByItsValueAndTheOtherFace) {
  const Settings blocks = steel_blocks() + surface({"Points=32", "Samples=1"});
  solve(blocks + surface({"Ra=3 um, 4 um"}));
  solve(blocks + surface({"Ra=0.004 mm, 0.003 mm"}) + Settings{"--resume"});
  expect_failure(blocks + surface({"Ra=3 um"}) + Settings{"--resume"}, {"Ra", "cannot be resumed"});
}

} // namespace
} // namespace asperity::test
