#include "fem/restraints.h"

namespace asperity::driver {
namespace {

/// Supports that turn are met by Newton's method, to this share of the solution's norm.
constexpr double met_share = 1e-14;
constexpr int most_meeting_passes = 6;

} // namespace

Restraints::Restraints(const Field &field, const SupportPlan &plan, std::size_t stage,
                       Deflection &deflection)
    : supports(field, plan, stage), field(field), deflection(deflection) {}

void Restraints::make_lines(const Vector &solution) {
  lines.clear();
  lines.reinit(field.owned_unknowns);
  supports.add_lines(lines);
  Vector reduced = solution;
  supports.substitution().reduce(owned(reduced));
  for (const std::size_t unknown : pinned) {
    lines.add_line(unknown);
    lines.set_inhomogeneity(unknown, owned(reduced)[unknown - field.first_unknown()]);
  }
  lines.close();
}

Restraint Restraints::around(const Vector &solution) {
  deflection.follow(solution);
  supports.follow(deflection);
  make_lines(solution);
  return {supports.substitution(), lines};
}

Vector Restraints::way_from(const Vector &solution) const {
  Vector reduced = solution;
  supports.substitution().reduce(owned(reduced));
  Vector way = field.zero;
  for (const auto &line : lines.get_lines()) {
    const std::size_t row = line.index - field.first_unknown();
    owned(way)[row] = line.inhomogeneity - owned(reduced)[row];
  }
  return way;
}

/// A group that has turned is no longer among the substitution's motions, so it is only moved on.
void Restraints::move_to_values(Vector &solution) const {
  const Substitution &substitution = supports.substitution();
  if (turns()) {
    Vector way = way_from(solution);
    substitution.expand(owned(way));
    solution += way;
    return;
  }
  substitution.reduce(owned(solution));
  for (const auto &line : lines.get_lines())
    owned(solution)[line.index - field.first_unknown()] = line.inhomogeneity;
  substitution.expand(owned(solution));
}

void Restraints::settle(Vector &solution, bool meets_values) {
  for (int pass = 0; pass < most_meeting_passes; ++pass) {
    if (meets_values)
      move_to_values(solution);
    field.follow_ties(solution);
    deflection.follow(solution);
    if (!turns() || deflection.is_frozen)
      return;
    supports.make_rigid(deflection, solution);
    field.follow_ties(solution);
    around(solution);
    if (!meets_values || way_from(solution).linfty_norm() <= met_share * solution.l2_norm())
      return;
  }
}

} // namespace asperity::driver
