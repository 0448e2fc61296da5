// What is refused before anything is solved, by a run and by --validate alike.
#include "cases/case.h"

namespace asperity::test {
namespace {

class Refusal : public Case {
protected:
  Refusal() { mesh(Blocks{}); }

  void expect_refusal(const Settings &settings, const std::vector<std::string> &parts) const {
    expect_failure(load + settings, parts);
    expect_failure(load + settings + Settings{"--validate"}, parts);
    EXPECT_FALSE(exists(folder / "out"));
  }

  /// As on a machine of 4 GB, for each of these ranks.
  Outcome attempt_in_little_memory(const Settings &settings, int ranks = 1) const {
    return run(on_ranks(ranks) + Settings{"prlimit", "--as=4000000000"} + command(load + settings),
               folder / ".");
  }

  const Settings load =
      supports() + Settings{"Boundary top/Displacement y=-50*t", "Loading/Steps=4"};
  const Settings heat = {"Body lower/Thermal conductivity=1", "Body upper/Thermal conductivity=1",
                         "Boundary bottom/Temperature=0"};
};

TEST_F(Refusal, OfWhatALawCannotDo) {
  const Settings power = {"Interface joint/Law=power", "Interface joint/Power law/Coefficient=1"};
  for (const char *law : {"Interface joint/Law=bem", "Interface joint/Law=bem table"})
    expect_refusal(
        {law, "Body lower/Hardness=1", "Interface joint/Surface/Height scale=x > 5000 ? 2 : 1"},
        {"Interface joint", "height scale is 2"});
  expect_refusal(heat + power + Settings{"Interface joint/Gas conductivity=1", "Length unit=um"},
                 {"Interface joint", "gas", "\"power\""});
  expect_refusal(heat + power + Settings{"Interface joint/Film resistance=1"},
                 {"Interface joint", "film", "\"power\""});
  expect_refusal({"Interface joint/Table folder=b.xyz/tables"}, {"Table folder", "no folder"});
}

TEST_F(Refusal, OfALoadThatFailsInALaterStep) {
  const std::string pole = "=1/(t-0.75)";
  for (const std::string key :
       {"Boundary top/Displacement y", "Boundary x1/Force x", "Boundary x1/Pressure",
        "Boundary top/Temperature", "Boundary top/Heat flux"})
    expect_refusal(heat + Settings{key + pole}, {"t = 0.75", "finite"});
  expect_refusal({"Interface joint/Wear coefficient=1", "Interface joint/Sliding distance" + pole},
                 {"t = 0.75"});
  expect_refusal(heat + Settings{"Boundary top/Convection coefficient=abs(t-0.5)-0.1",
                                 "Boundary top/Ambient temperature=0"},
                 {"Convection coefficient", "negative"});
  expect_refusal(heat + Settings{"Boundary a/Temperature=t == 0.5"}, {"t = 0.5", "agree"});
}

TEST_F(Refusal, OfAnSqThatSeveralInterfacesSpell) {
  mesh(Blocks{.fused = true, .more = R"(Geometry.AutoCoherence = 1;
e[] = Extrude {0, L, 0} { Curve{far[1]}; Layers{1}; Recombine; };
Physical Surface("upper", 2) += e[1]; Physical Curve("roof") = e[0];)"});
  write_file(file, "");
  const auto stack = [&](const std::string &second) {
    Settings settings = supports() + Settings{"Mesh/File=mesh.msh",
                                              "Loading/Steps=1",
                                              "Boundary roof/Displacement x=0",
                                              "Boundary roof/Displacement y=-Sq_a_1",
                                              "Interface a-1/Faces=lower_face",
                                              "Interface a-1/Surface/Resolution=3",
                                              "Interface " + second + "/Faces=top",
                                              "Interface " + second + "/Surface/File=b.xyz",
                                              "Interface " + second + "/Surface/Against=smooth",
                                              "Interface " + second + "/Surface/Level=none",
                                              "Interface " + second + "/Friction coefficient=0",
                                              "Interface a-1/Friction coefficient=0"};
    for (const std::string body : {"Body lower/", "Body upper/"})
      settings = settings + Settings{body + "Young modulus=1", body + "Poisson ratio=0",
                                     body + "Hardness=none"};
    return settings;
  };
  expect_failure(stack("a.1"), {"Displacement y", "\"a-1\" and \"a.1\"", "Rename"});
  EXPECT_CLOSE(solve(stack("a_1"))["roof.displacement_y"][0], -0.8527034502,
               1e-9); // the Sq of surface B
  EXPECT_THAT(errors, mentions({"warning", "\"a-1\" and \"a_1\""}));
}

TEST_F(Refusal, OfAModelThatCannotFitInMemory) {
  const Settings generated = {"Interface joint/Surface/File=",
                              "Interface joint/Surface/Resolution=14"};
  for (const auto &[settings, cause] : std::vector<std::pair<Settings, std::string>>{
           {{"Mesh/Refinements=11"}, "Refinements"}, {generated, "Resolution"}}) {
    const Outcome outcome = attempt_in_little_memory(settings);
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.errors,
                testing::ContainsRegex(cause + ".*needs about [0-9.]+ GB of memory"));
    EXPECT_LT(outcome.megabytes, 1000); // it has not begun to make it
  }
}

using RanksRefusal = Refusal;

// 32 points of 1025^2 cells: each of two ranks needs 2.4 GB, which is less than one alone, and more
// than half of it.
TEST_F(RanksRefusal, WearIsCountedForEachRank) {
  const Settings worn = {"Interface joint/Surface/File=", "Interface joint/Surface/Resolution=10",
                         "Interface joint/Wear coefficient=1", "Mesh/Refinements=3", "--validate"};
  EXPECT_THAT(attempt(load + worn, 2).errors, mentions({"32 points", "2.42 GB on each rank"}));
  const Outcome outcome = attempt_in_little_memory(worn + Settings{"Mesh/Refinements=4"}, 2);
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.errors, mentions({"each of the 2 ranks needs", "Crop the scan"}));
}

TEST_F(RanksRefusal, RanksThatReadDifferentCases) {
  const Outcome outcome = run(on_ranks(2) + command(load) + Settings{":", "-np", "1"} +
                                  command(load + Settings{"Mesh/Refinements=1"}),
                              folder / ".");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.errors, mentions({"different cases"}));
}

TEST_F(Refusal, OfEndlessIncludesAndNesting) {
  for (int level = 0; level < 9; ++level) {
    std::string text;
    for (int k = 0; k < 10; ++k)
      text += fmt::format("include {}.prm\n", level + 1);
    write_file(folder / fmt::format("{}.prm", level), text);
  }
  write_file(folder / "9.prm", "");
  file = folder / "0.prm";
  expect_refusal({}, {"more than 10000 includes"});

  std::string nested;
  for (int k = 0; k < 20000; ++k)
    nested += "subsection Mesh\n";
  write_file(file, nested);
  expect_refusal({}, {"0.prm:11", "inside 10 others"});
}

} // namespace
} // namespace asperity::test
