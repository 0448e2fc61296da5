#pragma once

#include "base/ranks.h"

#include <filesystem>

namespace asperity::driver {

struct Request {
  std::filesystem::path file, output;
  std::vector<std::string> overrides;
  bool validate = false, resume = false;
};

/// Reads, checks and solves a case, and writes its output. All ranks throw the same errors.
void run(const Request &request, const Ranks &ranks);

} // namespace asperity::driver
