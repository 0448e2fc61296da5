// Stages and cycles.
#include "base/text.h"
#include "cases/bar.h"

#include <csignal>

namespace asperity::test {
namespace {

auto near(const std::vector<double> &values) {
  return testing::Pointwise(testing::DoubleNear(1e-8), values);
}

/// A bar with the stiffness 100.
class Stages : public Bar {
protected:
  Stages() { make(2, {4, 1, 1}, box({10, 1, 0})); }

  static Settings stage(const std::string &name, int steps, const Settings &lines = {}) {
    Settings settings = {fmt::format("Stage {}/Steps={}", name, steps)};
    for (const std::string &line : lines)
      settings.push_back(fmt::format("Stage {}/{}", name, line));
    return settings;
  }

  const Settings root = held("bar_x0", "x") + held("bar_a", "y") + Settings{"Model=plane stress"};
  const std::string force = "Boundary bar_x1/Force x=";
  const std::string displacement = "Boundary bar_x1/Displacement x=";
  const Settings tour =
      root + Settings{force + "4"} + stage("pull", 2) + stage("wait", 1) +
      stage("move", 2, {displacement + "0.08"}) + stage("back", 2, {force + "2"}) +
      stage("stay", 1, {displacement + "hold"}) + stage("let go", 4, {displacement + "free"}) +
      stage("shake", 4, {"Cycles=2", force + "sin(2*pi*t)"});
  const std::vector<double> forces_on_tour = {2,   4, 4, 6, 8,  5, 2, 2, 1.5, 1,
                                              0.5, 0, 1, 0, -1, 0, 1, 0, -1,  0};

  void expect_resumes(int ranks) {
    for (const char *stop : {"Stage move/Steps=2", "Stage back/Steps=2"}) {
      const Settings first(tour.begin(), std::find(tour.begin(), tour.end(), stop) + 2);
      solve(first);
      EXPECT_THAT(solve(tour + Settings{"--resume"}, ranks)["bar_x1.force_x"],
                  near(forces_on_tour));
      EXPECT_THAT(errors, mentions({"resuming after step"}));
    }
  }
};

TEST_F(Stages, RampKeepHoldReleaseAndRepeat) {
  auto steps = solve(tour);
  EXPECT_THAT(steps["bar_x1.force_x"], near(forces_on_tour));
  for (std::size_t k = 0; k < forces_on_tour.size(); ++k)
    EXPECT_NEAR(steps["bar_x1.displacement_x"][k], forces_on_tour[k] / 100, 1e-10);
  EXPECT_EQ(steps["time"][8], 5.25);
  EXPECT_EQ(steps["time"].back(), 8);
  EXPECT_EQ(steps["cycle"].back(), 2);
  EXPECT_THAT(read_file(folder / "out/steps.csv"), mentions({",stage,cycle\n", ",let go,1\n"}));
  EXPECT_EQ(read_file(folder / "out/cycles.csv"),
            "stage,cycle\npull,1\nwait,1\nmove,1\nback,1\nstay,1\nlet go,1\nshake,1\nshake,2\n");

  file = folder / "again.prm";
  std::filesystem::copy(folder / "out/parameters.prm", file);
  EXPECT_THAT(solve({})["bar_x1.force_x"], near(forces_on_tour));
}

TEST_F(Stages, ResumeAtAStagesEndWithMoreStages) {
  expect_resumes(1);
  expect_failure(tour + Settings{"Stage pull/Steps=1", "Stage wait/Steps=2", "--resume"},
                 {"cannot be resumed", "Steps"});
}

using RanksStages = Stages;

TEST_F(RanksStages, ResumeOnOtherRanks) { expect_resumes(3); }

TEST_F(Stages, GravityAndTemperatureRampToo) {
  auto steps =
      solve(root +
            Settings{"Body bar/Density=1", "Gravity=2, 0", "Body bar/Thermal conductivity=1",
                     "Body bar/Reference temperature=20", "Boundary bar_x0/Temperature=20",
                     "Boundary bar_x1/Temperature=60"} +
            stage("a", 2) + stage("b", 2, {"Gravity=-2, 0", "Boundary bar_x1/Heat flux=1"}));
  EXPECT_THAT(steps["bar_x0.force_x"], near({-10, -20, 0, 20}));
  EXPECT_THAT(steps["bar_x1.temperature"], near({40, 60, 45, 30}));
}

TEST_F(Stages, MistakesAreNamed) {
  expect_failure(root + stage("a", 1, {"Boundary bar_x2/Force x=1"}),
                 {"Stage a/Boundary bar_x2", "does not have"});
  expect_failure(root + stage("a", 1) + one_step, {"both Loading and stages"});
  expect_failure(root + Settings{displacement + "hold"}, {"belongs in a Stage"});
  expect_failure(root + stage("a", 1, {force + "1", displacement + "1"}), {"would do nothing"});
  expect_failure(root + stage("a", 1) + stage("b", 1, {"Boundary bar_x0/Displacement x=free"}),
                 {"Stage b", "nothing holds", "along x"});
  expect_failure(root + stage("a", 1) + stage("b", 1, {"Boundary bar_x1/Rigid=true"}),
                 {"in all stages"});
  EXPECT_CLOSE(solve(root + Settings{force + "1"} +
                     stage("a", 1, {"Boundary BAR_X1/Force x=2"}))["bar_x1.force_x"]
                   .back(),
               2, 1e-12);
  expect_failure(root + stage("a", 1, {"Bolt m8/Preload=1"}), {"Section", "m8"});
}

TEST_F(Stages, ABoltLocksAndIsTightenedAgain) {
  write_file(folder / "bar.inp", read_file(folder / "bar.inp") + "*NSET, NSET=cut\n3, 8\n");
  auto steps =
      solve(root + Settings{"Body bar/Poisson ratio=0", "Bolt m/Section=cut", displacement + "0"} +
            stage("slack", 1, {displacement + "0.05"}) + stage("tighten", 2, {"Bolt m/Preload=4"}) +
            stage("pull", 1, {displacement + "0.07"}) + stage("again", 2, {"Bolt m/Preload=10"}) +
            stage("ease", 1, {displacement + "0.06"}));
  // The locked section gives way by a hundred-thousandth of the model.
  EXPECT_THAT(steps["m.force"],
              testing::Pointwise(testing::DoubleNear(1e-4), {0, 2, 4, 6, 8, 10, 9}));
}

/// A stiff block on a power-law joint is clamped, held by its end, released, and shaken.
class Shaken : public Case {
protected:
  Shaken() { mesh(Blocks{.size = 10}); }

  const Settings load = {"Loading/Steps=",
                         "Body lower/Young modulus=1e5",
                         "Body upper/Young modulus=1e5",
                         "Boundary lower/Displacement x=0",
                         "Boundary lower/Displacement y=0",
                         "Boundary upper/Rigid=true",
                         "Boundary upper/Rotation z=0",
                         "Interface joint/Law=power",
                         "Interface joint/Power law/Coefficient=1e6",
                         "Interface joint/Power law/Exponent=2",
                         "Interface joint/Friction coefficient=0.3",
                         "Stage clamp/Steps=2",
                         "Stage clamp/Boundary upper/Force y=-1000",
                         "Stage start/Steps=2",
                         "Stage start/Boundary upper/Displacement x=2e-3",
                         "Stage ease/Steps=60",
                         "Stage ease/Boundary upper/Force x=0",
                         "Stage shake/Steps=40",
                         "Stage shake/Cycles=3",
                         "Stage shake/Boundary upper/Displacement x=2e-3*sin(2*pi*t)",
                         "Output/Fields=false"};
};

TEST_F(Shaken, EachCycleDissipatesMasingsLoop) {
  solve(load);
  // tau = mu C (g^2 - (g - k u)^2) with k = (G / E) / mu, so a cycle dissipates 4/3 mu C k^2 u^3.
  const double k = 2 * 0.7 / 1.7 / 0.3;
  const double loop = 10 * 4.0 / 3 * 0.3 * 1e6 * k * k * std::pow(2e-3, 3);
  const std::vector<double> dissipated = table("cycles.csv")["joint.dissipation"];
  ASSERT_EQ(dissipated.size(), 6U);
  EXPECT_EQ(dissipated[0], 0);
  EXPECT_CLOSE(dissipated[4], loop, 0.01);
  EXPECT_CLOSE(dissipated[5], loop, 0.01);
  const std::string page = read_file(folder / "out/report.html");
  EXPECT_THAT(page, mentions({"Hysteresis loops of joint: shake", "cycle 3",
                              fmt::format("{:.5g}", dissipated[5])}));
  EXPECT_THAT(page, testing::Not(mentions({"of joint: clamp"})));
}

TEST_F(Shaken, GoesThroughCutbacksAndAKillWithinARamp) {
  const Columns whole = solve(load);
  const std::string cycles = read_file(folder / "out/cycles.csv");
  auto cut = solve(load + Settings{"Solver/Maximum iterations=3", "Solver/Maximum cutbacks=20"});
  EXPECT_THAT(errors, mentions({"cutting the step back"}));
  for (const char *column : {"upper.force_x", "upper.force_y"})
    EXPECT_THAT(cut[column], testing::Pointwise(testing::DoubleNear(1e-4), whole.at(column)));

  std::filesystem::remove_all(folder / "out");
  run(command(load), folder / ".", SIGKILL, [&] {
    return exists(folder / "out/steps.csv") &&
           words(read_file(folder / "out/steps.csv"), "\n").size() > 8;
  });
  expect_same(solve(load + Settings{"--resume"}), whole, 1e-7);
  EXPECT_THAT(errors, mentions({"resuming after step"}));
  EXPECT_EQ(table("cycles.csv")["cycle"], parse_csv(cycles)["cycle"]);
}

} // namespace
} // namespace asperity::test
