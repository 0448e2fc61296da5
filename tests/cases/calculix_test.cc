#include "base/text.h"
#include "cases/calculix.h"

namespace asperity::test {
namespace {

TEST_F(CalculiX, TheExportedCardGivesAsperitysForce) {
  // Blocks as small as the scan, so that the joint takes a good part of the displacement. They do
  // not widen, since CalculiX would spread the pressure over the deformed area.
  mesh(Blocks{.dimension = 3, .cells = {1, 1}, .size = 50});
  const double force =
      solve(supports(3) + Settings{"Boundary top/Displacement z=-1.5", "Body lower/Poisson ratio=0",
                                   "Body upper/Poisson ratio=0"})["top.force_z"][0];
  ASSERT_EQ(run({bem_program, "curve", "b.xyz", "--modulus", "0.5", "--level", "none", "--kernel",
                 "arcsine", "--to-closure", "1.2", "--error", "1e-3", "--format", "calculix",
                 "--output", "law.inp"},
                folder / ".")
                .status,
            0);
  std::string deck = "*NODE\n";
  for (int k = 0; k < 16; ++k)
    deck += fmt::format("{}, {}, {}, {}\n", k + 1, (k + 1) % 4 / 2 * 50, k % 4 / 2 * 50,
                        (k / 4 + 1) / 2 * 50);
  write_file(folder / "blocks.inp", deck + R"(*ELEMENT, TYPE=C3D8, ELSET=ALL
1, 1, 2, 3, 4, 5, 6, 7, 8
2, 9, 10, 11, 12, 13, 14, 15, 16
*NSET, NSET=BOTTOM
1, 2, 3, 4
*NSET, NSET=TOP
13, 14, 15, 16
*NSET, NSET=X0
1, 4, 5, 8, 9, 12, 13, 16
*NSET, NSET=Y0
1, 2, 5, 6, 9, 10, 13, 14
*MATERIAL, NAME=M
*ELASTIC
1, 0
*SOLID SECTION, ELSET=ALL, MATERIAL=M
*SURFACE, NAME=LOWER
1, S2
*SURFACE, NAME=UPPER
2, S1
*SURFACE INTERACTION, NAME=JOINT
*INCLUDE, INPUT=law.inp
*CONTACT PAIR, INTERACTION=JOINT, TYPE=NODE TO SURFACE
UPPER, LOWER
*STEP
*CONTROLS, PARAMETERS=FIELD
1e-6, 1e-6
*STATIC
0.25, 1
*BOUNDARY
BOTTOM, 3, 3
X0, 1, 1
Y0, 2, 2
TOP, 3, 3, -1.5
*NODE PRINT, NSET=TOP, TOTALS=ONLY
RF
*END STEP
)");
  const Outcome outcome = run({program, "blocks"}, folder / ".");
  ASSERT_EQ(outcome.status, 0) << outcome.output;
  const double found =
      parse_number(words(read_file(folder / "blocks.dat"), " \n").back()).value_or(0);
  EXPECT_CLOSE(found, force, 1e-3);
  RecordProperty("relative_difference", fmt::format("{}", found / force - 1));
}

struct Cut {
  const char *name;
  double slant, jag;
};

/// A shank of 4 x 4 x 12 cells between two posts, with one cover tied onto all three.
std::string bolted_cover(const Cut &cut) {
  BlockDeck deck(3);
  const auto box = [](Vector3 corner, Vector3 size) {
    return [=](const Vector3 &at) {
      return corner + Vector3{size[0] * at[0], size[1] * at[1], size[2] * at[2]};
    };
  };
  deck.add({"shank", {4, 4, 12}, [&](const Vector3 &at) {
              const double wave = std::sin(9 * at[0] + 1) * std::cos(7 * at[1]);
              const double lift = (1 - std::abs(2 * at[2] - 1)) * 8 * cut.slant * (at[0] - 0.5) +
                                  (at[2] == 0.5 ? cut.jag * wave : 0);
              return box({-4, -4, 0}, {8, 8, 36})(at) + Vector3{0, 0, lift};
            }});
  deck.add({"cover", {12, 4, 2}, box({-12, -4, 36}, {24, 8, 6})});
  deck.add({"left", {1, 4, 12}, box({-12, -4, 0}, {2, 8, 36})});
  deck.add({"right", {1, 4, 12}, box({10, -4, 0}, {2, 8, 36})});
  return deck.text + R"(*ELSET, ELSET=all
shank, cover, left, right
*ELSET, ELSET=below, GENERATE
81, 96
*ELSET, ELSET=lowest, GENERATE
193, 240
*ELSET, ELSET=cover_top, GENERATE
241, 288
*NSET, NSET=posts
left_z0, right_z0
*NSET, NSET=tops
shank_z1, left_z1, right_z1
*SURFACE, NAME=cut
below, S2
*SURFACE, NAME=under
lowest, S1
*SURFACE, NAME=tied, TYPE=NODE
tops
*TIE, NAME=tie, POSITION TOLERANCE=0.1
tied, under
*NODE
9999, 0, 0, 0
*PRE-TENSION SECTION, SURFACE=cut, NODE=9999
0, 0, 1
*MATERIAL, NAME=steel
*ELASTIC
210e3, 0.3
*SOLID SECTION, ELSET=all, MATERIAL=steel
*BOUNDARY
shank_z0, 1, 3
posts, 1, 3
*STEP
*STATIC
*BOUNDARY
cover_x1, 1, 1, 0.05
*CLOAD
9999, 1, 5000
*NODE PRINT, NSET=shank_z0, TOTALS=ONLY
RF
*END STEP
*STEP
*STATIC
*BOUNDARY, FIXED
9999, 1, 1
*BOUNDARY
cover_x1, 1, 1, 0.1
*DLOAD
cover_top, P2, -40
*NODE PRINT, NSET=shank_z0, TOTALS=ONLY
RF
*END STEP
)";
}

TEST_F(CalculiX, ABoltThatIsBentAndPulledHasItsForces) {
  write_file(file, R"(set Dimension = 3
subsection Mesh
  set File = cover.inp
end
subsection Body all
  set Young modulus = 210e3
  set Poisson ratio = 0.3
  set Formulation = standard
end
subsection Interface tie
  set Faces = tied, under
  set Law = bonded
end
)");
  Settings settings = {"Bolt bolt/Section=cut",
                       "Stage tighten/Steps=1",
                       "Stage tighten/Bolt bolt/Preload=5000",
                       "Stage tighten/Boundary cover_x1/Displacement x=0.05",
                       "Stage pull/Steps=1",
                       "Stage pull/Boundary cover_x1/Displacement x=0.1",
                       "Stage pull/Boundary cover_z1/Pressure=-40"};
  for (const char *group : {"shank_z0", "posts"})
    for (const char axis : {'x', 'y', 'z'})
      settings.push_back(fmt::format("Boundary {}/Displacement {}=0", group, axis));

  for (const Cut &cut : {Cut{"square", 0, 0}, Cut{"slanted", 0.5, 0}, Cut{"jagged", 0, 0.8}}) {
    write_file(folder / "cover.inp", bolted_cover(cut));
    const Columns steps = solve(settings);
    const Outcome outcome = run({program, "cover"}, folder / ".");
    ASSERT_EQ(outcome.status, 0) << outcome.output;
    std::vector<Vector3> reactions;
    for (const std::string &line : words(read_file(folder / "cover.dat"), "\n"))
      if (const auto fields = words(line); fields.size() == 3 && parse_number(fields[0]))
        reactions.push_back({std::stod(fields[0]), std::stod(fields[1]), std::stod(fields[2])});
    ASSERT_EQ(reactions.size(), 2U);
    double worst = 0;
    for (std::size_t step = 0; step < reactions.size(); ++step)
      for (const double ratio : {steps["shank_z0.force_x"][step] / reactions[step][0],
                                 -steps["bolt.force"][step] / reactions[step][2]})
        worst = std::max(worst, std::abs(ratio - 1));
    EXPECT_LT(worst, 0.01) << cut.name;
    RecordProperty(cut.name, fmt::format("{}", worst));
  }
}

} // namespace
} // namespace asperity::test
