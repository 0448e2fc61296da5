#pragma once

#include "fem/linear_settings.h"
#include "fem/solvers/costs.h"
#include "fem/solvers/preconditioner.h"
#include "fem/solvers/tangent.h"

namespace asperity::driver {

/// A method, ready for its first update.
struct Choice {
  Method method = Method::kept_factor;
  std::unique_ptr<Preconditioner> preconditioner;
  Costs costs;
  FactorSize factor;
  /// What a factorisation of the whole matrix would cost in its place; infinite if none fits.
  double direct_update = HUGE_VAL;

  bool is_direct() const { return method == Method::kept_factor || method == Method::condensed; }
  std::string describe() const;
};

/// The cheapest method that the settings allow and the free memory holds, and that needs fewer
/// bytes than `failed_bytes`. If no direct one does, it is an iterative one whatever the settings.
/// The tangent must outlive it. Collective.
Choice choose_method(const Tangent &tangent, const LinearSettings &settings,
                     double failed_bytes = HUGE_VAL);

} // namespace asperity::driver
