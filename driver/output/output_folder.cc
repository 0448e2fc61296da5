#include "output/output_folder.h"

#include "base/files.h"
#include "base/vtk.h"
#include "measure/cycles.h"
#include "output/file_names.h"
#include "output/frd.h"

namespace asperity::driver {
namespace {

/// File systems take 255 bytes, and a stem gets endings.
constexpr std::size_t longest_stem = 225;

std::string newton_lines(const StepHistory &history, std::size_t step) {
  std::string lines;
  const std::vector<double> &residuals = history.residuals[step - 1];
  for (std::size_t k = 0; k < residuals.size(); ++k)
    lines += fmt::format("{},{},{}\n", step, k + 1, residuals[k]);
  return lines;
}

/// A table that starts with x, y and z, as vertices with the other columns as their fields.
vtk::Cells as_vertices(const Table &points) {
  std::vector<vtk::Field> columns;
  for (const auto &[name, values] : points.columns())
    columns.push_back({name, 1, values});
  return vtk::as_vertices(std::move(columns));
}

} // namespace

OutputFolder::OutputFolder(const std::filesystem::path &path, const Transcript &transcript,
                           const Ranks &ranks)
    : transcript(transcript), ranks(ranks), guard(path, transcript.inputs) {}

void OutputFolder::lock() {
  ranks.on_first([&] { guard.lock(); });
}

std::filesystem::path OutputFolder::checkpoint_path() const {
  return guard.folder / file_names::checkpoint;
}

std::optional<Checkpoint> find_checkpoint(const std::filesystem::path &folder, const Ranks &ranks) {
  const std::filesystem::path path = folder / file_names::checkpoint;
  std::string bytes;
  bool is_there = false;
  ranks.on_first([&] {
    is_there = exists(path);
    if (is_there)
      bytes = read_file(path);
  });
  if (!ranks.any(is_there))
    return std::nullopt;
  return read_checkpoint(ranks.gather(bytes)[0], path);
}

void OutputFolder::resume_without_checkpoint(std::size_t planned_steps, Log &log) const {
  ranks.on_first([&] {
    const std::size_t done = file_names::rows_in(guard.folder, file_names::steps);
    const bool has_ended =
        done >= planned_steps || file_names::has_a_runs_content(guard.folder, file_names::report);
    if (done > 0 && has_ended)
      fail("{}: has no checkpoint to resume from, and holds the results of a finished run. Run "
           "without --resume to replace them, or name another folder with --output.",
           guard.folder.string());
  });
  log.say(fmt::format("{}: has no checkpoint to resume from, so the run starts at step 1",
                      guard.folder.string()));
}

bool OutputFolder::will_write(const std::string &name) const {
  if (const auto field = file_names::as_field(name)) {
    if (field->stem == file_names::modes_stem && plan.modes > 0)
      return field->number >= 1 && field->number <= plan.modes;
    const bool is_of_series =
        field->stem == file_names::bulk_stem || worn_points.contains(field->stem);
    return plan.settings.fields && is_of_series && field->number >= 1 &&
           field->number <= plan.steps;
  }
  if (const auto worn = file_names::as_worn(name))
    return worn_points.contains(worn->stem) && worn->number < worn_points.at(worn->stem);
  return fixed_names.contains(name);
}

std::string OutputFolder::checked_stem(const std::string &kind, const std::string &name) const {
  std::string stem = file_names::stem_for(name);
  if (stem.size() > longest_stem)
    fail("{}: the name of the {} {} is too long for its files. Keep it under {} bytes.",
         transcript.file.string(), kind, quote(name), longest_stem);
  return stem;
}

void OutputFolder::check(const OutputPlan &given) {
  plan = given;
  fixed_names = {file_names::steps, file_names::newton, file_names::report, file_names::checkpoint,
                 file_names::series(file_names::bulk_stem)};
  if (plan.loading.has_stages())
    fixed_names.insert({file_names::cycles, file_names::stages});
  if (plan.settings.frd)
    fixed_names.insert(file_names::frd);
  if (plan.modes > 0)
    fixed_names.insert({file_names::modes, file_names::series(file_names::modes_stem)});
  for (const Stage &stage : plan.loading.stages)
    if (stage.modes > 0)
      fixed_names.insert(file_names::stage_modes(checked_stem("stage", stage.heading.name)));
  if (plan.settings.scatter)
    fixed_names.insert(file_names::scatter);
  if (plan.settings.matrices)
    fixed_names.insert({file_names::stiffness, file_names::mass, file_names::unknowns});
  for (const std::string &name : plan.backbones)
    fixed_names.insert(
        {file_names::backbone(checked_stem("backbone", name)), file_names::backbone_store});
  for (const std::string &name : plan.responses)
    fixed_names.insert(
        {file_names::response(checked_stem("response", name)), file_names::backbone_store});
  for (const std::string &name : plan.ring_downs) {
    const std::string stem = checked_stem("ring-down", name);
    fixed_names.insert({file_names::ring_down(stem), file_names::motion(stem)});
  }
  for (const OutputPlan::Interface &interface : plan.interfaces) {
    const std::string stem = checked_stem("interface", interface.name);
    worn_points[stem] = interface.worn_points;
    fixed_names.insert({file_names::points(stem), file_names::series(stem)});
  }
  ranks.on_first([&] {
    guard.check([&](const std::string &name) { return will_write(name); });
    if (!guard.may_write(file_names::parameters) &&
        !guard.may_write(file_names::spare_parameters) && !has_its_parameters())
      fail(
          "{}: both {} and {} are the user's own, so the run has nowhere to record its parameters. "
          "Move one, or name another folder with --output.",
          guard.folder.string(), file_names::parameters, file_names::spare_parameters);
  });
}

/// As when a run's record is run again in its own folder.
bool OutputFolder::has_its_parameters() const {
  const auto holds_them = [&](const std::string &name) {
    return is_regular_file(guard.folder / name) &&
           read_file(guard.folder / name) == transcript.parameters;
  };
  return holds_them(file_names::parameters) || holds_them(file_names::spare_parameters);
}

void OutputFolder::write_parameters(Log &log) {
  if (guard.may_write(file_names::parameters))
    return write_file(guard.claim(file_names::parameters), transcript.parameters);
  if (has_its_parameters())
    return;
  write_file(guard.claim(file_names::spare_parameters), transcript.parameters);
  log.warn(fmt::format("{} is left as it is, so the values that this run uses are in {}.",
                       (guard.folder / file_names::parameters).string(),
                       file_names::spare_parameters));
}

void OutputFolder::write_steps(const Table &steps) {
  written_header = steps.csv_header();
  write_file(guard.claim(file_names::steps),
             steps.rows() > 0 ? steps.csv() : file_names::steps_heading + "\n");
}

void OutputFolder::write_cycles(const Table &steps) {
  Table cycles;
  cycles.set_words("stage", plan.loading.stage_names());
  for (const CycleRows &rows : whole_cycles(steps))
    cycles.add_row(cycle_row(steps, rows));
  write_file(guard.claim(file_names::cycles),
             cycles.rows() > 0 ? cycles.csv() : file_names::cycles_heading + "\n");
}

/// If the last step has ended one.
void OutputFolder::add_cycle(const Table &steps) {
  const Instant end = plan.loading.end_of(int(steps.rows()));
  if (end.t < 1)
    return;
  const std::size_t first = steps.rows() - plan.loading.stages[end.stage].steps;
  if (first == 0) // only now are the columns known
    return write_cycles(steps);
  Table one;
  one.set_words("stage", plan.loading.stage_names());
  one.add_row(cycle_row(steps, {end.stage, end.cycle, first, steps.rows()}));
  append_file(guard.folder / file_names::cycles, one.csv_line(0));
}

void OutputFolder::start_series(const std::string &stem, const StepHistory &history) {
  const std::vector<double> times = history.steps["time"];
  std::vector<vtk::Frame> frames;
  for (std::size_t step = 1; step <= history.size(); ++step)
    if (exists(guard.folder / file_names::field(stem, step)))
      frames.push_back({times[step - 1], file_names::field(stem, step)});
  vtk::write_series(guard.claim(file_names::series(stem)), frames);
}

void OutputFolder::start(const StepHistory &history, RunOrigin origin, Log &log) {
  const auto is_kept = [&](const std::string &name) {
    const auto field = file_names::as_field(name);
    if (field && field->stem == file_names::modes_stem && !worn_points.contains(field->stem))
      return false;
    if (field)
      return field->number <= history.size();
    for (const Stage &stage : plan.loading.stages)
      if (name == file_names::stage_modes(file_names::stem_for(stage.heading.name)))
        return stage.last_step() <= int(history.size());
    if (name == file_names::backbone_store)
      return history.size() == plan.steps;
    if (file_names::follows_the_steps(name) && !worn_points.contains(file_names::modes_stem))
      return false;
    const bool is_of_last_step =
        name == file_names::checkpoint || name.ends_with(file_names::points(""));
    if (is_of_last_step)
      return history.size() > 0;
    // What is written again below stays until then, so that a link to another place does too.
    return name == file_names::parameters ||
           (fixed_names.contains(name) && name != file_names::report);
  };
  ranks.on_first([&] {
    guard.take_over([&](const std::string &name) { return will_write(name); }, is_kept);
    write_steps(history.steps);
    if (plan.loading.has_stages())
      write_cycles(history.steps);
    std::string newton = file_names::newton_heading + "\n";
    for (std::size_t step = 1; step <= history.size(); ++step)
      newton += newton_lines(history, step);
    write_file(guard.claim(file_names::newton), newton);
    write_parameters(log);
    start_series(file_names::bulk_stem, history);
    for (const auto &[stem, points] : worn_points)
      start_series(stem, history);
    if (plan.settings.checkpoints)
      checkpoint.emplace(guard.claim(file_names::checkpoint), std::move(origin));
  });
}

void OutputFolder::add_frame(const std::string &stem, const StepHistory &history,
                             const std::vector<std::string> &pieces) {
  const std::string name = file_names::field(stem, history.size());
  vtk::write_pieces(guard.claim(name), pieces);
  vtk::extend_series(guard.folder / file_names::series(stem), {history.steps.last("time"), name});
}

void OutputFolder::add_step(const StepHistory &history, const std::vector<Table> &points,
                            std::string bulk) {
  const std::vector<std::string> pieces = ranks.gather_on_first(std::move(bulk));
  ranks.on_first([&] {
    for (std::size_t k = 0; k < points.size(); ++k) {
      const std::string stem = file_names::stem_for(plan.interfaces[k].name);
      write_file(guard.claim(file_names::points(stem)), points[k].csv());
      if (plan.settings.fields)
        add_frame(stem, history, {vtk::encode(as_vertices(points[k]))});
    }
    if (plan.settings.fields)
      add_frame(file_names::bulk_stem, history, pieces);

    append_file(guard.folder / file_names::newton, newton_lines(history, history.size()));
    if (history.steps.csv_header() == written_header)
      append_file(guard.folder / file_names::steps, history.steps.csv_line(history.size() - 1));
    else
      write_steps(history.steps);
    if (plan.loading.has_stages())
      add_cycle(history.steps);
  });
}

void OutputFolder::save_checkpoint(const StepHistory &history,
                                   const std::vector<std::string> &warnings, const State &state) {
  ranks.on_first([&] { checkpoint.value().save(history, warnings, state); });
}

void OutputFolder::start_frd(const std::function<std::string()> &mesh, std::size_t kept_stages) {
  ranks.on_first([&] {
    const std::filesystem::path path = guard.claim(file_names::frd);
    const std::string kept =
        kept_stages > 0 && exists(path) ? frd::first_blocks(read_file(path), kept_stages) : "";
    write_file(path, mesh() + kept + frd::end);
  });
}

void OutputFolder::add_to_frd(const std::string &blocks) {
  ranks.on_first([&] {
    const std::filesystem::path path = guard.folder / file_names::frd;
    resize_file(path, file_size(path) - frd::end.size());
    append_file(path, blocks + frd::end);
  });
}

void OutputFolder::write_worn_surface(const std::string &interface, const WornSurface &worn,
                                      const std::string &unit) {
  ranks.on_first([&] {
    const std::filesystem::path path =
        guard.claim(file_names::worn(file_names::stem_for(interface), worn.point));
    create_directories(path.parent_path());
    bem::write_scan(path, worn.after, unit);
  });
}

void OutputFolder::write(const std::string &name,
                         const std::function<void(std::ostream &)> &content) {
  ranks.on_first([&] {
    const std::filesystem::path path = guard.claim(name);
    create_directories(path.parent_path());
    write_file(path, content);
  });
}

std::string OutputFolder::read_kept(const std::string &name) const {
  std::string bytes;
  ranks.on_first([&] {
    if (exists(guard.folder / name))
      bytes = read_file(guard.folder / name);
  });
  return ranks.gather(bytes)[0];
}

void OutputFolder::add_mode_shape(std::size_t mode, std::string piece) {
  const std::vector<std::string> pieces = ranks.gather_on_first(std::move(piece));
  ranks.on_first([&] {
    const std::string name = file_names::field(file_names::modes_stem, mode);
    const std::filesystem::path series = guard.claim(file_names::series(file_names::modes_stem));
    vtk::write_pieces(guard.claim(name), pieces);
    if (mode == 1)
      vtk::write_series(series, {});
    vtk::extend_series(series, {double(mode), name});
  });
}

std::filesystem::path OutputFolder::finish(const StepHistory &history,
                                           const std::function<std::string()> &report) {
  ranks.on_first([&] {
    if (checkpoint)
      checkpoint->compact(history);
    write_file(guard.claim(file_names::report), report());
  });
  return guard.folder / file_names::report;
}

} // namespace asperity::driver
