// Each piece of the mesh has its rigid motions. A prescribed unknown, and a point of a joint in
// each direction in which it is stiff, is a linear condition on them. The matrix is regular exactly
// if those conditions stop them all.
#include "physics/rigid_motions.h"

#include "fem/field.h"

namespace asperity::driver {
namespace {

// A condition counts if this much of it is new. Rotations are measured by the size of their piece.
constexpr double by_a_point = 1e-5;
constexpr double firmly = 1e-2;

/// Closures that differ by less than this share of the model's size are equal.
constexpr double closure_round_off = 1e-13;

// The springs, in the bulk's stiffness: weak enough not to hinder the parts that are held, and
// stiff enough for the linear solver.
constexpr double weakest_spring = 1e-10;
constexpr double stiffest_spring = 1e-3;

} // namespace

RigidMotions::RigidMotions(const Field &field, const Space &space, const std::vector<Piece> &pieces,
                           double model_size, Connections connections)
    : field(field), model_size(model_size), connections(std::move(connections)),
      motions(space, pieces), by_supports({}) {}

void RigidMotions::begin_stage(const SupportPlan &plan, std::size_t stage) {
  by_supports = motions.stopped_by(field, plan, stage);
}

/// Adds a point's conditions along its faces, if it holds shear, and across them. True if any
/// counts.
bool RigidMotions::stop_at(const Connection &connection, std::size_t point, bool across,
                           double threshold, StoppedMotions &stopped) const {
  const std::array<bool, 3> is_stiff = {connection.holds_shear, connection.holds_shear, across};
  bool counts = false;
  for (std::size_t direction = 0; direction < is_stiff.size(); ++direction) {
    if (!is_stiff[direction] || stopped.is_complete())
      continue;
    if (stopped.add(motions.at_point(connection, point, direction), threshold))
      counts = true;
  }
  return counts;
}

void RigidMotions::stop_at(const Connection &connection, std::size_t point, bool across,
                           StoppedMotions &stopped) const {
  stop_at(connection, point, across, by_a_point, stopped);
}

StoppedMotions RigidMotions::stopped_when_closed() const {
  StoppedMotions stopped = by_supports;
  for (const auto &list : {connections.joints, connections.bolts})
    for (const Connection *connection : list)
      for (std::size_t k = 0; k < connection->points.size(); ++k)
        stop_at(*connection, k, true, by_a_point, stopped);
  return stopped;
}

std::optional<std::string> RigidMotions::never_held() const {
  const std::optional<std::size_t> motion = stopped_when_closed().free_motion();
  return motion ? std::optional(motions.describe(*motion)) : std::nullopt;
}

std::optional<std::string> RigidMotions::loose_now() const {
  StoppedMotions stopped = by_supports;
  for (const auto &list : {connections.joints, connections.bolts})
    for (const Connection *connection : list)
      for (std::size_t k = 0; k < connection->points.size(); ++k)
        if (connection->interface().results()[k].stiffness > 0)
          stop_at(*connection, k, true, by_a_point, stopped);
  const std::optional<std::size_t> motion = stopped.free_motion();
  return motion ? std::optional(motions.describe(*motion)) : std::nullopt;
}

std::vector<std::vector<PieceMotion>> RigidMotions::release_free_motions() {
  std::vector<std::vector<PieceMotion>> free;
  for (const std::vector<double> &amounts : stopped_when_closed().free_combinations()) {
    free.push_back(motions.by_piece(amounts));
    StoppedMotions::Row row;
    for (std::size_t motion = 0; motion < amounts.size(); ++motion)
      row[motion] = amounts[motion];
    by_supports.add(std::move(row), 0);
  }
  return free;
}

/// A point that just touches has a starting stiffness. A bolt holds along its section even while it
/// is tightened.
bool RigidMotions::stop_as_now(const Place &place, StoppedMotions &stopped) const {
  const PointResult &result = place.connection->interface().results()[place.point];
  const bool is_stiff = result.tangent[2][2] > 0;
  if (place.is_of_bolt)
    return stop_at(*place.connection, place.point, is_stiff, by_a_point, stopped);
  const bool touches = is_stiff || std::abs(result.closure()) <= closure_round_off * model_size;
  return touches && stop_at(*place.connection, place.point, true, firmly, stopped);
}

/// Those that count, if they stop every motion.
auto RigidMotions::holding_among(const std::vector<Place> &places) const
    -> std::optional<std::vector<Place>> {
  StoppedMotions stopped = by_supports;
  std::vector<Place> counted;
  for (const Place &place : places)
    if (stop_as_now(place, stopped))
      counted.push_back(place);
  return stopped.is_complete() ? std::optional(counted) : std::nullopt;
}

/// The points that held last time are asked first, since asking all costs as much as a solve.
bool RigidMotions::is_held_now() {
  if (holding_among(holding))
    return true;
  std::vector<Place> all;
  for (const auto *list : {&connections.joints, &connections.bolts})
    for (const Connection *connection : *list)
      for (std::size_t k = 0; k < connection->points.size(); ++k)
        all.push_back({connection, k, list == &connections.bolts});
  const std::optional<std::vector<Place>> found = holding_among(all);
  holding = found.value_or(std::vector<Place>());
  return found.has_value();
}

double RigidMotions::largest_net_force(const Vector &residual) const {
  std::vector<double> net(3 * motions.piece_count());
  const std::span<const double> entries = owned(residual);
  for (std::size_t row = 0; row < entries.size(); ++row)
    net[3 * field.nodes[row / field.components].piece + row % field.components] += entries[row];
  field.ranks.sum(net);
  double largest = 0;
  for (std::size_t piece = 0; piece < motions.piece_count(); ++piece)
    largest = std::max(largest, norm({net[3 * piece], net[3 * piece + 1], net[3 * piece + 2]}));
  return largest;
}

/// The springs let the force move a body by about the widest gap of each joint.
void RigidMotions::steady(const Vector &residual) {
  if (is_held_now())
    return;
  const double force = largest_net_force(residual);
  for (const Connection *joint : connections.joints) {
    Interface &interface = joint->interface();
    double widest_gap = closure_round_off * model_size;
    for (const PointResult &result : interface.results())
      widest_gap = std::max(widest_gap, -result.closure());
    const double stiffness = force / (joint->area * widest_gap);
    interface.steady(
        std::clamp(stiffness / joint->bulk_stiffness, weakest_spring, stiffest_spring));
  }
}

} // namespace asperity::driver
