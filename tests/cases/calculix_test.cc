#include "base/text.h"
#include "cases/case.h"

namespace asperity::test {
namespace {

using CalculiX = Case;

TEST_F(CalculiX, TheExportedCardGivesAsperitysForce) {
  const char *named = std::getenv("ASPERITY_CALCULIX");
  const std::string program = named != nullptr ? named : "ccx";
  const std::string version = run({program, "-v"}).output;
  if (version.find("Version 2.") == std::string::npos ||
      version.substr(version.find("Version 2."), 12) < "Version 2.23")
    GTEST_SKIP() << "CalculiX 2.23 or later is absent; name it in ASPERITY_CALCULIX";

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

} // namespace
} // namespace asperity::test
