// Files that earlier releases stored. They are never written again: a new version gets new files.
#include "base/text.h"
#include "cases/case.h"

namespace asperity::test {
namespace {

class Stored : public Case {
protected:
  void use(const std::string &name) {
    std::filesystem::copy(source_folder / "tests/cases/stored", folder / "stored",
                          std::filesystem::copy_options::recursive);
    file = folder / "stored" / name;
  }

  /// Expects the columns that a release wrote. Later releases may have added others.
  void expect_released(const std::string &name, const std::filesystem::path &released_file,
                       double tolerance) const {
    const Columns released = parse_csv(read_file(released_file));
    Columns found = table(name);
    std::erase_if(found, [&](const auto &column) { return !released.contains(column.first); });
    expect_same(found, released, tolerance);
  }

  /// Goes on from the checkpoint of a case in version-1/.
  void resume_version_1(const std::string &name, int ranks = 1) {
    use("version-1/" + name + "/case.prm");
    std::filesystem::create_directory(folder / "out");
    std::filesystem::copy(file.parent_path() / "checkpoint.bin", folder / "out");
    solve({"--resume"}, ranks);
    EXPECT_THAT(errors, mentions({"resuming after step"}));
  }

  /// Gives each body of the file the released element.
  Settings plain_elements() const {
    Settings settings;
    for (const std::string &line : words(run({driver_program, file, "--validate"}).output, "\n"))
      if (line.starts_with("Groups: "))
        for (const std::string &group : words(line.substr(8), ","))
          if (group.find("(cells") != std::string::npos)
            settings.push_back("Body " + words(group)[0] + "/Formulation=standard");
    return settings;
  }

  void expect_released_results() const {
    for (const char *name : {"steps.csv", "joint.points.csv"})
      expect_released(name, file.parent_path() / name, 1e-7);
  }

  const std::filesystem::path version_1 = source_folder / "tests/cases/stored/version-1";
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
  Columns whole = solve({});
  std::filesystem::copy(folder / "stored/checkpoint-3.bin", folder / "out/checkpoint.bin",
                        std::filesystem::copy_options::overwrite_existing);
  Columns resumed = solve({"--resume"});
  EXPECT_THAT(errors, mentions({"resuming after step 11"}));
  for (Columns *columns : {&whole, &resumed}) // its own rows may lack later columns
    for (auto &[name, values] : *columns)
      values.erase(values.begin(), values.begin() + 11);
  expect_same(resumed, whole, 1e-7);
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
  auto stored = solve({});
  EXPECT_EQ(stored["bem_solves"], (std::vector<double>{0, 0}));
  expect_same(stored, solve({"Interface joint/Table folder="}), 1e-4);
}

TEST_F(Stored, LawTableOfVersion1) {
  use("table.prm");
  auto steps = solve({});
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
  const Outcome outcome = run(
      Settings{bem_program} + words("curve ../../scan.txt --size 100 --modulus 2 --hardness 0.1 "
                                    "--to-closure 0.6 --error 1e-2 --cache ."),
      cache);
  EXPECT_THAT(outcome.errors, testing::Not(mentions({"rebuilt"})));
  EXPECT_EQ(count_files(), files_before) << "the table's key has changed";
  expect_same(parse_csv(outcome.output), parse_csv(read_file(cache / "curve.csv")));
}

// A checkpoint leaves out the values that are at their defaults, so a default must never change.
TEST_F(Stored, DefaultsAreThoseOfVersion1) {
  std::vector<std::string> current =
      words(run({driver_program, "--print-parameters"}).output, "\n");
  auto next = current.begin();
  for (const std::string &line : words(read_file(version_1 / "defaults.prm"), "\n")) {
    next = std::find(next, current.end(), line);
    ASSERT_NE(next, current.end()) << line;
    ++next;
  }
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

class Example : public Stored, public testing::WithParamInterface<const char *> {};

TEST_P(Example, GivesTheReleasedSteps) {
  use_released(std::string(GetParam()) + ".prm");
  if (!exists(file))
    use_example(std::string(GetParam()) + ".prm");
  solve(plain_elements());
  expect_released("steps.csv", version_1 / "examples" / file.filename().replace_extension("csv"),
                  1e-6);
}

// Its supports carry no net force, so their released values are round-off.
TEST_F(Stored, ShrinkFitGivesTheReleasedSteps) {
  use_released("shrink_fit.prm");
  Columns found = solve(plain_elements());
  Columns released = parse_csv(read_file(version_1 / "examples/shrink_fit.csv"));
  for (const char *force : {"on_x_axis.force_y", "on_y_axis.force_x"}) {
    EXPECT_NEAR(found[force][0], 0, 1e-9 * released["fit.pressure"][0]);
    released.erase(force);
  }
  std::erase_if(found, [&](const auto &column) { return !released.contains(column.first); });
  expect_same(found, released, 1e-6);
}

INSTANTIATE_TEST_SUITE_P(Stored, Example,
                         testing::Values("two_blocks", "sphere_on_flat", "lap_joint",
                                         "lap_joint_damping", "bolted_joint", "pin_wear",
                                         "paper/qn", "paper/cqn", "paper/san"));

} // namespace
} // namespace asperity::test
