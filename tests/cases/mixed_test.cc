// Meshes with several kinds of cell, and meshes that were saved in partitions.
#include "base/text.h"
#include "cases/case.h"
#include "cases/vtu.h"

#include <set>

namespace asperity::test {
namespace {

/// Two bodies of 10 by 10, which meet at the height 4.
struct Mix {
  const char *name;
  int dimension;
  double volume;
  std::size_t kinds;
  std::string geometry;
};

std::ostream &operator<<(std::ostream &out, const Mix &mix) { return out << mix.name; }

const std::string flat_groups = R"(
Physical Surface("lower", 1) = 1; Physical Surface("upper", 2) = 2;
Physical Curve("bottom", 1) = 1; Physical Curve("top", 2) = 7; Physical Curve("x0", 5) = {4, 8};
Physical Curve("lower_face", 3) = 3; Physical Curve("upper_face", 4) = 5;
)";

const std::string solid_groups = R"(
Physical Surface("bottom") = Surface In BoundingBox{-1, -1, -0.1, 11, 11, 0.1};
Physical Surface("x0") = Surface In BoundingBox{-0.1, -1, -1, 0.1, 11, 11};
Physical Surface("y0") = Surface In BoundingBox{-1, -0.1, -1, 11, 0.1, 11};
)";

const Mix triangles_and_quadrilaterals{"triangles and quadrilaterals", 2, 100, 2, R"(
SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 10, 4}; Rectangle(2) = {0, 4, 0, 10, 6};
MeshSize{1:4} = 1.5; MeshSize{5:8} = 1.1; Recombine Surface{1, 2}; Mesh.RecombinationAlgorithm = 0;
)" + flat_groups};

const Mix hexahedra_under_tetrahedra{"hexahedra under tetrahedra", 3, 1000, 2, R"(
SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 10, 10, 4}; Box(2) = {0, 0, 4, 10, 10, 6};
Transfinite Curve{1:12} = 3; Transfinite Surface{1:6}; Recombine Surface{1:6}; Transfinite Volume{1};
MeshSize{9:16} = 7;
Physical Volume("lower") = 1; Physical Volume("upper") = 2; Physical Surface("top") = 12;
Physical Surface("lower_face") = 6; Physical Surface("upper_face") = 11;
)" + solid_groups};

const Mix hexahedra_among_prisms{"hexahedra among prisms", 3, 1000, 2, R"(
SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 10, 10}; Rectangle(2) = {0, 0, 10, 10, 10};
MeshSize{1:4} = 4.5; MeshSize{5:8} = 3.5; Recombine Surface{1, 2}; Mesh.RecombinationAlgorithm = 0;
a[] = Extrude {0, 0, 4} { Surface{1}; Layers{1}; Recombine; };
b[] = Extrude {0, 0, -6} { Surface{2}; Layers{2}; Recombine; };
Physical Volume("lower") = a[1]; Physical Volume("upper") = b[1]; Physical Surface("top") = 2;
Physical Surface("lower_face") = a[0]; Physical Surface("upper_face") = b[0];
)" + solid_groups};

// All fused: hexahedra beside prisms, with a step of tetrahedra on the prisms.
const Mix all_three_fused{"hexahedra, prisms and tetrahedra", 3, 850, 3, R"(
Point(1) = {0, 0, 4}; Point(2) = {5, 0, 4}; Point(3) = {10, 0, 4};
Point(4) = {10, 10, 4}; Point(5) = {5, 10, 4}; Point(6) = {0, 10, 4};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5}; Line(5) = {5, 6};
Line(6) = {6, 1}; Line(7) = {2, 5};
Curve Loop(1) = {1, 7, 5, 6}; Plane Surface(1) = 1; Curve Loop(2) = {2, 3, 4, -7}; Plane Surface(2) = 2;
Transfinite Curve{1:7} = 3 Using Progression 1.4; Transfinite Surface{1}; Recombine Surface{1};
a[] = Extrude {0, 0, -4} { Surface{1, 2}; Layers{1}; Recombine; };
b[] = Extrude {0, 0, 3} { Surface{1, 2}; Layers{1}; Recombine; };
c[] = Extrude {0, 0, 3} { Surface{b[6]}; };
Mesh.MeshSizeMin = 6;
Physical Volume("lower") = {a[1], a[7]}; Physical Volume("upper") = {b[1], b[7], c[1]};
Physical Surface("top") = {b[0], c[0]};
Physical Surface("lower_face") = {1, 2}; Physical Surface("upper_face") = {1, 2};
)" + solid_groups};

class MixedCells : public Case {
protected:
  static constexpr double young = 210e3, nu = 0.3, pressure = 105, joint_stiffness = 1e5;
  static constexpr double flux = 0.2, conductivity = 0.05;

  /// Uniaxial stress, and heat along the same axis.
  static Settings load(int dimension) {
    Settings settings =
        supports(dimension) +
        Settings{dimension == 2 ? "Model=plane stress" : "Model=",
                 fmt::format("Boundary top/Pressure={}", pressure),
                 fmt::format("Boundary top/Heat flux={}", flux),
                 "Boundary bottom/Temperature=0",
                 "Interface joint/Law=power",
                 fmt::format("Interface joint/Power law/Coefficient={}", joint_stiffness)};
    for (const std::string body : {"Body lower/", "Body upper/"})
      settings = settings + Settings{fmt::format("{}Young modulus={}", body, young),
                                     fmt::format("{}Thermal conductivity={}", body, conductivity)};
    return settings;
  }

  void expect_patch_test(const Mix &mix, const Settings &settings, int ranks) {
    const std::size_t up = mix.dimension - 1;
    auto steps = solve(load(mix.dimension) + settings, ranks);
    EXPECT_THAT(table("joint.points.csv")["pressure"],
                testing::Each(testing::DoubleNear(pressure, 1e-7 * pressure)));
    EXPECT_CLOSE(steps["bottom.heat_flow"][0], -flux * std::pow(10, up), 1e-8);

    const Vtu file(folder / "out/fields/solution-0001.vtu");
    const double conductance = conductivity * joint_stiffness / (young / (2 * (1 - nu * nu)));
    for (std::size_t k = 0; k < file.points.size(); ++k) {
      const Vector3 &x = file.points[k];
      const double joints_below = file.body_of_point[k];
      Vector3 displacement = nu * pressure / young * x;
      displacement[up] = -pressure * (x[up] / young + joints_below / joint_stiffness);
      std::vector<double> stress(6);
      stress[up] = -pressure;
      ASSERT_THAT(file.fields.at("displacement")[k],
                  testing::Pointwise(testing::DoubleNear(2e-9), displacement));
      ASSERT_THAT(file.fields.at("stress")[k],
                  testing::Pointwise(testing::DoubleNear(1e-6 * pressure), stress));
      ASSERT_NEAR(file.fields.at("temperature")[k][0],
                  flux * (x[up] / conductivity + joints_below / conductance), 1e-5);
    }

    double volume = 0;
    std::set<int> types; // by their number of points
    for (const Vtu::Cell &cell : file.cells) {
      ASSERT_GT(file.measure(cell), 0);
      ASSERT_LT(file.mid_node_error(cell), 1e-9);
      volume += file.measure(cell);
      types.insert(int(std::set(cell.points.begin(), cell.points.end()).size()));
    }
    EXPECT_CLOSE(volume, mix.volume, 1e-9);
    EXPECT_EQ(types.size(), mix.kinds);
  }

  void expect_patch_test_at_each_order(const Mix &mix, int ranks) {
    for (const char *order : {"Mesh.ElementOrder = 1;", "Mesh.ElementOrder = 2;"}) {
      SCOPED_TRACE(order);
      mesh(mix.geometry + order + "\n", mix.dimension);
      expect_patch_test(mix, {}, ranks);
    }
  }
};

class MixedPatch : public MixedCells, public testing::WithParamInterface<Mix> {};
class MixedPatchOnThree : public MixedPatch {};

TEST_P(MixedPatch, FieldsAreUniform) { expect_patch_test_at_each_order(GetParam(), 1); }
TEST_P(MixedPatchOnThree, FieldsAreUniform) { expect_patch_test_at_each_order(GetParam(), 3); }

TEST_P(MixedPatch, FieldsAreUniformOnRefinedSerendipityCellsWithMultigrid) {
  const Mix &mix = GetParam();
  mesh(mix.geometry + "Mesh.ElementOrder = 2; Mesh.SecondOrderIncomplete = 1;\n", mix.dimension);
  expect_patch_test(
      mix,
      {"Mesh/Refinements=1", "Solver/Linear solver=iterative", "Solver/Newton tolerance=1e-11"}, 1);
}

const auto mixes = testing::Values(triangles_and_quadrilaterals, hexahedra_under_tetrahedra,
                                   hexahedra_among_prisms, all_three_fused);
INSTANTIATE_TEST_SUITE_P(Cells, MixedPatch, mixes);
INSTANTIATE_TEST_SUITE_P(RanksCells, MixedPatchOnThree, mixes);

// A uniform field cannot tell whether two kinds of cell share their mid nodes. Bending can.
TEST_F(MixedCells, SecondOrderCellsBendExactly) {
  mesh(all_three_fused.geometry + "Mesh.ElementOrder = 2;\n", 3);
  // The stress is c x along z alone; Timoshenko and Goodier's pure bending.
  write_file(file, "set Dimension = 3\n");
  Settings settings = {"Mesh/File=mesh.msh",
                       "Loading/Steps=1",
                       linear_theory[0],
                       "Boundary top/Traction z=2*x",
                       "Boundary bottom/Displacement x=-(z^2+0.3*(x^2-y^2))/1000",
                       "Boundary bottom/Displacement y=-0.6*x*y/1000",
                       "Boundary bottom/Displacement z=0"};
  for (const std::string body : {"Body lower/", "Body upper/"})
    settings = settings + Settings{body + "Young modulus=1000", body + "Poisson ratio=0.3"};
  solve(settings);
  const Vtu bent(folder / "out/fields/solution-0001.vtu");
  for (std::size_t k = 0; k < bent.points.size(); ++k) {
    const Vector3 &x = bent.points[k];
    ASSERT_NEAR(bent.fields.at("displacement")[k][2], 2 * x[0] * x[2] / 1000, 1e-7);
    ASSERT_THAT(bent.fields.at("stress")[k],
                testing::Pointwise(testing::DoubleNear(1e-5),
                                   std::vector{0.0, 0.0, 2 * x[0], 0.0, 0.0, 0.0}));
  }
}

TEST_F(MixedCells, ANodeBetweenTwoKindsHasOneMortarPoint) {
  mesh(hexahedra_among_prisms.geometry, 3);
  solve(load(3));
  auto points = table("joint.points.csv");
  std::set<std::array<double, 2>> places;
  for (std::size_t k = 0; k < points["x"].size(); ++k)
    places.insert({std::round(1e6 * points["x"][k]), std::round(1e6 * points["y"][k])});
  EXPECT_EQ(places.size(), points["x"].size());
}

TEST_F(MixedCells, PyramidsAndHalfCoveredFacesAreRefused) {
  mesh(R"(SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 1, 1}; Transfinite Curve{:} = 3;
Transfinite Surface{6}; Recombine Surface{6}; Physical Volume("lower") = 1;
)",
       3);
  expect_failure({"Dimension=3"}, {"mesh.msh", "Pyramid", "bonded"});
  write_file(
      folder / "mesh.msh",
      "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n9\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n5 0 0 "
      "1\n"
      "6 1 0 1\n7 1 1 1\n8 0 1 1\n9 0 0 2\n$EndNodes\n$Elements\n3\n1 5 2 1 1 1 2 3 4 5 6 7 8\n"
      "2 4 2 1 1 5 6 7 9\n3 4 2 1 1 5 7 8 9\n$EndElements\n");
  expect_failure({"Dimension=3"}, {"cell 2", "half a face of the cell 1"});
}

using Partitions = MixedCells;

// The curves and the surfaces are each numbered from 1, so a cut has the numbers of other groups.
TEST_F(Partitions, TheCutsBelongToNoGroup) {
  for (const char *options : {"-part 2", "-part 3 -bin", "-part 3 -part_ghosts",
                              "-part 2 -format msh22", "-part 3 -part_ghosts -format msh22"}) {
    SCOPED_TRACE(options);
    mesh(triangles_and_quadrilaterals.geometry, 2, options);
    expect_patch_test(triangles_and_quadrilaterals, {}, 1);
  }
  mesh(hexahedra_under_tetrahedra.geometry, 3, "-part 4 -order 2");
  expect_patch_test(hexahedra_under_tetrahedra, {"Mesh/Refinements=1"}, 1);
}

TEST_F(Partitions, OnePartBringsTheOthers) {
  for (const char *options : {"-part 3 -part_split", "-part 3 -part_split -bin"}) {
    mesh(triangles_and_quadrilaterals.geometry, 2, options);
    expect_patch_test(triangles_and_quadrilaterals, {"Mesh/File=mesh_2.msh"}, 1);
  }
  std::filesystem::remove(folder / "mesh_3.msh");
  expect_failure(load(2) + Settings{"Mesh/File=mesh_1.msh"}, {"mesh_3.msh"});
  mesh(triangles_and_quadrilaterals.geometry, 2, "-part 2 -part_split -format msh22");
  expect_failure(load(2) + Settings{"Mesh/File=mesh_1.msh"}, {"only the partition 1", "one file"});
}

} // namespace
} // namespace asperity::test
