// The driver as a library. A test in tests/cases also starts this program under mpirun, to fail.
#include "helpers/process.h"
#include "helpers/surfaces.h"
#include "mpi_session.h"
#include "run.h"

#include <sstream>

namespace asperity::test {
namespace {

struct Library : testing::Test {
  /// The paper's blocks on a linear joint, pushed together by 1.
  double pressure_with(double stiffness, std::vector<std::string> overrides = {}) {
    overrides.insert(overrides.end(),
                     {"Interface joint/Law=power",
                      "Interface joint/Power law/Coefficient=" + std::to_string(stiffness),
                      "Boundary top/Displacement y=-1", "Loading/Steps=1"});
    driver::run({source_folder / "prm/two_blocks.prm", folder / "out", overrides},
                Ranks(MPI_COMM_WORLD), {results, progress});
    return parse_csv(read_file(folder / "out/steps.csv")).at("joint.pressure").at(0);
  }

  ScratchFolder folder;
  std::ostringstream results, progress;
};

TEST_F(Library, RunsAgainInOneProcessAndAfterAnError) {
  EXPECT_CLOSE(pressure_with(1e-3), 1 / (18200 + 1e3), 1e-9);

  const std::string mesh = read_file(source_folder / "meshes/two_blocks.msh");
  write_file(folder / "torn.msh", mesh.substr(0, mesh.find("$Elements") + 14) + "\n$EndElements\n");
  EXPECT_REFUSED(pressure_with(1, {"Mesh/File=" + (folder / "torn.msh").string()}), "torn.msh",
                 "damaged");

  EXPECT_CLOSE(pressure_with(1e-4, {"Mesh/Refinements=2"}), 1 / (18200 + 1e4), 1e-9);
  EXPECT_THAT(results.str(), mentions({"report: "}));
  EXPECT_THAT(progress.str(), mentions({"step 1/1"}));
}

/// The others wait for it in a sum.
void fail_on_the_last_rank() {
  const Ranks ranks(MPI_COMM_WORLD);
  driver::end_together(ranks, std::cerr, [&] {
    if (ranks.rank == ranks.size - 1)
      throw InputError("only here");
    ranks.sum(1.0);
  });
}

} // namespace
} // namespace asperity::test

int main(int argc, char **argv) {
  testing::InitGoogleTest(&argc, argv);
  const auto mpi = asperity::driver::start_mpi(argv[0], 0);
  if (argc > 1 && std::string_view(argv[1]) == "--fail-on-the-last-rank")
    asperity::test::fail_on_the_last_rank();
  return RUN_ALL_TESTS();
}
