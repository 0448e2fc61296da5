#include "input/load_courses.h"

#include <algorithm>

namespace asperity::driver {
namespace {

constexpr int samples_in_a_cycle = 65536, samples_in_an_attempt = 512;

/// A load may stray by this share of its range.
constexpr double unseen_share = 0.05;

constexpr double formula_round_off = 1e-12;

struct Span {
  double low = HUGE_VAL, high = -HUGE_VAL;

  void add(double value) {
    if (!std::isfinite(value))
      return;
    low = std::min(low, value);
    high = std::max(high, value);
  }
};

Span span_of(const Expression &value, const Vector3 &position, double begin, double end,
             int samples) {
  Span span;
  for (int k = 1; k <= samples; ++k)
    span.add(value.course(position, std::lerp(begin, end, double(k) / samples)));
  return span;
}

double start_of(const Instant &instant) { return instant.t - (instant.time - instant.since); }

} // namespace

void LoadCourses::add(const Schedule &schedule, std::size_t stage, const Vector3 &position) {
  const Expression *value = schedule.course_in(stage);
  if (value == nullptr)
    return;
  const auto [low, high] = span_of(*value, position, 0, 1, samples_in_a_cycle);
  courses.push_back({value, position, std::max(high - low, 0.0)});
}

bool LoadCourses::stay_near(const Instant &instant, double first_t) const {
  return std::ranges::all_of(courses, [&](const Course &course) {
    const Span inner = span_of(*course.value, course.position, start_of(instant), instant.t,
                               samples_in_an_attempt);
    Span ends;
    ends.add(course.value->course(course.position, first_t));
    ends.add(course.value->course(course.position, instant.t));
    const double slack = unseen_share * course.range + formula_round_off * std::abs(ends.high);
    return inner.low >= ends.low - slack && inner.high <= ends.high + slack;
  });
}

bool LoadCourses::show_at_ends(const Instant &instant) const {
  return stay_near(instant, start_of(instant));
}

bool LoadCourses::are_level(const Instant &instant) const { return stay_near(instant, instant.t); }

} // namespace asperity::driver
