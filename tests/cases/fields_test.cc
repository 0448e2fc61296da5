// The stress in the files for ParaView, against closed forms.
#include "cases/case.h"
#include "cases/vtu.h"

namespace asperity::test {
namespace {

class Fields : public Case {
protected:
  using Stress = std::vector<double>; // xx, yy, zz, xy, yz, xz

  Vtu fields() const { return Vtu(folder / "out/fields/solution-0001.vtu"); }

  void expect_stress(const std::function<Stress(const Vector3 &, int body)> &exact,
                     double error) const {
    const Vtu file = fields();
    ASSERT_FALSE(file.points.empty());
    for (std::size_t k = 0; k < file.points.size(); ++k)
      ASSERT_THAT(file.fields.at("stress")[k],
                  testing::Pointwise(testing::DoubleNear(error),
                                     exact(file.points[k], file.body_of_point[k])));
  }

  /// The two blocks as one, with no joint.
  Settings fused(int dimension) {
    write_file(file, "");
    return {"Mesh/File=mesh.msh",
            "Loading/Steps=1",
            linear_theory[0],
            "Body lower/Young modulus=260",
            "Body lower/Poisson ratio=0.3",
            "Body upper/Young modulus=260",
            "Body upper/Poisson ratio=0.3",
            fmt::format("Dimension={}", dimension)};
  }
};

TEST_F(Fields, EachComponentHasItsPlace) {
  // mu = 100 and lambda = 150.
  const Stress exact = {1.1, 1.3, 1.5, 0.4, 0.5, 0.6};
  for (const bool simplex : {false, true})
    for (const int order : {1, 2}) {
      mesh(Blocks{.dimension = 3,
                  .simplex = simplex,
                  .order = order,
                  .skew = 1.3,
                  .size = 1,
                  .fused = true});
      Settings settings = fused(3);
      for (const std::string body : {"Boundary lower/", "Boundary upper/"})
        settings = settings + Settings{body + "Displacement x=(x+4*y)/1000",
                                       body + "Displacement y=(2*y+5*z)/1000",
                                       body + "Displacement z=(3*z+6*x)/1000"};
      solve(settings);
      expect_stress([&](const Vector3 &, int) -> const Stress & { return exact; }, 1e-6);
      const Vtu file = fields();
      EXPECT_NEAR(file.fields.at("von_mises")[0][0], std::sqrt(0.12 + 3 * 0.77), 1e-6);
      double volume = 0;
      for (const Vtu::Cell &cell : file.cells) {
        EXPECT_LT(file.mid_node_error(cell), 1e-9);
        volume += file.measure(cell);
      }
      EXPECT_NEAR(volume, 2, 1e-9);
    }
}

TEST_F(Fields, BodiesKeepTheirOwnStressWhereTheyShareNodes) {
  mesh(Blocks{.size = 1, .fused = true});
  Settings settings =
      fused(2) + supports() +
      Settings{"Boundary x1/Displacement x=0", "Boundary bottom/Temperature=70",
               "Body lower/Thermal expansion=1e-3", "Body upper/Thermal expansion=3e-3"};
  for (const std::string body : {"Body lower/", "Body upper/"})
    settings =
        settings + Settings{body + "Thermal conductivity=1", body + "Reference temperature=20"};
  const auto held = [](int body) { return -260 * (body == 0 ? 1e-3 : 3e-3) * 50; };
  solve(settings + Settings{"Model=plane stress"});
  expect_stress([&](const Vector3 &, int body) { return Stress{held(body), 0, 0, 0, 0, 0}; }, 2e-5);
  solve(settings);
  expect_stress([&](const Vector3 &,
                    int body) { return Stress{held(body) / 0.7, 0, held(body) / 0.7, 0, 0, 0}; },
                2e-5);
  EXPECT_EQ(fields().points.size(), 2 * 9U);
}

TEST_F(Fields, HoopStressMeetsLameAndIsFiniteOnTheAxis) {
  mesh(Blocks{.order = 2, .cells = {24, 24}, .size = 1, .fused = true});
  const Settings cylinder =
      fused(2) + Settings{"Model=axisymmetric", "Boundary bottom/Displacement y=0"};
  solve(cylinder + Settings{"Boundary x0/Displacement x=0", "Boundary x1/Pressure=5"});
  expect_stress([](const Vector3 &, int) { return Stress{-5, 0, -5, 0, 0, 0}; }, 1e-5);

  mesh(Blocks{.order = 2,
              .cells = {24, 24},
              .size = 1,
              .fused = true,
              .more = "Translate {1, 0, 0} { Surface{body[]}; }"});
  solve(cylinder + Settings{"Boundary x0/Pressure=3"});
  // A tube from 1 to 2. Second-order cells miss the stress at their ends by h^2 / 12 times its
  // curvature.
  expect_stress(
      [](const Vector3 &x, int) {
        return Stress{1 - 4 / (x[0] * x[0]), 0, 1 + 4 / (x[0] * x[0]), 0, 0, 0};
      },
      0.01);
}

TEST_F(Fields, ACornerOfHalfATurnHasItsCellsStress) {
  write_file(
      folder / "mesh.msh",
      "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n2\n2 1 \"lower\"\n2 2 \"upper\"\n"
      "$EndPhysicalNames\n$Nodes\n5\n1 0 0 0\n2 1 0 0\n3 2 0 0\n4 1 1 0\n5 0 1 0\n$EndNodes\n"
      "$Elements\n2\n1 3 2 1 1 1 2 3 4\n2 2 2 2 2 1 4 5\n$EndElements\n");
  Settings settings = fused(2);
  for (const std::string body : {"Boundary lower/", "Boundary upper/"})
    settings = settings + Settings{body + "Displacement x=y/100", body + "Displacement y=0"};
  solve(settings);
  expect_stress([](const Vector3 &, int) { return Stress{0, 0, 0, 1, 0, 0}; }, 1e-6);
}

using RanksFields = Fields;

TEST_F(RanksFields, MeansDoNotDependOnThePartition) {
  mesh(Blocks{.simplex = true, .cells = {5, 5}, .skew = 1.2, .size = 1, .fused = true});
  const Settings bent =
      fused(2) + Settings{"Boundary bottom/Displacement x=0", "Boundary bottom/Displacement y=0",
                          "Boundary top/Traction x=1"};
  solve(bent);
  const Vtu alone = fields();
  solve(bent, 3);
  EXPECT_EQ(fields().cells.size(), alone.cells.size());
  expect_stress(
      [&](const Vector3 &x, int body) {
        for (std::size_t k = 0; k < alone.points.size(); ++k)
          if (alone.points[k] == x && alone.body_of_point[k] == body)
            return alone.fields.at("stress")[k];
        return Stress();
      },
      1e-5);
}

} // namespace
} // namespace asperity::test
