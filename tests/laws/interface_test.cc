// A law library holds these types in its own code. Where one of them changes, or a virtual function
// of ContactLaw does, raise ASPERITY_LAW_INTERFACE and note the new sizes here.
#include <asperity/plugin/law_registry.h>

#include <gmock/gmock.h>

namespace asperity::test {
namespace {

TEST(LawInterface, KeepsTheSizesOfItsTypes) {
#if !defined(__GLIBCXX__) || !defined(__LP64__)
  GTEST_SKIP() << "the sizes are those of GCC's library on a 64-bit system";
#endif
  const std::array sizes = {sizeof(PointContext),  sizeof(PointHistory),
                            sizeof(LawPoint),      sizeof(Response),
                            sizeof(LawTraits),     sizeof(Parameters),
                            sizeof(MicroSettings), sizeof(LawInput),
                            sizeof(LawType),       sizeof(bem::SolverSettings),
                            sizeof(bem::Load),     sizeof(bem::Solution)};
  EXPECT_EQ(ASPERITY_LAW_INTERFACE, 3);
  EXPECT_THAT(sizes, testing::ElementsAre(64, 184, 24, 344, 56, 56, 104, 352, 192, 56, 56, 136));
}

} // namespace
} // namespace asperity::test
