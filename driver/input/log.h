#pragma once

#include <algorithm>
#include <iostream>
#include <string>
#include <vector>

namespace asperity::driver {

/// Progress and warnings, on standard error from one rank. Warnings are kept for the report.
struct Log {
  void say(const std::string &line) const {
    if (prints)
      std::cerr << line + "\n";
  }
  void warn(const std::string &warning) {
    if (std::count(warnings.begin(), warnings.end(), warning) == 0)
      say("warning: " + warnings.emplace_back(warning));
  }

  bool prints = true;
  std::vector<std::string> warnings;
};

} // namespace asperity::driver
