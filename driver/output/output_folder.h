#pragma once

#include "base/ranks.h"
#include "output/checkpoint.h"
#include "output/folder_guard.h"

namespace asperity::driver {

/// What a run may write.
struct OutputPlan {
  struct Interface {
    std::string name;
    std::size_t worn_points = 0; ///< each of which may get a file
  };
  std::size_t steps = 0;
  std::vector<Interface> interfaces;
  OutputSettings settings;
  Loading loading;
  std::size_t modes = 0; ///< at most
  std::vector<std::string> backbones, responses, ring_downs;
};

/// A run's files. Every member is collective, and the first rank writes.
class OutputFolder {
public:
  /// The transcript must outlive this object.
  OutputFolder(const std::filesystem::path &path, const Transcript &transcript, const Ranks &ranks);

  /// Keeps other runs out of a folder that already exists. Throws InputError if one is in it.
  void lock();

  /// Says that the run starts afresh, or refuses if that would replace finished results.
  void resume_without_checkpoint(std::size_t planned_steps, Log &log) const;
  std::filesystem::path checkpoint_path() const;

  /// Throws InputError if the plan would harm a file. Writes nothing.
  void check(const OutputPlan &plan);

  /// Clears what earlier runs left beyond these steps, and starts the tables with them.
  void start(const StepHistory &history, RunOrigin origin, Log &log);

  /// Adds the last step of the history. `bulk` is this rank's piece of the fields, if they are
  /// wanted.
  void add_step(const StepHistory &history, const std::vector<Table> &points, std::string bulk);

  /// Comes after add_step, so that all before a checkpoint is complete.
  void save_checkpoint(const StepHistory &history, const std::vector<std::string> &warnings,
                       const State &state);

  /// Starts results.frd with its mesh, and with what an earlier run has written of so many stages.
  void start_frd(const std::function<std::string()> &mesh, std::size_t kept_stages);
  void add_to_frd(const std::string &blocks);

  void write_worn_surface(const std::string &interface, const WornSurface &worn,
                          const std::string &unit);

  /// Writes a file that the plan has, on the first rank.
  void write(const std::string &name, const std::function<void(std::ostream &)> &content);
  /// A file that --resume has kept, on every rank; empty if there is none.
  std::string read_kept(const std::string &name) const;

  /// The modes come in their order, from 1. `piece` is this rank's.
  void add_mode_shape(std::size_t mode, std::string piece);

  /// Writes the first rank's report, and gives its path.
  std::filesystem::path finish(const StepHistory &history,
                               const std::function<std::string()> &report);

private:
  bool will_write(const std::string &name) const;
  std::string checked_stem(const std::string &kind, const std::string &name) const;
  bool has_its_parameters() const;
  void write_parameters(Log &log);
  void write_steps(const Table &steps);
  void write_cycles(const Table &steps);
  void add_cycle(const Table &steps);
  void start_series(const std::string &stem, const StepHistory &history);
  void add_frame(const std::string &stem, const StepHistory &history,
                 const std::vector<std::string> &pieces);

  const Transcript &transcript;
  Ranks ranks;
  FolderGuard guard;
  OutputPlan plan;
  std::map<std::string, std::size_t> worn_points; // by the stem of each interface
  std::set<std::string> fixed_names;              // that the plan writes
  std::string written_header;
  std::optional<CheckpointFile> checkpoint;
};

/// The checkpoint in an output folder, on every rank.
std::optional<Checkpoint> find_checkpoint(const std::filesystem::path &folder, const Ranks &ranks);

} // namespace asperity::driver
