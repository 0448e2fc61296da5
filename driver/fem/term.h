#pragma once

#include "base/geometry/vector3.h"
#include "fem/algebra.h"
#include "fem/spring_rows.h"
#include "fem/wrench.h"
#include "input/schedule.h"

#include <memory>
#include <optional>
#include <vector>

namespace asperity::driver {

/// What the terms add up in each iteration. The two numbers must be the same on every rank.
struct Residual {
  Vector &inner;    ///< the forces with which the model resists
  Vector &outer;    ///< the loads; the residual is `inner` less these
  double reach = 0; ///< the largest entry of the solution

  double passing_squared = 0;     ///< of forces that act inside the model, as across a joint
  double sensitivity_squared = 0; ///< of the sizes of what is summed, which set the round-off
};

/// What counts as converged.
struct Allowance {
  double tolerance = 0;        ///< relative
  std::optional<double> force; ///< set if no force acts for a tolerance to be relative to
};

/// One part of the equations: a material, a load or a joint. It overrides what it needs. Every
/// member is called on all ranks together, and leaves its vectors compressed.
class Term {
public:
  virtual ~Term() = default;

  /// The part of the tangent that never changes. It is assembled once, and Newton adds its product
  /// with the solution to the residual.
  virtual void add_constant_tangent(BlockMatrix<double> & /*matrix*/) const {}

  /// The rest of the tangent: its rows, which are asked for once, and the D of each point as of the
  /// last residual.
  virtual SpringRows springs() const { return {}; }
  virtual std::vector<Matrix3> spring_stiffnesses() const { return {}; }

  /// Whether its residual is a load or an inertia, whatever the solution.
  virtual bool is_load() const { return false; }

  /// Throws InputError on all ranks if a load cannot be evaluated.
  virtual void set_time(const Instant & /*instant*/) {}

  virtual void add_residual(const Vector & /*solution*/, Residual & /*residual*/) {}

  /// Whether the term's own state has converged, beside the balance of forces.
  virtual bool has_converged(const Allowance & /*allowance*/) const { return true; }

  /// The chance to keep the coming matrix regular.
  virtual void steady(const Vector & /*residual*/) {}

  /// After a matrix that was singular, or whose step led uphill: to give a safer one this once.
  virtual void be_cautious() {}

  /// The share of Newton's step that the term can take, at most 1.
  virtual double step_length(const Vector & /*step*/) const { return 1; }

  /// Follows the solution after each step.
  virtual void update(const Vector & /*solution*/) {}

  /// The work of its forces beyond their linear prediction, along the move of the last update.
  virtual double excess_work() const { return 0; }
  /// Before the update is repeated with a shorter step.
  virtual void undo_update() {}

  /// Makes the current state history, or goes back to the last one.
  virtual void commit() {}
  virtual void revert() {}

  /// Adds this rank's part of what it now applies at each of the case's boundaries.
  virtual void add_totals(std::vector<Wrench> & /*totals*/) const {}
};

using Terms = std::vector<std::shared_ptr<Term>>;

} // namespace asperity::driver
