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
  Vector &inner;            ///< the forces with which the model resists
  Vector &outer;            ///< the loads; the residual is `inner` less these
  double largest_entry = 0; ///< of the solution

  double passing_squared = 0;     ///< of forces that act inside the model, as across a joint
  double sensitivity_squared = 0; ///< of the sizes of what is summed, which set the round-off
};

/// Whether a tangent has the stiffness that the present stresses and loads give.
enum class Stiffening { left_out, included };

/// What counts as converged.
struct Allowance {
  double tolerance = 0;        ///< relative
  std::optional<double> force; ///< set if no force acts for a tolerance to be relative to
};

/// Each count rises whenever that part of a term changes, and alike on all ranks.
struct Revision {
  std::size_t matrix = 0, rows = 0;
};

/// One part of the equations: a solid, a load or a joint. It overrides what it needs. Every member
/// is called on all ranks together, and leaves its vectors compressed.
///
/// Its tangent has a share of one assembled matrix, and springs that are never assembled. The
/// solvers ask for the share and for the springs' rows again only when their revision changes.
class Term {
public:
  virtual ~Term() = default;

  /// As of the last residual.
  virtual void add_tangent(BlockMatrix<double> & /*matrix*/) const {}
  virtual SpringRows springs() const { return {}; }
  virtual Revision revision() const { return {}; }

  /// The D of each point of its springs, as of the last residual.
  virtual std::vector<Matrix3> spring_stiffnesses() const { return {}; }

  /// While all terms are linear, the matrix times the solution stands for the forces of their
  /// shares. Otherwise each term that has a share adds those forces itself.
  virtual bool is_linear() const { return true; }
  virtual bool has_symmetric_share() const { return true; }

  /// Until it is stopped, its share of the matrix and its rows stay those at this committed
  /// solution, where nothing yields further. It is then linear, and symmetric.
  virtual void linearise(const Vector & /*solution*/, Stiffening /*stiffening*/) {}
  virtual void stop_linearising() {}

  /// Whether its residual is a load or an inertia, whatever the solution.
  virtual bool is_load() const { return false; }

  /// Throws InputError on all ranks if a load cannot be evaluated.
  virtual void set_time(const Instant & /*instant*/) {}

  virtual void add_residual(const Vector & /*solution*/, Residual & /*residual*/) {}

  /// Whether the term's own state has converged, beside the balance of forces.
  virtual bool has_converged(const Allowance & /*allowance*/) const { return true; }

  /// Before each solve: the chance to adapt its tangent to the residual.
  virtual void prepare_tangent(const Vector & /*residual*/) {}

  /// After a matrix that was singular, or whose step led uphill: to give a safer one this once.
  virtual void regularise() {}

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
