// What has no safe default is asked for in one message, whose lines can be pasted.
#include "base/text.h"
#include "cases/case.h"

namespace asperity::test {
namespace {

class Questions : public Case {
protected:
  /// Two steel blocks of 10 mm, with no more than the drawing says.
  Questions() {
    mesh(Blocks{.size = 10});
    std::string text = "subsection Mesh\nset File = mesh.msh\nend\n";
    for (const char *body : {"lower", "upper"})
      text += fmt::format(
          "subsection Body {}\nset Young modulus = 210e3\nset Poisson ratio = 0.3\nend\n", body);
    text += "subsection Interface joint\nset Faces = lower_face, upper_face\nend\n"
            "subsection Boundary bottom\nset Displacement y = 0\nend\n"
            "subsection Boundary x0\nset Displacement x = 0\nend\n"
            "subsection Boundary top\nset Pressure = 10\nend\n";
    write_file(file, text);
    bem::write_scan(folder / "a.xyz", surface_a(), "um");
  }

  /// The names that the message asks for, once its lines have been shown to answer it.
  std::multiset<std::string> asked(const Settings &settings) {
    const Outcome outcome = attempt(settings + Settings{"--validate"});
    std::multiset<std::string> names;
    if (outcome.status == 0)
      return names;
    EXPECT_EQ(outcome.status, 2);
    message = outcome.errors.substr(outcome.errors.find("error: "));
    const std::string lines = message.substr(message.find('\n'));
    for (const std::string &line : words(lines, "\n"))
      if (trim(line).starts_with("set "))
        names.emplace(trim(split(trim(line).substr(4), "=")[0]));

    const std::string before = read_file(file);
    write_file(file, before + lines);
    const Outcome answered = attempt(settings + Settings{"--validate"});
    EXPECT_EQ(answered.status, 0) << answered.errors;
    write_file(file, before);
    return names;
  }

  using Names = std::multiset<std::string>;
  const Settings generated = {"Interface joint/Surface/Resolution=3",
                              "Interface joint/Surface/Size=0.1",
                              "Interface joint/Surface/Maximum height=0.005"};
  const Settings power = {"Interface joint/Law=power", "Interface joint/Power law/Coefficient=1e5",
                          "Interface joint/Power law/Exponent=1"};
  const Settings heat = {"Boundary top/Temperature=30", "Boundary bottom/Temperature=20"};
  std::string message;
};

TEST_F(Questions, AMissingSurfaceIsOneOfThem) {
  EXPECT_EQ(asked({}),
            (Names{"Length unit", "Ra", "Hardness", "Hardness", "Friction coefficient"}));
}

TEST_F(Questions, TheirValuesShareTheUnitThatTheyOffer) {
  const Settings flows =
      heat + Settings{"Boundary top/Potential=1", "Boundary bottom/Potential=0", "Modes/Number=1"};
  asked(flows);
  EXPECT_THAT(message, mentions({"unit = mm\n", "Thermal conductivity = 0.05\n",
                                 "Gas conductivity = 2.6e-05\n", "conductivity = 7000\n",
                                 "resistance = 1e-06\n", "Density = 7.85e-09\n"}));
  mesh(Blocks{.size = 0.01});
  asked(flows);
  EXPECT_THAT(message,
              mentions({"unit = m\n", "Thermal conductivity = 50\n", "Gas conductivity = 0.026\n",
                        "conductivity = 7e+06\n", "resistance = 1e-12\n", "Density = 7850\n"}));
}

TEST_F(Questions, ABodyThatAloneDoesNotExpandIsNamed) {
  const Settings warm =
      power + heat +
      Settings{"--validate", "Body lower/Thermal conductivity=1",
               "Body upper/Thermal conductivity=1", "Body upper/Thermal expansion=1e-5",
               "Body upper/Reference temperature=20"};
  EXPECT_THAT(attempt(warm).errors, mentions({"Body lower has no Thermal expansion"}));
  EXPECT_THAT(attempt(warm + Settings{"Body lower/Thermal expansion=0"}).errors,
              testing::Not(mentions({"no Thermal expansion"})));
}

TEST_F(Questions, AllComeInOneMessage) {
  const Settings all = heat + Settings{"Interface joint/Surface/File=a.xyz",
                                       "Boundary top/Potential=1", "Boundary bottom/Potential=0",
                                       "Body upper/Thermal expansion=1e-5", "Modes/Number=1"};
  EXPECT_EQ(asked(all),
            (Names{"Length unit", "Against", "Hardness", "Hardness", "Friction coefficient",
                   "Gas conductivity", "Film resistance", "Reference temperature", "Density",
                   "Density", "Thermal conductivity", "Thermal conductivity",
                   "Electrical conductivity", "Electrical conductivity", "Power unit"}));
  EXPECT_THAT(message, mentions({"15 values", "set Length unit = mm", "a.xyz states its unit",
                                 "case.prm:4"}));
  EXPECT_EQ(attempt(all).status, 2);
  EXPECT_FALSE(exists(folder / "out"));
}

TEST_F(Questions, EachComesOnlyWhereItIsNeeded) {
  EXPECT_EQ(asked(power), Names());
  EXPECT_EQ(asked({"Interface joint/Law=bonded", "Modes/Number=1"}), (Names{"Density", "Density"}));
  EXPECT_EQ(asked(power + Settings{"Modes/Number=1"}),
            (Names{"Density", "Density", "Friction coefficient"}));
  EXPECT_EQ(asked(power + Settings{"Gravity=0, -1", "Body lower/Density=1e-9"}), Names{"Density"});
  EXPECT_EQ(asked(generated), (Names{"Hardness", "Hardness", "Friction coefficient"}));
  EXPECT_EQ(asked(generated +
                  Settings{"Body lower/Hardness=2000", "Interface joint/Friction coefficient=0"}),
            Names{"Hardness"});
  EXPECT_THAT(message, mentions({"Body upper"}));
}

TEST_F(Questions, ATemperatureThatIsRampedNeedsItsStart) {
  const Settings conducting =
      power + Settings{"Body lower/Thermal conductivity=1", "Body upper/Thermal conductivity=1"};
  EXPECT_EQ(asked(conducting + heat), Names());
  EXPECT_EQ(asked(conducting + Settings{"Stage warm/Boundary top/Temperature=30"}),
            Names{"Reference temperature"});
  EXPECT_THAT(message, mentions({"Body upper", "Boundary top"}));
  EXPECT_EQ(asked(conducting + Settings{"Stage warm/Boundary top/Temperature=20+10*t"}), Names());
}

TEST_F(Questions, TheLengthUnitIsNeededWhereverAFileOrAValueHasOne) {
  write_file(folder / "gap.csv", "x (mm),z (um)\n0,0\n4,1\n10,0\n");
  write_file(folder / "bare.csv", "x,z\n0,0\n4,0.001\n10,0\n");
  write_file(folder / "law.csv", "closure (um),pressure\n0,0\n2,80\n");
  EXPECT_EQ(asked(power + Settings{"Interface joint/Initial gap file=gap.csv"}),
            Names{"Length unit"});
  EXPECT_EQ(asked(power + Settings{"Interface joint/Initial gap file=bare.csv"}), Names());
  EXPECT_EQ(asked({"Interface joint/Law=tabulated", "Interface joint/Tabulated law/File=law.csv"}),
            Names{"Length unit"});
  EXPECT_TRUE(
      asked(generated + Settings{"Interface joint/Surface/Size=100 um"}).contains("Length unit"));
}

TEST_F(Questions, ANameWithAHashIsPastedWhole) {
  write_file(file, replace_all(read_file(file), "Interface joint", "Interface \\#1"));
  EXPECT_EQ(asked({"Interface #1/Surface/Resolution=3", "Interface #1/Surface/Maximum height=0.005",
                   "Interface #1/Surface/Size=0.1"})
                .size(),
            3U);
}

TEST_F(Case, TheTemplateHasEveryAnswer) {
  mesh(Blocks{.dimension = 3, .cells = {1, 1}, .size = 10});
  const std::string text = run({driver_program, "--print-template"}).output;
  write_file(file, replace_all(text, "joint.msh", "mesh.msh"));
  Columns steps = solve({"Interface joint/Surface/Points=32", "Interface joint/Surface/Samples=1"});
  EXPECT_CLOSE(steps["joint.pressure"].back(), 50, 1e-8);
  EXPECT_THAT(
      text, mentions({"Against", "Gas conductivity", "Film resistance", "Reference temperature"}));
}

} // namespace
} // namespace asperity::test
