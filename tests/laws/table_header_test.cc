// The header of a tabulated law decides its columns and units.
#include "base/files.h"
#include "laws/point.h"

namespace asperity::test {
namespace {

class TableHeader : public testing::Test {
protected:
  /// At a closure of 1 um, in a model in mm.
  double pressure(const std::string &text, const std::string &force_unit = "",
                  const std::string &converts = "") {
    write_file(folder / "law.csv", text);
    LawInput input = input_for(surface_a());
    input.length_unit = "mm";
    input.warn = [&](const std::string &warning) { warnings += warning; };
    input.parameters = LawRegistry::standard().defaults("tabulated");
    input.parameters.set("File", folder / "law.csv");
    input.parameters.set("Force unit", force_unit);
    input.parameters.set("Convert pressures", converts);
    return Point("tabulated", input).pressure(1e-3);
  }

  ScratchFolder folder;
  std::string warnings;
};

TEST_F(TableHeader, GivesOneLawInEveryForm) {
  for (const char *text :
       {"closure (um),pressure (MPa)\n0,0\n2,80\n",
        "Contact pressure (MPa),Normal closure (um)\n0,0\n80,2\n",
        "Druck [N/mm^2];Weg [um]\n0;0\n80;2\n", "load,overclosure_nm\n0,0\n80,2000\n",
        "closure (mil),pressure (MPa)\n0,0\n0.07874015748,80\n",
        "closure (um),pressure (MPa)\n-,-\n0,0\n2,80\n",
        "closure (um),pressure (MPa)\nmeasured in May\n0,0\n2,80\n",
        "pressure,closure\nMPa,um\n=====\n0,0\n80,2\n",
        "closure (um),pressure (MPa),remark\n0,0,at first touch\n2,80,checked\n"})
    EXPECT_CLOSE(pressure(text), 40, 1e-9) << text;
  EXPECT_EQ(warnings, "");
}

TEST_F(TableHeader, ConvertsPressuresOrSaysThatItCannot) {
  const std::string in_gigapascals = "closure (um),pressure (GPa)\n0,0\n2,0.08\n";
  EXPECT_CLOSE(pressure(in_gigapascals, "N"), 40, 1e-12);
  EXPECT_CLOSE(pressure(in_gigapascals, "kN"), 0.04, 1e-12);
  EXPECT_EQ(warnings, "");
  EXPECT_REFUSED(pressure(in_gigapascals), "GPa", "Force unit", "Convert pressures");
  EXPECT_CLOSE(pressure(in_gigapascals, "N", "false"), 0.04, 1e-12);
  EXPECT_EQ(warnings, "");
  EXPECT_CLOSE(pressure(in_gigapascals, "", "if possible"), 0.04, 1e-12);
  EXPECT_THAT(warnings, mentions({"GPa", "as they are"}));
  EXPECT_REFUSED(pressure("closure (furlong),pressure\n0,0\n2,80\n"), "furlong", "mm");
}

} // namespace
} // namespace asperity::test
