#pragma once

#include "fem/field.h"
#include "fem/supports.h"

namespace asperity::driver {

/// A stage's supports and any pins, as Newton's method needs them. Every member is collective.
class Restraints {
public:
  /// All arguments must outlive this object.
  Restraints(const Field &field, const SupportPlan &plan, std::size_t stage,
             Deflection &deflection);

  /// Keeps these owned unknowns of the substitution where they are, too.
  void pin(std::vector<std::size_t> unknowns) { pinned = std::move(unknowns); }

  /// For the supports' present values, with the pins where this solution has them. It is kept up to
  /// date by settle(). Throws NoEquilibrium.
  Restraint around(const Vector &solution);

  /// How far each prescribed unknown of the substitution is from its value.
  Vector way_from(const Vector &solution) const;

  /// After a step, which holds the supports only to first order: makes rigid groups rigid, and if
  /// the step was meant to, meets the supports' values exactly.
  void settle(Vector &solution, bool meets_values);

  Supports supports;

private:
  bool turns() const { return supports.can_turn() && deflection.is_large(); }
  void make_lines(const Vector &solution);
  void move_to_values(Vector &solution) const;

  const Field &field;
  Deflection &deflection;
  std::vector<std::size_t> pinned;
  Constraints lines;
};

} // namespace asperity::driver
