// A run: file, case, mesh, fields, steps, analyses, results, files.
#include "run.h"

#include "measure/micro_scale.h"
#include "mpi_session.h"
#include "output/report.h"
#include "run/phases.h"

namespace asperity::driver {
namespace {

void show(const Run &run, const std::string &text) {
  if (run.ranks.rank == 0)
    ProgressDisplay::write(run.streams.results, text);
}

/// A phase that fails leaves its message for the report, and its error for after that.
void try_phase(Run &run, void (*phase)(Run &), std::string &message) try {
  if (!run.failure)
    phase(run);
} catch (const ConvergenceError &error) {
  message = error.what();
  run.failure = std::current_exception();
} catch (const InputError &error) {
  message = error.what();
  run.failure = std::current_exception();
}

void describe(const Run &run) {
  for (const auto &[name, text] : run.model->overview)
    show(run, fmt::format("{}: {}\n", name, text));
  run.log.say("The case is valid.");
}

void solve(Run &run) {
  RunResults &results = run.results;
  run.folder->start(results.history, run.origin, run.log);
  try_phase(run, take_steps, results.failure);
  gather_results(run);
  try_phase(run, vibrate, results.vibration.failure);
  analyse_ring_downs(run);
  store_tables(run.model->parts.joints, run.ranks, run.log);
  if (run.input.output.scatter && !run.failure)
    scatter(run);

  const Activity activity("making the report");
  run.log.share_warnings(run.ranks);
  results.warnings = run.log.warnings();
  const std::filesystem::path report = run.folder->finish(results.history, [&] {
    return make_report(results, run.input.transcript, run.input.units, run.input.space);
  });
  if (run.failure)
    std::rethrow_exception(run.failure);
  show(run, fmt::format("report: {}\n", report.string()));
}

} // namespace

void run(const Request &request, const Ranks &ranks, const Streams &streams) {
  std::optional<ProgressDisplay> display;
  if (streams.style && ranks.rank == 0)
    display.emplace(streams.progress, *streams.style);
  // It is freed only after end_together, since freeing a solver may wait for the other ranks.
  Run current(request, ranks, streams);
  end_together(ranks, streams.progress, [&] {
    read_input(current);
    discretise(current);
    take_up_checkpoint(current);
    plan_output(current);
    if (request.validate)
      describe(current);
    else
      solve(current);
  });
}

} // namespace asperity::driver
