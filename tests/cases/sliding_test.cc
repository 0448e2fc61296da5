// Joints that slide by more than their cells, against statics.
#include "base/text.h"
#include "cases/case.h"

#include <numbers>
#include <numeric>

namespace asperity::test {
namespace {

constexpr double sliding_friction = 0.2, pressing_force = 500;

class Sliding : public Case {
protected:
  /// A block of the length 10 on a plate of 70, pressed along y and pushed along x.
  Settings block_on_plate(int dimension, int block_cells, int plate_cells) {
    BlockDeck deck(dimension);
    deck.add(box("plate", {0, -4, dimension == 3 ? -1.0 : 0.0}, {70, 0, 6}, {plate_cells, 2, 2}));
    deck.add(box("block", {4, 0, 0}, {14, 3, 5}, {block_cells, 2, 2}));
    use_deck(deck, {"plate", "block"});
    const Settings common = {
        "Interface joint/Faces=plate_y1, block_y0",
        "Interface joint/Law=power",
        "Interface joint/Power law/Coefficient=1e7",
        "Interface joint/Power law/Exponent=2",
        fmt::format("Interface joint/Friction coefficient={}", sliding_friction),
        "Boundary plate_y0/Reference point=0, -4, 0",
        "Boundary block_y1/Rigid=true",
        "Boundary block_y1/Rotation z=0",
        "Stage press/Steps=1",
        "Stage press/Boundary block_y1/Displacement x=0",
        fmt::format("Stage press/Boundary block_y1/Force y={}", -pressing_force)};
    if (dimension == 2)
      return common + hold("plate_y0", "xy");
    return common + hold("plate_y0", "xyz") + hold("block_y1", "z") + Settings{"Dimension=3"};
  }

  static Settings push(const std::string &stage, double place, int steps) {
    return {fmt::format("Stage {}/Steps={}", stage, steps),
            fmt::format("Stage {}/Boundary block_y1/Displacement x={}", stage, place)};
  }
};

class PushedBlock : public Sliding, public testing::WithParamInterface<std::array<int, 3>> {};

TEST_P(PushedBlock, KeepsItsFrictionForceForFiveOfItsLengths) {
  const auto [dimension, block_cells, plate_cells] = GetParam();
  const int count = dimension == 2 ? 17 : 6;
  const Columns steps =
      solve(block_on_plate(dimension, block_cells, plate_cells) + push("push", 50, count));
  EXPECT_THAT(errors, testing::Not(testing::ContainsRegex("small-sliding|cutting")));
  for (int step = 1; step <= count; ++step) {
    const double slid = 50.0 * step / count;
    EXPECT_CLOSE(steps["block_y1.force_x"][step], sliding_friction * pressing_force, 0.005) << step;
    EXPECT_CLOSE(steps["joint.loaded_slip_x"][step], -slid, 0.002) << step;
    EXPECT_CLOSE(steps["joint.dissipation"][step], sliding_friction * pressing_force * slid, 0.005)
        << step;
    // The plate carries the block where that now is, and the block's own moment stays.
    const double moment = pressing_force * (9 + slid) + 7 * steps["block_y1.force_x"][step];
    EXPECT_CLOSE(steps["plate_y0.moment_z"][step] + steps["block_y1.moment_z"][step], moment, 1e-4);
    EXPECT_LT(std::abs(steps["block_y1.moment_z"][step]), pressing_force) << step;
  }
}

INSTANTIATE_TEST_SUITE_P(Sliding, PushedBlock,
                         testing::Values(std::array{2, 9, 20}, std::array{2, 4, 61},
                                         std::array{2, 5, 35}, std::array{3, 4, 16}));

TEST_F(Sliding, PastAnEdgeOnlyWhatOverlapsBears) {
  const Columns steps = solve(block_on_plate(2, 10, 70) + push("push", 61, 4));
  const Columns points = table("joint.points.csv");
  EXPECT_CLOSE(std::reduce(points["weight"].begin(), points["weight"].end()), 5, 0.005);
  EXPECT_CLOSE(steps["joint.normal_force"].back(), pressing_force, 0.005);
  // Its top, which may not tilt, has to hold the half that overhangs.
  EXPECT_GT(steps["block_y1.moment_z"].back(), 1.5 * pressing_force);
}

TEST_F(Sliding, FacesThatHaveSlidApartCarryNothingAndMayComeBack) {
  const Columns steps =
      solve(block_on_plate(2, 5, 30) + Settings{"Stage off/Boundary block_y1/Displacement y=hold"} +
            push("off", 80, 2) + push("back", 30, 2));
  EXPECT_EQ(steps["joint.normal_force"][2], 0);
  EXPECT_CLOSE(steps["joint.normal_force"][4], steps["joint.normal_force"][1], 0.03);
}

TEST_F(Sliding, ABlockThatIsPressedOffTheEdgeEndsTheRun) {
  expect_failure(block_on_plate(2, 5, 30) + push("off", 77, 1) +
                     Settings{"Solver/Maximum cutbacks=0"},
                 {"Interface joint have slid past each other"}, 3);
  expect_failure(block_on_plate(2, 5, 30) + push("off", 77, 7), {"step 8"}, 3);
}

TEST_F(Sliding, FrictionsWorkFollowsANormalForceThatFallsWithinAStep) {
  const Columns steps = solve(
      block_on_plate(2, 5, 70) + push("push", 40, 1) +
      Settings{fmt::format("Stage push/Boundary block_y1/Force y={}", -0.2 * pressing_force)});
  EXPECT_CLOSE(steps["joint.dissipation"].back(), sliding_friction * 0.6 * pressing_force * 40,
               0.05);
}

TEST_F(Sliding, ACrownMovesWithTheFirstFaceWhicheverIsFiner) {
  for (const auto &[block_cells, plate_cells] : {std::pair{30, 140}, {20, 210}}) {
    const Columns steps = solve(block_on_plate(2, block_cells, plate_cells) + push("push", 20, 2) +
                                Settings{"Interface joint/Faces=block_y0, plate_y1",
                                         "Interface joint/Initial gap=(x - 9)^2 / 1000"});
    EXPECT_CLOSE(steps["joint.peak_pressure"].back(), steps["joint.peak_pressure"][0], 0.03);
    EXPECT_CLOSE(steps["joint.dissipation"].back(), sliding_friction * pressing_force * 20, 0.005);
    EXPECT_THAT(errors, mentions({"moves with the first of its Faces"}));
  }
}

TEST_F(Sliding, WithoutLargeDeflectionItWarnsOfItsOldPartners) {
  solve(block_on_plate(2, 5, 30) + push("push", 5, 1) + Settings{"Solver/Large deflection=false"});
  EXPECT_THAT(errors, mentions({"small-sliding", "Turn on large deflection"}));
}

TEST_F(Sliding, AShaftTurnsOnceInItsFitAtTheSameTorque) {
  constexpr double whole_turn = 2 * std::numbers::pi;
  BlockDeck deck(2);
  deck.add(sector("shaft", 10, 20, whole_turn, 0, {24, 2, 1}));
  deck.add(sector("hub", 20, 35, whole_turn, 0, {31, 2, 1}));
  use_deck(deck, {"shaft", "hub"});
  const Columns steps =
      solve(hold("hub_y1", "xy") + hold("shaft_y0", "xy") +
            Settings{"Interface fit/Faces=shaft_y1, hub_y0", "Interface fit/Law=power",
                     "Interface fit/Power law/Coefficient=1e5", "Interface fit/Initial gap=-0.02",
                     "Interface fit/Friction coefficient=0.15", "Boundary shaft_y0/Rigid=true",
                     "Stage shrink/Steps=1", "Stage shrink/Boundary shaft_y0/Rotation z=0",
                     "Stage turn/Steps=23",
                     fmt::format("Stage turn/Boundary shaft_y0/Rotation z={}", whole_turn)});
  for (std::size_t step = 1; step < steps["step"].size(); ++step)
    EXPECT_CLOSE(steps["shaft_y0.moment_z"][step], 0.15 * 20 * steps["fit.normal_force"][0], 0.02)
        << step;
  EXPECT_CLOSE(steps["shaft_y0.rotation_z"].back(), whole_turn, 1e-9);
}

using RanksSliding = Sliding;

TEST_F(RanksSliding, GoesOnAfterAResumeOnOtherRanksWithItsHeat) {
  const Settings first =
      block_on_plate(2, 4, 61) + push("push", 12, 3) +
      Settings{"Body plate/Thermal conductivity=1", "Body block/Thermal conductivity=1",
               "Interface joint/Thermal conductance=0.01 * p",
               "Boundary plate_x0/Temperature=0 * t", "Boundary block_y1/Temperature=1 + 0 * t"};
  const Columns whole = solve(first + push("back", 5, 2));
  // The further it is from the cold end, the less flows.
  EXPECT_LT(whole["block_y1.heat_flow"][3], 0.6 * whole["block_y1.heat_flow"][0]);
  solve(first);
  expect_same(solve(first + push("back", 5, 2) + Settings{"--resume"}, 2), whole, 1e-6);
}

} // namespace
} // namespace asperity::test
