#pragma once

#include "input/log.h"
#include "input/settings.h"

#include <asperity/error.h>

#include <cmath>

namespace asperity::driver {

/// No balance was found, for a cause that is not known yet. Its message is only a clause, to which
/// the caller adds the cause and the remedy.
struct NoEquilibrium : ConvergenceError {
  using ConvergenceError::ConvergenceError;
};

struct SingularMatrix : NoEquilibrium {
  using NoEquilibrium::NoEquilibrium;
};

struct LinearSettings {
  LinearMethod method = LinearMethod::automatic;
  double expected_solves = 1; ///< in the whole run
  std::string name;           ///< of the field
  Log *log = nullptr;         ///< which is told what is chosen
  bool matrix_varies = false; ///< from one iteration to the next
};

/// A solve may stop at a residual of `absolute`, or of `reduction` times the first.
struct Accuracy {
  double absolute = 0;
  double reduction = 1e-6;
  /// Round-off may stop it short of both. Newton's next iteration mends that, but other callers can
  /// bound the relative error of the solution.
  double greatest_error = HUGE_VAL;
};

} // namespace asperity::driver
