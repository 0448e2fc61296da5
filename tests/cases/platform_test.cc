// Faults that come from the libraries and the machine.
#include "base/text.h"
#include "cases/bar.h"
#include "cases/vtu.h"

#include <unistd.h>

#include <numbers>

namespace asperity::test {
namespace {

class Platform : public Bar {
protected:
  const Settings pulled = held("bar_z0", "xyz") + one_step +
                          Settings{"Body bar/Poisson ratio=0", "Boundary bar_z1/Force z=100"};
  const Settings cantilever =
      held("bar_x0", "xy") + one_step +
      Settings{"Model=plane stress", "Body bar/Density=1", "Modes/Number=1"};
};
using RanksPlatform = Platform;

// In each, every unknown is coupled to every other, or to one rigid group.
TEST_F(RanksPlatform, DenseMatricesAreOrdered) {
  make(3, {1, 1, 2}, box({1, 1, 2}));
  EXPECT_CLOSE(solve(pulled, 2)["bar_z1.displacement_z"][0], 0.2, 1e-9);
  make(3, {10, 10, 1}, box({10, 10, 1}));
  EXPECT_CLOSE(
      solve(pulled + Settings{"Boundary bar_z1/Rigid=true"}, 2)["bar_z1.displacement_z"][0], 1e-3,
      1e-9);
}

TEST_F(Platform, AnOpenMpBuildOfOpenBlasDoesNotHang) {
  const char *libraries = std::getenv("ASPERITY_OPENMP_BLAS");
  if (libraries == nullptr)
    GTEST_SKIP() << "ASPERITY_OPENMP_BLAS names no such library";
  make(3, {10, 10, 10}, box({1, 1, 1}));
  const Settings start = {"timeout", "60", "env", "OMP_NUM_THREADS=4",
                          fmt::format("LD_PRELOAD={}", libraries)};
  const Outcome outcome =
      run(start + command(pulled + Settings{"Solver/Linear solver=direct"}), folder / ".");
  ASSERT_EQ(outcome.status, 0) << outcome.errors;
  EXPECT_CLOSE(table("steps.csv")["bar_z1.displacement_z"][0], 0.1, 1e-9);
}

// A free cube has 18 elastic motions, and eight of them share one frequency.
TEST_F(Platform, ARepeatedModeIsFoundHoweverManyAreAskedFor) {
  make(3, {1, 1, 1}, box({1, 1, 1}));
  const Settings free = one_step + Settings{"Body bar/Density=1", "Body bar/Poisson ratio=0.3",
                                            "Solver/Inertia relief=true", "Output/Fields=false"};
  const auto frequencies = [&](int count) {
    solve(free + Settings{fmt::format("Modes/Number={}", count)});
    return table("modes.csv")["frequency"];
  };
  const std::vector<double> first = frequencies(12);
  for (const double frequency : std::span(first).subspan(2, 8))
    EXPECT_CLOSE(frequency, first[2], 1e-6);
  for (const int count : {15, 16, 17}) {
    std::vector<double> found = frequencies(count);
    found.resize(first.size());
    EXPECT_THAT(found, testing::Pointwise(testing::DoubleNear(1e-6 * first[0]), first)) << count;
  }
}

// Round-off grows as the fourth power of the slenderness.
TEST_F(Platform, ModesAreRightOrRefusedHoweverSlenderTheModel) {
  int refusals = 0;
  for (const double length : {100, 400, 800, 1600, 3200}) {
    make(2, {400, 1, 1}, box({length, 1, 1}));
    const Outcome outcome = attempt(cantilever);
    const double of_a_beam =
        std::pow(1.875104, 2) / (2 * std::numbers::pi) * std::sqrt(1000 / 12.0) / (length * length);
    if (outcome.status == 0)
      EXPECT_CLOSE(table("modes.csv")["frequency"][0], of_a_beam, 2e-4) << length;
    else
      EXPECT_EQ(outcome.status, 3) << outcome.errors;
    refusals += outcome.errors.find("round-off leaves an error") != std::string::npos ? 1 : 0;
  }
  EXPECT_GT(refusals, 0);
}

TEST_F(Platform, PrismsAreWrittenInAFormThatEveryVtkReadsAlike) {
  make(3, {2, 2, 2}, box({1, 2, 3}), true);
  solve(pulled);
  const std::filesystem::path written = folder / "out/fields/solution-0001.vtu";
  const Vtu fields(written);
  ASSERT_EQ(fields.cells.size(), 16U);
  for (const Vtu::Cell &cell : fields.cells) {
    EXPECT_EQ(cell.type, 12);
    EXPECT_CLOSE(fields.measure(cell), 6.0 / 16, 1e-12);
  }
  EXPECT_THAT(read_file(written), mentions({"<PointData Vectors=\"displacement\">"}));
}

TEST_F(Platform, AFullScratchFolderIsNotBlamedOnTheMesh) {
  use_example("two_blocks.prm");
  const Settings with_small_files = {"bash", "-c", R"(trap '' XFSZ; ulimit -f 1; exec "$0" "$@")"};
  const Outcome outcome =
      run(with_small_files + command({"Mesh/File=" + (source_folder / "meshes/pin.msh").string()}),
          folder / ".");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.errors, mentions({"scratch folder", "TMPDIR"}));
  EXPECT_THAT(outcome.errors, testing::Not(mentions({"damaged"})));
}

TEST_F(Platform, AReadOnlyOutputFolderIsRefusedBeforeTheRun) {
  make(3, {1, 1, 2}, box({1, 1, 2}));
  solve(pulled);
  // Root writes anywhere, unless it gives up that right.
  const Settings as_a_user =
      geteuid() == 0 ? Settings{"setpriv", "--bounding-set=-dac_override"} : Settings();
  if (run(as_a_user + Settings{"true"}).status != 0)
    GTEST_SKIP() << "root cannot give up its rights here";
  for (const char *part : {"out", "out/fields"}) {
    permissions(folder / part, std::filesystem::perms::owner_write,
                std::filesystem::perm_options::remove);
    for (const Settings &mode : {Settings(), Settings{"--validate"}}) {
      const Outcome outcome = run(as_a_user + command(pulled + mode), folder / ".");
      EXPECT_EQ(outcome.status, 2);
      EXPECT_THAT(outcome.errors, mentions({"the output folder cannot be made or written"}));
    }
    permissions(folder / part, std::filesystem::perms::owner_write,
                std::filesystem::perm_options::add);
  }
}

TEST_F(Platform, ANameWithASlashOrAnEqualsSignCanBeOverridden) {
  make(3, {1, 1, 2}, box({1, 1, 2}));
  write_file(file, read_file(file) + "subsection Stage a/b\nend\nsubsection Stage F=1\nend\n");
  const Columns steps =
      solve(pulled + Settings{"Loading/Steps=", "Stage a/b/Steps=2", "Stage F=1/Steps=3"});
  EXPECT_EQ(steps["step"].size(), 5U);
}

// Each rank makes the laws itself, and only the second finds its table damaged.
TEST_F(RanksPlatform, AWarningOfAnotherRankIsShownAndReported) {
  use_example("two_blocks.prm");
  const Settings quick = {"Loading/Steps=1", "Interface joint/Surface/Resolution=3"};
  solve(quick + Settings{"Interface joint/Table folder=" + (folder / "second").string()});
  for (const auto &entry : std::filesystem::directory_iterator(folder / "second"))
    write_file(entry.path(), "damaged");
  const auto with_tables = [&](const char *name) {
    return command(quick + Settings{"Interface joint/Table folder=" + (folder / name).string()});
  };
  Settings both = on_ranks(2);
  std::ranges::replace(both, std::string("2"), std::string("1"));
  const Outcome outcome =
      run(both + with_tables("first") + Settings{":", "-np", "1"} + with_tables("second"),
          folder / ".");
  EXPECT_THAT(outcome.errors, mentions({"warning: Interface joint", "second"}));
  EXPECT_THAT(read_file(folder / "out/report.html"), mentions({"rebuilt"}));
}

} // namespace
} // namespace asperity::test
