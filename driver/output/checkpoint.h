#pragma once

#include "analysis/state.h"
#include "measure/results.h"
#include "mesh/prepared_mesh.h"

namespace asperity::driver {

/// What a run is bound to from its first step on.
struct RunOrigin {
  Identity::Values identity;
  SeamRule seam_rule = SeamRule::by_mesh;
  Conventions conventions;
};

struct Checkpoint {
  int version = 0;
  RunOrigin origin;
  StepHistory history;
  std::vector<std::string> warnings;
  State state;
};

/// Reads any version. Throws InputError if the bytes are damaged.
Checkpoint read_checkpoint(std::string_view bytes, const std::string &source);

/// Keeps the checkpoint of a run up to date, at a cost for each step that does not grow with the
/// steps before it. Only the first rank has one.
class CheckpointFile {
public:
  CheckpointFile(std::filesystem::path path, RunOrigin origin);

  /// After each step.
  void save(const StepHistory &history, const std::vector<std::string> &warnings,
            const State &state);

  /// Drops the states that later ones have replaced.
  void compact(const StepHistory &history);

private:
  void write_whole(const StepHistory &history, const std::string &latest);

  std::filesystem::path path;
  RunOrigin origin;
  std::size_t whole_bytes = 0;    // when the file was last written whole
  std::size_t appended_bytes = 0; // since then
  std::string appended_state;     // the last, if any has been appended
};

} // namespace asperity::driver
