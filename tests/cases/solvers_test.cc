// The linear solvers: against closed forms, each other, threads, ranks and a lack of memory.
#include "cases/case.h"

namespace asperity::test {
namespace {

const std::vector<std::string> methods = {"direct", "condensed", "iterative"};

class Solvers : public Case {
protected:
  /// The benchmark's joint. From a size of 5 down, its factor is solved in single precision.
  Settings two_hole_joint(double size) {
    file = source_folder / "benchmarks/two_hole_cycles.prm";
    mesh(read_file(source_folder / "meshes/two_hole_joint.geo"), 3,
         fmt::format("-setnumber size {}", size));
    return {"Mesh/File=" + (folder / "mesh.msh").string(),
            "Interface joint/Surface/Resolution=5",
            "Stage clamp/Steps=1",
            "Stage shake/Steps=4",
            "Stage shake/Cycles=1",
            "Output/Fields=false"};
  }

  void expect_one_answer(int ranks) {
    const Settings joint = two_hole_joint(6);
    const Columns expected =
        solve(joint + Settings{"Solver/Linear solver=direct", "Solver/Newton tolerance=1e-11"});
    for (const std::string &method : methods) {
      SCOPED_TRACE(method);
      auto steps = solve(joint + Settings{"Solver/Linear solver=" + method}, ranks);
      EXPECT_THAT(errors, mentions({"Linear solver for the displacement: " + method}));
      for (const char *column : {"upper_end.force_x", "joint.dissipation", "joint.loaded_closure"})
        EXPECT_CLOSE(steps[column].back(), expected.at(column).back(), 1e-6) << column;
      EXPECT_CLOSE(steps["lower_end.force_x"][1], -steps["upper_end.force_x"][1], 1e-7);
    }
  }
};
using RanksSolvers = Solvers;

TEST_F(Solvers, EachMeetsSpringsInSeriesOnEveryKindOfCell) {
  for (const Blocks &blocks : {Blocks{3, true, 2, {4, 5}}, Blocks{3, false, 2, {2, 3}},
                               Blocks{3, false, 1, {3, 4}}, Blocks{2, true, 2, {5, 7}}}) {
    mesh(blocks);
    for (const std::string &method : methods) {
      auto steps =
          solve(supports(blocks.dimension) +
                Settings{"Boundary top/Pressure=0.002697550224", "Solver/Linear solver=" + method});
      EXPECT_CLOSE(steps["joint.closure"][0], 0.5, 1e-7) << method;
    }
  }
}

TEST_F(Solvers, AllGiveOneAnswerThroughACycleOfFriction) { expect_one_answer(1); }
TEST_F(RanksSolvers, AllGiveOneAnswerOnThreeRanks) { expect_one_answer(3); }

TEST_F(Solvers, EachNamesABodyThatIsPulledOff) {
  mesh(Blocks{3, true, 2, {2, 3}});
  for (const std::string &method : methods)
    expect_failure(supports(3) +
                       Settings{"Boundary top/Pressure=-0.001", "Solver/Linear solver=" + method},
                   {"open"}, 3);
}

TEST_F(Solvers, ThreadsChangeNoDigit) {
  use_released("lap_joint.prm");
  const Settings quick = {"Loading/Steps=1", "Interface joint/Surface/Resolution=4"};
  // On one thread deal.II reuses the last cell's Jacobians, which shows in the round-off.
  const Columns on_one = solve(quick + Settings{"--threads=1"});
  expect_same(solve(quick + Settings{"--threads=2"}), on_one);
  const std::string expected = read_file(folder / "out/joint.points.csv");
  for (int repeat = 0; repeat < 3; ++repeat) {
    solve(quick + Settings{"--threads=4"});
    EXPECT_TRUE(read_file(folder / "out/joint.points.csv") == expected);
  }
}

// The libraries' own address space differs between machines, so the limit rises until a run ends.
TEST_F(Solvers, AFactorThatDoesNotFitLeadsToTheIterativeSolver) {
  const Settings joint = two_hole_joint(2.4) +
                         Settings{"Solver/Linear solver=direct", "--threads=1",
                                  "Interface joint/Friction coefficient=0", "Stage shake/Steps=1"};
  constexpr double rise = 2e8;
  Outcome outcome{.status = 1};
  for (double limit = 4 * rise; outcome.status != 0 && limit < 20 * rise; limit += rise) {
    outcome =
        run(Settings{"prlimit", fmt::format("--as={:.0f}", limit)} + command(joint), folder / ".");
    EXPECT_TRUE(outcome.status == 0 || outcome.errors.find("memory") != std::string::npos ||
                outcome.errors.find("shared libraries") != std::string::npos)
        << limit << outcome.errors;
  }
  ASSERT_EQ(outcome.status, 0) << outcome.errors;
  EXPECT_THAT(outcome.errors, mentions({"does not fit in the free memory", ": iterative"}));
  auto steps = table("steps.csv");
  EXPECT_CLOSE(steps["joint.normal_force"][0],
               steps["lower_washers.force_z"][0] + steps["lower_end.force_z"][0], 1e-7);
}

TEST_F(Solvers, FirstTouchAsksForNoStateNearFullContact) {
  mesh(Blocks{2, false, 1, {40, 40}});
  solve(supports() + Settings{"Boundary top/Pressure=0.002", "Interface joint/Law=bem table",
                              "Interface joint/Initial gap=1e-6 * (x - 5000)^2",
                              "Interface joint/Micro problem/Tolerance=1e-8",
                              "Interface joint/Table folder=tables"});
  const bem::ContactSolver solver(surface_b(), {1 / 1.82, HUGE_VAL, bem::Kernel::arcsine});
  const bem::Table stored(solver, {});
  ASSERT_EQ(stored.load(folder / "tables"), std::nullopt);
  stored.at(0.5);
  EXPECT_EQ(stored.solves(), 0U);
  stored.at(0.99 * solver.full_closure());
  EXPECT_GT(stored.solves(), 0U);
}

} // namespace
} // namespace asperity::test
