#include "input/schedule.h"

#include <algorithm>

namespace asperity::driver {
namespace {

/// A cycle's starting value is taken at this share of t: not at 0, where it may jump or be
/// undefined.
constexpr double just_after_the_start = 1e-12;

} // namespace

void Schedule::add_stage() {
  InStage next;
  if (!stages.empty() && acts())
    next = {Mode::kept, false, stages.back().value, stages.back().value, stages.back().origin};
  stages.push_back(next);
}

void Schedule::check_no_override_is_lost(const Origin &cause) const {
  const InStage &last = stages.back();
  if (last.is_set && last.origin.is_override() && !cause.is_override())
    last.origin.reject(
        "That would have no effect, since the first stage replaces it. Set it there, "
        "with \"Stage <name>/\" before it.");
}

void Schedule::set(const Expression &value, bool may_ramp) {
  check_no_override_is_lost(value.origin);
  InStage &last = stages.back();
  last.mode = may_ramp && !value.uses("t") ? Mode::ramped : Mode::typed;
  last.is_set = true;
  last.value = value;
  last.origin = value.origin;
}

void Schedule::hold(const Origin &cause) {
  check_no_override_is_lost(cause);
  stages.back() = {Mode::kept, true};
}

void Schedule::turn_off(const Origin &cause, Mode mode) {
  check_no_override_is_lost(cause);
  stages.back() = {mode};
}

bool Schedule::is_always_zero() const {
  return std::ranges::all_of(stages, [](const InStage &one) {
    return one.value && !one.value.uses("xyzt") && one.value({}) == 0;
  });
}

Schedule::operator bool() const {
  return std::any_of(stages.begin(), stages.end(), [](const InStage &one) { return one.is_set; });
}

bool Schedule::acts_in(std::size_t stage) const {
  return stage < stages.size() && mode_in(stage) != Mode::off && mode_in(stage) != Mode::replaced;
}

const Origin &Schedule::origin(std::size_t stage) const {
  const auto has_place = [](const InStage &one) { return !one.origin.place.empty(); };
  const auto first = std::find_if(stages.begin(), stages.end() - 1, has_place);
  return has_place(stages.at(stage)) ? stages[stage].origin : first->origin;
}

double Schedule::operator()(const Place &place, const Instant &instant) const {
  if (!acts_in(instant.stage))
    return 0;
  if (instant.is_sudden && mode_in(instant.stage) == Mode::ramped)
    return stages[instant.stage].value(place);
  return from(stages[instant.stage].before(place, 1), place, instant);
}

double Schedule::as_level(const Place &place, const Instant &instant) const {
  if (acts_in(instant.stage) && !stages[instant.stage].before)
    return stages[instant.stage].value(place, instant.t);
  return (*this)(place, instant);
}

double Schedule::from(double start, const Place &place, const Instant &instant) const {
  const InStage &stage = stages.at(instant.stage);
  if (stage.mode == Mode::ramped)
    return std::lerp(start, stage.value(place), instant.share);
  if (stage.mode != Mode::typed)
    return start;

  const double value = stage.value(place, instant.t);
  if (instant.ramp >= 1)
    return value;
  const double before = instant.cycle == 1 ? start : stage.value(place, 1);
  const double jump = stage.value(place, just_after_the_start * instant.t) - before;
  return value - (1 - instant.ramp) * jump;
}

const Expression *Schedule::course_in(std::size_t stage) const {
  const bool has_one =
      acts_in(stage) && mode_in(stage) == Mode::typed && stages[stage].value.uses("t");
  return has_one ? &stages[stage].value : nullptr;
}

double Schedule::value_before(std::size_t stage, const Vector3 &position) const {
  const Expression &before = stages.at(stage).before;
  return before ? before.course(position, 1) : 0;
}

bool Schedule::uses(const std::string &variables) const {
  return std::ranges::any_of(stages, [&](const InStage &one) { return one.value.uses(variables); });
}

std::optional<double> Schedule::first_value() const {
  for (const InStage &one : stages)
    if (one.value)
      return one.value.course({}, 1);
  return std::nullopt;
}

double Schedule::fading(const Instant &instant) const {
  if (instant.is_sudden)
    return 0;
  if (mode_in(instant.stage) == Mode::off)
    return 1 - instant.share;
  return instant.cycle == 1 ? 1 - instant.ramp : 0;
}

const Origin &VectorSchedule::origin() const {
  const auto is_set = [](const Schedule &component) { return bool(component); };
  return std::find_if(components.begin(), components.end() - 1, is_set)->origin();
}

} // namespace asperity::driver
