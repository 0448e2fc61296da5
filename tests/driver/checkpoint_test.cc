#include "base/files.h"
#include "helpers/surfaces.h"
#include "output/checkpoint.h"

namespace asperity::test {
namespace {

using namespace driver;

struct Checkpoints : testing::Test {
  /// A step whose numbers all tell which it is.
  void add_step() {
    const auto step = double(history.size() + 1);
    history.add({{{"step", step}, {"top.force_y", -step}}, {{"joint", 2 * step}}, {1 / step}});
    file.save(history, {"a warning"},
              {step, {step, step}, {}, {{"Interface joint", "its history"}}});
  }

  static void expect_steps(const std::string &bytes, std::size_t steps) {
    const Checkpoint read = read_checkpoint(bytes, "checkpoint.bin");
    ASSERT_EQ(read.history.size(), steps);
    EXPECT_EQ(read.state.peak_force, steps);
    EXPECT_EQ(read.origin.identity.at("the mesh"), "7");
    EXPECT_EQ(read.origin.conventions.defaults.at("Mesh/Order"), "auto");
    EXPECT_EQ(read.warnings.size(), 1U);
    const auto middle = steps / 2;
    EXPECT_EQ(read.history.steps["top.force_y"].at(middle), -double(middle + 1));
    EXPECT_EQ(read.history.peak_points.last("joint"), 2 * steps);
  }

  ScratchFolder folder;
  std::filesystem::path path = folder / "checkpoint.bin";
  CheckpointFile file{
      path, {{{"the mesh", "7"}}, SeamRule::by_mesh, {Edition::third, {{"Mesh/Order", "auto"}}}}};
  StepHistory history;
};

TEST_F(Checkpoints, TenTimesTheStepsWriteAboutTenTimesTheBytes) {
  std::string before;
  std::map<std::size_t, std::size_t> written_by_step;
  std::size_t written = 0;
  while (history.size() < 1000) {
    add_step();
    const std::string now = read_file(path);
    written += now.starts_with(before) ? now.size() - before.size() : now.size();
    written_by_step[history.size()] = written;
    before = now;
  }
  EXPECT_LT(written_by_step[1000], 12 * written_by_step[100]);
  expect_steps(before, 1000);
  file.compact(history);
  EXPECT_LT(file_size(path), before.size());
  expect_steps(read_file(path), 1000);
}

TEST_F(Checkpoints, ATornLastStepIsIgnoredAndAnyOtherDamageRefused) {
  std::string before;
  std::string now;
  while (history.size() < 20 || !now.starts_with(before)) {
    before = now;
    add_step();
    now = read_file(path);
  }
  for (std::size_t length = before.size(); length < now.size(); ++length)
    expect_steps(now.substr(0, length), history.size() - 1);
  for (std::size_t at = 0; at < now.size(); ++at) {
    std::string damaged = now;
    damaged[at] ^= 0x40;
    EXPECT_REFUSED(read_checkpoint(damaged, "checkpoint.bin"), "checkpoint.bin", "damaged") << at;
  }
  EXPECT_REFUSED(read_checkpoint(now.substr(0, 100), "checkpoint.bin"), "damaged");
  EXPECT_REFUSED(read_checkpoint("asperity checkpoint 5\n", "checkpoint.bin"), "newer release");
}

TEST(Tables, ANewColumnShiftsNoEarlierRow) {
  Table table;
  table.add_row({{"a", 1}, {"c", 3}});
  table.add_row({{"a", 4}, {"b", 5}, {"c", 6}});
  EXPECT_EQ(table.csv(), "a,b,c\n1,nan,3\n4,5,6\n");
}

} // namespace
} // namespace asperity::test
