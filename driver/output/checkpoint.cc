// Version 4 is the line "asperity checkpoint 4" and then entries. An entry is its length, the
// complement of that length, and a sealed content: some steps, and the state after the last of
// them. The first entry starts with the run's origin. Once the steps take more room than a state,
// each new one is appended as an entry of its own, and the file is written whole again whenever it
// has doubled. A kill can leave the last entry short; it is then ignored.
//
// Version 3 lacks the defaults, and version 2 also the edition and the start of the stage. Version
// 1 is one sealed content: identity, steps, warnings and state.
#include "output/checkpoint.h"

#include "base/archive.h"
#include "base/files.h"
#include "input/earlier_editions.h"

namespace asperity::driver {
namespace {

constexpr std::string_view checkpoint_kind = "checkpoint";
constexpr int checkpoint_version = 4;

std::string first_line(int version) { return fmt::format("asperity checkpoint {}\n", version); }

using Count = std::uint64_t;

using Texts = std::map<std::string, std::string>;

void put_texts(ByteWriter &out, const Texts &texts) {
  out.put<Count>(texts.size());
  for (const auto &[name, value] : texts) {
    out.put_text(name);
    out.put_text(value);
  }
}

Texts get_texts(ByteReader &in) {
  Texts texts;
  for (auto count = in.get<Count>(); count > 0; --count) {
    const std::string name(in.get_text());
    texts[name] = in.get_text();
  }
  return texts;
}

void put_names(ByteWriter &out, const Table &table) {
  out.put<Count>(table.columns().size());
  for (const Table::Column &column : table.columns())
    out.put_text(column.name);
}

Row get_names(ByteReader &in) {
  Row row;
  for (auto count = in.get<Count>(); count > 0; --count)
    row.push_back({std::string(in.get_text())});
  return row;
}

void put_values(ByteWriter &out, const Table &table, std::size_t row) {
  for (const Table::Column &column : table.columns())
    out.put(column.values[row]);
}

void get_values(ByteReader &in, Row &row) {
  for (NamedValue &entry : row)
    entry.value = in.get<double>();
}

void put_steps(ByteWriter &out, const StepHistory &history, std::size_t first) {
  put_names(out, history.steps);
  put_names(out, history.peak_points);
  out.put<Count>(history.size() - first);
  for (std::size_t step = first; step < history.size(); ++step) {
    put_values(out, history.steps, step);
    put_values(out, history.peak_points, step);
    out.put_list(history.residuals[step]);
  }
}

void get_steps(ByteReader &in, StepHistory &history) {
  StepResult step;
  step.row = get_names(in);
  step.peak_points = get_names(in);
  for (auto count = in.get<Count>(); count > 0; --count) {
    get_values(in, step.row);
    get_values(in, step.peak_points);
    step.residuals = in.get_list<double>();
    history.add(step);
  }
}

/// Version 1 lists the peak points without names, in the order of the interfaces' columns.
void get_steps_of_version_1(ByteReader &in, StepHistory &history) {
  constexpr std::string_view ending = ".peak_pressure";
  StepResult step;
  step.row = get_names(in);
  for (const auto &[name, value] : step.row)
    if (name.ends_with(ending))
      step.peak_points.push_back({name.substr(0, name.size() - ending.size())});
  for (auto count = in.get<Count>(); count > 0; --count) {
    get_values(in, step.row);
    step.residuals = in.get_list<double>();
    const std::vector<Count> points = in.get_list<Count>();
    for (std::size_t k = 0; k < step.peak_points.size(); ++k)
      step.peak_points[k].value = double(points.at(k));
    history.add(step);
  }
}

/// The end of a content.
std::string pack_state(const std::vector<std::string> &warnings, const State &state) {
  ByteWriter out;
  out.put<Count>(warnings.size());
  for (const std::string &warning : warnings)
    out.put_text(warning);
  out.put(state.peak_force);
  out.put_list(state.displacement);
  for (const Flow flow : all_flows)
    out.put_list(state.levels[flow]);
  out.put<Count>(state.lists.size());
  for (const auto &[name, values] : state.lists) {
    out.put_text(name);
    out.put_list(values);
  }
  for (const auto &[title, history] : state.histories) {
    out.put_text(title);
    out.put_text(history);
  }
  return std::move(out.bytes);
}

void get_state(ByteReader &in, Checkpoint &checkpoint) {
  for (auto count = in.get<Count>(); count > 0; --count)
    checkpoint.warnings.emplace_back(in.get_text());
  State &state = checkpoint.state;
  state.peak_force = in.get<double>();
  state.displacement = in.get_list<double>();
  for (const Flow flow : all_flows)
    state.levels[flow] = in.get_list<double>();
  for (auto count = checkpoint.version >= 3 ? in.get<Count>() : 0; count > 0; --count) {
    const std::string name(in.get_text());
    state.lists[name] = in.get_list<double>();
  }
  while (in.remaining() > 0) {
    const std::string title(in.get_text());
    state.histories[title] = in.get_text();
  }
}

std::string as_entry(const std::string &content) {
  const std::string sealed = seal(checkpoint_kind, checkpoint_version, content);
  ByteWriter out;
  out.put<Count>(sealed.size());
  out.put<Count>(~sealed.size());
  return out.bytes + sealed;
}

[[noreturn]] void refuse_as_damaged(const std::string &source) {
  fail("{}: is damaged: it is cut short, or its lengths do not match. Restore it or delete it.",
       source);
}

/// The contents of the complete entries.
std::vector<std::string_view> split_entries(std::string_view bytes, int version,
                                            const std::string &source) {
  std::vector<std::string_view> contents;
  ByteReader in(bytes.substr(first_line(version).size()), source);
  while (in.remaining() >= 2 * sizeof(Count)) {
    const auto length = in.get<Count>();
    if (in.get<Count>() != ~length)
      refuse_as_damaged(source);
    if (length > in.remaining())
      break;
    contents.push_back(unseal(checkpoint_kind, version, in.take(length), source));
  }
  if (contents.empty())
    refuse_as_damaged(source);
  return contents;
}

Checkpoint read_version_1(std::string_view bytes, const std::string &source) {
  ByteReader in(unseal(checkpoint_kind, 1, bytes, source), source);
  Checkpoint checkpoint{1, {get_texts(in), SeamRule::version_1}};
  checkpoint.origin.conventions = conventions_of(Edition::first, {}, checkpoint.origin.identity);
  get_steps_of_version_1(in, checkpoint.history);
  get_state(in, checkpoint);
  return checkpoint;
}

Checkpoint read_entries(std::string_view bytes, int version, const std::string &source) {
  Checkpoint checkpoint{version};
  const std::vector<std::string_view> contents = split_entries(bytes, version, source);
  for (std::size_t k = 0; k < contents.size(); ++k) {
    ByteReader in(contents[k], source);
    if (k == 0) {
      checkpoint.origin.identity = get_texts(in);
      checkpoint.origin.seam_rule = in.get<SeamRule>();
      const Edition edition = version >= 3 ? in.get<Edition>() : Edition::first;
      checkpoint.origin.conventions =
          conventions_of(edition, version >= 4 ? std::optional(get_texts(in)) : std::nullopt,
                         checkpoint.origin.identity);
    }
    get_steps(in, checkpoint.history);
    if (k + 1 == contents.size())
      get_state(in, checkpoint);
  }
  return checkpoint;
}

} // namespace

Checkpoint read_checkpoint(std::string_view bytes, const std::string &source) {
  const int stated = stated_version(checkpoint_kind, bytes);
  if (stated > checkpoint_version)
    fail("{}: has checkpoint format {}, and this release reads up to format {}. Use a newer "
         "release.",
         source, stated, checkpoint_version);
  const bool has_entries = stated >= 2 && bytes.starts_with(first_line(stated));
  return has_entries ? read_entries(bytes, stated, source) : read_version_1(bytes, source);
}

CheckpointFile::CheckpointFile(std::filesystem::path path, RunOrigin origin)
    : path(std::move(path)), origin(std::move(origin)) {}

void CheckpointFile::write_whole(const StepHistory &history, const std::string &latest) {
  ByteWriter content;
  put_texts(content, origin.identity);
  content.put(origin.seam_rule);
  content.put(origin.conventions.edition);
  put_texts(content, origin.conventions.defaults);
  put_steps(content, history, 0);
  content.bytes += latest;
  const std::string entry = as_entry(content.bytes);
  write_file(path, [&](std::ostream &out) { out << first_line(checkpoint_version) << entry; });
  whole_bytes = entry.size();
  appended_bytes = 0;
}

void CheckpointFile::save(const StepHistory &history, const std::vector<std::string> &warnings,
                          const State &state) {
  std::string latest = pack_state(warnings, state);
  const bool steps_outweigh_state = whole_bytes > 2 * latest.size();
  if (!steps_outweigh_state || appended_bytes > whole_bytes)
    return write_whole(history, latest);

  ByteWriter content;
  put_steps(content, history, history.size() - 1);
  const std::string entry = as_entry(content.bytes + latest);
  append_file(path, entry, {.waits_for_disk = true});
  appended_bytes += entry.size();
  appended_state = std::move(latest);
}

void CheckpointFile::compact(const StepHistory &history) {
  if (appended_bytes > 0)
    write_whole(history, appended_state);
}

} // namespace asperity::driver
