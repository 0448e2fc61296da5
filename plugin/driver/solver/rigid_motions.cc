#include "solver/rigid_motions.h"

#include "support/fail.h"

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
  const Vector3 moment = cross((1 / box.diagonal()) * (model.mesh.nodes[node] - box.centre()), direction);
  for (std::size_t m = 0; m < kinds.size(); ++m)
    row[piece * kinds.size() + m] += kinds[m] < 3 ? direction[kinds[m]] : moment[kinds[m] - 3];
}

RigidMotions::Row RigidMotions::jump_row(const IntegrationPoint &point, std::size_t direction) const {
  Row row(count);
  for (const auto &term : point.row)
    add_motion(model.node_of(term), term.coefficient * point.frame[direction], row);
  return row;
}

std::string RigidMotions::describe_free(Stopped stopped) const {
  // Translations first: they are the likelier omission, and the easier to picture.
  for (std::size_t m = 0; m < kinds.size(); ++m)
    for (std::size_t piece = 0; piece < boxes.size(); ++piece) {
      Row motion(count);
      motion[piece * kinds.size() + m] = 1;
      if (Stopped(stopped).add(motion, 0.99 / std::sqrt(double(count)) + 0.1))
        return fmt::format("{} against {} {}", model.describe_piece(piece),
                           kinds[m] < 3 ? "moving along" : "rotating about", "xyz"[kinds[m] % 3]);
    }
  return "the bodies against moving together";
}

RigidMotions::RigidMotions(const Model &model, const std::vector<bool> &fixed)
    : model(model), boxes(model.piece_count) {
  const int dim = model.mesh.dimension;
  kinds = dim == 3 ? std::vector{0, 1, 2, 3, 4, 5}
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

std::string RigidMotions::secure() const {
  struct Open {
    double closure;
    const Joint *joint;
    std::size_t point;
  };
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
      if (joint.bolt != nullptr || result.tangent[2][2] > 0 || result.closure() >= 0)
        stop(joint, k, joint.bolt == nullptr || result.tangent[2][2] > 0, 1e-5);
      else
        open.push_back({result.closure(), &joint, k});
    }
  if (stopped.rows.size() == count)
    return {};

  std::string loose = describe_free(stopped);
  std::stable_sort(open.begin(), open.end(),
                   [](const Open &a, const Open &b) { return a.closure > b.closure; });
  // Points that are as near as a needed one come with it, so that flat faces land flat.
  const Open *needed = nullptr;
  for (const double threshold : {1e-2, 1e-5})
    for (const Open &candidate : open) {
      if (stopped.rows.size() < count && stop(*candidate.joint, candidate.point, true, threshold))
        needed = &candidate;
      if (needed != nullptr && needed->joint == candidate.joint &&
          std::abs(needed->closure - candidate.closure) <=
              1e-6 * std::abs(needed->closure) + 1e-13 * model.size)
        candidate.joint->interface().hold({candidate.point});
    }
  if (stopped.rows.size() < count)
    throw ConvergenceError("nothing holds " + describe_free(stopped));
  return loose;
}

} // namespace asperity::driver
