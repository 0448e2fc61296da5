#include "solver/rigid_motions.h"

#include "base/fail.h"

#include <set>

namespace asperity::driver {

bool RigidMotions::Stopped::add(Row row, double threshold) {
  if (rows.size() == row.size())
    return false;
  for (int pass = 0; pass < 2; ++pass)
    for (const Row &known : rows) {
      const double share = std::inner_product(row.begin(), row.end(), known.begin(), 0.0);
      for (std::size_t k = 0; k < row.size(); ++k)
        row[k] -= share * known[k];
    }
  const double length = std::sqrt(std::inner_product(row.begin(), row.end(), row.begin(), 0.0));
  if (length <= threshold)
    return false;
  for (double &value : row)
    value /= length;
  rows.push_back(std::move(row));
  return true;
}

void RigidMotions::add_motion(Node node, const Vector3 &direction, Row &row) const {
  const std::size_t piece = model.pieces[node];
  const Box &box = boxes[piece];
  const Vector3 moment =
      cross((1 / box.diagonal()) * (model.mesh.nodes[node] - box.centre()), direction);
  for (std::size_t m = 0; m < kinds.size(); ++m)
    row[piece * kinds.size() + m] += kinds[m] < 3 ? direction[kinds[m]] : moment[kinds[m] - 3];
}

RigidMotions::Row RigidMotions::jump_row(const IntegrationPoint &point,
                                         std::size_t direction) const {
  Row row(count);
  for (const auto &term : point.row)
    add_motion(model.node_of(term), term.coefficient * point.frame[direction], row);
  return row;
}

std::string RigidMotions::describe_free(const Stopped &stopped) const {
  // The elementary motion that is least stopped; of equals, a translation.
  std::size_t freest = 0;
  double least = HUGE_VAL;
  for (std::size_t k = 0; k < count; ++k) {
    double held = kinds[k % kinds.size()] < 3 ? 0 : 1e-6;
    for (const Row &row : stopped.rows)
      held += row[k] * row[k];
    if (held < least - 1e-9) {
      least = held;
      freest = k;
    }
  }
  const int kind = kinds[freest % kinds.size()];
  return fmt::format("{} against {} {}", model.describe_piece(freest / kinds.size()),
                     kind < 3 ? "moving along" : "rotating about", "xyz"[kind % 3]);
}

RigidMotions::RigidMotions(const Model &model, const std::vector<bool> &fixed)
    : model(model), boxes(model.piece_count) {
  const int dim = model.mesh.dimension;
  kinds = dim == 3                                                 ? std::vector{0, 1, 2, 3, 4, 5}
          : model.input.idealisation == Idealisation::axisymmetric ? std::vector{1}
                                                                   : std::vector{0, 1, 5};
  count = kinds.size() * boxes.size();
  for (std::size_t node = 0; node < model.pieces.size(); ++node)
    boxes[model.pieces[node]].add(model.mesh.nodes[node]);
  for (std::size_t unknown = 0; unknown < fixed.size(); ++unknown)
    if (fixed[unknown]) {
      Row row(count);
      Vector3 direction{};
      direction.at(unknown % dim) = 1;
      add_motion(unknown / dim, direction, row);
      by_boundaries.add(row, 1e-6);
    }
  Stopped stopped = by_boundaries;
  for (const Joint &joint : model.joints)
    for (const IntegrationPoint &point : joint.interface().points())
      for (std::size_t c = joint.holds_shear ? 0 : 2; c < 3 && stopped.rows.size() < count; ++c)
        stopped.add(jump_row(point, c), 1e-5);
  if (stopped.rows.size() < count)
    fail("{}: nothing holds {}. Prescribe a Displacement there, on a point if need be; a joint "
         "without friction holds only across its faces.",
         model.input.file.string(), describe_free(stopped));
}

/// Holds about the patch that will carry the force, so that the first solve does not overshoot.
/// Points that overlap by d on a patch of width a carry roughly the pressure E d / a.
void RigidMotions::hold_patch(const std::vector<Open> &open, const Open &nearest,
                              double force) const {
  const Interface &interface = nearest.joint->interface();
  const bool plane =
      model.mesh.dimension == 2 && model.input.idealisation != Idealisation::axisymmetric;
  const double modulus = interface.law(nearest.point).traits().modulus;
  double area = 0, moment = 0, depth = 0;
  for (const Open &next : open) {
    if (next.joint != nearest.joint || next.closure > nearest.closure + 1e-13 * model.size)
      continue;
    depth = nearest.closure - next.closure;
    if (area > 0 && (modulus == 0 ||
                     modulus * (area * depth - moment) > force * (plane ? area : std::sqrt(area))))
      break;
    area += interface.points()[next.point].weight;
    moment += interface.points()[next.point].weight * depth;
  }
  for (const Open &next : open)
    if (next.joint == nearest.joint &&
        nearest.closure - next.closure <= 0.7 * depth + 1e-13 * model.size)
      next.joint->interface().hold({next.point});
}

std::string RigidMotions::secure(const Values &residual) const {
  Stopped stopped = by_boundaries;
  std::vector<Open> open;
  const auto stop = [&](const Joint &joint, std::size_t k, bool normal, double threshold) {
    bool helped = false;
    for (std::size_t c = joint.holds_shear ? 0 : 2; c < (normal ? 3 : 2); ++c)
      helped = stopped.add(jump_row(joint.interface().points()[k], c), threshold) || helped;
    return helped;
  };
  for (const Joint &joint : model.joints)
    for (std::size_t k = 0; k < joint.bodies.size() && stopped.rows.size() < count; ++k) {
      const PointResult &result = joint.interface().results()[k];
      if (joint.bolt != nullptr || result.tangent[2][2] > 0)
        stop(joint, k, result.tangent[2][2] > 0, 1e-5);
      else
        open.push_back({result.closure(), &joint, k});
    }
  if (stopped.rows.size() == count)
    return {};

  const std::size_t dim = model.mesh.dimension;
  std::vector<Vector3> net(boxes.size());
  for (std::size_t k = 0; k < residual.size(); ++k)
    net[model.pieces[k / dim]].at(k % dim) += residual[k];
  double force = 0;
  for (const Vector3 &on_piece : net)
    force = std::max(force, norm(on_piece));
  std::string loose = describe_free(stopped);
  std::stable_sort(open.begin(), open.end(),
                   [](const Open &a, const Open &b) { return a.closure > b.closure; });
  std::set<const Joint *> landed;
  for (const double threshold : {1e-2, 1e-5})
    for (const Open &next : open)
      if (stopped.rows.size() < count && stop(*next.joint, next.point, true, threshold)) {
        next.joint->interface().hold({next.point});
        if (landed.insert(next.joint).second)
          hold_patch(open, next, force);
      }
  if (stopped.rows.size() < count)
    throw ConvergenceError("nothing holds " + describe_free(stopped));
  return loose;
}

} // namespace asperity::driver
