#pragma once

#include "base/progress.h"
#include "base/ranks.h"

#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace asperity::driver {

/// Progress and warnings. Each warning is shown once, and kept for the report.
class Log {
public:
  /// Without a stream, as on all ranks but the first, nothing is shown.
  explicit Log(std::ostream *stream) : stream(stream) {}

  void say(const std::string &line) const {
    if (stream != nullptr)
      ProgressDisplay::write(*stream, line + "\n");
  }

  void warn(const std::string &warning) {
    if (!known.insert(warning).second)
      return;
    in_order.push_back(warning);
    say("warning: " + warning);
  }

  /// Takes up the warnings of the other ranks, which have no stream. Collective.
  void share_warnings(const Ranks &ranks);

  /// Says what the run has chosen, whenever that changes, and keeps the last for the report.
  void note(const std::string &name, const std::string &text) {
    if (std::exchange(chosen[name], text) != text)
      say(name + ": " + text);
  }

  const std::map<std::string, std::string> &notes() const { return chosen; }
  const std::vector<std::string> &warnings() const { return in_order; }

private:
  std::ostream *stream;
  std::map<std::string, std::string> chosen;
  std::set<std::string> known;
  std::vector<std::string> in_order;
};

} // namespace asperity::driver
