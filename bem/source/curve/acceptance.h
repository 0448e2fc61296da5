#pragma once

#include "curve/bracket.h"

#include <limits>

namespace asperity::bem {

/// What halving an interval has shown of the errors in its halves. Before that, nothing is known.
struct Doubt {
  double pressure = std::numeric_limits<double>::infinity();
  double stiffness = std::numeric_limits<double>::infinity();
};

Doubt doubt_after_halving(const Bracket &whole, const CurvePoint &middle);

/// Decides whether interpolation between two nodes meets a table's errors.
class Acceptance {
public:
  /// Throws InputError if the pool's solves are too rough for the error.
  Acceptance(const Pool &pool, const TableSettings &settings);

  bool accepts(const Bracket &bracket, const Doubt &doubt) const;

  Interpolation interpolation;

private:
  bool resolves_stiffness(const Bracket &bracket, const Doubt &doubt) const;

  TableSettings settings;
  double tolerance; // of a node's pressure
  double cells;     // of a window
  double windows;
  double cell_force, cell_stiffness, full_stiffness;
};

} // namespace asperity::bem
