// Files that earlier releases stored. They are never written again: a new version gets new files.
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
};

TEST_F(Stored, CheckpointAndHistoryOfVersion1) {
  use("history.prm");
  auto whole = solve({});
  std::filesystem::copy(folder / "stored/checkpoint-1.bin", folder / "out/checkpoint.bin",
                        std::filesystem::copy_options::overwrite_existing);
  auto resumed = solve({"--resume"});
  EXPECT_THAT(errors, mentions({"resuming after step 2"}));
  for (const char *column : {"joint.closure", "joint.shear_x", "joint.dissipation",
                             "joint.worn_volume", "top.heat_flow"})
    for (std::size_t step = 0; step < 4; ++step)
      EXPECT_CLOSE(resumed[column].at(step), whole[column].at(step), 1e-7) << column;
}

TEST_F(Stored, LawTableOfVersion1) {
  use("table.prm");
  auto steps = solve({});
  EXPECT_EQ(steps["bem_solves"][0], 0);
  EXPECT_CLOSE(steps["joint.closure"][0], 0.5, 1e-3);
}

} // namespace
} // namespace asperity::test
