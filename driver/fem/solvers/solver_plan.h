#pragma once

#include "fem/linear_settings.h"
#include "fem/solvers/costs.h"
#include "fem/solvers/preconditioner.h"
#include "fem/solvers/tangent.h"
#include <optional>

namespace asperity::driver {

/// A method, ready for its first update.
struct SolverPlan {
  Method method = Method::kept_factor;
  std::unique_ptr<Preconditioner> preconditioner;
  Costs costs;
  FactorSize factor;
  /// Of a direct solver that may take its place.
  std::optional<Costs> fallback;

  bool is_direct() const { return method == Method::kept_factor || method == Method::condensed; }
  std::string describe() const;
};

/// What a run has found out about its earlier choices.
struct SolverHistory {
  double failed_bytes = HUGE_VAL; ///< this much memory was not there after all
  bool multigrid_is_slow = false;
};

/// The cheapest method that the settings allow and the free memory holds. If no direct one fits, it
/// is an iterative one whatever the settings. The tangent and the settings must outlive it.
/// Collective.
SolverPlan choose_method(const Tangent &tangent, const LinearSettings &settings,
                         const SolverHistory &history);

} // namespace asperity::driver
