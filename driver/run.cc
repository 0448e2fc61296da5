#include "run.h"

#include "base/fail.h"
#include "base/stopwatch.h"
#include "output/checkpoint.h"
#include "output/folder.h"
#include "output/overview.h"
#include "output/report.h"

#include <fmt/format.h>

#include <set>

namespace asperity::driver {
namespace {

std::size_t micro_solves(const Model &model) {
  std::size_t count = 0;
  for (const Joint &joint : model.joints)
    count += joint.interface().micro_solves();
  return count;
}

void pass_on_warnings(const Model &model, Log &log) {
  for (const Joint &joint : model.joints)
    for (const std::string &warning : joint.interface().warnings())
      log.warn(joint.section->title() + ": " + warning);
}

/// What the micro solver thinks of each interface's most loaded point.
void warn_of_scans(const Model &model, const std::vector<Record> &records, Log &log) {
  std::size_t number = 0;
  for (const Joint &joint : model.joints) {
    const std::string column = joint.name() + ".peak_pressure";
    const auto peak = std::max_element(records.begin(), records.end(),
                                       [&](auto &a, auto &b) { return a[column] < b[column]; });
    const std::size_t point = peak->peak_points.at(number++);
    if (const bem::ContactSolver *solver = joint.interface().law(point).micro_solver())
      for (const std::string &warning : solver->warnings(
               solve_quickly(*solver, (*peak)[column] / joint.interface().height_scale(point))))
        log.warn(joint.section->title() + ": " + warning);
  }
}

/// The ranks take turns, as each adds its own nodes to the same files.
void store_tables(const Model &model) {
  std::set<const ContactLaw *> laws;
  for (const Joint &joint : model.joints)
    for (std::size_t k = 0; k < joint.bodies.size(); ++k)
      laws.insert(&joint.interface().law(k));
  for (int turn = 0; turn < model.ranks.size; ++turn)
    model.ranks.together([&] {
      for (const ContactLaw *law : laws)
        if (turn == model.ranks.rank)
          law->store();
    });
}

WornSurface worn_surface(const Joint &joint, std::size_t point) {
  const PointHistory history = joint.interface().history(point);
  if (!history.surface)
    throw InputError(joint.section->title() +
                     ": its law keeps no surface. Set Worn surfaces = none.");
  const double scale = joint.interface().height_scale(point);
  std::vector<double> before(history.surface->heights().begin(), history.surface->heights().end());
  for (double &height : before)
    height *= scale;
  std::vector<double> after = before;
  for (const bem::HeightLoss &lost : history.losses)
    after[lost.cell] -= scale * lost.loss;
  return {&joint, point, {history.surface->grid(), before}, {history.surface->grid(), after}};
}

std::vector<WornSurface> write_worn_surfaces(const Model &model, const Folder &folder) {
  std::vector<WornSurface> most_worn;
  for (const Joint &joint : model.joints) {
    if (joint.wear == 0 || joint.interface().law(0).micro_solver() == nullptr)
      continue;
    const auto &results = joint.interface().results();
    const auto most =
        std::size_t(std::max_element(results.begin(), results.end(),
                                     [](auto &a, auto &b) { return a.worn_depth < b.worn_depth; }) -
                    results.begin());
    most_worn.push_back(worn_surface(joint, most));
    const std::size_t wanted = joint.section->choice("Worn surfaces", {"none", "most worn", "all"});
    for (std::size_t k = 0; k < results.size(); ++k)
      if (wanted == 2 || (wanted == 1 && k == most))
        folder.write_worn_surface(joint, k, worn_surface(joint, k).after);
  }
  return most_worn;
}

void run_steps(Analysis &analysis, Folder &folder, std::vector<Record> &records, Log &log) {
  const Model &model = analysis.model;
  const Case &input = model.input;
  std::size_t solves_before = 0; // the first step pays for a fit too
  for (int step = int(records.size()) + 1; step <= input.steps; ++step) {
    const Stopwatch stopwatch;
    Record record;
    try {
      analysis.advance(input.time_of(step), record.residuals, log);
    } catch (const ConvergenceError &error) {
      throw ConvergenceError(
          fmt::format("{}: step {} did not converge: {}", input.file.string(), step, error.what()));
    } catch (const InputError &error) {
      fail("{}: step {}: {}", input.file.string(), step, error.what());
    }
    const std::size_t solves = micro_solves(model) - solves_before;
    solves_before += solves;
    record.row = {{"step", step},
                  {"time", analysis.time},
                  {"newton_iterations", record.residuals.size()},
                  {"bem_solves", solves},
                  {"seconds", stopwatch.seconds()}};
    describe_state(analysis, record);
    log.say(fmt::format(
        "step {}/{}  t = {:<8.6g} {:2} iterations  residual {:.1e}  {} micro solves  {:.2f} s",
        step, input.steps, analysis.time, record.residuals.size(),
        record.residuals.empty() ? 0 : record.residuals.back(), solves, record["seconds"]));
    pass_on_warnings(model, log);
    records.push_back(std::move(record));
    folder.add_step(records, log);
  }
}

} // namespace

void run(const Request &request, const Ranks &ranks) {
  Log log{ranks.rank == 0};
  std::unique_ptr<const Case> input;
  ranks.together(
      [&] { input = std::make_unique<const Case>(request.file, request.overrides, log); });
  const Model model(*input, ranks, log);
  Analysis analysis(model);
  if (request.validate) {
    for (int step = 1; step <= input->steps; ++step)
      analysis.mechanics.load(input->time_of(step), 1);
    for (const auto &[name, value] : overview(model))
      if (ranks.rank == 0)
        fmt::print("{}: {}\n", name, value);
    return log.say("The case is valid.");
  }

  Folder folder(request.output, analysis);
  std::vector<Record> records;
  if (request.resume && ranks.sum(ranks.rank == 0 && exists(folder.checkpoint()) ? 1 : 0) > 0) {
    records = restore_checkpoint(folder.checkpoint(), analysis, log);
    log.say(fmt::format("resuming after step {}", records.size()));
    if (int(records.size()) == input->steps)
      analysis.refresh();
  }
  folder.start(records);
  ReportInput report{analysis, records, log.warnings};
  try {
    run_steps(analysis, folder, records, log);
    report.summary = summarise(analysis);
    report.worn = write_worn_surfaces(model, folder);
  } catch (const ConvergenceError &error) {
    report.failure = error.what();
  }
  store_tables(model);
  if (!records.empty())
    warn_of_scans(model, records, log);
  folder.write(folder.report(), [&] { return make_report(report); });
  if (!report.failure.empty())
    throw ConvergenceError(fmt::format("{} The {} steps before it are in {}.", report.failure,
                                       records.size(), request.output.string()));
  if (ranks.rank == 0)
    fmt::print("report: {}\n", folder.report().string());
}

} // namespace asperity::driver
