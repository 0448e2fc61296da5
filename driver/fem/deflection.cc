// A group's rotation R is the one at which its turned arms R (X - centroid) have no moment about
// its present positions x. Each iteration turns R by that moment over the group's inertia.
#include "fem/deflection.h"

#include "fem/field.h"

namespace asperity::driver {
namespace {

/// The iteration gains about the group's strain each time, and stops at this share of the turn.
constexpr double turn_round_off = 1e-15;
constexpr int most_fitting_iterations = 100;

/// `in_mesh` and `moved` are the means over the group of X arm' and of u arm'.
Vector3 fit_turn(const Region &region, const Matrix3 &in_mesh, const Matrix3 &moved, Vector3 turn) {
  const Matrix3 symmetric = 0.5 * (in_mesh + transposed(in_mesh));
  const double strain = frobenius_norm(moved) / frobenius_norm(symmetric);
  for (int iteration = 0; iteration < most_fitting_iterations; ++iteration) {
    const Matrix3 rotation = rotation_by(turn);
    const Vector3 moment = 2 * axial_vector(moved * transposed(rotation) +
                                            symmetric * transposed(displacement_by(turn)));
    const Vector3 change = rotation * region.over_inertia(moment * rotation);
    turn = turn_of(rotation_by(change) * rotation, turn);
    if (norm(change) <= turn_round_off * (norm(turn) + strain))
      break;
  }
  return turn;
}

} // namespace

Deflection::Deflection(const Field &field, const std::vector<Region> &all)
    : field(&field), regions(all.data()), turns(all.size()) {
  for (const Region &region : all)
    placements.push_back({region.centroid});
}

void Deflection::make_large(std::vector<Vector3> given) {
  has_become_large = true;
  if (!given.empty())
    turns = std::move(given);
  ghosted.reset();
}

Vector3 Deflection::displacement(std::size_t node) const {
  Vector3 found{};
  for (int c = 0; c < field->components && ghosted; ++c)
    found[c] = (*ghosted)(field->unknown(node, c));
  return found;
}

void Deflection::follow(const Vector &solution) {
  if (!has_become_large || is_frozen)
    return;
  Vector fresh = field->with_ghosts(solution);
  if (ghosted && !field->ranks.any(!std::ranges::equal(owned(fresh), owned(*ghosted))))
    return;
  ghosted = std::make_shared<const Vector>(std::move(fresh));
  ++moves;

  struct Means {
    Vector3 shift;
    Matrix3 in_mesh, moved;
  };
  std::vector<Means> means(placements.size());
  for (std::size_t b = 0; b < means.size(); ++b)
    for (const auto &[node, share, arm] : regions[b].shares) {
      const Vector3 own = displacement(node);
      means[b].shift += share * own;
      means[b].in_mesh += outer(regions[b].positions.at(node) - regions[b].centroid, arm);
      means[b].moved += outer(own, arm);
    }
  if (!means.empty())
    field->ranks.sum({means[0].shift.data(), means.size() * (sizeof(Means) / sizeof(double))});

  for (std::size_t b = 0; b < means.size(); ++b) {
    placements[b].shift = means[b].shift;
    if (regions[b].inertia.empty())
      continue;
    const auto &[shift, in_mesh, moved] = means[b];
    placements[b].turn = fit_turn(regions[b], in_mesh, moved, turns[b]);
    const Matrix3 gain = transposed(placements[b].rotation()) * (in_mesh + moved) - in_mesh;
    placements[b].inertia_gain = trace(gain) * unit_matrix - transposed(gain);
  }
}

void Deflection::commit() {
  for (std::size_t b = 0; b < turns.size(); ++b)
    turns[b] = placements[b].turn;
}

} // namespace asperity::driver
