#pragma once

#include "analysis/mechanics.h"
#include "analysis/stuck_springs.h"
#include "analysis/vibration_results.h"
#include "fem/eigensolver.h"

namespace asperity::driver {

/// Small vibration about the state that the mechanics are in. Every member is collective.
class Linearised {
public:
  /// All three must outlive this object.
  Linearised(const Parts &parts, const Case &input, Mechanics &mechanics);

  /// Throws ConvergenceError if a part is loose.
  std::vector<Eigenpair> find_modes(std::size_t count);

  /// With the columns of modes.csv.
  Table tabulate(const std::vector<Eigenpair> &modes) const;

  /// Only the first rank gets them.
  ExportedMatrices export_matrices();

  Vector times_mass(const Vector &displacement) const;

  const std::vector<StuckSprings> springs;

private:
  const Parts &parts;
  Mechanics &mechanics;
  LinearSystem mass;
};

/// How many modes the supports of the current stage leave.
std::size_t count_modes(const Problem &problem);

/// In cycles per unit of time.
double frequency_of(double eigenvalue);

} // namespace asperity::driver
