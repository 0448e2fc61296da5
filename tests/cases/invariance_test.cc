// A quick sample of the study "invariance".
#include "helpers/invariance.h"

#include "cases/case.h"

namespace asperity::test {
namespace {

class Invariance : public testing::TestWithParam<unsigned> {};

TEST_P(Invariance, ModelsGiveOneAnswerHoweverTheyAreDrawn) {
  constexpr unsigned in_a_test = 6;
  for (unsigned seed = in_a_test * GetParam(); seed < in_a_test * (GetParam() + 1); ++seed) {
    const ScratchFolder folder;
    EXPECT_EQ(check_invariance(seed, false, folder / "model").faults, "") << "seed " << seed;
  }
}

INSTANTIATE_TEST_SUITE_P(Seeded, Invariance, testing::Range(0U, 3U));

// Seeds that have shown a fault: a half model with slivers on its plane, a half cone, a step that
// changes nothing, a table in other units, a turned rigid group in a second stage, a narrow tie,
// a fit's quadrature, and a round face that is paired again. 29 also has a backbone whose middle
// moves.
TEST(InvarianceOnce, HoldsWhereItHasFailed) {
  for (const unsigned seed : {101, 102, 29, 124, 44, 257, 526, 575}) {
    const ScratchFolder folder;
    EXPECT_EQ(check_invariance(seed, false, folder / "model").faults, "") << "seed " << seed;
  }
}

// A bolted ring, plates with modes, and a pad that is halved.
TEST(InvarianceOnce, HoldsWithAFluid) {
  for (const unsigned seed : {23, 92, 105}) {
    const ScratchFolder folder;
    EXPECT_EQ(check_invariance(seed, false, folder / "model").faults, "") << "seed " << seed;
    EXPECT_THAT(read_file(folder / "model/plain/case.prm"), mentions({"Fluid pressure"}));
  }
}

TEST(RanksInvariance, HoldsOnTwoRanks) {
  for (const unsigned seed : {22, 24, 25, 26}) {
    const ScratchFolder folder;
    const InvarianceVerdict verdict = check_invariance(seed, true, folder / "model");
    EXPECT_EQ(verdict.faults, "") << "seed " << seed;
    EXPECT_TRUE(verdict.greatest.contains("two ranks"));
  }
}

} // namespace
} // namespace asperity::test
