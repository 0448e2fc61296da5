// Stages and overrides mean what they say, and the report says what each stage did.
#include "base/text.h"
#include "cases/case.h"

namespace asperity::test {
namespace {

std::string stage(const std::string &name, const std::string &load) {
  return fmt::format(
      "subsection Stage {}\nset Steps = 2\nsubsection Boundary top\nset {}\nend\nend\n", name,
      load);
}

class StageNames : public Case {
protected:
  StageNames() { mesh(Blocks{.cells = {4, 4}, .size = 10}); }

  void use_stages(const std::string &stages) {
    std::string text = "subsection Mesh\nset File = mesh.msh\nend\n";
    for (const char *body : {"lower", "upper"})
      text += fmt::format(
          "subsection Body {}\nset Young modulus = 210e3\nset Poisson ratio = 0\nend\n", body);
    write_file(file, text + R"(subsection Interface joint
set Faces = lower_face, upper_face
set Law = power
set Friction coefficient = 0.3
subsection Power law
set Coefficient = 1e9
set Exponent = 3
end
end
subsection Boundary bottom
set Displacement x = 0
set Displacement y = 0
end
)" + stages);
  }

  const std::string press = stage("press", "Force y = -1000");
  const std::string shear = stage("shear", "Force x = 100");
};

TEST_F(StageNames, AStageThatIsNamedTwiceIsRefused) {
  for (const std::string &again :
       {stage("unload", "Force x = 0") + shear, shear, stage("Press", "Force x = 5"),
        std::string("subsection Stage shear\nset Cycles = 2\nend\n")}) {
    use_stages(press + shear + again);
    expect_failure({}, {"was already named at", "case.prm:", "name of its own"});
  }
  write_file(folder / "shear.inc", shear);
  use_stages(press + "include shear.inc\ninclude shear.inc\n");
  expect_failure({}, {"Stage shear was already named"});
}

TEST_F(StageNames, AnIncludingFileChangesAStage) {
  write_file(folder / "stages.inc", press + shear);
  use_stages("include stages.inc\n" + stage("press", "Force y = -2000"));
  EXPECT_THAT(solve({})["top.force_y"],
              testing::Pointwise(testing::DoubleNear(1e-9), {-1000, -2000, -2000, -2000}));
}

TEST_F(StageNames, AnOverrideFindsItsSubsectionInAnyLetterCase) {
  use_stages(press + shear);
  const Columns steps =
      solve({"stage Press/Boundary TOP/Force y=-2000", "Body Upper/Poisson ratio=0",
             "Interface JOINT/Friction coefficient=0.4"});
  ASSERT_EQ(steps["step"].size(), 4U);
  EXPECT_CLOSE(steps["top.force_y"].back(), -2000, 1e-9);
}

TEST_F(StageNames, AnOverrideThatWouldDoNothingIsRefused) {
  use_stages(press + shear);
  expect_failure({"Stage pres/Boundary top/Force y=-2000"},
                 {"no stage \"pres\"", "Did you mean \"press\""});
  expect_failure({"Interface jont/Friction coefficient=0.1"}, {"Did you mean \"joint\""});
  for (const char *lost : {"Boundary top/Force y=-2000", "Boundary top/Displacement y=-0.1"})
    expect_failure({lost}, {lost, "no effect", "first stage"});
  expect_failure({"Interface joint/Bonded law/Stiffness=1"}, {"no effect", "Law = bonded"});
  expect_failure({"Interface joint/Sliding distance=t"}, {"no effect", "Wear coefficient"});
}

TEST_F(StageNames, TwoGroupsWhoseNamesDifferOnlyInCaseAreNotMixedUp) {
  mesh(Blocks{.cells = {4, 4}, .size = 10, .more = "Physical Point(\"Top\") = {1};"});
  use_stages(press + "subsection Boundary Top\nset Force x = 1\nend\n");
  expect_failure({}, {"letter case", "Rename one of the groups"});
}

TEST_F(StageNames, ResumingNeedsTheStagesThatHaveBegunInTheirOrder) {
  use_stages(press + shear);
  solve({});
  const std::string overload = stage("overload", "Force y = -5000");
  for (const std::string &stages :
       {press + overload + shear, overload + press + shear, shear + press}) {
    use_stages(stages);
    expect_failure({"--resume"}, {"cannot be resumed", "stages", "is now"});
  }
  use_stages(press + shear + overload);
  EXPECT_CLOSE(solve({"--resume"})["top.force_y"].back(), -5000, 1e-9);
}

TEST_F(StageNames, AChangedLoadIsNamedInAStageWhoseNameHasASlash) {
  use_stages(stage("on/off", "Force y = -1000"));
  solve({});
  use_stages(stage("on/off", "Force y = -2000") + shear);
  solve({"--resume"});
  EXPECT_THAT(errors, mentions({"Stage on/off/Boundary top/Force y has changed"}));
}

using StageReport = StageNames;

TEST_F(StageReport, SlidingStartsAtTheLimitOfFrictionAndMicroSlipLongBefore) {
  use_stages(press + stage("shear", "Force x = 75") + stage("slide", "Displacement x = 0.2"));
  const Columns steps = solve({"Boundary top/Rigid=true", "Boundary top/Rotation z=0"});
  EXPECT_GT(steps["joint.slipping"][3], 0.01);
  EXPECT_EQ(steps["joint.sliding"][3], 0);
  EXPECT_CLOSE(steps["top.force_x"].back(), 0.3 * 1000, 1e-6);
  EXPECT_CLOSE(steps["joint.sliding"].back(), 1, 1e-12);

  const std::string report = read_file(folder / "out/report.html");
  EXPECT_LT(report.find(">Sliding<"), report.find(">Micro slip<"));
  const std::string table = report.substr(report.find("At the end of each stage"));
  EXPECT_THAT(table.substr(0, table.find("</table>")),
              mentions({">press<", ">shear<", ">slide<", "joint: sliding", ">75<", ">300<"}));
  EXPECT_THAT(report,
              mentions({"Pressure after press", "Pressure after shear", "Hysteresis loop"}));
}

TEST_F(StageReport, DrawsNoLoopOfRoundOff) {
  use_stages(press + stage("pump", "Force y = -1000 + 500 * sin(2 * pi * t)"));
  solve({"Stage pump/Cycles=2", "Stage pump/Steps=4"});
  EXPECT_THAT(read_file(folder / "out/report.html"), testing::Not(mentions({"Hysteresis loop"})));
}

} // namespace
} // namespace asperity::test
