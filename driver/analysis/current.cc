#include "analysis/current.h"

#include "physics/applied_loads.h"

namespace asperity::driver {
namespace {

/// Of aluminium and silver (Holm, Electric Contacts, 1967).
constexpr double softening_voltage = 0.1;

/// A terminal that touched another would be shorted to it.
void check_apart(std::size_t terminal, const Parts &parts,
                 const std::vector<Boundary> &boundaries) {
  for (std::size_t b = 0; b < boundaries.size(); ++b) {
    if (b == terminal || !boundaries[b].drives(Flow::current))
      continue;
    std::vector<std::size_t> shared;
    std::ranges::set_intersection(parts.regions[b].owned_nodes, parts.regions[terminal].owned_nodes,
                                  std::back_inserter(shared));
    if (parts.scalar.ranks.any(!shared.empty()))
      boundaries[terminal].current.origin().reject(fmt::format(
          "The group has one potential, and shares nodes with {}, so the current would pass "
          "straight between the two. Keep them apart, or make one group of them.",
          boundaries[b].heading.title()));
  }
}

} // namespace

Current::Current(const Parts &parts, const Case &input, Log &log)
    : Conductor(Flow::current, parts, input, log) {
  std::vector<RigidGroup> terminals;
  for (std::size_t b = 0; b < input.boundaries.size(); ++b)
    if (const Boundary &boundary = input.boundaries[b]; boundary.current) {
      check_apart(b, parts, input.boundaries);
      terminals.emplace_back(field, input.space, parts.regions[b], boundary.heading.name,
                             boundary.current.origin());
    }
  const auto loads = std::make_shared<AppliedLoads>(field, as_meshed);
  loads->add_boundaries(electrical_loads, input.boundaries, parts.regions);
  make_problem({loads}, std::move(terminals));
}

std::string Current::remedy_for_isolation() const {
  return "Give it, or a body that it touches, a boundary with a Potential: 0 where the current "
         "leaves.";
}

void Current::begin_attempt() {
  if (!stage->solves_conduction)
    problem->meet_supports();
}

void Current::solve(std::vector<double> & /*residuals*/) {
  if (!stage->solves_conduction)
    return;
  conduct(Isolated::are_pinned, damps_swings);
  last_tried = entering();
}

void Current::commit() {
  problem->commit();
  last_balanced = last_tried;
  for (std::size_t j = 0; j < parts.joints.size() && stage->solves_conduction; ++j)
    if (const InterfaceInput &joint = parts.joints[j].input;
        !joint.is_tie && peak_voltage(j) > softening_voltage)
      log.warn(fmt::format(
          "{}: over {:g} V drop across its contact spots. Copper's soften near 0.12 V "
          "and melt near 0.43 V, which is not modelled: the real ones grow, and may weld.",
          joint.heading.title(), softening_voltage));
}

std::vector<double> Current::voltages(std::size_t joint) const {
  const Connection &connection = *parts.joints[joint].connection;
  std::vector<double> found = connection.scalar_jumps(field, problem->solution());
  for (std::size_t k = 0; k < found.size(); ++k)
    found[k] *= last_tried > 0 ? connection.points[k].sense : 0;
  return found;
}

double Current::peak_voltage(std::size_t joint) const {
  const std::vector<double> all = voltages(joint);
  double peak = 0;
  for (std::size_t k = 0; k < all.size(); ++k)
    if (contact(joint).conductances()[k] > 0)
      peak = std::max(peak, std::abs(all[k]));
  return peak;
}

Vector Current::joule_heat() const {
  if (last_tried == 0)
    return field.zero;
  auto [heat, in_connections] = dissipation();
  heat += in_connections;
  heat *= input.units.power_of_a_watt();
  return heat;
}

} // namespace asperity::driver
