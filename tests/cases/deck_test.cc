// Whole runs on Abaqus and CalculiX meshes.
#include "base/text.h"
#include "cases/case.h"
#include "helpers/block_deck.h"

namespace asperity::test {
namespace {

class Deck : public Case {
protected:
  /// Has Gmsh write the last geometry as mesh.inp too.
  void write_deck(int dimension, const std::string &options = "") {
    const std::string command =
        fmt::format("gmsh -{} mesh.geo -o mesh.inp -v 2 -setnumber Mesh.SaveGroupsOfNodes 1 {}",
                    dimension, options);
    ASSERT_EQ(run(words(command), folder / ".").status, 0);
  }

  const Settings linear_joint = {"Interface joint/Law=power",
                                 "Interface joint/Power law/Coefficient=1e-2"};
};

TEST_F(Deck, GivesTheNumbersOfGmshsOwnFormat) {
  const std::vector<Blocks> meshes = {
      {.cells = {2, 3}, .skew = 1.3},
      {.simplex = true, .order = 2, .cells = {2, 3}},
      {.order = 2, .cells = {3, 2}},
      {.dimension = 3, .cells = {2, 3}},
      {.dimension = 3, .order = 2},
      {.dimension = 3, .order = 2, .more = "Mesh.SecondOrderIncomplete = 1;"},
      {.dimension = 3, .simplex = true, .order = 2}};
  for (const Blocks &blocks : meshes) {
    mesh(blocks);
    write_deck(blocks.dimension);
    const Settings load =
        supports(blocks.dimension) + linear_joint +
        Settings{"Boundary top/Pressure=1e-3 * (1 + x / 1e4)", "Boundary x1/Force x=-2"};
    const Columns expected = solve(load);
    expect_same(solve(load + Settings{"Mesh/File=mesh.inp"}), expected, 1e-9);
    EXPECT_THAT(errors, testing::Not(mentions({"keywords"})));
  }
}

TEST_F(Deck, PrismsOfEveryOrderPassThePatchTest) {
  const std::string geometry = R"(
Point(1) = {0, 0, 0, 1}; l[] = Extrude {2, 0, 0} { Point{1}; }; s[] = Extrude {0, 2, 0} { Curve{l[1]}; };
v[] = Extrude {0, 0, 3} { Surface{s[1]}; Layers{2}; Recombine; };
Physical Volume("Bar") = v[1]; Physical Surface("bottom") = s[1]; Physical Surface("top") = v[0];
Physical Surface("y0") = v[2]; Physical Surface("x0") = v[5];
)";
  write_file(file, "");
  for (const char *options :
       {"-order 1", "-order 2", "-order 2 -setnumber Mesh.SecondOrderIncomplete 1"}) {
    mesh(geometry, 3);
    write_deck(3, options);
    auto steps = solve(supports(3) + linear_theory +
                       Settings{"Mesh/File=mesh.inp", "Body BAR/Young modulus=10",
                                "Body BAR/Poisson ratio=0.3", "Boundary Top/Pressure=0.5",
                                "Loading/Steps=1"});
    EXPECT_CLOSE(steps["Top.displacement_z"][0], -0.15, 1e-10) << options;
  }
}

TEST_F(Deck, CellsThatMeanAnotherModelAreNotPassedOverInSilence) {
  mesh(Blocks{});
  write_deck(2);
  write_file(folder / "ring.inp", replace_all(read_file(folder / "mesh.inp"), "CPS4", "CAX4"));
  solve(supports() + linear_joint +
        Settings{"Mesh/File=ring.inp", "Model=plane strain", "Boundary top/Pressure=1e-3"});
  EXPECT_THAT(errors, mentions({"CAX4", "Model = axisymmetric"}));
}

TEST_F(Deck, BondedBlocksBendAsInCalculiX) {
  const char *program = std::getenv("ASPERITY_CALCULIX");
  if (program == nullptr)
    GTEST_SKIP() << "CalculiX is absent; name it in ASPERITY_CALCULIX";

  // A cantilever of two bars whose meshes do not match. Face S1 of a cell is at its low z.
  BlockDeck deck(3);
  deck.add({"lower", {4, 4, 12}, [](const Vector3 &at) {
              return Vector3{4 * at[0], 4 * at[1], 12 * at[2]};
            }});
  deck.add({"upper", {8, 8, 8}, [](const Vector3 &at) {
              return Vector3{4 * at[0], 4 * at[1], 12 + 12 * at[2]};
            }});
  write_file(folder / "bars.inp",
             replace_all(deck.text, "C3D8", "C3D8I") + R"(*ELSET, ELSET=last, GENERATE
177, 192
*SURFACE, NAME=lower_face
last, S2
*SURFACE, NAME=upper_face, TYPE=NODE
upper_z0
*TIE, NAME=joint
upper_face, lower_face
*MATERIAL, NAME=m
*ELASTIC
1, 0.3
*DENSITY
1
*SOLID SECTION, ELSET=lower, MATERIAL=m
*SOLID SECTION, ELSET=upper, MATERIAL=m
*BOUNDARY
lower_z0, 1, 3
*STEP
*STATIC
*DLOAD
lower, GRAV, 1e-6, 0.6, 0.8, 0
upper, GRAV, 1e-6, 0.6, 0.8, 0
*NODE PRINT, NSET=upper_b
U
*END STEP
)");
  const Outcome outcome = run({program, "bars"}, folder / ".");
  ASSERT_EQ(outcome.status, 0) << outcome.output;
  const std::vector<std::string> printed = words(read_file(folder / "bars.dat"), " \n");

  auto steps = solve({"Dimension=3", "Mesh/File=bars.inp", "Interface joint/Law=bonded",
                      "Body lower/Density=1", "Body upper/Density=1", "Gravity=0.6e-6, 0.8e-6, 0",
                      "Boundary lower_z0/Displacement x=0", "Boundary lower_z0/Displacement y=0",
                      "Boundary lower_z0/Displacement z=0", "Boundary upper_b/Force x=0"});
  EXPECT_THAT(errors, mentions({"*TIE, *MATERIAL"}));
  for (std::size_t c = 0; c < 3; ++c) {
    const double theirs = parse_number(printed.at(printed.size() - 3 + c)).value_or(0);
    const double ours = steps[fmt::format("upper_b.displacement_{}", "xyz"[c])][0];
    EXPECT_CLOSE(ours, theirs, 0.01);
    RecordProperty(fmt::format("difference_{}", c), fmt::format("{}", ours / theirs - 1));
  }
}

} // namespace
} // namespace asperity::test
