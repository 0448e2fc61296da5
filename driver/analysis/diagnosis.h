#pragma once

#include "analysis/fluid.h"
#include "analysis/mechanics.h"

namespace asperity::driver {

/// Finds why a step has no balance, from its failed attempts. Every member is collective.
class Diagnosis {
public:
  /// All must outlive this object. The fluid may be null.
  Diagnosis(const Parts &parts, const Case &input, Mechanics &mechanics, Fluid *fluid)
      : parts(parts), input(input), mechanics(mechanics), fluid(fluid) {}

  /// Of the ConvergenceError that is being handled, before the attempt is reverted.
  void note_current_error();

  /// Whether a body collapses that its deflection might yet save, as a plate's does.
  bool suggests_large_deflection() const;

  /// What follows the last error's own message: the cause and the remedy. The mechanics are at
  /// their last balance, which `balanced` tells of, and the loads are tried at each of the
  /// instants.
  std::string explain(const std::vector<Instant> &instants, const std::string &balanced);

private:
  bool collapses() const;
  std::optional<std::string> overload_at(const Instant &instant, const Instant &failed);

  const Parts &parts;
  const Case &input;
  Mechanics &mechanics;
  Fluid *fluid;
  bool has_own_remedy = false;    // the last error
  SolidCells::Peak flow;          // the greatest of the last attempt
  bool has_flowed_freely = false; // in any attempt
  std::optional<std::string> inverted_cell;
};

/// Throws ConvergenceError if the committed state is past its buckling load. Collective.
void check_stability(const Parts &parts, const Case &input, Mechanics &mechanics);

} // namespace asperity::driver
