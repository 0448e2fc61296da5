// The one file that sees every layer: input, mesh, discretisation and parts, analyses, output.
#include "run.h"

#include "analysis/joint_summary.h"
#include "analysis/measure.h"
#include "analysis/micro_scale.h"
#include "analysis/model_view.h"
#include "analysis/stress_error.h"
#include "fem/discretisation.h"
#include "mpi_session.h"
#include "output/file_names.h"
#include "output/output_folder.h"
#include "output/report.h"
#include "physics/facet_checks.h"
#include "run_scatter.h"
#include "run_vibration.h"

namespace asperity::driver {
namespace {

/// A resumed step must have ended at its time to this share.
constexpr double same_step_time = 1e-12;

/// Beyond this error in the energy norm, the strain energy is off by more than 4 %.
constexpr double tolerable_mesh_error = 0.2;

/// The report maps the pressure at the ends of so many stages.
constexpr std::size_t most_mapped_stages = 9;

/// A case on this rank's share of its mesh.
struct Discretised {
  std::shared_ptr<const void> discretisation; ///< which the others refer to
  Parts parts;
  EvaluateCells evaluate_cells;
};

template <int dim>
Discretised discretise_in(const PreparedMesh &whole, const Case &input, const Ranks &ranks,
                          MemoryBudget &memory, Log &log) {
  const auto discretisation =
      std::make_shared<const Discretisation<dim>>(whole, input.space.is_axisymmetric(), ranks);
  return {discretisation, make_parts(*discretisation, whole, input, memory, log),
          make_cell_evaluator(*discretisation, materials_of(input.bodies, input.space.idealisation),
                              whole.size)};
}

OutputPlan plan_output(const Case &input, const std::vector<Joint> &joints) {
  OutputPlan plan{.steps = std::size_t(input.loading.steps),
                  .settings = input.output,
                  .loading = input.loading,
                  .modes = input.vibration.modes};
  for (const BackboneInput &backbone : input.vibration.backbones)
    plan.backbones.push_back(backbone.heading.name);
  for (const Joint &joint : joints) {
    const bool writes_worn =
        wears_surfaces(joint) && joint.input.worn_surfaces != WornSurfaces::none;
    plan.interfaces.push_back({joint.name(), writes_worn ? joint.connection->points.size() : 0});
  }
  return plan;
}

class Run {
public:
  Run(const Request &request, const Ranks &ranks, const Streams &streams)
      : request(request), ranks(ranks), streams(streams),
        log(ranks.rank == 0 ? &streams.progress : nullptr),
        memory(ranks.size, ranks.on_this_machine()) {}

  /// Everything that can refuse the input, so that --validate and a run refuse the same.
  void set_up() {
    Activity activity("reading the case");
    std::optional<Checkpoint> checkpoint;
    if (request.resume)
      checkpoint = find_checkpoint(request.output, ranks);
    if (checkpoint)
      origin = checkpoint->origin;
    ranks.together([&] {
      input = read_case(request.file, request.overrides, origin.conventions, memory, log);
    });
    origin.conventions = input.conventions;
    folder = std::make_unique<OutputFolder>(request.output, input.transcript, ranks);
    if (!request.validate)
      folder->lock();
    if (request.resume && !checkpoint)
      folder->resume_without_checkpoint(input.loading.steps, log);

    activity.set("preparing the mesh and the interfaces");
    model = std::make_unique<Discretised>(discretise(checkpoint));
    statics = std::make_unique<Statics>(model->parts, input, log);
    if (statics->mechanics.surplus_motions > 0)
      log.warn("Under Inertia relief some parts are free against each other, even with every joint "
               "closed, so each accelerates on its own. If they should not, join them.");
    if (checkpoint)
      resume_from(*checkpoint);
    results.history.steps.set_words("stage", input.loading.stage_names());
    folder->check(plan_output(input, model->parts.joints));
    log.share_warnings(ranks);
  }

  void describe() const {
    for (const auto &[name, text] : model->parts.overview)
      show(fmt::format("{}: {}\n", name, text));
    log.say("The case is valid.");
  }

  void solve() {
    if (int(results.history.size()) == input.loading.steps)
      statics->refresh();
    folder->start(results.history, origin, log);
    try {
      while (int(results.history.size()) < input.loading.steps)
        take_step();
    } catch (const ConvergenceError &error) {
      results.failure = error.what();
    }
    std::optional<Activity> activity("gathering the results");
    for (const FacetWatch &watch : facets)
      watch.warn(log);
    gather_results();
    activity.reset();
    const std::exception_ptr refusal = vibrate();
    store_tables(model->parts.joints, ranks, log);
    if (input.output.scatter && results.failure.empty() && !refusal)
      scatter();
    activity.emplace("making the report");
    log.share_warnings(ranks);
    results.warnings = log.warnings();

    const std::filesystem::path report = folder->finish(results.history, [&] {
      return make_report(results, input.transcript, input.units, input.space);
    });
    if (!results.failure.empty())
      throw ConvergenceError(fmt::format("{} The {} steps before it are in {}.", results.failure,
                                         results.history.size(), request.output.string()));
    if (refusal)
      std::rethrow_exception(refusal);
    show(fmt::format("report: {}\n", report.string()));
  }

private:
  /// Returns an error that has to wait until the report is written.
  std::exception_ptr vibrate() {
    if (!results.failure.empty() || !input.needs_mass_matrix())
      return nullptr;
    try {
      VibrationRun{model->parts, input, origin.identity, model->evaluate_cells, statics->mechanics,
                   *folder,      log}
          .run(results);
    } catch (const InputError &error) {
      results.vibration.failure = error.what();
      return std::current_exception();
    } catch (const ConvergenceError &error) {
      results.vibration.failure = fmt::format("{}: {}", request.file.string(), error.what());
      return std::make_exception_ptr(ConvergenceError(results.vibration.failure));
    }
    return nullptr;
  }

  /// The run's own model is freed first, since the others are as large.
  void scatter() {
    statics.reset();
    model.reset();
    const auto parts_of = [&](const Case &varied, Log &unheard) {
      MemoryBudget fresh(ranks.size, ranks.on_this_machine());
      PreparedMesh whole;
      ranks.together([&] { whole = prepare_mesh(varied, origin.seam_rule, fresh, unheard); });
      const auto made = std::make_shared<const Discretised>(
          varied.space.dimension == 2 ? discretise_in<2>(whole, varied, ranks, fresh, unheard)
                                      : discretise_in<3>(whole, varied, ranks, fresh, unheard));
      return std::shared_ptr<const Parts>(made, &made->parts);
    };
    results.scatter = ScatterRun{input, parts_of, log}.run(results);
    folder->write(file_names::scatter,
                  [&](std::ostream &out) { out << scatter_csv(results.scatter, input); });
  }

  void show(const std::string &text) const {
    if (ranks.rank == 0)
      ProgressDisplay::write(streams.results, text);
  }

  /// The whole mesh lives only as long as this call.
  Discretised discretise(const std::optional<Checkpoint> &checkpoint) {
    if (origin.conventions.edition < Edition::third)
      log.warn(
          "This run began in an earlier release, and goes on with its defaults, which "
          "parameters.prm lists. Some of those give wrong results, so compare it with a new run.");
    if (origin.conventions.edition == Edition::first)
      log.warn("This run began in an earlier release, and goes on with its elements: Formulation = "
               "standard, and faces as they are meshed. A new run may give other results.");
    PreparedMesh whole;
    ranks.together([&] { whole = prepare_mesh(input, origin.seam_rule, memory, log); });

    Identity identity = input.transcript.identity;
    identity.add_mesh(whole.fingerprint);
    if (checkpoint)
      identity.adopt_spelling(checkpoint->origin.identity);
    origin.identity = identity.entries;
    check_all_ranks_agree(identity.entries);
    if (checkpoint) {
      check_begun_stages(checkpoint->origin.identity, begun_stages(*checkpoint),
                         folder->checkpoint_path());
      identity.compare(checkpoint->origin.identity, checkpoint->version, folder->checkpoint_path(),
                       log);
    }
    if (input.space.dimension == 2)
      return discretise_in<2>(whole, input, ranks, memory, log);
    return discretise_in<3>(whole, input, ranks, memory, log);
  }

  /// The names that the case now has for the stages that the checkpoint has steps of.
  std::vector<std::string> begun_stages(const Checkpoint &checkpoint) const {
    const Table &steps = checkpoint.history.steps;
    if (!input.loading.has_stages() || !steps.has("stage"))
      return {};
    std::vector<std::string> names = input.loading.stage_names();
    names.resize(std::min(names.size(), std::size_t(steps.last("stage")) + 1));
    return names;
  }

  /// Each rank reads the files itself, and on a cluster they need not see the same ones.
  void check_all_ranks_agree(const Identity::Entries &entries) const {
    std::string own = fmt::format("{} {}", input.loading.steps, input.loading.end_time);
    for (const auto &[name, value] : entries)
      own += name + value;
    for (const std::string &other : ranks.gather(own))
      if (other != own)
        fail(
            "{}: the ranks have read different cases. Give all of them the same files and options.",
            request.file.string());
  }

  void check_same_stages(const Table &steps) const {
    const std::vector<double> times = steps["time"];
    const std::vector<double> stages = steps["stage"];
    bool agrees = steps.has("stage") == input.loading.has_stages();
    for (std::size_t k = 0; k < times.size() && steps.has("stage"); ++k) {
      const Instant end = input.loading.end_of(int(k) + 1);
      agrees = agrees && end.time == times[k] && double(end.stage) == stages[k];
    }
    if (!agrees)
      fail("{}: cannot be resumed, because the stages of its steps have changed. Keep their Steps "
           "and Cycles, or run without --resume.",
           folder->checkpoint_path().string());
  }

  void resume_from(Checkpoint &checkpoint) {
    const int done = int(checkpoint.history.size());
    const double time = checkpoint.history.steps.last("time");
    if (done > input.loading.steps ||
        std::abs(input.loading.time_of(done) / time - 1) > same_step_time)
      fail("{}: cannot be resumed, because Loading or a Stage has changed: its step {} ended at t "
           "= {:g}. Keep the length of a step, or run without --resume.",
           folder->checkpoint_path().string(), done, time);
    check_same_stages(checkpoint.history.steps);
    for (const std::string &warning : checkpoint.warnings)
      log.warn(warning);
    statics->restore(checkpoint.state, done);
    results.history = std::move(checkpoint.history);
    log.say(fmt::format("resuming after step {}", done));
  }

  StepResult solve_step(int step) const {
    try {
      return statics->solve_step(step, log);
    } catch (const ConvergenceError &error) {
      throw ConvergenceError(fmt::format("{}: step {} did not converge: {}", request.file.string(),
                                         step, error.what()));
    } catch (const InputError &error) {
      fail("{}: step {}: {}", request.file.string(), step, error.what());
    }
  }

  void take_step() {
    StepHistory &history = results.history;
    const int number = int(history.size()) + 1;
    const StepResult step = solve_step(number);
    history.add(step);
    log.say(fmt::format(
        "step {}/{}  t = {:<8.6g} {:2} iterations  residual {:.1e}  {} micro solves  {:.2f} s",
        number, input.loading.steps, history.steps.last("time"), step.residuals.size(),
        step.residuals.empty() ? 0 : step.residuals.back(), history.steps.last("bem_solves"),
        history.steps.last("seconds")));
    for (const Joint &joint : model->parts.joints)
      for (const std::string &warning : joint.interface().warnings())
        log.warn(joint.input.heading.title() + ": " + warning);

    facets.resize(model->parts.joints.size());
    for (std::size_t k = 0; k < facets.size(); ++k) {
      facets[k].look_at(model->parts.joints[k]);
      check_open_conduction(model->parts.joints[k], input.conducts, log);
    }
    keep_end_of_stage(number, step);
    log.share_warnings(ranks);

    const Activity activity(fmt::format("writing step {}", number));
    folder->add_step(history, step.points, input.output.fields ? encode_fields() : "");
    if (input.output.checkpoints)
      folder->save_checkpoint(history, log.warnings(), statics->state());
  }

  /// The last stage has the maps of the last step.
  void keep_end_of_stage(int number, const StepResult &step) {
    const Instant end = input.loading.end_of(number);
    if (end.share < 1 || number == input.loading.steps || end.stage >= most_mapped_stages)
      return;
    for (const Table &points : step.points)
      results.stage_pressures[end.stage].push_back(points["pressure"]);
  }

  Solutions solutions() const {
    Solutions all{statics->mechanics.problem->solution()};
    for (const Flow flow : all_flows)
      if (statics->conductors[flow])
        all.levels[flow] = &statics->conductors[flow]->problem->solution();
    return all;
  }

  /// This rank's piece of a .vtu file; nothing if it has no cells.
  std::string encode_fields() const {
    const CellFields fields = model->evaluate_cells(solutions());
    return fields.bases.empty() ? "" : vtk::encode(fields.cells);
  }

  void view_model() {
    const bool has_ended = results.failure.empty();
    const CellFields fields = model->evaluate_cells(solutions());
    results.skin = gather_skin(fields, ranks);
    results.actions = gather_actions(model->parts, input, has_ended ? &statics->mechanics : nullptr,
                                     statics->current_stage());
    if (has_ended)
      results.mesh_error = estimate_error(fields, input.bodies, input.space.is_axisymmetric(),
                                          model->parts.size, ranks);
    if (results.mesh_error > tolerable_mesh_error)
      log.warn(fmt::format(
          "The mesh is too coarse: its error in the energy norm is about {:.0f} %. "
          "Refine it where the stress changes fast, or set Mesh/Order = 2 or "
          "Mesh/Refinements. A load or a support on a single point raises this figure too.",
          100 * results.mesh_error));
  }

  /// Returns the most worn one.
  WornSurface write_worn_surfaces(const Joint &joint) {
    WornSurface most_worn = worn_surface(joint, most_worn_point(joint));
    if (joint.input.worn_surfaces == WornSurfaces::most_worn)
      folder->write_worn_surface(joint.name(), most_worn, input.units.length);
    if (joint.input.worn_surfaces == WornSurfaces::all)
      for (std::size_t k = 0; k < joint.connection->points.size(); ++k)
        folder->write_worn_surface(joint.name(), worn_surface(joint, k), input.units.length);
    return most_worn;
  }

  /// All that the report shows beside the steps. Only the first rank gets the whole of it.
  void gather_results() {
    const Parts &parts = model->parts;
    results.interfaces.resize(parts.joints.size());
    ranks.on_first([&] {
      for (std::size_t k = 0; k < parts.joints.size(); ++k)
        results.interfaces[k] = examine_interface(parts.joints[k], results.history, log);
    });
    for (std::size_t k = 0; k < parts.joints.size(); ++k)
      view_joint(parts.joints[k], results.interfaces[k]);
    view_model();

    // After a failure the state may have moved on from the last step that was recorded.
    if (results.failure.empty()) {
      results.summary =
          summarise(parts, input.bodies, statics->mechanics, statics->conductors.heat.get());
      for (std::size_t k = 0; k < parts.joints.size(); ++k) {
        results.interfaces[k].points = measure_points(parts.joints[k], k, statics->conductors);
        if (wears_surfaces(parts.joints[k]))
          results.interfaces[k].most_worn = write_worn_surfaces(parts.joints[k]);
      }
    }

    results.overview = parts.overview;
    for (const auto &[name, text] : log.notes())
      results.overview.push_back({name, text});
    results.stages = input.loading.stage_names();
    results.planned_steps = input.loading.steps;
    for (const Stage &stage : input.loading.stages)
      results.last_rows_of_stages.push_back(stage.steps_before + stage.steps * stage.cycles - 1);
    for (const Boundary &boundary : input.boundaries)
      results.boundaries.push_back(boundary.heading.name);
    for (const Bolt &bolt : input.bolts)
      results.bolts.push_back(bolt.heading.name);
  }

  const Request &request;
  const Ranks &ranks;
  const Streams &streams;
  Log log;
  MemoryBudget memory;
  Case input;
  RunOrigin origin;
  std::unique_ptr<OutputFolder> folder;
  std::unique_ptr<Discretised> model;
  std::unique_ptr<Statics> statics;
  std::vector<FacetWatch> facets; // for each joint
  RunResults results;
};

} // namespace

void run(const Request &request, const Ranks &ranks, const Streams &streams) {
  std::optional<ProgressDisplay> display;
  if (streams.style && ranks.rank == 0)
    display.emplace(streams.progress, *streams.style);
  // It is freed only after end_together, since freeing a solver may wait for the other ranks.
  Run current(request, ranks, streams);
  end_together(ranks, streams.progress, [&] {
    current.set_up();
    if (request.validate)
      current.describe();
    else
      current.solve();
  });
}

} // namespace asperity::driver
