#include "run/phases.h"

namespace asperity::driver {
namespace {

/// A resumed step must have ended at its time to this share.
constexpr double same_step_time = 1e-12;

/// The names that the case now has for the stages that there are steps of.
std::vector<std::string> begun_stages(const Loading &loading, const Table &steps) {
  if (!loading.has_stages() || !steps.has("stage"))
    return {};
  std::vector<std::string> names = loading.stage_names();
  names.resize(std::min(names.size(), std::size_t(steps.last("stage")) + 1));
  return names;
}

/// Each rank reads the files itself, and on a cluster they need not see the same ones.
void check_all_ranks_agree(const Run &run) {
  std::string own = fmt::format("{} {}", run.input.loading.steps, run.input.loading.end_time);
  for (const auto &[name, value] : run.origin.identity)
    own += name + value;
  for (const std::string &other : run.ranks.gather(own))
    if (other != own)
      fail("{}: the ranks have read different cases. Give all of them the same files and options.",
           run.request.file.string());
}

void check_same_steps(const Loading &loading, const Table &steps, const std::string &source) {
  const int done = int(steps.rows());
  const double time = steps.last("time");
  if (done > loading.steps || std::abs(loading.time_of(done) / time - 1) > same_step_time)
    fail("{}: cannot be resumed, because Loading or a Stage has changed: its step {} ended at t = "
         "{:g}. Keep the length of a step, or run without --resume.",
         source, done, time);

  const std::vector<double> times = steps["time"];
  const std::vector<double> stages = steps["stage"];
  bool agrees = steps.has("stage") == loading.has_stages();
  for (std::size_t k = 0; k < times.size() && steps.has("stage"); ++k) {
    const Instant end = loading.end_of(int(k) + 1);
    agrees = agrees && end.time == times[k] && double(end.stage) == stages[k];
  }
  if (!agrees)
    fail(
        "{}: cannot be resumed, because the stages of its steps have changed. Keep their Steps and "
        "Cycles, or run without --resume.",
        source);
}

} // namespace

void check_identity(Run &run, std::uint64_t mesh_fingerprint) {
  const std::optional<Checkpoint> &checkpoint = run.checkpoint;
  Identity identity = run.input.transcript.identity;
  identity.add_mesh(mesh_fingerprint);
  if (checkpoint)
    identity.adopt_spelling(checkpoint->origin.identity);
  run.origin.identity = identity.entries;
  check_all_ranks_agree(run);
  if (!checkpoint)
    return;
  const std::string source = run.folder->checkpoint_path();
  check_begun_stages(checkpoint->origin.identity,
                     begun_stages(run.input.loading, checkpoint->history.steps), source);
  identity.compare(checkpoint->origin.identity, checkpoint->version, source, run.log);
}

void take_up_checkpoint(Run &run) {
  if (!run.checkpoint)
    return;
  const int done = int(run.checkpoint->history.size());
  check_same_steps(run.input.loading, run.checkpoint->history.steps, run.folder->checkpoint_path());
  for (const std::string &warning : run.checkpoint->warnings)
    run.log.warn(warning);
  run.statics->restore(run.checkpoint->state, done);
  run.results.history = std::move(run.checkpoint->history);
  run.checkpoint.reset();
  run.log.say(fmt::format("resuming after step {}", done));
}

} // namespace asperity::driver
