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

/// A contact ends up about this share as deep as the undeformed overlap that would carry its force.
constexpr double held_depth = 0.7;

} // namespace

RigidMotions::RigidMotions(const Field &field, const Space &space, const std::vector<Piece> &pieces,
                           double model_size, Connections connections)
    : field(field), is_plane(space.is_plane()), model_size(model_size),
      connections(std::move(connections)), motions(space, pieces), by_supports({}) {}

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

/// Returns the joints' other points. A bolt holds along its section even while it is tightened.
std::vector<RigidMotions::OpenPoint>
RigidMotions::stop_at_closed_points(StoppedMotions &stopped) const {
  std::vector<OpenPoint> open;
  for (const Connection *joint : connections.joints)
    for (std::size_t k = 0; k < joint->points.size(); ++k) {
      const PointResult &result = joint->interface().results()[k];
      if (result.tangent[2][2] > 0)
        stop_at(*joint, k, true, by_a_point, stopped);
      else
        open.push_back({result.closure(), joint, k});
    }
  for (const Connection *bolt : connections.bolts)
    for (std::size_t k = 0; k < bolt->points.size(); ++k) {
      const bool is_locked = bolt->interface().results()[k].tangent[2][2] > 0;
      stop_at(*bolt, k, is_locked, by_a_point, stopped);
    }
  return open;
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

/// Holds about the patch that will carry the force, so that the first solve does not overshoot.
/// Points that overlap by d on a patch of width a carry roughly the pressure E d / a. `open` are
/// the points of one joint, nearest first.
void RigidMotions::hold_patch(const OpenPoint &nearest, const std::vector<OpenPoint> &open,
                              double force) const {
  Interface &interface = nearest.joint->interface();
  const double modulus = interface.law(nearest.point).traits().modulus;
  const double slack = closure_round_off * model_size;
  double area = 0;
  double area_times_depth = 0;
  double depth = 0;
  for (const OpenPoint &next : open) {
    if (next.closure > nearest.closure + slack)
      continue;
    depth = nearest.closure - next.closure;
    const double overlap_volume = area * depth - area_times_depth;
    const double width = is_plane ? area : std::sqrt(area);
    if (area > 0 && (modulus == 0 || modulus * overlap_volume > force * width))
      break;
    const double weight = interface.points()[next.point].weight;
    area += weight;
    area_times_depth += weight * depth;
  }
  for (const OpenPoint &next : open)
    if (nearest.closure - next.closure <= held_depth * depth + slack)
      interface.hold({next.point});
}

bool RigidMotions::steady(const Vector &residual, int /*iteration*/) {
  StoppedMotions stopped = by_supports;
  std::vector<OpenPoint> open = stop_at_closed_points(stopped);
  if (stopped.is_complete())
    return false;

  std::stable_sort(open.begin(), open.end(),
                   [](const OpenPoint &a, const OpenPoint &b) { return a.closure > b.closure; });
  std::map<const Connection *, std::vector<OpenPoint>> not_yet_landed;
  for (const OpenPoint &point : open)
    not_yet_landed[point.joint].push_back(point);
  const double force = largest_net_force(residual);
  for (const double threshold : {firmly, by_a_point})
    for (const OpenPoint &next : open) {
      if (!stop_at(*next.joint, next.point, true, threshold, stopped))
        continue;
      next.joint->interface().hold({next.point});
      if (const auto first_touch = not_yet_landed.extract(next.joint))
        hold_patch(next, first_touch.mapped(), force);
    }
  if (const std::optional<std::size_t> still_free = stopped.free_motion())
    throw ConvergenceError("nothing holds " + motions.describe(*still_free));
  return true;
}

} // namespace asperity::driver
