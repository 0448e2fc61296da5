#include "base/progress.h"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cmath>

namespace asperity {
namespace {

constexpr ProgressDisplay::Style on_a_terminal{true, 0.5, 0.2, 80};
constexpr ProgressDisplay::Style in_a_log{false, 5, 5};

constexpr std::string_view erase_line = "\r\033[K";

/// A step that has run longer than the last is taken to need this share of its time so far again.
constexpr double overdue_share = 0.5;

/// The first step closes the joints and builds most of their laws. A later one takes about this
/// share of its time.
constexpr double share_of_first_step = 0.4;

thread_local ProgressDisplay *own_display = nullptr;

std::function<std::string()> as_constant(std::string text) {
  return [text = std::move(text)] { return text; };
}

} // namespace

ProgressDisplay::Style ProgressDisplay::style_of_standard_error() {
  const char *terminal = std::getenv("TERM");
  if (isatty(STDERR_FILENO) == 0 || terminal == nullptr || std::string_view(terminal) == "dumb")
    return in_a_log;
  Style style = on_a_terminal;
  winsize size{};
  if (ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0)
    style.width = size.ws_col;
  return style;
}

ProgressDisplay::ProgressDisplay(std::ostream &stream, const Style &style)
    : stream(stream), style(style), watcher([this] { watch(); }) {
  own_display = this;
}

ProgressDisplay::~ProgressDisplay() {
  own_display = nullptr;
  {
    const std::lock_guard lock(mutex);
    has_ended = true;
    clear();
  }
  ending.notify_one();
  watcher.join();
}

void ProgressDisplay::write(std::ostream &stream, const std::string &text) {
  std::unique_lock<std::mutex> lock;
  if (own_display != nullptr) {
    lock = std::unique_lock(own_display->mutex);
    own_display->clear();
    own_display->last_written = Clock::now();
  }
  stream << text << std::flush;
}

void ProgressDisplay::watch() {
  const auto after = [](Clock::time_point time, double seconds) {
    return time + std::chrono::duration<double>(seconds);
  };
  std::unique_lock lock(mutex);
  for (Clock::time_point last_look = Clock::now();; last_look = Clock::now()) {
    const auto due = std::max(after(last_written, style.patience), after(last_look, style.period));
    if (ending.wait_until(lock, due, [&] { return has_ended; }))
      return;
    if (Clock::now() >= after(last_written, style.patience) && !activities.empty())
      show();
  }
}

void ProgressDisplay::show() {
  std::vector<std::string> levels;
  levels.reserve(activities.size());
  for (const Activity *activity : activities)
    levels.push_back(activity->describe());
  const double seconds = std::chrono::duration<double>(Clock::now() - last_written).count();
  const std::string line = fmt::format("  {:.0f} s: {}", seconds, fmt::join(levels, "; "));
  // A line that wraps could not be written over.
  if (style.writes_over)
    stream << erase_line << line.substr(0, style.width - 1) << std::flush;
  else
    stream << line + "\n" << std::flush;
  is_showing = style.writes_over;
}

void ProgressDisplay::clear() {
  if (is_showing)
    stream << erase_line << std::flush;
  is_showing = false;
}

Activity::Activity(std::string text) : Activity(as_constant(std::move(text))) {}

Activity::Activity(std::function<std::string()> describe)
    : display(own_display), describe(std::move(describe)) {
  if (display == nullptr)
    return;
  const std::lock_guard lock(display->mutex);
  display->activities.push_back(this);
}

Activity::~Activity() {
  if (display == nullptr)
    return;
  const std::lock_guard lock(display->mutex);
  std::erase(display->activities, this);
}

void Activity::set(std::string text) {
  if (display == nullptr)
    return;
  const std::lock_guard lock(display->mutex);
  describe = as_constant(std::move(text));
}

double seconds_left(double last, double spent, int steps_left) {
  const double whole = std::max(last, (1 + overdue_share) * spent);
  const double each_later = last > 0 ? std::max(last, spent) : share_of_first_step * whole;
  return whole - spent + (steps_left - 1) * each_later;
}

std::string rough_duration(double seconds) {
  constexpr double minute = 60, hour = 3600, most_of_a_unit = 90;
  if (seconds <= most_of_a_unit)
    return fmt::format("{:.0f} s", std::ceil(seconds));
  if (seconds <= most_of_a_unit * minute)
    return fmt::format("{:.0f} min", seconds / minute);
  return fmt::format("{:.0f} h", seconds / hour);
}

void TimeLeft::begin_step(int steps_left) {
  const std::lock_guard lock(mutex);
  last_seconds = steps > 0 ? step.seconds() : 0;
  step = {};
  steps = steps_left;
}

std::string TimeLeft::describe() const {
  const std::lock_guard lock(mutex);
  return fmt::format("about {} left",
                     rough_duration(seconds_left(last_seconds, step.seconds(), steps)));
}

} // namespace asperity
