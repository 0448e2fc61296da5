#include "physics/load_courses.h"

#include <algorithm>
#include <set>

namespace asperity::driver {
namespace {

constexpr int samples_in_a_cycle = 65536, samples_in_an_attempt = 512;

/// A blow mostly starts with its stage, so the times there fall geometrically for so many octaves.
constexpr int early_octaves = 24, samples_in_an_octave = 8;

/// A load that varies in space is first searched at all its points, with about so many evaluations.
constexpr std::size_t search_evaluations = 4000000, most_searched_points = 20000;
constexpr int searched_parts = 16, least_samples_in_a_part = 16;

/// A load may stray by this share of its range.
constexpr double unseen_share = 0.05;

/// One that has come within this share of its range of its last value has ended.
constexpr double ended_share = 1e-6;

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

/// Where a load turns back in a cycle. Each has the first time of its level.
std::map<double, double> turns_of(const Expression &value, const Vector3 &position) {
  std::map<double, double> turns;
  std::optional<std::pair<double, double>> reached;

  double last_move = 0;
  for (int k = 1 - early_octaves * samples_in_an_octave; k <= samples_in_a_cycle; ++k) {
    const double t =
        (k > 0 ? k : std::exp2(double(k - 1) / samples_in_an_octave)) / samples_in_a_cycle;
    const double here = value.course(position, t);
    if (!std::isfinite(here) || (reached && here == reached->second))
      continue;
    const double move = reached ? here - reached->second : 0;
    if (reached && move * last_move <= 0)
      turns.insert(*reached);

    last_move = move;
    reached = {t, here};
  }
  if (reached)
    turns.insert(*reached);
  return turns;
}

double start_of(const Instant &instant) { return instant.t - (instant.time - instant.since); }

std::vector<Vector3> gauss_points_of(const Region &region) {
  std::vector<Vector3> positions;
  for (const Region::Patch &patch : region.patches)
    for (const Region::Point &point : patch.points)
      positions.push_back(point.position);
  return positions;
}

/// For each part of the cycle, the point at which the load changes most within it.
std::set<Vector3> places_to_watch(const Expression &value, const std::vector<Vector3> &positions) {
  const std::size_t stride = positions.size() / most_searched_points + 1;
  const int samples =
      std::clamp(int(search_evaluations * stride / (positions.size() + 1) / searched_parts),
                 least_samples_in_a_part, samples_in_a_cycle / searched_parts);
  std::set<Vector3> places;
  for (int part = 0; part < searched_parts; ++part) {
    const double begin = double(part) / searched_parts;
    double greatest = 0;
    std::optional<Vector3> best;
    for (std::size_t k = 0; k < positions.size(); k += stride) {
      Span span = span_of(value, positions[k], begin, begin + 1.0 / searched_parts, samples);
      span.add(value.course(positions[k], begin));
      if (span.high - span.low > greatest) {
        greatest = span.high - span.low;
        best = positions[k];
      }
    }
    if (best)
      places.insert(*best);
  }
  return places;
}

} // namespace

void LoadCourses::add(const Schedule &schedule, std::size_t stage, const Region *region) {
  const Expression *value = schedule.course_in(stage);
  if (value == nullptr)
    return;
  std::set<Vector3> places;
  if (region != nullptr && value->uses("xyz"))
    places = places_to_watch(*value, gauss_points_of(*region));
  places.insert(region != nullptr ? region->centroid : Vector3{});
  for (const Vector3 &place : places) {
    std::map<double, double> turns = turns_of(*value, place);
    Span span;
    for (const auto &[t, level] : turns)
      span.add(level);
    courses.push_back({value, place, std::max(span.high - span.low, 0.0),
                       schedule.value_before(stage, place), std::move(turns)});
  }
}

void LoadCourses::add(const VectorSchedule &vector, std::size_t stage, const Region *region) {
  for (const Schedule &component : vector.components)
    add(component, stage, region);
}

double LoadCourses::last_change() const {
  int last = 0;
  for (const auto &[value, position, range, before, turns] : courses)
    for (int k = samples_in_a_cycle; k > std::max(last, 1); --k)
      if (std::abs(value->course(position, double(k - 1) / samples_in_a_cycle) -
                   value->course(position, 1)) > ended_share * range)
        last = k;
  return ranks.max(last) / samples_in_a_cycle;
}

bool LoadCourses::stays_near(const Course &course, const Instant &instant, double first_value) {
  Span inner =
      span_of(*course.value, course.position, start_of(instant), instant.t, samples_in_an_attempt);
  for (auto turn = course.turns.upper_bound(start_of(instant));
       turn != course.turns.end() && turn->first < instant.t; ++turn)
    inner.add(turn->second);

  Span ends;
  ends.add(first_value);
  ends.add(course.value->course(course.position, instant.t));
  const double slack = unseen_share * course.range + formula_round_off * std::abs(ends.high);
  return inner.low >= ends.low - slack && inner.high <= ends.high + slack;
}

/// The start of a cycle has the value that the one before has ended with.
bool LoadCourses::show_at_ends(const Instant &instant) const {
  const bool starts_a_cycle = instant.since == std::floor(instant.since);
  const bool do_all = std::ranges::all_of(courses, [&](const Course &course) {
    if (starts_a_cycle && instant.cycle == 1)
      return stays_near(course, instant, course.before);
    return stays_near(
        course, instant,
        course.value->course(course.position, starts_a_cycle ? 1 : start_of(instant)));
  });
  return !ranks.any(!do_all);
}

bool LoadCourses::are_level(const Instant &instant) const {
  const bool do_all = std::ranges::all_of(courses, [&](const Course &course) {
    return stays_near(course, instant, course.value->course(course.position, instant.t));
  });
  return !ranks.any(!do_all);
}

} // namespace asperity::driver
