// Checkpoints, and runs on several ranks.
#include "base/text.h"
#include "cases/case.h"

#include <csignal>
#include <random>

namespace asperity::test {
namespace {

/// Everything that has a history: friction, wear, flattening and heat, on faces that do not match.
class Resume : public Case {
protected:
  Resume() {
    mesh(Blocks{2, false, 1, {3, 4}});
    for (const std::string body : {"Body lower/", "Body upper/"})
      load = load + Settings{body + "Hardness=0.1", body + "Thermal conductivity=2",
                             body + "Thermal expansion=1e-5", body + "Reference temperature=0"};
  }

  Settings load = {"Boundary bottom/Displacement x=0",
                   "Boundary bottom/Displacement y=0",
                   "Boundary top/Displacement y=-60-30*sin(9*t)",
                   "Boundary top/Displacement x=8*sin(14*t)",
                   "Boundary top/Temperature=10*t",
                   "Boundary bottom/Temperature=0",
                   "Interface joint/Friction coefficient=0.3",
                   "Interface joint/Wear coefficient=0.5",
                   "Solver/Newton tolerance=1e-11",
                   "Loading/Steps=12"};
  const Settings half = {"Loading/Steps=6", "Loading/End time=0.5"}, resume = {"--resume"};
};

TEST_F(Resume, AKilledRunEndsOnTheSameResults) {
  const Columns whole = solve(load + resume); // with no checkpoint it starts afresh
  std::mt19937 random(3);
  for (const int signal : {SIGKILL, SIGINT, SIGKILL}) {
    std::filesystem::remove_all(folder / "out");
    const auto awaited = folder / fmt::format("out/fields/solution-{:04}.vtu", 2 + random() % 6);
    auto delay = random() % 8;
    const Outcome killed =
        run(command(load), folder / ".", signal, [&] { return exists(awaited) && delay-- == 0; });
    EXPECT_EQ(killed.status, signal == SIGINT ? 1 : 128 + SIGKILL);
    expect_same(solve(load + resume), whole);
    EXPECT_THAT(errors, mentions({"resuming after step"}));
  }
  expect_same(solve(load + resume), whole); // a finished run stays as it is
}

TEST_F(Resume, RefusesWhatHasChangedByName) {
  solve(load + half);
  const std::string kept = read_file(folder / "out/steps.csv");
  expect_failure(load + resume + Settings{"Body upper/Young modulus=1.1"},
                 {"Body upper/Young modulus", "changed"});
  expect_failure(load + resume + Settings{"Loading/Steps=13"}, {"Loading"});
  bem::write_scan(folder / "b.xyz",
                  from_formula(surface_b().grid(), [](int i, int j) { return surface_b()(j, i); }));
  expect_failure(load + resume, {"the scan of Interface joint", "changed"});
  mesh(Blocks{2, false, 1, {3, 5}});
  bem::write_scan(folder / "b.xyz", surface_b());
  expect_failure(load + resume, {"the mesh has changed"});
  std::string bytes = read_file(folder / "out/checkpoint.bin");
  bytes[bytes.size() / 2] ^= 1;
  write_file(folder / "out/checkpoint.bin", bytes);
  expect_failure(load + resume, {"checkpoint.bin", "damaged"});
  EXPECT_EQ(read_file(folder / "out/steps.csv"), kept);
}

TEST_F(Resume, NoticesAChangeAtTheEndOfALongValue) {
  const std::string gap = "Interface joint/Initial gap=0." + std::string(200, '0') + "+";
  solve(load + half + Settings{gap + "1"});
  expect_failure(load + resume + Settings{gap + "2"}, {"Initial gap", "changed"});
}

TEST_F(Resume, EarlierRowsKeepTheirColumnsWhenTheOrderChanges) {
  const Columns whole = solve(load);
  solve(load + half);
  const std::string heading = words(read_file(folder / "out/steps.csv"), "\n")[0];
  expect_same(solve(Settings{"Boundary top/Temperature=10*t"} + load + resume), whole);
  EXPECT_NE(words(read_file(folder / "out/steps.csv"), "\n")[0], heading);
}

using RanksResume = Resume;

TEST_F(RanksResume, OnAnyNumberOfRanks) {
  const Columns whole = solve(load), points = table("joint.points.csv");
  solve(load + half, 2);
  expect_same(solve(load + resume, 3), whole);
  expect_same(table("joint.points.csv"), points);
}

using Ranks = Case;

TEST_F(Ranks, AgreeAlsoWhereOneOwnsNoInterface) {
  // The blocks are cut across their height, so the last of three ranks lies far from the joint.
  mesh(Blocks{.dimension = 3, .order = 2, .cells = {3, 4}, .skew = 1.2});
  for (const char *solver : {"direct", "iterative"}) {
    const Settings load = supports(3) + Settings{"Boundary top/Traction z=-4e-7*x*t",
                                                 "Loading/Steps=2", "Interface joint/Law=bem table",
                                                 fmt::format("Solver/Linear solver={}", solver)};
    const Columns alone = solve(load), points = table("joint.points.csv");
    for (const int ranks : {2, 3}) {
      expect_same(solve(load, ranks), alone);
      expect_same(table("joint.points.csv"), points);
    }
  }
}

TEST_F(Ranks, MoreThanCellsAndBolts) {
  use_example("two_blocks.prm");
  const Columns blocks = solve({"Loading/Steps=2"});
  expect_same(solve({"Loading/Steps=2"}, 3), blocks);
  use_released("bolted_joint.prm");
  const Settings small = {"Loading/Steps=2", "Interface joint/Surface/Resolution=5",
                          "Solver/Newton tolerance=1e-10"};
  const Columns bolted = solve(small);
  solve(small + Settings{"Loading/Steps=1", "Loading/End time=1"}, 2);
  expect_same(solve(small + Settings{"--resume"}, 2), bolted, 1e-7);
}

TEST_F(Ranks, AnErrorOnOneEndsAllWithOneMessage) {
  mesh(Blocks{2, false, 1, {1, 1}});
  // Only the second of the two points, which the second rank evaluates, is scaled.
  const Outcome outcome =
      attempt(supports() + Settings{"Boundary top/Displacement y=-50", "Body lower/Hardness=1",
                                    "Interface joint/Surface/Height scale=x > 5000 ? 2 : 1"},
              2);
  EXPECT_EQ(outcome.status, 2);
  const auto lines = words(outcome.errors, "\n");
  EXPECT_THAT(lines, testing::Contains(testing::StartsWith("error: ")).Times(1));
  EXPECT_THAT(outcome.errors, mentions({"height scale is 2"}));
}

TEST_F(Ranks, AnErrorThatTheOthersNeverMeetEndsThemToo) {
  const Outcome outcome =
      run(on_ranks(3) + Settings{build_folder / "tests/test_driver", "--fail-on-the-last-rank"});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.errors, mentions({"error: only here"}));
}

TEST_F(Ranks, ElementInAHostOfItsOwn) {
  const Outcome outcome =
      run(on_ranks(3) + Settings{build_folder / "tests/test_element", "--gtest_filter=Parallel.*",
                                 "--gtest_color=no"});
  EXPECT_EQ(outcome.status, 0) << outcome.output << outcome.errors;
  EXPECT_THAT(outcome.output, mentions({"[  PASSED  ] 3 tests"}));
}

} // namespace
} // namespace asperity::test
