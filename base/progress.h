#pragma once

#include "base/stopwatch.h"

#include <condition_variable>
#include <functional>
#include <mutex>
#include <ostream>
#include <string>
#include <thread>
#include <vector>

namespace asperity {

class Activity;

/// Shows what the thread that made it is busy with, once that has printed nothing for a while: on a
/// terminal as one line that is written over, and elsewhere as a new line every few seconds.
class ProgressDisplay {
public:
  struct Style {
    bool writes_over = false;
    double patience = 0, period = 0; ///< seconds to the first line, and between lines
    std::size_t width = 0;           ///< if it writes over
  };
  /// What suits the standard error stream.
  static Style style_of_standard_error();

  ProgressDisplay(std::ostream &stream, const Style &style);
  ~ProgressDisplay();
  ProgressDisplay(const ProgressDisplay &) = delete;
  ProgressDisplay &operator=(const ProgressDisplay &) = delete;

  /// Writes text without mixing it up with this thread's display, if there is one.
  static void write(std::ostream &stream, const std::string &text);

private:
  friend class Activity;
  using Clock = std::chrono::steady_clock;

  void watch();
  void show();
  void clear();

  std::ostream &stream;
  const Style style;
  std::mutex mutex;
  std::condition_variable ending;
  bool has_ended = false, is_showing = false;
  std::vector<const Activity *> activities; // the outermost first
  Clock::time_point last_written = Clock::now();
  std::thread watcher;
};

/// One level of what is being done, for as long as it lives. Without a display it does nothing.
class Activity {
public:
  explicit Activity(std::string text);
  /// The display's own thread calls the function.
  explicit Activity(std::function<std::string()> describe);
  ~Activity();
  Activity(const Activity &) = delete;
  Activity &operator=(const Activity &) = delete;

  void set(std::string text);

private:
  friend class ProgressDisplay;

  ProgressDisplay *display;
  std::function<std::string()> describe;
};

/// Foretells the rest of some steps from the time that the last one took.
class TimeLeft {
public:
  /// Ends the step before it, if there is one. The count of the steps left includes this one.
  void begin_step(int steps_left);

  /// Such as "about 40 s left". Any thread may ask.
  std::string describe() const;

private:
  mutable std::mutex mutex;
  Stopwatch step;
  double last_seconds = 0;
  int steps = 0;
};

/// The guess of TimeLeft, `spent` seconds into a step. `last` is 0 in the first.
double seconds_left(double last, double spent, int steps_left);

/// To one or two digits, in seconds, minutes or hours.
std::string rough_duration(double seconds);

} // namespace asperity
