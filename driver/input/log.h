#pragma once

#include <ostream>
#include <set>
#include <string>
#include <vector>

namespace asperity::driver {

/// Progress and warnings. Each warning is shown once, and kept for the report.
class Log {
public:
  /// Without a stream, as on all ranks but the first, nothing is shown.
  explicit Log(std::ostream *stream) : stream(stream) {}

  void say(const std::string &line) const {
    if (stream != nullptr)
      *stream << line + "\n";
  }

  void warn(const std::string &warning) {
    if (!known.insert(warning).second)
      return;
    in_order.push_back(warning);
    say("warning: " + warning);
  }

  const std::vector<std::string> &warnings() const { return in_order; }

private:
  std::ostream *stream;
  std::set<std::string> known;
  std::vector<std::string> in_order;
};

} // namespace asperity::driver
