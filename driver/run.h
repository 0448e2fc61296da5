#pragma once

#include "base/progress.h"
#include "base/ranks.h"

#include <filesystem>
#include <optional>

namespace asperity::driver {

struct Request {
  std::filesystem::path file, output;
  std::vector<std::string> overrides;
  bool validate = false;
  bool resume = false;
};

/// Only the first rank writes to these.
struct Streams {
  std::ostream &results;                       ///< the report's path, or what --validate lists
  std::ostream &progress;                      ///< with the warnings
  std::optional<ProgressDisplay::Style> style; ///< of what is shown within a long step
};

/// Reads, checks and solves a case, and writes its output. MPI must be running. It keeps nothing,
/// so a process may call it again and again. All ranks throw together; an error that strikes only
/// some ends the whole MPI job with its message.
void run(const Request &request, const Ranks &ranks, const Streams &streams);

} // namespace asperity::driver
