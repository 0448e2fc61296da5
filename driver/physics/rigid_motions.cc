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
  for (const NodeRow &linkage : connections.linkages) {
    double size = 0;
    for (const NodeWeight &entry : linkage)
      size += norm(entry.weight);
    StoppedMotions::Row row;
    for (const NodeWeight &entry : linkage)
      motions.add(entry.piece, entry.position, (1 / size) * entry.weight, row);
    by_supports.add(std::move(row), by_a_point);
  }
}

/// Adds a point's conditions across its faces, and along them if it holds shear. True if any
/// counts.
bool RigidMotions::stop_at(const Connection &connection, std::size_t point, double threshold,
                           StoppedMotions &stopped) const {
  const Matrix3 &frame = connection.interface().points()[point].frame;
  bool counts = false;
  for (std::size_t direction = connection.holds_shear ? 0 : 2; direction < 3; ++direction)
    if (!stopped.is_complete() &&
        stopped.add(motions.at_point(connection, point, frame[direction]), threshold))
      counts = true;
  return counts;
}

/// Along the axis, a point only has to move as the first does.
bool RigidMotions::stop_while_tightened(const BoltSection &bolt, std::size_t point,
                                        StoppedMotions &stopped) const {
  const Vector3 axis = bolt.axis_at(0) * bolt.connection->interface().points()[0].frame;
  const Matrix3 frame = frame_of(axis, field.components);
  bool counts = false;
  for (std::size_t direction = 0; direction < 3 && !stopped.is_complete(); ++direction) {
    StoppedMotions::Row row = motions.at_point(*bolt.connection, point, frame[direction]);
    if (direction == 2)
      for (const auto &[motion, coefficient] : motions.at_point(*bolt.connection, 0, frame[2]))
        row[motion] -= coefficient;
    if (stopped.add(std::move(row), by_a_point))
      counts = true;
  }
  return counts;
}

void RigidMotions::stop_at(const Connection &joint, StoppedMotions &stopped) const {
  for (std::size_t k = 0; k < joint.points.size(); ++k)
    stop_at(joint, k, by_a_point, stopped);
}

void RigidMotions::stop_at(const BoltSection &bolt, StoppedMotions &stopped) const {
  for (std::size_t k = 0; k < bolt.connection->points.size(); ++k)
    stop_as_now({bolt.connection.get(), k, &bolt}, stopped);
}

std::vector<const Connection *> RigidMotions::all_connections() const {
  std::vector<const Connection *> all = connections.joints;
  for (const BoltSection *bolt : connections.bolts)
    all.push_back(bolt->connection.get());
  return all;
}

StoppedMotions RigidMotions::stopped_when_closed() const {
  StoppedMotions stopped = by_supports;
  for (const Connection *connection : all_connections())
    stop_at(*connection, stopped);
  return stopped;
}

std::optional<std::string> RigidMotions::never_held() const {
  const std::optional<std::size_t> motion = stopped_when_closed().free_motion();
  return motion ? std::optional(motions.describe(*motion)) : std::nullopt;
}

std::optional<std::string> RigidMotions::loose_now() const {
  StoppedMotions stopped = by_supports;
  for (const Connection *connection : all_connections())
    for (std::size_t k = 0; k < connection->points.size(); ++k)
      if (connection->interface().results()[k].stiffness > 0)
        stop_at(*connection, k, by_a_point, stopped);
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

/// A point that just touches has a starting stiffness.
bool RigidMotions::stop_as_now(const Place &place, StoppedMotions &stopped) const {
  if (place.bolt != nullptr)
    return place.bolt->applied_force()
               ? stop_while_tightened(*place.bolt, place.point, stopped)
               : stop_at(*place.connection, place.point, by_a_point, stopped);
  const PointResult &result = place.connection->interface().results()[place.point];
  const bool touches =
      result.tangent[2][2] > 0 || std::abs(result.closure()) <= closure_round_off * model_size;
  return touches && stop_at(*place.connection, place.point, firmly, stopped);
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
  std::erase_if(holding, [](const Place &place) { // a new pairing may have fewer points
    return place.point >= place.connection->points.size();
  });
  if (holding_among(holding))
    return true;
  std::vector<Place> all;
  for (const Connection *joint : connections.joints)
    for (std::size_t k = 0; k < joint->points.size(); ++k)
      all.push_back({joint, k, nullptr});
  for (const BoltSection *bolt : connections.bolts)
    for (std::size_t k = 0; k < bolt->connection->points.size(); ++k)
      all.push_back({bolt->connection.get(), k, bolt});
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
void RigidMotions::prepare_tangent(const Vector &residual) {
  if (has_inertia || is_held_now())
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
