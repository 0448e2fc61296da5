// Files that earlier releases stored. They are never written again: a new version gets new files.
#include "base/text.h"
#include "cases/case.h"

namespace asperity::test {
namespace {

/// The upgrade steps that every case on blocks.prm.inc needs.
const Settings upgraded = {"Interface joint/Surface/Against=smooth",
                           "Interface joint/Surface/Level=none",
                           "Interface joint/Surface/Outliers=none"};
const Settings without_friction = {"Interface joint/Friction coefficient=0",
                                   "Body upper/Hardness=none"};

class Stored : public Case {
protected:
  void use(const std::string &name) {
    std::filesystem::copy(source_folder / "tests/cases/stored", folder / "stored",
                          std::filesystem::copy_options::recursive);
    file = folder / "stored" / name;
  }

  /// Goes on from the checkpoint of a case in version-1/.
  void resume_version_1(const std::string &name, int ranks = 1) {
    use("version-1/" + name + "/case.prm");
    std::filesystem::create_directory(folder / "out");
    std::filesystem::copy(file.parent_path() / "checkpoint.bin", folder / "out");
    solve({"--resume"}, ranks);
    EXPECT_THAT(errors, mentions({"resuming after step"}));
  }

  /// Likewise in version-2/, whose checkpoints have the version 3.
  void resume_version_2(const std::string &name, const Settings &settings = {}) {
    use("version-2/" + name);
    std::filesystem::create_directory(folder / "out");
    std::filesystem::copy(file.parent_path() / "checkpoint.bin", folder / "out");
    solve(settings + Settings{"--resume"});
    EXPECT_THAT(errors, mentions({"resuming after step 2", "earlier release"}));
  }

  void expect_released_results() const {
    for (const char *name : {"steps.csv", "joint.points.csv"})
      expect_released(name, file.parent_path() / name, 1e-7);
  }
};

TEST_F(Stored, CheckpointAndHistoryOfVersion1) {
  use("history.prm");
  auto whole = parse_csv(read_file(folder / "stored/history-4.csv"));
  std::filesystem::create_directory(folder / "out");
  std::filesystem::copy(folder / "stored/checkpoint-1.bin", folder / "out/checkpoint.bin",
                        std::filesystem::copy_options::overwrite_existing);
  auto resumed = solve({"--resume"});
  EXPECT_THAT(errors, mentions({"resuming after step 2"}));
  for (const char *column : {"joint.closure", "joint.shear_x", "joint.dissipation",
                             "joint.worn_volume", "top.heat_flow"})
    for (std::size_t step = 0; step < 4; ++step)
      EXPECT_CLOSE(resumed[column].at(step), whole[column].at(step), 1e-7) << column;
}

// Its run was killed, so it ends in appended entries.
TEST_F(Stored, CheckpointOfVersion2) {
  use("history.prm");
  std::filesystem::create_directory(folder / "out");
  std::filesystem::copy(folder / "stored/checkpoint-2.bin", folder / "out/checkpoint.bin",
                        std::filesystem::copy_options::overwrite_existing);
  solve({"Loading/Steps=80", "--resume"});
  EXPECT_THAT(errors, mentions({"resuming after step 44", "Formulation = standard"}));
  expect_released("steps.csv", folder / "stored/history-80.csv", 1e-7);
}

// Its run was killed within a stage that releases its supports.
TEST_F(Stored, CheckpointOfVersion3) {
  use("stages.prm");
  std::filesystem::create_directory(folder / "out");
  std::filesystem::copy(folder / "stored/checkpoint-3.bin", folder / "out/checkpoint.bin");
  std::filesystem::copy(folder / "stored/stages-tables", folder / "out/tables");
  solve({"--resume"});
  EXPECT_THAT(errors, mentions({"resuming after step 11"}));
  expect_released("steps.csv", folder / "stored/stages.csv", 1e-7);
}

TEST_F(Stored, BackbonesOfVersion1) {
  use("backbones.prm");
  std::filesystem::create_directory(folder / "out");
  for (const char *name : {"checkpoint.bin", "backbones.bin"})
    std::filesystem::copy(folder / "stored/backbones-1" / name, folder / "out");
  solve({"--resume"});
  EXPECT_THAT(errors, testing::ContainsRegex("amplitude 2/2[^\n]*resumed"));
  expect_released("sway.backbone.csv", folder / "stored/backbones-1/sway.backbone.csv", 1e-12);
}

TEST_F(Stored, UnloadingTableOfVersion1) {
  use("unloading.prm");
  auto stored = solve(upgraded + without_friction);
  EXPECT_EQ(stored["bem_solves"], (std::vector<double>{0, 0}));
  expect_released("steps.csv", folder / "stored/unloading.csv", 1e-7);
}

TEST_F(Stored, LawTableOfVersion1) {
  use("table.prm");
  auto steps = solve(upgraded + without_friction + Settings{"Body lower/Hardness=none"});
  EXPECT_EQ(steps["bem_solves"][0], 0);
  EXPECT_CLOSE(steps["joint.closure"][0], 0.5, 1e-3);
}

TEST_F(Stored, LawTableWithHardnessOfVersion1) {
  use("version-1/table");
  const std::filesystem::path cache = file;
  const auto count_files = [&] {
    return std::distance(std::filesystem::directory_iterator(cache), {});
  };
  const auto files_before = count_files();
  const Outcome outcome =
      run(Settings{bem_program} +
              words("curve ../../scan.txt --size 100 --modulus 2 --hardness 0.1 "
                    "--level none --edges punch --to-closure 0.6 --error 1e-2 --cache ."),
          cache);
  EXPECT_THAT(outcome.errors, testing::Not(mentions({"rebuilt"})));
  EXPECT_EQ(count_files(), files_before) << "the table's key has changed";
  expect_same(parse_csv(outcome.output), parse_csv(read_file(cache / "curve.csv")));
}

// Checkpoints 1 to 3 store no defaults, so a resumed run must fall back on these.
TEST_F(Stored, ACheckpointOfVersion3BringsTheDefaultsOfItsRelease) {
  resume_version_2("scan/case.prm");
  const std::string recorded = read_file(folder / "out/parameters.prm");
  EXPECT_THAT(recorded, mentions({"Edges = punch", "Level = none", "Fill = false",
                                  "Hardness = none", "Order = as meshed"}));
  expect_released_results();

  const std::filesystem::path released_steps = file.parent_path() / "steps.csv";
  file = folder / "out/parameters.prm";
  const Outcome afresh = run(driver_command(file, folder / "again", {}));
  ASSERT_EQ(afresh.status, 0) << afresh.errors;
  expect_released("../again/steps.csv", released_steps, 1e-7);
}

class Version3 : public Stored, public testing::WithParamInterface<const char *> {};

TEST_P(Version3, CheckpointLeadsToTheReleasedResults) {
  resume_version_2(GetParam());
  expect_released_results();
}

TEST_P(Version3, ARunKeepsItsDefaultsThroughLaterCheckpoints) {
  resume_version_2(GetParam(), {"Loading/Steps=3", "Loading/End time=3"});
  solve({"--resume"});
  expect_released_results();
}

INSTANTIATE_TEST_SUITE_P(Stored, Version3,
                         testing::Values("scan/case.prm", "scan/upgraded.prm", "ra/case.prm",
                                         "ra/upgraded.prm"));

TEST_F(Stored, AnEarlierRunRefusesTodaysDefaults) {
  resume_version_2("scan/case.prm");
  expect_failure({"--resume", "Interface joint/Micro problem/Edges=auto"},
                 {"Edges", "cannot be resumed"});
  expect_failure({"--resume", "Mesh/Order=auto"}, {"the mesh", "cannot be resumed"});
}

// A change to what a sparse table solves needs another key, or stored ones would be stale.
TEST_F(Stored, SparseTablesOfVersion1AreThoseOfAFreshRun) {
  use("version-3/case.prm");
  const Columns stored =
      solve({"Interface joint/Table folder=" + (file.parent_path() / "tables").string()});
  EXPECT_THAT(stored["bem_solves"], testing::Each(0));
  expect_same(solve({}), stored, 1e-5);
}

TEST_F(Stored, CheckpointOfVersion4) {
  use("version-3/case.prm");
  std::filesystem::create_directory(folder / "out");
  std::filesystem::copy(file.parent_path() / "checkpoint.bin", folder / "out");
  std::filesystem::copy(file.parent_path() / "tables", folder / "out/tables");
  solve({"--resume"});
  EXPECT_THAT(errors, mentions({"resuming after step 2", "levelled by a plane", "mirrored edges"}));
  expect_released_results();
}

TEST_F(Stored, BulkHistoryOfVersion1AndAJointThatHasSlid) {
  use("version-3/slid/case.prm");
  std::filesystem::create_directory(folder / "out");
  std::filesystem::copy(file.parent_path() / "checkpoint.bin", folder / "out");
  solve({"--resume"});
  EXPECT_THAT(errors, mentions({"resuming after step 3", "Large deflection: on", "has yielded"}));
  expect_released_results();
}

TEST_F(Stored, FlowTableOfVersion1AndAJointThatHasBlownOpen) {
  use("version-3/leak/case.prm");
  std::filesystem::create_directory(folder / "out");
  std::filesystem::copy(file.parent_path() / "checkpoint.bin", folder / "out");
  std::filesystem::copy(file.parent_path() / "tables", folder / "out/tables");
  EXPECT_EQ(solve({"--resume"})["bem_solves"].back(), 0);
  EXPECT_THAT(errors, mentions({"resuming after step 3"}));
  expect_released_results();
}

class Version1 : public Stored, public testing::WithParamInterface<const char *> {};

TEST_P(Version1, CheckpointLeadsToTheReleasedResults) {
  resume_version_1(GetParam());
  expect_released_results();
}

INSTANTIATE_TEST_SUITE_P(Stored, Version1, testing::Values("reversal", "bolt", "wear", "seam"));

// That release took the base for the first side under one block, and for the second under the
// other.
TEST_F(Stored, ASeamWhoseSidesChangedOverGoesOnWithTheRightShear) {
  resume_version_1("seam_of_three");
  EXPECT_THAT(errors, mentions({"shear and slip in its rows are wrong"}));
  auto steps = table("steps.csv");
  const Columns released = parse_csv(read_file(file.parent_path() / "steps.csv"));
  EXPECT_CLOSE(steps["joint.dissipation"][3], released.at("joint.dissipation")[3], 1e-7);
  EXPECT_CLOSE(steps["joint.shear_x"][3], 0.2 * std::sin(4), 1e-8); // the blocks are the first side
}

TEST_F(Stored, ARunThatBeganWithVersion1KeepsItsSignsThroughLaterCheckpoints) {
  use("version-1/seam/case.prm");
  std::filesystem::create_directory(folder / "out");
  std::filesystem::copy(file.parent_path() / "checkpoint.bin", folder / "out");
  solve({"--resume", "Loading/Steps=3", "Loading/End time=3"});
  EXPECT_THAT(errors, mentions({"opposite signs"}));
  solve({"--resume"});
  expect_released_results();
}

using RanksStored = Stored;

TEST_F(RanksStored, CheckpointOfVersion1OnThreeRanks) {
  resume_version_1("bolt", 3);
  expect_released_results();
}

} // namespace
} // namespace asperity::test
