// The sides of a joint, and the signs that follow from them.
#include "cases/case.h"

#include <set>

namespace asperity::test {
namespace {

class Seams : public Case {
protected:
  /// A case with these bodies, in this order, and a stiff joint with friction on the group "seam".
  Settings with_bodies(const Settings &bodies) {
    write_file(file, "");
    Settings settings = {"Mesh/File=mesh.msh",
                         "Loading/Steps=1",
                         "Interface joint/Faces=seam",
                         "Interface joint/Law=power",
                         "Interface joint/Friction coefficient=0.4",
                         "Interface joint/Power law/Coefficient=1e5"};
    for (const std::string &body : bodies)
      settings = settings + Settings{"Body " + body + "/Young modulus=210e3",
                                     "Body " + body + "/Poisson ratio=0.3"};
    return settings;
  }

  const Settings sheared = {"Boundary bottom/Displacement x=0", "Boundary bottom/Displacement y=0",
                            "Boundary top/Pressure=2", "Boundary top/Traction x=0.265"};

  /// A base under two blocks, which touch each other if `gap` is 0. `numbers` are those of the
  /// groups.
  static std::string three_bodies(double gap, const std::array<int, 3> &numbers) {
    return fmt::format(R"(SetFactory("OpenCASCADE");
Rectangle(1) = {{0, 0, 0, 20, 5}}; Rectangle(2) = {{0, 5, 0, 10 - {0}, 3}}; Rectangle(3) = {{10, 5, 0, 10, 3}};
BooleanFragments{{ Surface{{1:3}}; Delete; }}{{}}
Physical Surface("base", {1}) = 1; Physical Surface("left", {2}) = 2; Physical Surface("right", {3}) = 3;
Physical Curve("bottom") = Curve In BoundingBox{{-1, -0.1, -1, 21, 0.1, 1}};
Physical Curve("seam") = Curve In BoundingBox{{-1, 4.9, -1, 10.1 - {0}, 5.1, 1}};
Physical Curve("seam") += Curve In BoundingBox{{9.9, 4.9, -1, 21, 5.1, 1}};
Physical Curve("top") = Curve In BoundingBox{{-1, 7.9, -1, 21, 8.1, 1}};
Mesh.MeshSizeMax = 1;
)",
                       gap, numbers[0], numbers[1], numbers[2]);
  }
};

// The shear is what the first side puts on the second, and by equilibrium it balances the top's.
TEST_F(Seams, KeepTheirSidesWhateverTheOrderOfTheBodies) {
  for (const double gap : {0, 2}) {
    mesh(three_bodies(gap, {1, 2, 3}));
    for (const Settings &order : {Settings{"base", "left", "right"},
                                  {"left", "base", "right"},
                                  {"left", "right", "base"}}) {
      auto steps = solve(with_bodies(order) + sheared);
      EXPECT_CLOSE(steps["joint.shear_x"][0], -0.265, 1e-8);
      EXPECT_LT(steps["joint.slip_x"][0], 0);
    }
    // The first side is that of the lowest group number, which is now a block's.
    mesh(three_bodies(gap, {2, 1, 3}));
    for (const char *quadrature :
         {"Interface joint/Quadrature=gauss", "Interface joint/Quadrature=nodal"})
      EXPECT_CLOSE(solve(with_bodies({"base", "left", "right"}) + sheared +
                         Settings{quadrature})["joint.shear_x"][0],
                   0.265, 1e-8);
  }
}

TEST_F(Seams, TheFirstFaceNamedIsTheFirstSide) {
  mesh(Blocks{.size = 10});
  const Settings blocks = with_bodies({"lower", "upper"}) + sheared;
  auto steps =
      solve(blocks + Settings{"Interface joint/Faces=lower_face, upper_face",
                              "Boundary lower_face/Force x=0", "Boundary upper_face/Force x=0"});
  EXPECT_CLOSE(steps["joint.shear_x"][0], -0.265, 1e-8);
  EXPECT_CLOSE(steps["joint.slip_x"][0],
               steps["lower_face.displacement_x"][0] - steps["upper_face.displacement_x"][0], 1e-8);
  EXPECT_CLOSE(
      solve(blocks + Settings{"Interface joint/Faces=upper_face, lower_face"})["joint.shear_x"][0],
      0.265, 1e-8);
}

TEST_F(Seams, ARingInsideOneBodyKeepsItsSides) {
  mesh(R"(SetFactory("OpenCASCADE"); Disk(1) = {0, 0, 0, 2}; Disk(2) = {0, 0, 0, 4};
BooleanFragments{ Surface{1, 2}; Delete; }{}
Physical Surface("part") = Surface{:}; Physical Curve("seam") = Curve In BoundingBox{-3, -3, -1, 3, 3, 1};
Physical Curve("rim") = Curve{:}; Physical Curve("rim") -= Curve In BoundingBox{-3, -3, -1, 3, 3, 1};
Physical Surface("core") = Surface In BoundingBox{-3, -3, -1, 3, 3, 1};
Mesh.MeshSizeMax = 0.5;
)");
  solve(with_bodies({"part"}) +
        Settings{"Interface joint/Law=bonded", "Interface joint/Friction coefficient=0",
                 "Boundary rim/Displacement x=0", "Boundary rim/Displacement y=0",
                 "Boundary core/Traction x=-y", "Boundary core/Traction y=x"});
  // The core is twisted, so the shear runs round the ring in one sense.
  auto points = table("joint.points.csv");
  std::set<bool> senses;
  for (std::size_t k = 0; k < points["x"].size(); ++k)
    senses.insert(points["x"][k] * points["shear_y"][k] > points["y"][k] * points["shear_x"][k]);
  EXPECT_EQ(senses.size(), 1U);
}

TEST_F(Seams, TheSameFacesCannotBeJoinedTwice) {
  const Settings copy =
      supports() + Settings{"Boundary top/Pressure=0.001", "Interface copy/Law=bonded"};
  mesh(Blocks{.cells = {2, 3}, .more = "Physical Curve(\"both\") = face[];"});
  for (const char *faces : {"lower_face, upper_face", "upper_face, lower_face", "both"})
    expect_failure(copy + Settings{fmt::format("Interface copy/Faces={}", faces), "--validate"},
                   {"Interface copy", "Interface joint", "case.prm:14"});
  mesh(Blocks{.fused = true});
  expect_failure(supports() + Settings{"Bolt b/Section=lower_face", "Bolt b/Preload=1"},
                 {"Bolt b", "Interface joint"});
}

TEST_F(Seams, OneFaceMayMeetTwoOthersAndNamesMayHoldCommas) {
  mesh(R"(SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 20, 5}; Rectangle(2) = {0, 5, 0, 8, 3}; Rectangle(3) = {12, 5, 0, 8, 3};
Physical Surface("all") = {1:3}; Physical Curve("bottom") = 1; Physical Curve("top") = {7, 11};
Physical Curve("base, upper side") = 3; Physical Curve("flange, left") = 5; Physical Curve("right") = 9;
)");
  const Settings two =
      with_bodies({"all"}) + sheared +
      Settings{"Interface other/Law=bonded", "Interface other/Faces=\"base, upper side\", right"};
  auto steps = solve(two + Settings{R"(Interface joint/Faces="base, upper side", "flange, left")"});
  EXPECT_CLOSE(steps["joint.pressure"][0], 2, 1e-8);
  EXPECT_CLOSE(steps["other.pressure"][0], 2, 1e-8);
  expect_failure(two + Settings{"Interface joint/Faces=flange, left, right"},
                 {"\"flange, left\"", "double quotes"});
}

} // namespace
} // namespace asperity::test
