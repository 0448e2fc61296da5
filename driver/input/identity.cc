#include "input/identity.h"

#include "base/archive.h"
#include "base/files.h"
#include "input/section.h"

namespace asperity::driver {
namespace {

/// Its value has the stages' names, a line for each. Checkpoints before version 4 lack it.
const std::string stage_order = "the order of the stages";

/// The same text for the same number, and for the same words at any spacing.
std::string canonical(const std::string &value) {
  if (const auto number = parse_number(value))
    return fmt::format("{}", *number);
  return fmt::format("{}", fmt::join(words(value), " "));
}

void add_values(const Section &section, const std::string &prefix, Identity &identity) {
  const Schema &schema = section.schema;
  if (schema.is_incidental)
    return;
  for (const Parameter &parameter : schema.parameters) {
    const std::string &name = parameter.name;
    if (schema.paths.contains(name) || schema.path_lists.contains(name) ||
        schema.incidental.contains(name))
      continue;
    Identity::Values &list = section.values.is_changed(name) ? identity.entries : identity.defaults;
    list[prefix + name] = canonical(section.values.text(name));
  }
  for (const Section &child : section.all())
    add_values(child, prefix + child.heading.title() + "/", identity);
}

std::string content_of(const std::filesystem::path &file) {
  return std::to_string(fingerprint(read_file(file)));
}

void add_since_version_2(const std::string &name, const std::string &value, Identity &identity) {
  identity.entries[name] = value;
  identity.since_version_2.insert(name);
}

/// The files that a subsection names: a gap map, or whatever a law reads.
void add_files(const Section &section, const std::string &interface, Identity &identity) {
  for (const std::string &key : section.schema.paths) {
    if (!section.values.is_set(key) || !is_regular_file(section.values.path(key)))
      continue;
    const std::string title = section.heading.title();
    const std::string name = fmt::format("the content of {}/{} in {}", title, key, interface);
    const std::string content = content_of(section.values.path(key));
    if (key == "Initial gap file" || title == "Tabulated law")
      identity.entries[name] = content;
    else
      add_since_version_2(name, content, identity);
  }
}

/// What a generated surface is made from, beside its parameters.
void add_origin_of_samples(const Roughness::Listed &surface, const std::string &path,
                           Identity &identity) {
  const Parameters &values = surface.values;
  if (surface.set.source == SurfaceSet::Source::statistics) {
    const std::string name = surface_source(values);
    identity.entries[path + "/" + name] =
        fmt::format("{}", height_of_both_faces(values, surface.unit));
  }
  if (surface.set.source != SurfaceSet::Source::profile)
    return;
  identity.entries["the scan of " + path] = content_of(values.path("Profile"));
  if (faces_a_file(values))
    identity.entries["the other face of " + path] = content_of(values.path("Against"));
  else if (fold(values.text("Against")) != "smooth")
    identity.entries["the other face of " + path] = fold(values.text("Against"));
}

void add_surfaces(const InterfaceInput &interface, Identity &identity) {
  const std::string title = interface.heading.title();
  std::vector<std::string> named;
  for (const Roughness::Listed &listed : interface.roughness.surfaces()) {
    const SurfaceSet &set = listed.set;
    if (!listed.heading.name.empty())
      named.push_back(listed.heading.name);
    const std::string path = title + "/" + listed.heading.title();
    add_origin_of_samples(listed, path, identity);
    if (set.source != SurfaceSet::Source::scans)
      continue;
    std::vector<std::string> prints;
    for (const bem::Surface &surface : set.surfaces())
      prints.push_back(fmt::format("{} {} {:.9e} {:.9e}", fingerprint(bytes_of(surface.heights())),
                                   surface.grid().nx, surface.grid().dx, surface.grid().dy));
    identity.entries["the scan of " + path] = fmt::format("{}", fmt::join(prints, " "));
  }
  // Where two overlap, the first wins.
  if (named.size() > 1)
    add_since_version_2("the order of the surfaces of " + title,
                        fmt::format("{}", fmt::join(named, "/")), identity);
}

std::optional<std::string> value_in(const Identity::Values &entries, const std::string &name) {
  const auto entry = entries.find(name);
  return entry == entries.end() ? std::nullopt : std::optional(entry->second);
}

/// The entry of the stage that an entry lies in. The stage's own name may have a slash.
std::string stage_of(const std::string &name, const Identity::Values &entries) {
  std::string start = name;
  do
    start.resize(start.rfind('/', start.size() - 2) + 1);
  while (!start.empty() && !entries.contains(start));
  return start;
}

} // namespace

void check_begun_stages(const Identity::Values &stored, const std::vector<std::string> &names,
                        const std::string &source) {
  const std::vector<std::string> order = words(value_in(stored, stage_order).value_or(""), "\n");
  for (std::size_t k = 0; k < names.size(); ++k) {
    const bool is_in_place = order.empty() ? stored.contains("Stage " + names[k] + "/")
                                           : k < order.size() && order[k] == names[k];
    if (!is_in_place)
      fail("{}: cannot be resumed, because the stages of its steps have changed: stage {} is now "
           "{}{}. Add stages only after those that have begun, or run without --resume.",
           source, k + 1, quote(names[k]), k < order.size() ? ", and was " + quote(order[k]) : "");
  }
}

Identity identify(const Section &root, const std::vector<InterfaceInput> &interfaces,
                  const ByFlow<bool> &conducts) {
  Identity identity;
  add_values(root, "", identity);
  for (const Section *boundary : root.all("Boundary"))
    identity.entries["the subsection " + boundary->heading.title()] = "present";
  for (const Section *stage : root.all("Stage")) {
    identity.entries[stage->heading.title() + "/"] = "present";
    identity.entries[stage_order] += stage->heading.name + "\n";
  }
  for (const Flow flow : all_flows)
    if (conducts[flow])
      identity.entries[fmt::format("the conduction of {}", flow_words[flow].flow)] = "present";

  const std::filesystem::path library = read_law_library(root);
  if (!library.empty())
    add_since_version_2("the Law library", content_of(library), identity);
  for (const InterfaceInput &interface : interfaces) {
    add_surfaces(interface, identity);
    const Section &section = root.child(interface.heading.title());
    add_files(section, interface.heading.name, identity);
    for (const Section &child : section.all())
      if (child.schema.name != "Surface")
        add_files(child, interface.heading.name, identity);
  }
  return identity;
}

void Identity::adopt_spelling(const Values &stored) {
  entries.erase("Mesh/Order"); // the mesh's fingerprint has its effect
  if (!stored.contains(stage_order))
    entries.erase(stage_order);
  for (const auto &[name, value] : stored)
    if (name == "Mesh/Order" || (defaults.contains(name) && fold(defaults.at(name)) == fold(value)))
      entries[name] = value;
}

void Identity::compare(const Values &stored, int version, const std::string &source,
                       Log &log) const {
  Values both = stored;
  both.insert(entries.begin(), entries.end());
  for (const auto &[name, any_value] : both) {
    const std::optional<std::string> before = value_in(stored, name);
    const std::optional<std::string> now = value_in(entries, name);
    if (before == now || name == stage_order)
      continue;
    if (version == 1 && since_version_2.contains(name)) {
      log.warn(
          fmt::format("{}: does not record {}, which is taken to be unchanged.", source, name));
      continue;
    }

    if (version < 4 && name == "the Law library" && before && now) {
      log.warn(fmt::format("{}: began with an earlier build of the Law library, whose laws are "
                           "taken to be unchanged.",
                           source));
      continue;
    }

    // A stage may be added after the last. Its steps must leave those before it as they were.
    const bool is_of_stage = name.starts_with("Stage ");
    if (is_of_stage && (name.ends_with('/') || !stored.contains(stage_of(name, both))))
      continue;

    const auto shown = [](const auto &value) { return value ? quote(*value) : "the default"; };
    const bool is_parameter = !name.starts_with("the ");
    const std::string how =
        is_parameter ? fmt::format(", from {} to {}", shown(before), shown(now)) : "";
    if (!name.starts_with("Boundary ") && !is_of_stage && name != "Gravity" && name != "Spin")
      fail("{}: cannot be resumed, because {} has changed{}. Restore it, or run without --resume.",
           source, name, how);
    log.warn(fmt::format("{} has changed{}. The steps before the checkpoint keep the old load, so "
                         "parameters.prm does not reproduce them.",
                         name, how));
  }
}

} // namespace asperity::driver
