// A run harms nothing in its output folder.
#include "base/text.h"
#include "cases/case.h"

#include <csignal>
#include <numeric>

namespace asperity::test {
namespace {

namespace fs = std::filesystem;

class Folder : public Case {
protected:
  Folder() { mesh(Blocks{}); }

  std::map<std::string, std::string> contents() const {
    std::map<std::string, std::string> files;
    for (const auto &entry : fs::recursive_directory_iterator(out))
      if (entry.is_regular_file())
        files[relative(entry.path(), out)] = read_file(entry.path());
    return files;
  }

  /// Neither a run nor --validate may accept it, or touch a file.
  void expect_refusal(const Settings &settings, const std::vector<std::string> &parts) const {
    const auto before = contents();
    expect_failure(settings, parts);
    expect_failure(settings + Settings{"--validate"}, parts);
    EXPECT_TRUE(contents() == before);
  }

  const fs::path out = folder / "out";
  const Settings load =
      supports() + Settings{"Boundary top/Displacement y=-50*t", "Loading/Steps=3"};
  const Settings wear = {"Interface joint/Wear coefficient=0.1",
                         "Interface joint/Sliding distance=t", "Interface joint/Worn surfaces=all"};
};

TEST_F(Folder, AWornSurfaceCanBeTheNextRunsScan) {
  solve(load + wear);
  const std::string scan = read_file(out / "worn/joint-3.xyz");
  const Settings again = load + Settings{"Interface joint/Surface/File=out/worn/joint-3.xyz"};
  expect_refusal(again + wear, {"joint-3.xyz", "is an input"});
  solve(again);
  EXPECT_EQ(read_file(out / "worn/joint-3.xyz"), scan);
  EXPECT_FALSE(exists(out / "worn/joint-2.xyz"));
}

TEST_F(Folder, KeepsWhatNoRunWroteAndClearsWhatOneDid) {
  for (const bool as_first_release : {false, true}) {
    solve(load + wear);
    if (as_first_release) // which kept no list of its files
      fs::remove(out / ".asperity-files");
    const Settings copies = {"worn/joint-20240115.xyz", "fields/solution-2024.vtu",
                             "old.points.csv", "notes.1-0.part"};
    const Settings originals = {"worn/joint-0.xyz", "fields/solution-0001.vtu", "joint.points.csv",
                                "steps.csv"};
    for (std::size_t k = 0; k < copies.size(); ++k)
      fs::copy(out / originals[k], out / copies[k], fs::copy_options::overwrite_existing);
    solve(load + Settings{"Loading/Steps=1"});
    for (const std::string &name : copies)
      EXPECT_TRUE(exists(out / name)) << name;
    for (const char *name :
         {"worn/joint-0.xyz", "fields/solution-0002.vtu", "fields/joint-0003.vtu"})
      EXPECT_FALSE(exists(out / name)) << name;
  }
}

TEST_F(Folder, RefusesToOverwriteAUsersFile) {
  for (const char *name : {"steps.csv", "report.html", "solution.pvd", "joint.points.csv",
                           "fields/solution-0002.vtu"}) {
    fs::remove_all(out);
    solve(load);
    write_file(out / name, "my own notes\n");
    expect_refusal(load, {name, "not written by a run", "--output"});
  }
  fs::remove_all(out);
  write_file(out, "a file");
  expect_failure(load + Settings{"--validate"}, {"output folder cannot be made"});
}

TEST_F(Folder, AParameterFileInItStaysAsItIs) {
  solve(load);
  const std::string record = read_file(out / "parameters.prm");
  file = out / "parameters.prm";
  solve({});
  EXPECT_FALSE(exists(out / "parameters-used.prm"));
  solve({"Loading/Steps=2"});
  EXPECT_EQ(read_file(file), record);
  EXPECT_THAT(errors, mentions({"parameters-used.prm"}));
  EXPECT_THAT(read_file(out / "parameters-used.prm"), mentions({"set Steps = 2"}));

  write_file(file, "# my comment\n" + record);
  file = folder / "case.prm";
  solve(load);
  EXPECT_THAT(read_file(out / "parameters.prm"), testing::StartsWith("# my comment"));
}

TEST_F(Folder, ASecondRunIsRefusedAndAKilledOneLeavesNothingInTheWay) {
  Outcome second;
  const auto while_first_runs = [&] {
    if (!exists(out / "fields/solution-0001.vtu"))
      return false;
    second = attempt(load);
    return true;
  };
  const Outcome first = run(command(load + Settings{"Loading/Steps=100000"}), folder / ".", SIGKILL,
                            while_first_runs);
  EXPECT_EQ(first.status, 128 + SIGKILL);
  EXPECT_EQ(second.status, 2);
  EXPECT_THAT(second.errors, mentions({"another run", "--output"}));

  write_file(out / "checkpoint.bin.4711-3.part", "torn");
  write_file(out / "fields/solution-0001.vtu.4711-4.part", "torn");
  EXPECT_EQ(solve(load)["step"].size(), 3U);
  for (const auto &[name, content] : contents())
    EXPECT_THAT(name, testing::Not(testing::EndsWith(".part")));
}

TEST_F(Folder, ResumingWithoutACheckpointSaysSoAndSparesResults) {
  const Settings bare = load + Settings{"Output/Checkpoints=false", "--resume"};
  solve(bare);
  EXPECT_THAT(errors, mentions({"no checkpoint", "step 1"}));
  expect_refusal(bare, {"no checkpoint", "finished run"});
}

TEST_F(Folder, KeepsItsTablesForTheNextRunAndNeverUsesAStaleOne) {
  const Settings metal = load + Settings{"Interface joint/Law=bem table", "Body upper/Hardness=0.1",
                                         "Interface joint/Friction coefficient=0.2"};
  const auto solves = [](const Columns &steps) {
    return std::reduce(steps["bem_solves"].begin(), steps["bem_solves"].end());
  };
  const Columns first = solve(metal);
  EXPECT_GT(solves(first), 0);
  const Columns second = solve(metal + Settings{"Output/Fields=false"});
  EXPECT_EQ(solves(second), 0);
  expect_same(second, first, 0);

  for (const char *change :
       {"Body upper/Hardness=0.09", "Body upper/Young modulus=1.3",
        "Interface joint/Table error=1e-4", "Interface joint/Micro problem/Kernel=love"}) {
    const Settings changed = metal + Settings{change};
    const Columns after_others = solve(changed);
    EXPECT_GT(solves(after_others), 0) << change;
    const std::string fresh = "Interface joint/Table folder=" + (folder / fold(change)).string();
    expect_same(after_others, solve(changed + Settings{fresh}), 0);
  }
}

TEST_F(Folder, TheMicroProgramSparesItsScan) {
  const std::string scan = read_file(folder / "b.xyz");
  for (const char *line : {"curve b.xyz --modulus 1 --to-closure 0.1 --output ./b.xyz",
                           "solve b.xyz --modulus 1 --closure 0.1 --maps b.xyz"}) {
    const Outcome outcome = run(Settings{bem_program} + words(line), folder / ".");
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.errors, mentions({"b.xyz", "overwrite"}));
  }
  EXPECT_EQ(read_file(folder / "b.xyz"), scan);
}

// Open MPI's session folders lie in TMPDIR, where runs that start and end can remove each other's.
TEST_F(Folder, ARunWithoutMpirunMakesNoSessionFolder) {
  fs::create_directory(folder / "tmp");
  Settings left_behind;
  const auto look = [&] {
    if (!exists(out / "fields/solution-0001.vtu"))
      return false;
    for (const auto &entry : fs::directory_iterator(folder / "tmp"))
      left_behind.push_back(entry.path());
    return true;
  };
  const Settings line = Settings{"env", "TMPDIR=" + (folder / "tmp").string()} +
                        command(load + Settings{"Loading/Steps=100000"});
  EXPECT_EQ(run(line, folder / ".", SIGKILL, look).status, 128 + SIGKILL);
  EXPECT_THAT(left_behind, testing::IsEmpty());
}

} // namespace
} // namespace asperity::test
