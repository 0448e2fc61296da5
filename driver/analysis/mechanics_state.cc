// The mechanics' part of a checkpoint. The bodies' history has an envelope of its own. Version 1
// holds the theory, the reason for a large deflection, what Solid::save() gives, and each
// boundary's turn.
#include "analysis/mechanics.h"

#include "base/archive.h"

namespace asperity::driver {
namespace {

constexpr std::string_view bulk_kind = "bulk history";
constexpr int bulk_version = 1;

/// No interface or bolt has this title.
const std::string bulk_title = "Bodies";

} // namespace

void Mechanics::save(State &state) const {
  state.peak_force = peak_force();
  state.displacement = parts.displacement.in_mesh_order(problem->solution());
  for (const auto &connection : parts.connections())
    state.histories[connection->heading.title()] = connection->save();

  if (motion)
    motion->save(state);

  const Theory &theory = parts.solid->theory();
  if (theory.is_linear())
    return;
  ByteWriter out;
  out.put<std::uint8_t>(theory.is_large ? 1 : 0);
  out.put<std::uint8_t>(theory.yields ? 1 : 0);
  out.put_text(reason_for_large);
  out.put_text(parts.solid->save());
  for (std::size_t b = 0; b < input.boundaries.size(); ++b) {
    out.put_text(input.boundaries[b].heading.name);
    out.put(deflection.committed_turns()[b]);
  }
  state.histories[bulk_title] = seal(bulk_kind, bulk_version, out.bytes);
}

void Mechanics::restore(const State &state) {
  start_from(parts.displacement.from_mesh_order(state.displacement), state.peak_force);
  for (const auto &connection : parts.connections())
    connection->load(state.histories.at(connection->heading.title()));
  if (motion)
    motion->restore(state);
  if (!state.histories.contains(bulk_title))
    return;

  const std::string source = "The checkpoint's history of the bodies";
  ByteReader in(unseal(bulk_kind, bulk_version, state.histories.at(bulk_title), source), source);
  Theory theory;
  theory.is_large = in.get<std::uint8_t>() != 0;
  theory.yields = in.get<std::uint8_t>() != 0;
  set_theory(theory);
  reason_for_large = in.get_text();
  parts.solid->load(in.get_text());
  if (!theory.is_large)
    return;

  std::map<std::string, Vector3> by_name;
  while (in.remaining() > 0) {
    const std::string boundary(in.get_text());
    by_name[boundary] = in.get<Vector3>();
  }
  std::vector<Vector3> turns;
  turns.reserve(input.boundaries.size());
  for (const Boundary &boundary : input.boundaries)
    turns.push_back(by_name[boundary.heading.name]);
  deflection.make_large(std::move(turns));
  deflection.follow(problem->solution());
  log.say("Large deflection: " + reason_for_large);
}

} // namespace asperity::driver
