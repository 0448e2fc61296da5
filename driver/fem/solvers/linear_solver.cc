// A Krylov method runs on the true tangent, with a preconditioner that was made for earlier
// springs. That is updated once the iterations that its age has cost outweigh an update, as one
// buys skis after paying their price in rent.
#include "fem/solvers/linear_solver.h"

#include "base/progress.h"
#include "base/stopwatch.h"
#include "fem/solvers/condensed.h"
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

/// What one of Newton's solves gains, and what a first factor costs in later ones.
constexpr double usual_decades = 3;
constexpr double ordering_and_factor = 2;

/// A first factor that takes longer than this many seconds is told of.
constexpr double long_factorisation = 0.5;

/// Every solve gains at least this factor.
constexpr double roughest_goal = 0.1;

/// Where more digits are cheap, they spare Newton an iteration.
constexpr double direct_surplus = 1e-3;

/// The inner solves of a condensed one aim at this share of its goal, and this many of their
/// iterations are no sign of age.
constexpr double inner_share = 0.3;
constexpr int usual_inner_iterations = 12;

/// Inner iterations are so cheap that they always gain this factor.
constexpr double roughest_inner_goal = 1e-4;

/// Condensing waits for this share of the expected solves, and at most this many. By then the
/// joints have closed, so the factor is near to what follows, and the points that stay open are
/// known.
constexpr double settling_share = 0.15;
constexpr double most_settling_solves = 20;

/// The iterative solver has failed, and the direct one may do better.
struct Stalled {};

double decades_to(double residual) { return std::max(-std::log10(residual), 1.0); }

} // namespace

double LinearSolver::Outcome::rate() const {
  return iterations / decades_to(residual / first_residual);
}

LinearSolver::LinearSolver(const Tangent &tangent, const LinearSettings &settings)
    : tangent(tangent), settings(settings) {
  choose();
}

void LinearSolver::choose() {
  choice = {};
  choice = choose_method(tangent, settings, lessons);
  is_new = true;
  fresh_rate = 0;
  last_rate = 0;
  is_ready = false;
  settings.log->note(fmt::format("Linear solver for the {}", settings.name), choice.describe());
  const bool wants_direct =
      settings.method == LinearMethod::direct || settings.method == LinearMethod::condensed;
  if (wants_direct && !choice.is_direct())
    settings.log->warn(fmt::format("The factor for the {} does not fit in the free memory, so the "
                                   "linear solver is the iterative one.",
                                   settings.name));
}

Entries LinearSolver::solve(const Entries &rhs, const Accuracy &accuracy) {
  ++solves;
  while (true) {
    try {
      if (!is_direct_cheaper())
        return solve_as_chosen(rhs, accuracy);
      lessons.multigrid_is_slow = true;
    } catch (const Stalled &) {
      lessons.multigrid_is_slow = true;
    } catch (const std::bad_alloc &) {
      if (choice.method == Method::algebraic_multigrid)
        throw;
      lessons.failed_bytes = choice.costs.bytes;
    }
    choose();
  }
}

/// Multigrid's speed on slender cells or rubber shows only once it has run.
bool LinearSolver::is_direct_cheaper() const {
  if (!choice.fallback)
    return false;
  const double left = std::max(settings.expected_solves - solves, double(solves) / 4);
  const double directly =
      ordering_and_factor * choice.fallback->update +
      (choice.fallback->whole - choice.fallback->update) * left / settings.expected_solves;
  return left * usual_decades * fresh_rate * choice.costs.iteration > directly;
}

bool LinearSolver::is_update_cheap() const {
  return choice.method == Method::kept_factor && choice.costs.is_update_cheap();
}

double LinearSolver::update_cost() const {
  const auto *condensed = dynamic_cast<const Condensed *>(choice.preconditioner.get());
  const double directions = condensed != nullptr ? double(condensed->size()) : 0;
  return choice.costs.update + condensing_cost(directions, choice.factor, tangent.ranks.size);
}

void LinearSolver::update(const std::vector<Matrix3> &stiffnesses) {
  const Activity activity(choice.method == Method::algebraic_multigrid ? "setting up multigrid"
                                                                       : "factorising");
  const Stopwatch stopwatch;
  known = stiffnesses;
  wasted = 0;
  is_ready = choice.preconditioner->update(stiffnesses);
  if (std::exchange(is_new, false) && choice.is_direct() &&
      choice.factor.ordering_seconds + stopwatch.seconds() > long_factorisation)
    settings.log->say(fmt::format("  ordered in {:.2f} s, and factorised in {:.2f} s",
                                  choice.factor.ordering_seconds, stopwatch.seconds()));
  if (!is_ready)
    throw SingularMatrix("the matrix is singular");
}

int LinearSolver::iterations_worth(double cost, int least) const {
  return int(std::clamp<double>(cost / choice.costs.iteration, least, most_before_switch));
}

int LinearSolver::most_fresh_iterations() const {
  if (choice.is_direct())
    return iterations_on_a_fresh_factor;
  if (!choice.fallback)
    return most_iterations_ever;
  return iterations_worth(choice.fallback->update, fewest_before_switch);
}

/// Goes on from `x`.
LinearSolver::Outcome LinearSolver::iterate(const Entries &rhs, double goal, int most,
                                            bool is_symmetric, Entries &x) {
  auto *condensed = dynamic_cast<Condensed *>(choice.preconditioner.get());
  if (condensed != nullptr)
    condensed->follow_springs(std::min(inner_share * goal, roughest_inner_goal));

  Activity activity("linear solve");
  int count = 0;
  const auto precondition = [&](const Entries &residual, Entries &correction) {
    activity.set(fmt::format("linear iteration {} of at most {}", ++count, most));
    choice.preconditioner->apply(residual, correction);
  };
  const Preconditioned system{[&](const Entries &in, Entries &out) { tangent.multiply(in, out); },
                              precondition, tangent.ranks};
  const auto residual_of = [&](const Entries &solution) {
    Entries product(rhs.size());
    tangent.multiply(solution, product);
    return Entries(rhs - product);
  };
  const auto method = is_symmetric && condensed == nullptr ? conjugate_gradients : flexible_gmres;
  Entries residual = system.norm(x) == 0 ? rhs : residual_of(x);
  Outcome outcome{.first_residual = system.norm(residual)};
  outcome.iterations = method(system, std::move(residual), {goal, most}, x);
  if (condensed != nullptr)
    wasted += std::max(condensed->inner_iterations - usual_inner_iterations, 0) *
              inner_iteration_cost(double(condensed->size()));

  // A singular matrix can give garbage without any error, so the true residual decides.
  outcome.residual = system.norm(residual_of(x));
  return outcome;
}

/// A further solve for the residual moves the solution by about as much as it is wrong.
void LinearSolver::check_round_off(const Entries &rhs, const Entries &x, double greatest_error,
                                   bool is_symmetric) {
  const auto norm = [&](const Entries &vector) {
    return std::sqrt(tangent.ranks.sum(vector.squaredNorm()));
  };
  Entries product(rhs.size());
  tangent.multiply(x, product);
  const Entries residual = rhs - product;
  Entries change = Entries::Zero(rhs.size());
  iterate(residual, Accuracy().reduction * norm(residual), most_fresh_iterations(), is_symmetric,
          change);
  const double error = norm(change) / norm(x);
  if (!(error <= greatest_error))
    throw SingularMatrix(fmt::format(
        "round-off leaves an error of {:.1e} in the linear solves, since the model is nearly "
        "loose. Use a coarser mesh on slender parts, or moduli that differ less.",
        error));
}

Entries LinearSolver::solve_as_chosen(const Entries &rhs, const Accuracy &accuracy) {
  const std::vector<Matrix3> definite = tangent.springs.definite_stiffnesses();
  const bool is_symmetric = definite == tangent.springs.stiffnesses;
  double goal = std::clamp(accuracy.absolute, accuracy.reduction, roughest_goal);
  if (is_update_cheap())
    goal = direct_surplus * std::clamp(accuracy.absolute, Accuracy().reduction, roughest_goal);
  const double needed = std::ceil(fresh_rate * decades_to(goal));
  const auto waste_of = [&](double iterations) {
    return std::max(iterations - needed, 0.0) * choice.costs.iteration;
  };
  auto *condensed = dynamic_cast<Condensed *>(choice.preconditioner.get());
  const bool has_settled =
      solves > std::min(settling_share * settings.expected_solves, most_settling_solves);
  const bool starts_condensing = condensed != nullptr && has_settled && !condensed->is_active;
  if (starts_condensing)
    condensed->is_active = true;
  const bool is_due = starts_condensing || is_update_cheap() ||
                      wasted + waste_of(last_rate * decades_to(goal)) > update_cost();
  if (!is_ready || (definite != known && is_due))
    update(definite);

  Entries x = Entries::Zero(rhs.size());
  if (definite != known) {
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
  const bool is_at_round_off = choice.is_direct() || outcome.iterations < most;
  if (outcome.residual <= believed_residual * goal)
    return x;
  if (is_at_round_off && outcome.residual < singular_residual) {
    if (outcome.residual > harmless_residual_share * accuracy.greatest_error)
      check_round_off(rhs, x, accuracy.greatest_error, is_symmetric);
    return x;
  }
  if (choice.is_direct())
    throw SingularMatrix("the matrix is singular");
  if (choice.fallback)
    throw Stalled();
  throw SingularMatrix("the iterative linear solver failed; try Linear solver = direct");
}

} // namespace asperity::driver
