#include "output/checkpoint.h"

#include "base/archive.h"
#include "base/fail.h"
#include "base/files.h"
#include "base/text.h"

#include <sstream>

namespace asperity::driver {
namespace {

constexpr std::string_view kind = "checkpoint";
constexpr int version = 1;

using Identity = std::map<std::string, std::string>;

/// The inputs that the state depends on. Defaults are left out, so that a release with further
/// parameters still reads the file, and files count by their content, so that they may move.
Identity identify(const Model &model) {
  const Case &input = model.input;
  Identity identity{{"the mesh", std::to_string(model.mesh_fingerprint)}};
  for (const auto &[path, value] : input.root.changes()) {
    const std::string key = path.substr(path.rfind('/') + 1);
    const auto number = parse_number(value);
    if (!path.starts_with("Loading/") && !path.starts_with("Solver/") &&
        !path.starts_with("Output/") && !is_path(key) && key != "Worn surfaces" &&
        key != "Force unit")
      identity[path] =
          number ? fmt::format("{}", *number) : fmt::format("{}", fmt::join(words(value), " "));
  }
  for (const Boundary &boundary : input.boundaries)
    identity["the subsection " + boundary.section->title()] = "present";
  for (const Flow flow : {heat, current})
    if (input.conducts.at(flow))
      identity[flow == heat ? "the conduction of heat" : "the conduction of current"] = "present";
  for (const Joint &joint : model.joints) {
    if (joint.bolt != nullptr)
      continue;
    for (const auto &[section, scan] : joint.roughness->surfaces())
      if (section->is_set("File")) {
        const bem::Grid &grid = scan->surface.grid();
        identity[fmt::format("the scan of {}/{}", joint.section->title(), section->title())] =
            fmt::format("{} {} {:.9e} {:.9e}", fingerprint(bytes_of(scan->surface.heights())),
                        grid.nx, grid.dx, grid.dy);
      }
    for (const auto &[section, key] : {std::pair{joint.section, "Initial gap file"},
                                       {&joint.section->child("Tabulated law"), "File"}})
      if (section->is_set(key) && std::filesystem::exists(section->path(key)))
        identity[fmt::format("the content of {}/{}", section->title(), key) + " in " +
                 joint.name()] = std::to_string(fingerprint(read_file(section->path(key))));
  }
  return identity;
}

void compare(const Identity &stored, const Identity &current, const std::string &source, Log &log) {
  Identity both = stored;
  both.insert(current.begin(), current.end());
  for (const auto &entry : both) {
    const std::string &name = entry.first;
    const auto value = [&](const Identity &identity) {
      return identity.contains(name) ? quote(identity.at(name)) : "the default";
    };
    if (stored.contains(name) && current.contains(name) && stored.at(name) == current.at(name))
      continue;
    const std::string how = name.starts_with("the ")
                                ? ""
                                : fmt::format(", from {} to {}", value(stored), value(current));
    if (!name.starts_with("Boundary "))
      fail("{}: cannot be resumed, because {} has changed{}. Restore it, or run without --resume.",
           source, name, how);
    log.warn(fmt::format("{} has changed{}. The steps before the checkpoint keep the old load, so "
                         "parameters.prm does not reproduce them.",
                         name, how));
  }
}

/// Between the partition's numbering of the nodes and the mesh's own.
Values reorder(const Model &model, const Values &values, bool to_mesh) {
  const std::vector<Node> &numbers = model.discretisation->numbers;
  const std::size_t block = values.size() / numbers.size();
  Values result(values.size());
  for (std::size_t k = 0; k < values.size(); ++k) {
    const std::size_t own = block * numbers[k / block] + k % block;
    result[to_mesh ? k : own] = values[to_mesh ? own : k];
  }
  return result;
}

void put_records(ByteWriter &out, const std::vector<Record> &records) {
  out.put<std::uint64_t>(records.back().row.size());
  for (const auto &[name, value] : records.back().row)
    out.put_text(name);
  out.put<std::uint64_t>(records.size());
  for (const Record &record : records) {
    for (const auto &[name, value] : record.row)
      out.put(value);
    out.put_list(record.residuals);
    out.put_list(record.peak_points);
  }
}

std::vector<Record> get_records(ByteReader &in) {
  Row columns;
  for (auto count = in.get<std::uint64_t>(); count > 0; --count)
    columns.emplace_back(in.get_text(), 0);
  std::vector<Record> records;
  for (auto count = in.get<std::uint64_t>(); count > 0; --count) {
    for (auto &[name, value] : columns)
      value = in.get<double>();
    records.push_back({columns, in.get_list<double>(), in.get_list<std::uint64_t>()});
  }
  return records;
}

} // namespace

std::string pack_checkpoint(const Analysis &analysis, const std::vector<Record> &records,
                            const Log &log) {
  const Model &model = analysis.model;
  ByteWriter out;
  const Identity identity = identify(model);
  out.put<std::uint64_t>(identity.size());
  for (const auto &[name, value] : identity) {
    out.put_text(name);
    out.put_text(value);
  }
  put_records(out, records);
  out.put<std::uint64_t>(log.warnings.size());
  for (const std::string &warning : log.warnings)
    out.put_text(warning);
  out.put(analysis.mechanics.peak_force);
  out.put_list(reorder(model, analysis.mechanics.displacement, true));
  for (const auto &conductor : analysis.conductors)
    out.put_list(conductor ? reorder(model, conductor->level, true) : Values());
  for (const Joint &joint : model.joints) {
    std::ostringstream history;
    joint.interface().save(history);
    out.put_text(joint.section->title());
    out.put_text(history.str());
  }
  return seal(kind, version, out.bytes);
}

std::vector<Record> restore_checkpoint(const std::filesystem::path &path, Analysis &analysis,
                                       Log &log) {
  const Model &model = analysis.model;
  std::string bytes;
  model.ranks.together([&] { bytes = model.ranks.rank == 0 ? read_file(path) : ""; });
  bytes = model.ranks.gather(bytes)[0];
  ByteReader in(unseal(kind, version, bytes, path), path);
  Identity stored;
  for (auto count = in.get<std::uint64_t>(); count > 0; --count) {
    const std::string name(in.get_text());
    stored[name] = in.get_text();
  }
  compare(stored, identify(model), path, log);
  std::vector<Record> records = get_records(in);
  analysis.time = records.at(records.size() - 1)["time"];
  const auto done = int(records.size());
  if (done > model.input.steps || std::abs(model.input.time_of(done) / analysis.time - 1) > 1e-12)
    fail("{}: cannot be resumed, because Loading has changed: its step {} ended at t = {:g}. Keep "
         "the length of a step, or run without --resume.",
         path.string(), done, analysis.time);
  for (auto count = in.get<std::uint64_t>(); count > 0; --count)
    log.warn(std::string(in.get_text()));
  analysis.mechanics.peak_force = in.get<double>();
  analysis.mechanics.displacement = reorder(model, in.get_list<double>(), false);
  for (auto &conductor : analysis.conductors)
    if (const auto level = in.get_list<double>(); conductor)
      conductor->level = reorder(model, level, false);
  std::map<std::string, std::string> histories;
  while (in.remaining() > 0) {
    const std::string title(in.get_text());
    histories[title] = in.get_text();
  }
  for (const Joint &joint : model.joints) {
    std::istringstream history(histories[joint.section->title()]);
    joint.interface().load(history);
  }
  return records;
}

} // namespace asperity::driver
