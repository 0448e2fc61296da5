// Frequency and damping against amplitude.
#include "cases/case.h"

#include <csignal>
#include <numbers>

namespace asperity::test {
namespace {

using std::numbers::pi;

class Backbones : public Case {
protected:
  void expect_masings_loop(int ranks);

  /// A stiff block of the mass 200 that slides at the closure 1, where p = g^2.
  const Settings block = {"Body lower/Young modulus=1e8",
                          "Body upper/Young modulus=1e8",
                          "Body lower/Density=2",
                          "Body upper/Density=2",
                          "Boundary lower/Displacement x=0",
                          "Boundary lower/Displacement y=0",
                          "Boundary upper/Displacement y=-1",
                          "Interface joint/Law=power",
                          "Interface joint/Surface/File=",
                          "Interface joint/Micro problem/Kernel=",
                          "Interface joint/Power law/Coefficient=1",
                          "Interface joint/Power law/Exponent=2",
                          "Interface joint/Friction coefficient=0.3",
                          "Modes/Number=1",
                          "Backbone slide/Measure at=upper"};
  const Blocks small{2, false, 1, {2, 2}, 0, 1, 10};

  /// The reference blocks, pressed together and swaying.
  const Settings swaying = {"Body lower/Density=1",
                            "Body upper/Density=1",
                            "Boundary bottom/Displacement x=0",
                            "Boundary bottom/Displacement y=0",
                            "Boundary top/Pressure=0.003",
                            "Interface joint/Law=bem table",
                            "Interface joint/Friction coefficient=0.3",
                            "Modes/Number=2",
                            "Backbone a/Measure at=top"};
  const Blocks tall{2, false, 1, {4, 4}, 0, 1, 100};
};
using RanksBackbones = Backbones;

void Backbones::expect_masings_loop(int ranks) {
  mesh(small);
  const double mu = 0.3, ratio = 1.4 / 1.7, area = 10, mass = 200;
  const auto force = [&](double slip) {
    return area * mu * (1 - std::pow(std::max(1 - ratio * slip / mu, 0.0), 2));
  };
  solve(block + Settings{"Backbone slide/Amplitudes=0.02, 0.1, 0.3, 1, 4, 15",
                         "Backbone slide/Material damping=0.001"},
        ranks);
  EXPECT_CLOSE(table("modes.csv")["frequency"][0], std::sqrt(2 * ratio * area / mass) / (2 * pi),
               1e-5);
  auto found = table("slide.backbone.csv");
  ASSERT_EQ(found["amplitude"].size(), 6U);
  for (std::size_t k = 0; k < 6; ++k) {
    const double amplitude = found["amplitude"][k];
    constexpr int samples = 20000;
    double harmonic = 0, lost = 0;
    for (int n = 0; n < samples; ++n) {
      const double angle = pi * (n + 0.5) / samples;
      const double falling = force(amplitude) - 2 * force(amplitude * (1 - std::cos(angle)) / 2);
      harmonic += 2 * falling * std::cos(angle) / samples;
      lost -= 2 * pi * falling * amplitude * std::sin(angle) / samples;
    }
    const double squared = harmonic / (mass * amplitude);
    EXPECT_CLOSE(found["frequency"][k], std::sqrt(squared) / (2 * pi), 0.01) << amplitude;
    EXPECT_CLOSE(found["acceleration"][k], squared * amplitude, 0.02) << amplitude;
    EXPECT_CLOSE(found["joint.dissipation"][k], lost, 0.03) << amplitude;
    EXPECT_CLOSE(found["damping_ratio"][k] - 0.001, lost / (2 * pi * harmonic * amplitude), 0.03)
        << amplitude;
  }
}

TEST_F(Backbones, ABlockFollowsMasingsLoopFromStickIntoGrossSlip) { expect_masings_loop(1); }
TEST_F(RanksBackbones, TheBlockOnTwoRanks) { expect_masings_loop(2); }

TEST_F(Backbones, TheDefaultAmplitudesRunFromStickToSlip) {
  mesh(small);
  // The closures put the highest slider at three places between two rungs of its ladder.
  for (const double closure : {1.0, 1.003, 1.006}) {
    solve(block +
          Settings{"Mesh/Scale=100", fmt::format("Boundary upper/Displacement y=-{}", closure)});
    auto found = table("slide.backbone.csv");
    const double mu = 0.3, ratio = 1.4 / 1.7, area = 1000, gross_slip = closure * mu / ratio;
    ASSERT_EQ(found["amplitude"].size(), 8U);
    const double least = found["amplitude"].front();
    EXPECT_LT(least, 0.03 * gross_slip);
    EXPECT_GT(found["amplitude"].back(), 2 * gross_slip);
    EXPECT_CLOSE(found["joint.dissipation"].front(),
                 4 * area * ratio * ratio * std::pow(least, 3) / (3 * mu), 0.01);
  }
}

TEST_F(Backbones, TheSmallestSlipsKeepTheirDamping) {
  mesh(small);
  const double mu = 0.3, ratio = 1.4 / 1.7, area = 10;
  // At the greater modulus, the law's usual ladder has a single spring below this closure.
  for (const std::string modulus : {"1e8", "1e11"}) {
    solve(block + Settings{"Body lower/Young modulus=" + modulus,
                           "Body upper/Young modulus=" + modulus,
                           "Backbone slide/Amplitudes=1e-4, 1e-3, 0.01, 0.1"});
    auto found = table("slide.backbone.csv");
    ASSERT_EQ(found["amplitude"].size(), 4U);
    EXPECT_CLOSE(found["frequency"][0], table("modes.csv")["frequency"][0], 2e-4);
    for (std::size_t k = 0; k < 4; ++k)
      EXPECT_CLOSE(found["joint.dissipation"][k],
                   4 * area * ratio * ratio * std::pow(found["amplitude"][k], 3) / (3 * mu), 0.01)
          << modulus << " " << k;
  }
}

TEST_F(Backbones, ASlipThatIsFinerThanAWornSurfacesSlidersGetsAWarning) {
  mesh(tall);
  const Settings direct = swaying + Settings{"Interface joint/Law=bem", "Backbone a/Steps=8",
                                             "Backbone a/Amplitudes=1e-4"};
  solve(direct);
  EXPECT_THAT(errors, testing::Not(mentions({"resolves"})));
  solve(direct + Settings{"Interface joint/Wear coefficient=1e-6"});
  EXPECT_THAT(errors, mentions({"warning: Backbone a", "below the amplitude", "resolves"}));
}

TEST_F(Backbones, AModulusThatSwampsAPowerLawGetsAWarning) {
  mesh(small);
  const Settings one = block + Settings{"Backbone slide/Amplitudes=0.1"};
  solve(one);
  EXPECT_THAT(errors, testing::Not(mentions({"friction is coarse"})));
  solve(one + Settings{"Body lower/Young modulus=1e10", "Body upper/Young modulus=1e10"});
  EXPECT_THAT(errors, mentions({"warning: Interface joint", "friction is coarse", "below 2e+08"}));
}

TEST_F(Backbones, EveryLawTendsToItsModeAtASmallAmplitude) {
  mesh(tall);
  const std::vector<Settings> variants = {
      {},
      {"Backbone a/Mode=2"},
      {"Interface joint/Law=bem"},
      {"Interface joint/Law=bem power fit"},
      {"Body upper/Hardness=0.03"},
      {"Body upper/Hardness=0.03", "Interface joint/Law=bem"},
      {"Boundary bottom/Displacement x=", "Boundary bottom/Displacement y=",
       "Boundary bottom/Pressure=0.003", "Solver/Inertia relief=true", "Backbone a/Measure at=d"}};
  for (std::size_t k = 0; k < variants.size(); ++k) {
    solve(swaying + Settings{"Backbone a/Amplitudes=1e-4"} + variants[k]);
    auto found = table("a.backbone.csv");
    EXPECT_CLOSE(found["frequency"][0], table("modes.csv")["frequency"][k == 1 ? 1 : 0], 0.01) << k;
    EXPECT_LT(found["damping_ratio"][0], 1e-3) << k;
  }
}

TEST_F(Backbones, EachLeavesThePreloadedStateAsItWas) {
  mesh(tall);
  const Settings yielding = swaying + Settings{"Body upper/Hardness=0.03"};
  solve(yielding + Settings{"Backbone a/Amplitudes=0.1"});
  const Columns alone = table("a.backbone.csv");
  const Columns points = table("joint.points.csv");
  EXPECT_GT(alone.at("joint.dissipation")[0], 0);
  solve(yielding + Settings{"Backbone a/Amplitudes=2", "Backbone b/Measure at=top",
                            "Backbone b/Amplitudes=0.1"});
  expect_same(table("b.backbone.csv"), alone, 1e-5);
  expect_same(table("joint.points.csv"), points);
}

TEST_F(Backbones, AnInterruptedRunResumesAtItsAmplitude) {
  mesh(tall);
  const Settings slow =
      swaying + Settings{"Backbone a/Steps=200", "Backbone a/Amplitudes=0.05, 0.1, 0.2, 0.3"};
  solve(slow);
  const Columns whole = table("a.backbone.csv");
  std::filesystem::remove_all(folder / "out");
  run(command(slow), folder / ".", SIGKILL, [&] { return exists(folder / "out/a.backbone.csv"); });
  solve(slow + Settings{"--resume"});
  EXPECT_THAT(errors, testing::ContainsRegex("amplitude 1/4[^\n]*resumed"));
  expect_same(table("a.backbone.csv"), whole, 1e-5);

  solve(slow + Settings{"--resume", "Backbone a/Steps=16"});
  EXPECT_THAT(errors, testing::Not(mentions({"resumed"})));
}

TEST_F(Backbones, MistakesAreNamed) {
  mesh(small);
  const auto refuses = [&](const std::string &setting, const std::vector<std::string> &parts) {
    expect_failure(block + Settings{"Backbone slide/" + setting}, parts);
  };
  refuses("Mode=2", {"Mode", "not computed", "Modes/Number"});
  refuses("Measure at=uper", {"Measure at", "\"upper\""});
  refuses("Amplitudes=0.1, -1", {"Amplitudes", "above 0"});
  refuses("Measure at=bottom", {"Measure at", "does not move in mode 1"});
  refuses("Direction=0, 1", {"does not move along the Direction"});
  EXPECT_TRUE(exists(folder / "out/modes.csv"));
}

TEST_F(Backbones, WithoutFrictionOnlyTheFrequencyMoves) {
  mesh(tall);
  solve(swaying + Settings{"Interface joint/Friction coefficient=0", "Boundary x0/Displacement x=0",
                           "Backbone a/Amplitudes=1e-3, 2"});
  EXPECT_THAT(errors, mentions({"warning: Backbone a", "Friction coefficient"}));
  auto found = table("a.backbone.csv");
  EXPECT_THAT(found["damping_ratio"], testing::Each(0));
  EXPECT_LT(found["frequency"][1], 0.99 * found["frequency"][0]);
}

} // namespace
} // namespace asperity::test
