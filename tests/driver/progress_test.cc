#include "base/progress.h"
#include "helpers/surfaces.h"

#include <future>
#include <sstream>

namespace asperity::test {
namespace {

/// What a display writes if it is let show two nested activities twice, and then a line follows.
std::string shown_in(const ProgressDisplay::Style &style) {
  std::ostringstream stream;
  {
    const ProgressDisplay display(stream, style);
    Activity outer("step 1/2");
    outer.set("step 2/2");
    {
      std::promise<void> has_shown_twice;
      int count = 0;
      const Activity inner([&] {
        if (++count == 2)
          has_shown_twice.set_value();
        return std::string("factorising a matrix");
      });
      has_shown_twice.get_future().wait();
    }
    ProgressDisplay::write(stream, "done\n");
  }
  return stream.str();
}

TEST(Progress, ALogGetsWholeLines) {
  const std::string text = shown_in({false, 0.02, 0.02});
  EXPECT_THAT(text, testing::ContainsRegex("( +[0-9]+ s: step 2/2; factorising a matrix\n){2}"));
  EXPECT_THAT(text, testing::Not(testing::HasSubstr("\r")));
}

TEST(Progress, ATerminalGetsOneLineThatFitsAndIsErased) {
  const std::string text = shown_in({true, 0.02, 0.02, 25});
  EXPECT_EQ(std::count(text.begin(), text.end(), '\n'), 1);
  EXPECT_THAT(text, mentions({"step 2/2; fact", "\r\033[Kdone\n"}));
  EXPECT_THAT(text, testing::Not(testing::HasSubstr("matrix")));
}

TEST(Progress, EvenStepsAreForetoldExactlyAndAnOverdueOneNeverRunsOut) {
  for (const double spent : {0.0, 3.0, 6.0})
    EXPECT_DOUBLE_EQ(seconds_left(10, spent, 4), 40 - spent);
  for (const double last : {0.0, 10.0})
    EXPECT_GT(seconds_left(last, 100, 1), 10);
  EXPECT_EQ(rough_duration(0.2), "1 s");
  EXPECT_EQ(rough_duration(610), "10 min");
  EXPECT_EQ(rough_duration(3 * 3600), "3 h");
}

} // namespace
} // namespace asperity::test
