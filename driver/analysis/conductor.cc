#include "analysis/conductor.h"

namespace asperity::driver {
namespace {

/// The level feeds back into the contact, so it is solved this much more finely than the forces.
constexpr double tolerance_share = 1e-2;

/// The problem is linear. Further iterations only take an iterative solver to the tolerance.
constexpr int most_iterations = 10;

constexpr double solves_in_a_conducting_step = 3;

/// A body that is cut off may take in this share of all flows, or this many times the round-off.
constexpr double negligible_share = 1e-6;
constexpr double negligible_round_offs = 1e3;

/// A point that conducts less than this share of what its cells do leaves the matrix singular.
constexpr double least_conductance = 1e-11;

SupportPlan level_supports(Flow flow, const std::vector<Boundary> &boundaries,
                           const std::vector<Region> &regions, std::vector<RigidGroup> groups) {
  using Kind = Prescription::Kind;
  SupportPlan plan{.rigid_groups = std::move(groups)};
  for (std::size_t b = 0; b < boundaries.size(); ++b) {
    const bool is_a_group =
        std::ranges::count(plan.rigid_groups, &regions[b], &RigidGroup::region) > 0;
    if (const Schedule &value = boundaries[b].level[flow])
      plan.prescriptions.push_back({b, boundaries[b].heading.name, &regions[b],
                                    is_a_group ? Kind::translation : Kind::along_axis, 0, &value});
  }
  return plan;
}

/// On any rank.
std::vector<std::size_t> pieces_of(const Region &region, const Field &field, std::size_t count) {
  std::vector<double> is_reached(count);
  for (const std::size_t node : region.owned_nodes)
    is_reached[field.nodes[node - field.first_node].piece] = 1;
  field.ranks.sum(is_reached);
  std::vector<std::size_t> pieces;
  for (std::size_t piece = 0; piece < count; ++piece)
    if (is_reached[piece] > 0)
      pieces.push_back(piece);
  return pieces;
}

} // namespace

Conductor::Conductor(Flow flow, const Parts &parts, const Case &input, Log &log)
    : flow(flow), parts(parts), input(input), log(log), field(parts.scalar),
      as_meshed(field, parts.regions), settings{.tolerance =
                                                    tolerance_share * input.solver.tolerance,
                                                .maximum_iterations = most_iterations,
                                                .is_linear = true},
      stage(input.loading.stages.data()), bulk(parts.conduction[flow]) {}

void Conductor::make_problem(Terms further, std::vector<RigidGroup> groups) {
  Terms terms;
  if (bulk) {
    for (const Joint &joint : parts.joints) {
      contacts.push_back(std::make_shared<ContactConduction>(
          field, joint.connection, joint.input.conduction[flow], input.bodies, flow));
      contacts.back()->is_active = joint.input.stages.is_active;
    }
    for (const auto &bolt : parts.bolts)
      contacts.push_back(std::make_shared<ContactConduction>(field, bolt->connection, Conduction(),
                                                             input.bodies, flow));
    terms.assign(contacts.begin(), contacts.end());
    terms.push_back(bulk);
    std::ranges::move(further, std::back_inserter(terms));
  }
  problem = std::make_unique<Problem>(
      field, as_meshed, level_supports(flow, input.boundaries, parts.regions, std::move(groups)),
      std::move(terms),
      LinearSettings{input.solver.linear_method, solves_in_a_conducting_step * input.loading.steps,
                     flow_words[flow].level, &log});
  find_anchors();
}

void Conductor::find_anchors() {
  for (std::size_t k = 0; k < field.nodes.size(); ++k)
    if (const FieldNode &node = field.nodes[k];
        node.in_mesh == parts.pieces[node.piece].first_node && !node.is_tied)
      anchors[node.piece] = field.first_node + k;
  // A node of a group has no unknown of its own.
  for (const RigidGroup &group : problem->plan.rigid_groups)
    for (const std::size_t piece : pieces_of(*group.region, field, parts.pieces.size())) {
      anchors.erase(piece);
      if (field.owns(group.slots[0]))
        anchors[piece] = group.slots[0];
    }
}

void Conductor::set_temperature(const Vector &given) {
  if (!varies())
    return;
  temperature = given;
  bulk->set_temperature(given, field.ranks);
}

void Conductor::begin_stage(std::size_t next, Problem::StageStart start) {
  stage_number = next;
  stage = &input.loading.stages[next];
  problem->begin_stage(next, std::move(start));
}

/// In time every value acts at once. A steady one is eased into a jump only if it is not linear.
void Conductor::set_time(const Instant &instant) {
  now = instant;
  Instant acting = instant;
  if (stage->conducts_in_time())
    acting.share = 1;
  if (stage->conducts_in_time() || !(input.has_joule_heat() || input.radiates()))
    acting.ramp = 1;
  problem->set_time(acting);
}

void Conductor::save(State &state) const {
  state.levels[flow] = field.in_mesh_order(problem->solution());
}

void Conductor::restore(const State &state) {
  problem->start_from(field.from_mesh_order(state.levels[flow]));
}

void Conductor::check_stage(const std::string &subject) const {
  if (!stage->solves_conduction)
    return;
  for (const auto &[piece, root] : find_isolated(Joints::closed))
    fail("{}: {} has no path to a known {}, so its {} has no way out. {}", subject,
         parts.pieces[piece].description, flow_words[flow].level, flow_words[flow].flow,
         remedy_for_isolation());
}

Conductor::Isolation Conductor::find_isolated(Joints joints) const {
  const std::size_t ground = parts.pieces.size();
  std::vector<double> is_grounded(ground);
  for (const Prescription &prescription : problem->plan.prescriptions)
    if (prescription.value->acts_in(stage_number))
      for (const std::size_t node : prescription.region->owned_nodes)
        is_grounded[field.nodes[node - field.first_node].piece] = 1;
  field.ranks.sum(is_grounded);

  DisjointSets joined(ground + 1);
  for (std::size_t piece = 0; piece < ground; ++piece)
    if (is_grounded[piece] > 0)
      joined.join(piece, ground);
  join_pieces(joined);
  for (const RigidGroup &group : problem->plan.rigid_groups) {
    const std::vector<std::size_t> pieces = pieces_of(*group.region, field, ground);
    for (const std::size_t piece : pieces)
      joined.join(piece, pieces[0]);
  }
  for (const auto &contact : contacts) {
    const Connection &connection = *contact->connection;
    for (std::size_t k = 0; k < connection.points.size(); ++k) {
      const std::vector<Connection::RowTerm> &row = connection.points[k].row;
      const auto [first, second] = connection.points[k].bodies;
      const double of_bodies = std::max(input.bodies[first].conductivity[flow],
                                        input.bodies[second].conductivity[flow]) /
                               connection.interface().points()[k].face_size;
      if (joints == Joints::closed || contact->conductances()[k] > least_conductance * of_bodies)
        joined.join(connection.nodes[row.front().node].piece,
                    connection.nodes[row.back().node].piece);
    }
  }

  Isolation isolated;
  for (std::size_t piece = 0; piece < ground; ++piece)
    if (joined.root(piece) != joined.root(ground))
      isolated[piece] = joined.root(piece);
  return isolated;
}

void Conductor::follow_contacts(bool damps_swings) {
  for (const auto &contact : contacts)
    contact->follow_contact(temperature ? &*temperature : nullptr, damps_swings);
}

void Conductor::conduct(Isolated treatment, bool damps_swings) {
  follow_contacts(damps_swings);
  // A body that an open joint cuts off keeps its level at one node.
  const Isolation isolated =
      treatment == Isolated::are_pinned ? find_isolated(Joints::as_they_stand) : Isolation();
  std::vector<std::size_t> pinned;
  for (const auto &[piece, root] : isolated)
    if (piece == root && anchors.contains(piece))
      pinned.push_back(anchors.at(piece));

  try {
    std::vector<double> residuals;
    problem->pin(pinned);
    problem->solve(settings, residuals);
  } catch (const ConvergenceError &error) {
    throw ConvergenceError(
        fmt::format("in the conduction problem, {}. Try Linear solver = direct.", error.what()));
  }
  if (!isolated.empty())
    check_anchors(isolated);
}

/// A pinned node must not be what takes the flow away.
void Conductor::check_anchors(const Isolation &isolated) const {
  const Equilibrium &found = problem->equilibrium();
  double passing = found.acting;
  for (const double amount : flows())
    passing += std::abs(amount);
  std::vector<double> leaks(parts.pieces.size());
  for (std::size_t k = 0; k < field.nodes.size(); ++k)
    if (const auto entry = isolated.find(field.nodes[k].piece); entry != isolated.end())
      leaks[entry->second] += owned(found.residual)[k];
  field.ranks.sum(leaks);
  for (std::size_t piece = 0; piece < leaks.size(); ++piece)
    if (std::abs(leaks[piece]) >
        negligible_share * passing + negligible_round_offs * found.round_off)
      throw ConvergenceError(fmt::format(
          "{0} takes in {1}, but its joints are open, so it has no path to a known {2}. The {1} "
          "has no way out. Close the joint first{3}.",
          parts.pieces[piece].description, flow_words[flow].flow, flow_words[flow].level,
          flow == Flow::heat ? ", or give it a Gas conductivity" : ""));
}

std::vector<double> Conductor::flows() const {
  std::vector<double> found;
  for (const Wrench &total : problem->boundary_totals(input.boundaries.size()))
    found.push_back(stage->solves_conduction ? total.force[0] : NAN);
  return found;
}

double Conductor::entering() const {
  double sum = 0;
  for (const double amount : flows())
    sum += std::fmax(amount, 0.0);
  return sum > negligible_round_offs * problem->equilibrium().round_off ? sum : 0;
}

Conductor::Dissipation Conductor::dissipation() const {
  Dissipation found{bulk->dissipation(problem->solution()), field.zero};
  for (const auto &contact : contacts)
    contact->connection->share_out(contact->dissipation(problem->solution()), field,
                                   found.in_connections);
  return found;
}

} // namespace asperity::driver
