#include "translate/dynamics.h"

#include "base/text.h"
#include "translate/keywords.h"

#include <algorithm>

namespace asperity::driver::translate {
namespace {

using Forces = std::map<Entity, Vector3>;

/// CalculiX gives a displacement its value at once, which no mesh can follow.
void refuse_sudden_displacements(const std::vector<Step> &steps, const Conditions &conditions,
                                 Context &context) {
  for (const History &history : conditions.displacement)
    for (const auto &[node, settings] : history.all)
      for (std::size_t k = 0; k < steps.size(); ++k) {
        const Setting &now = settings[k];
        const Setting before =
            k > 0 && settings[k - 1].acts() ? settings[k - 1] : Setting{Setting::Kind::ramp};
        if (steps[k].is_dynamic() && now.kind == Setting::Kind::ramp &&
            before.kind == Setting::Kind::ramp && now.value != before.value)
          return context.out.refuse(*now.place,
                                    "A displacement that jumps at the start of a *DYNAMIC step",
                                    "Give it an *AMPLITUDE that starts from where it is.");
      }
}

/// Nothing unless one ratio holds for all modes.
std::optional<double> read_modal_damping(const Card &card, double modes) {
  const double ratio = first_row(card).number(2);
  double covered = 0;
  for (const Row &row : card.rows) {
    if (row.number(2) != ratio || row.number(0) > covered + 1)
      return std::nullopt;
    covered = std::max({covered, row.number(0), row.number(1)});
  }
  return covered >= modes ? std::optional(ratio) : std::nullopt;
}

void add_forces(const Card &card, Forces &forces, Context &context) {
  if (card.has("amplitude"))
    context.out.refuse(card.place, "An *AMPLITUDE in *STEADY STATE DYNAMICS",
                       "Give a force that is the same at all frequencies.");
  for (const Row &row : card.rows) {
    const Label dof = row.label(1);
    for (const Entity &node :
         context.nodes(context.index.deck.scopes.front(), row.text(0), row.place).entities) {
      if (dof < 1 || dof > Label(context.dimension) || !context.is_on_a_cell(node.number) ||
          context.axes_of(node.number) > 0)
        return context.out.refuse(row.place, "This *CLOAD in *STEADY STATE DYNAMICS",
                                  "Put it on nodes of cells, along the model's axes.");
      forces[node].at(dof - 1) += row.number(2);
    }
  }
}

/// `sensor` is the group that is measured; empty for the loaded one.
void write_force(const Path &path, const Forces &forces, const std::string &sensor,
                 const std::string &place, Context &context) {
  const auto is_as_first = [&](const auto &entry) {
    return entry.second == forces.begin()->second;
  };
  if (forces.empty() || norm(forces.begin()->second) == 0 ||
      !std::ranges::all_of(forces, is_as_first))
    return context.out.refuse(
        place, "*STEADY STATE DYNAMICS without one *CLOAD that is the same on all its nodes",
        "Give each node the same force.");
  Entities nodes;
  for (const auto &[node, force] : forces)
    nodes.push_back(node);
  const Vector3 &each = forces.begin()->second;
  const std::string group = context.group(EntityKind::nodes, nodes, "drive", place);
  context.out.set(path, "Force at", group, place);
  context.out.set(path, "Nodal forces", "true", place);
  context.out.set(path, "Forces", exact(norm(each) * double(nodes.size())), place);
  context.out.set(path, "Direction", exact(std::span(each).first(context.dimension)), place);
  context.out.set(path, "Measure at", sensor.empty() ? group : sensor, place);
}

} // namespace

void check_motion(const std::vector<Step> &steps, const Conditions &conditions, Context &context) {
  for (const ScopedCard &card : context.cards({"damping", "contactdamping", "modaldamping"}))
    context.out.refuse(card->place, fmt::format("{} in a deck with *DYNAMIC", quote(card->spelled)),
                       "Only friction and yield damp a motion in time. Remove it.");
  refuse_sudden_displacements(steps, conditions, context);
  for (const auto &[node, velocity] : conditions.initial_velocities)
    if (norm(velocity) > 0 && (!context.is_on_a_cell(node) || context.axes_of(node) > 0))
      return context.out.refuse(steps[0].opening->place,
                                "An initial velocity on a reference node, or in a *TRANSFORM",
                                "Give it to the nodes of the cells, along the model's axes.");
}

void write_initial_velocity(const Path &body, const Entities &nodes, const Conditions &conditions,
                            const std::string &place, Context &context) {
  for (int c = 0; c < context.dimension; ++c) {
    std::vector<std::array<double, 2>> rows;
    rows.reserve(nodes.size());
    for (const Entity &node : nodes) {
      const auto given = conditions.initial_velocities.find(node.number);
      rows.push_back({double(node.number),
                      given == conditions.initial_velocities.end() ? 0 : given->second.at(c)});
    }
    const bool is_uniform =
        std::ranges::all_of(rows, [&](const auto &row) { return row[1] == rows[0][1]; });
    if (!is_uniform || rows[0][1] != 0)
      context.out.set(
          body, fmt::format("Initial velocity {}", "xyz"[c]),
          is_uniform ? exact(rows[0][1]) : context.table("velocity", "node", rows, place), place);
  }
}

void write_response(const Step &step, const Step &frequency, std::size_t number, Context &context) {
  const double modes = first_row(*frequency.kind).number(0);
  CaseWriter &out = context.out;
  const std::string name = step.opening->value("name").empty() ? fmt::format("step-{}", number)
                                                               : step.opening->value("name");
  const Path path = {titled("Response", context.unique("Response", name))};
  const Row &range = first_row(*step.kind);
  if (step.kind->rows.size() > 1)
    out.refuse(step.kind->rows[1].place, "A second range of frequencies",
               "Give it a step of its own.");
  out.set(path, "Frequencies", fmt::format("{}, {}", range.number(0), range.number(1)),
          range.place);
  out.set(path, "Linear", "true", step.kind->place);

  Forces forces;
  const Card *printed = nullptr;
  for (const Card *card : step.cards) {
    if (card->name == "cload")
      add_forces(*card, forces, context);
    else if (card->name == "modaldamping" && read_modal_damping(*card, modes))
      out.set(path, "Material damping", exact(*read_modal_damping(*card, modes)), card->place);
    else if (card->name == "nodeprint" && card->has("nset") && printed == nullptr)
      printed = card;
    else if (!is_passed_over(card->name))
      out.refuse(card->place,
                 fmt::format("This {} in *STEADY STATE DYNAMICS", quote(card->spelled)),
                 "The step reads *CLOAD, and a *MODAL DAMPING with one ratio for all modes of the "
                 "*FREQUENCY.");
  }
  for (const ScopedCard &card : context.cards({"damping"}))
    out.refuse(card->place, "*DAMPING in a deck with *STEADY STATE DYNAMICS",
               "Give a *MODAL DAMPING in its place.");
  std::string sensor;
  if (printed != nullptr) {
    const Target nodes =
        context.nodes(context.index.deck.scopes.front(), printed->value("nset"), printed->place);
    sensor = context.name_for(EntityKind::nodes, nodes, "sensor", printed->place);
  }
  write_force(path, forces, sensor, step.kind->place, context);
  out.choices.push_back({"Steady state dynamics",
                         "linear, with the modes that are not computed added as springs. The curve "
                         "is the mean along the "
                         "force of the step's first *NODE PRINT set, or else of the loaded nodes. "
                         "To let the joints slip, set "
                         "Response */Linear = false.",
                         "Linear"});
}

} // namespace asperity::driver::translate
