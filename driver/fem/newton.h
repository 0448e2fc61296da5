#pragma once

#include "fem/acceleration.h"
#include "fem/linear_system.h"
#include "fem/restraints.h"

namespace asperity::driver {

/// A further load, amount * pattern, whose amount is found so that pattern . solution = position.
/// That holds a body even where it slides freely.
struct DisplacementControl {
  Vector pattern;
  double position = 0;
  double amount = 0;
};

struct NewtonSettings {
  double tolerance = 0; ///< on the residual, relative to the forces that act
  int maximum_iterations = 0;
  bool is_linear = false;           ///< then no step is worth solving only roughly
  bool has_inexact_tangent = false; ///< see Acceleration
  double bound = HUGE_VAL;          ///< an entry of the solution beyond this has diverged
  double least_scale = 0;           ///< stands in for the forces that act, where they are smaller
  DisplacementControl *control = nullptr;
  Extrapolation *extrapolation = nullptr; ///< for the first step
};

/// The end of a solve.
struct Equilibrium {
  Vector residual;      ///< at a prescribed unknown, its reaction
  double acting = 0;    ///< the size of the forces that act
  double round_off = 0; ///< of the residual's norm
};

/// Newton's method on the sum of the terms. Moves the solution to the supports' values and into
/// balance, and appends each iteration's relative residual to `history`. Throws ConvergenceError.
Equilibrium solve_by_newton(const Field &field, const Terms &terms, Restraints &restraints,
                            LinearSystem &system, const NewtonSettings &settings, Vector &solution,
                            std::vector<double> &history);

} // namespace asperity::driver
