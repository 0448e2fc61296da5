// Each piece of the mesh has its rigid motions. A prescribed unknown, and a point of a joint in
// each direction in which it is stiff, is a linear condition on them. The matrix is regular exactly
// if those conditions stop them all.
#include "physics/rigid_motions.h"

#include "base/archive.h"
#include "fem/field.h"

namespace asperity::driver {
namespace {

// A condition counts if this much of it is new. Rotations are measured by the size of their piece.
constexpr double by_a_support = 1e-6;
constexpr double by_a_point = 1e-5;
constexpr double firmly = 1e-2;

/// Closures that differ by less than this share of the model's size are equal.
constexpr double closure_round_off = 1e-13;

/// A contact ends up about this share as deep as the undeformed overlap that would carry its force.
constexpr double held_depth = 0.7;

} // namespace

RigidMotions::RigidMotions(const Field &field, const Space &space, std::vector<Piece> pieces,
                           double model_size, const std::vector<std::size_t> &prescribed,
                           Connections connections)
    : field(field), is_plane(space.is_plane()), pieces(std::move(pieces)), model_size(model_size),
      connections(std::move(connections)), motions(motions_in(space)),
      by_supports(stopped_by(prescribed)) {}

std::vector<RigidMotions::Motion> RigidMotions::motions_in(const Space &space) {
  if (space.is_axisymmetric())
    return {{true, 1}};
  if (space.dimension == 2)
    return {{true, 0}, {true, 1}, {false, 2}};
  return {{true, 0}, {true, 1}, {true, 2}, {false, 0}, {false, 1}, {false, 2}};
}

/// Adds how far each motion moves a position along a direction.
void RigidMotions::add_motion(std::size_t piece, const Vector3 &position, const Vector3 &direction,
                              StoppedMotions::Row &row) const {
  const Box &box = pieces[piece].box;
  const Vector3 moment = cross((1 / box.diagonal()) * (position - box.centre()), direction);
  for (std::size_t m = 0; m < motions.size(); ++m) {
    const auto [is_translation, axis] = motions[m];
    row[piece * motions.size() + m] += is_translation ? direction[axis] : moment[axis];
  }
}

StoppedMotions RigidMotions::stopped_by(const std::vector<std::size_t> &prescribed) const {
  std::vector<bool> is_translation;
  for (std::size_t k = 0; k < pieces.size() * motions.size(); ++k)
    is_translation.push_back(motions[k % motions.size()].is_translation);

  // Each rank picks those of its conditions that count, and then all add everyone's.
  struct Support {
    std::size_t piece;
    Vector3 position, direction;
  };
  const auto stop = [&](const Support &support, StoppedMotions &stopped) {
    StoppedMotions::Row row;
    add_motion(support.piece, support.position, support.direction, row);
    return stopped.add(std::move(row), by_a_support);
  };
  StoppedMotions own(is_translation);
  ByteWriter out;
  for (const std::size_t unknown : prescribed) {
    const FieldNode &node = field.nodes[unknown / field.components - field.first_node];
    Support support{node.piece, node.position, {}};
    support.direction.at(unknown % field.components) = 1;
    if (stop(support, own))
      out.put(support);
  }
  StoppedMotions all(is_translation);
  for (const std::string &bytes : field.ranks.gather(out.bytes))
    for (ByteReader in(bytes, "supports"); in.remaining() > 0;)
      stop(in.get<Support>(), all);
  return all;
}

/// Adds a point's conditions along its faces, if it holds shear, and across them. True if any
/// counts.
bool RigidMotions::stop_at(const Connection &connection, std::size_t point, bool across,
                           double threshold, StoppedMotions &stopped) const {
  const Matrix3 &frame = connection.interface().points()[point].frame;
  const std::array<bool, 3> is_stiff = {connection.holds_shear, connection.holds_shear, across};
  bool counts = false;
  for (std::size_t direction = 0; direction < frame.size(); ++direction) {
    if (!is_stiff[direction] || stopped.is_complete())
      continue;
    StoppedMotions::Row row;
    for (const Connection::Link &link : connection.points[point].row) {
      const Connection::SideNode &node = connection.nodes[link.node];
      add_motion(node.piece, node.position, link.coefficient * frame[direction], row);
    }
    if (stopped.add(std::move(row), threshold))
      counts = true;
  }
  return counts;
}

std::string RigidMotions::describe(std::size_t motion) const {
  const auto [is_translation, axis] = motions[motion % motions.size()];
  return fmt::format("{} against {} {}", pieces[motion / motions.size()].description,
                     is_translation ? "moving along" : "rotating about", "xyz"[axis]);
}

std::optional<std::string> RigidMotions::never_held() const {
  StoppedMotions stopped = by_supports;
  for (const auto &list : {connections.joints, connections.bolts})
    for (const Connection *connection : list)
      for (std::size_t k = 0; k < connection->points.size(); ++k)
        stop_at(*connection, k, true, by_a_point, stopped);
  const std::optional<std::size_t> motion = stopped.free_motion();
  return motion ? std::optional(describe(*motion)) : std::nullopt;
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
  std::vector<double> net(3 * pieces.size());
  const std::span<const double> entries = owned(residual);
  for (std::size_t row = 0; row < entries.size(); ++row)
    net[3 * field.nodes[row / field.components].piece + row % field.components] += entries[row];
  field.ranks.sum(net);
  double largest = 0;
  for (std::size_t piece = 0; piece < pieces.size(); ++piece)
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

bool RigidMotions::steady(const Vector &residual, int iteration) {
  StoppedMotions stopped = by_supports;
  std::vector<OpenPoint> open = stop_at_closed_points(stopped);
  const std::optional<std::size_t> free_motion = stopped.free_motion();
  if (!free_motion)
    return false;
  loose = iteration > 0 ? describe(*free_motion) : "";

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
    throw ConvergenceError("nothing holds " + describe(*still_free));
  return true;
}

} // namespace asperity::driver
