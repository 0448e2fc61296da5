// A set that the deck names becomes one Boundary if all its members have one history. The other
// entities are sorted by theirs into groups. Where many differ only in their values, as the forces
// of a traction do, they make one group with a table.
#include "translate/boundaries.h"

#include "base/fail.h"
#include "base/text.h"

#include <algorithm>

namespace asperity::driver::translate {
namespace {

/// More different values than this go into a table.
constexpr std::size_t most_plain_values = 3;

struct Column {
  std::string key;
  const History *history;
  std::string when_off = StageWriter::removed;
};

struct Quantity {
  std::vector<Column> columns; ///< which have the same entities
  EntityKind kind;
  std::string stem;         ///< of its groups' names
  bool may_overlap = false; ///< as supports that agree may, while loads would add up
  bool has_axes = false;
};

class BoundaryWriter {
public:
  BoundaryWriter(const Quantity &quantity, const Taken &taken, StageWriter &writer)
      : quantity(quantity), taken(taken), writer(writer), context(writer.context) {}

  void write();

private:
  using Signature = std::vector<double>;
  enum class With { values, no_values };
  Signature signature_of(const Entity &entity, With with) const;
  bool counts(const Entity &entity) const;
  void write_named(const Target &target);
  void write_alike(const Entities &entities);
  std::string name_of(const Entities &entities);
  void write_group(const std::string &name, const Entities &entities);
  std::string value_of(const History &history, const Entities &entities, std::size_t step);

  const Quantity &quantity;
  const Taken &taken;
  StageWriter &writer;
  Context &context;
  std::set<Entity> written;
  std::map<std::vector<std::array<double, 2>>, std::string> tables;
};

auto BoundaryWriter::signature_of(const Entity &entity, With with) const -> Signature {
  Signature signature = {quantity.has_axes ? double(context.axes_of(entity.number)) : 0};
  for (const Column &column : quantity.columns)
    for (const Setting &setting : column.history->all.at(entity))
      signature.insert(signature.end(), {double(setting.kind), double(setting.curve),
                                         with == With::values ? setting.value : 0});
  return signature;
}

/// Reference nodes and other loose ones are written apart.
bool BoundaryWriter::counts(const Entity &entity) const {
  if (quantity.kind != EntityKind::nodes)
    return true;
  return context.is_on_a_cell(entity.number) &&
         !(quantity.has_axes && taken.nodes.contains(entity.number));
}

void BoundaryWriter::write_named(const Target &target) {
  Entities entities = target.entities;
  std::erase_if(entities, [&](const Entity &entity) {
    return quantity.kind == EntityKind::nodes && !context.is_on_a_cell(entity.number);
  });
  const History &history = *quantity.columns[0].history;
  const auto is_free = [&](const Entity &entity) {
    return history.all.contains(entity) && counts(entity) &&
           (quantity.may_overlap || !written.contains(entity));
  };
  if (entities.empty() || taken.names.contains(fold(target.name)) ||
      !std::ranges::all_of(entities, is_free))
    return;
  const Signature first = signature_of(entities[0], With::values);
  if (!std::ranges::all_of(entities, [&](const Entity &entity) {
        return signature_of(entity, With::values) == first;
      }))
    return;
  write_group(target.name, entities);
  written.insert(entities.begin(), entities.end());
}

void BoundaryWriter::write_alike(const Entities &entities) {
  std::map<Signature, Entities> parts;
  for (const Entity &entity : entities)
    if (parts.size() <= most_plain_values)
      parts[signature_of(entity, With::values)].push_back(entity);
  if (parts.size() >
      most_plain_values) { // a table has one row for each cell, so its faces go apart
    parts.clear();
    for (const Entity &entity : entities)
      parts[{double(entity.face)}].push_back(entity);
  }
  for (const auto &[signature, part] : parts)
    write_group(name_of(part), part);
}

/// Preprocessors load a surface through its element sets, one for each face's number.
std::string BoundaryWriter::name_of(const Entities &entities) {
  std::string surface = quantity.kind == EntityKind::faces ? context.surface_with(entities) : "";
  if (!surface.empty() && !taken.names.contains(fold(surface)))
    return surface;
  return context.group(quantity.kind, entities, quantity.stem,
                       place_of(quantity.columns[0].history->all.at(entities[0])));
}

std::string BoundaryWriter::value_of(const History &history, const Entities &entities,
                                     std::size_t step) {
  std::vector<std::array<double, 2>> rows;
  rows.reserve(entities.size());
  for (const Entity &entity : entities)
    rows.push_back({double(entity.number), history.all.at(entity)[step].value});
  if (std::ranges::all_of(rows, [&](const auto &row) { return row[1] == rows[0][1]; }))
    return exact(rows[0][1]);
  std::string &name = tables[rows];
  if (name.empty())
    name = context.table(replace_all(quantity.stem, "-", "_"),
                         quantity.kind == EntityKind::nodes ? "node" : "cell", rows,
                         *history.all.at(entities[0])[step].place);
  return name;
}

void BoundaryWriter::write_group(const std::string &name, const Entities &entities) {
  const Settings &first = quantity.columns[0].history->all.at(entities[0]);
  if (!ever_acts(first))
    return;
  const std::string title = titled("Boundary", name);
  if (const std::size_t axes = quantity.has_axes ? context.axes_of(entities[0].number) : 0;
      axes > 0) {
    const LocalAxes &own = context.axes[axes];
    context.out.set({title}, "Axes",
                    fmt::format("{}, {}, {}", own.is_cylindrical ? "cylindrical" : "rectangular",
                                exact(own.a), exact(own.b)),
                    place_of(first));
  }
  for (const auto &[key, history, when_off] : quantity.columns)
    writer.write(
        title, key, history->all.at(entities[0]), when_off,
        [&, history = history](std::size_t step) { return value_of(*history, entities, step); });
}

void BoundaryWriter::write() {
  const History &history = *quantity.columns[0].history;
  for (const Target &target : history.named)
    write_named(target);
  std::map<Signature, Entities> by_course;
  for (const auto &[entity, settings] : history.all)
    if (counts(entity) && ever_acts(settings) && !written.contains(entity))
      by_course[signature_of(entity, With::no_values)].push_back(entity);
  for (const auto &[signature, entities] : by_course)
    write_alike(entities);
}

} // namespace

bool ever_acts(const Settings &settings) { return std::ranges::any_of(settings, &Setting::acts); }

bool is_always_zero(const Settings &settings) {
  return std::ranges::all_of(settings, [](const Setting &setting) { return setting.value == 0; });
}

const std::string &place_of(const Settings &settings) {
  return *std::ranges::find_if(settings, &Setting::acts)->place;
}

void StageWriter::write_step(const std::string &subsection, const std::string &key,
                             const Setting &setting, std::size_t step, const std::string &value) {
  Path path = {steps[step].title};
  if (!subsection.empty())
    path.push_back(subsection);
  context.out.set(path, key, curves.text(setting, step, value),
                  setting.place != nullptr ? *setting.place : steps[step].opening->place);
}

void StageWriter::write(const std::string &subsection, const std::string &key,
                        const Settings &settings, const std::string &when_off,
                        const std::function<std::string(std::size_t)> &value_in) {
  std::string before;
  for (std::size_t step = 0; step < settings.size(); ++step) {
    const Setting &setting = settings[step];
    const bool was_on = step > 0 && settings[step - 1].acts();
    if (!setting.acts()) {
      if (was_on && !when_off.empty())
        write_step(subsection, key, {}, step, when_off);
      continue;
    }
    const std::string value = value_in ? value_in(step) : exact(setting.value);
    const bool is_as_before = was_on && value == before &&
                              setting.kind == settings[step - 1].kind &&
                              setting.kind != Setting::Kind::curve;
    if (!is_as_before)
      write_step(subsection, key, setting, step, value);
    before = value;
  }
}

void write_boundaries(const Conditions &conditions, const Taken &taken, StageWriter &writer) {
  Context &context = writer.context;
  const auto write = [&](const Quantity &quantity) {
    BoundaryWriter(quantity, taken, writer).write();
  };
  for (int c = 0; c < context.dimension; ++c)
    write({{{fmt::format("Displacement {}", "xyz"[c]), &conditions.displacement.at(c),
             StageWriter::released}},
           EntityKind::nodes,
           "support",
           true,
           true});
  for (int c = 0; c < context.dimension; ++c) {
    write({{{fmt::format("Nodal force {}", "xyz"[c]), &conditions.force.at(c)}},
           EntityKind::nodes,
           "force",
           false,
           true});
    write({{{fmt::format("Traction {}", "xyz"[c]), &conditions.body_force.at(c)}},
           EntityKind::cells,
           "body-force"});
  }
  write({{{"Pressure", &conditions.pressure}}, EntityKind::faces, "pressure"});
  write({{{"Temperature", &conditions.temperature, StageWriter::released}},
         EntityKind::nodes,
         "temperature",
         true});
  write({{{"Nodal heat", &conditions.nodal_heat}}, EntityKind::nodes, "heat"});
  write({{{"Heat flux", &conditions.surface_heat}}, EntityKind::faces, "flux"});
  write({{{"Heat flux", &conditions.body_heat}}, EntityKind::cells, "source"});
  write({{{"Convection coefficient", &conditions.film},
          {"Ambient temperature", &conditions.sink, StageWriter::kept}},
         EntityKind::faces,
         "film"});
  write({{{"Emissivity", &conditions.emissivity},
          {"Radiation temperature", &conditions.background, StageWriter::kept}},
         EntityKind::faces,
         "radiation"});

  for (int c = context.dimension; c < Conditions::components; ++c)
    for (const History *history : {&conditions.displacement.at(c), &conditions.force.at(c)})
      for (const auto &[node, settings] : history->all)
        if (context.is_on_a_cell(node.number) && !is_always_zero(settings) &&
            !taken.nodes.contains(node.number))
          context.out.refuse(
              place_of(settings),
              fmt::format("A value on the degree of freedom {} of a cell's node", c + 1),
              "Those nodes do not have it. Put it on the reference node of a *RIGID BODY or a "
              "*COUPLING.");
  if (context.dimension == 2)
    for (const auto &[cell, settings] : conditions.body_force[2].all)
      if (!is_always_zero(settings))
        context.out.refuse(place_of(settings), "BZ in a 2D model", "Use BX or BY.");
}

} // namespace asperity::driver::translate
