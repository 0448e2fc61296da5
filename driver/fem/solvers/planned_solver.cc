// A Krylov method runs on the true tangent, with a preconditioner that was made for an earlier one.
// That is updated once the iterations that its age has cost outweigh an update.
#include "fem/solvers/planned_solver.h"

#include "base/progress.h"
#include "base/stopwatch.h"
#include "fem/solvers/krylov.h"

#include <fmt/format.h>

namespace asperity::driver {
namespace {

/// A direct solve that leaves a relative residual above this has met a singular matrix.
constexpr double singular_residual = 1e-3;

/// A residual below this share of the error that is allowed cannot cause it.
constexpr double harmless_residual_share = 1e-2;

/// Round-off may leave the true residual this many times the one that the iteration believes in.
constexpr double believed_residual = 2;

constexpr int iterations_on_a_fresh_factor = 80;
constexpr int fewest_before_switch = 100, most_before_switch = 600;
constexpr int most_iterations_ever = 5000;

/// A first factor that takes longer than this many seconds is told of.
constexpr double long_factorisation = 0.5;

/// Every solve gains at least this factor.
constexpr double roughest_goal = 0.1;

/// Where more digits are cheap, they spare Newton an iteration.
constexpr double direct_surplus = 1e-3;

double decades_to(double residual) { return std::max(-std::log10(residual), 1.0); }

} // namespace

double PlannedSolver::Outcome::rate() const {
  return iterations / decades_to(residual / first_residual);
}

bool PlannedSolver::is_update_cheap() const {
  return plan.method == Method::kept_factor && plan.costs.is_update_cheap();
}

double PlannedSolver::update_cost() const {
  return plan.costs.update + plan.preconditioner->value_of_its_work();
}

void PlannedSolver::update(const std::vector<Matrix3> &stiffnesses) {
  const Activity activity(plan.method == Method::algebraic_multigrid ? "setting up multigrid"
                                                                     : "factorising");
  const Stopwatch stopwatch;
  known = stiffnesses;
  known_revision = tangent.revision;
  wasted = 0;
  is_ready = plan.preconditioner->update(stiffnesses);
  if (std::exchange(is_new, false) && plan.is_direct() &&
      plan.factor.ordering_seconds + stopwatch.seconds() > long_factorisation)
    log.say(fmt::format("  ordered in {:.2f} s, and factorised in {:.2f} s",
                        plan.factor.ordering_seconds, stopwatch.seconds()));
  if (!is_ready)
    throw SingularMatrix("the matrix is singular");
}

int PlannedSolver::iterations_worth(double cost, int least) const {
  return int(std::clamp<double>(cost / plan.costs.iteration, least, most_before_switch));
}

int PlannedSolver::most_fresh_iterations() const {
  if (plan.is_direct())
    return iterations_on_a_fresh_factor;
  if (!plan.fallback)
    return most_iterations_ever;
  return iterations_worth(plan.fallback->update, fewest_before_switch);
}

/// Goes on from `x`.
PlannedSolver::Outcome PlannedSolver::iterate(const LocalVector &rhs, double goal, int most,
                                              bool is_symmetric, LocalVector &x) {
  Preconditioner &preconditioner = *plan.preconditioner;
  preconditioner.aim_at(goal);
  const bool is_revised = known_revision != tangent.revision;

  Activity activity("linear solve");
  int count = 0;
  const auto precondition = [&](const LocalVector &residual, LocalVector &correction) {
    activity.set(fmt::format("linear iteration {} of at most {}", ++count, most));
    preconditioner.apply(residual, correction);
    if (is_revised) // the supports may have turned
      tangent.project(correction);
  };
  const Preconditioned system{
      [&](const LocalVector &in, LocalVector &out) { tangent.multiply(in, out); }, precondition,
      tangent.ranks};
  const auto residual_of = [&](const LocalVector &solution) {
    LocalVector product(rhs.size());
    tangent.multiply(solution, product);
    return LocalVector(rhs - product);
  };
  const bool suits_cg = is_symmetric && preconditioner.is_fixed() && !is_revised;
  const auto method = suits_cg ? conjugate_gradients : flexible_gmres;
  LocalVector residual = system.norm(x) == 0 ? rhs : residual_of(x);
  Outcome outcome{.first_residual = system.norm(residual)};
  outcome.iterations = method(system, std::move(residual), {goal, most}, x);
  wasted += preconditioner.cost_of_its_age();

  // A singular matrix can give garbage without any error, so the true residual decides.
  outcome.residual = system.norm(residual_of(x));
  return outcome;
}

/// A further solve for the residual moves the solution by about as much as it is wrong.
void PlannedSolver::check_round_off(const LocalVector &rhs, const LocalVector &x,
                                    double greatest_error, bool is_symmetric) {
  const auto norm = [&](const LocalVector &vector) {
    return std::sqrt(tangent.ranks.sum(vector.squaredNorm()));
  };
  LocalVector product(rhs.size());
  tangent.multiply(x, product);
  const LocalVector residual = rhs - product;
  LocalVector change = LocalVector::Zero(rhs.size());
  iterate(residual, Accuracy().reduction * norm(residual), most_fresh_iterations(), is_symmetric,
          change);
  const double error = norm(change) / norm(x);
  if (!(error <= greatest_error))
    throw SingularMatrix(fmt::format(
        "round-off leaves an error of {:.1e} in the linear solves, since the model is nearly "
        "loose. Use a coarser mesh on slender parts, or moduli that differ less.",
        error));
}

LocalVector PlannedSolver::solve(const LocalVector &rhs, const Accuracy &accuracy, int solves) {
  const std::vector<Matrix3> definite = tangent.springs.definite_stiffnesses();
  const bool is_symmetric = definite == tangent.springs.stiffnesses && tangent.has_symmetric_bulk;
  const auto is_stale = [&] { return definite != known || tangent.revision != known_revision; };
  double goal = std::clamp(accuracy.absolute, accuracy.reduction, roughest_goal);
  if (is_update_cheap())
    goal = direct_surplus * std::clamp(accuracy.absolute, Accuracy().reduction, roughest_goal);
  const double needed = std::ceil(fresh_rate * decades_to(goal));
  const auto waste_of = [&](double iterations) {
    return std::max(iterations - needed, 0.0) * plan.costs.iteration;
  };
  const bool is_due = plan.preconditioner->wants_update(solves) || is_update_cheap() ||
                      wasted + waste_of(last_rate * decades_to(goal)) > update_cost();
  if (!is_ready || (is_stale() && is_due))
    update(definite);

  LocalVector x = LocalVector::Zero(rhs.size());
  if (is_stale()) {
    const int most = int(needed) + iterations_worth(update_cost(), 1);
    const Outcome outcome = iterate(rhs, goal, most, is_symmetric, x);
    wasted += waste_of(outcome.iterations);
    last_rate = outcome.rate();
    if (outcome.residual <= believed_residual * goal)
      return x;
    if (!(outcome.residual < 1))
      x.setZero();
    update(definite);
  }

  const int most = most_fresh_iterations();
  const Outcome outcome = iterate(rhs, goal, most, is_symmetric, x);
  fresh_rate = outcome.rate();
  last_rate = fresh_rate;
  const bool is_at_round_off = plan.is_direct() || outcome.iterations < most;
  if (outcome.residual <= believed_residual * goal)
    return x;
  if (is_at_round_off && outcome.residual < singular_residual) {
    if (outcome.residual > harmless_residual_share * accuracy.greatest_error)
      check_round_off(rhs, x, accuracy.greatest_error, is_symmetric);
    return x;
  }
  if (plan.is_direct())
    throw SingularMatrix("the matrix is singular");
  if (plan.fallback)
    throw Stalled();
  throw SingularMatrix("the iterative linear solver failed; try Linear solver = direct");
}

} // namespace asperity::driver
