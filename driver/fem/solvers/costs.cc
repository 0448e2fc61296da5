// Products and triangular solves are bound by memory, and factorisations by arithmetic. The rates
// and the counts of iterations are from the models of `asperity-benchmark solvers`.
#include "fem/solvers/costs.h"

#include <cmath>

namespace asperity::driver {
namespace {

// Seconds.
constexpr double per_operation = 2.5e-11;
constexpr double per_factorised_entry = 8e-9;
constexpr double per_solved_entry = 3e-10;
constexpr double per_multiplied_entry = 3e-10;
constexpr double per_dense_entry = 6e-11;
constexpr double per_entry_of_multigrid = 1.2e-7;
constexpr double per_unknown = 2e-8;

// In an iteration, in products with the matrix.
constexpr double products_in_two_levels = 4;
constexpr double products_in_multigrid = 7;

// In one of Newton's solves.
constexpr double iterations_on_kept_factor = 6;
constexpr double iterations_on_two_levels = 11;
constexpr double iterations_on_multigrid = 36;
constexpr double inner_iterations = 15;

constexpr double cheap_in_iterations = 6;
constexpr double cheap_in_seconds = 5e-3;

/// The springs change most as the joint first closes, and less and less later.
constexpr double updates_per_root_of_solves = 0.6;
constexpr double condensing_factorisations = 2.5;

/// Of a joint's points, about this share ever closes.
constexpr double condensed_share = 0.7;

constexpr double bytes_per_entry_of_multigrid = 30;
constexpr double krylov_vectors = 60;

/// Nested dissection's entries and operations grow with these powers of the nodes' density.
constexpr double growth_of_entries = 1.3;
constexpr double growth_of_operations = 1.9;

} // namespace

bool Costs::is_update_cheap() const {
  return update < std::max(cheap_in_seconds, cheap_in_iterations * iteration);
}

double inner_iteration_cost(double directions) { return per_dense_entry * directions * directions; }

double condensing_cost(double directions, const FactorSize &factor, int ranks) {
  constexpr double operations_per_entry = 4;
  return directions * (operations_per_entry * per_operation * factor.entries / ranks +
                       per_unknown * factor.unknowns);
}

Costs estimate_costs(Method method, const Workload &work, const FactorSize &factor) {
  const double product =
      (per_multiplied_entry * work.matrix_entries + per_unknown * work.unknowns) / work.ranks;
  const double solve =
      (per_solved_entry * factor.entries + per_unknown * factor.unknowns) / work.ranks;
  Costs costs;
  costs.update =
      (per_operation * factor.operations + per_factorised_entry * factor.entries) / work.ranks;
  costs.bytes = factor.bytes + krylov_vectors * sizeof(double) * work.unknowns / work.ranks;
  const bool changes = work.spring_directions > 0 || work.matrix_varies;
  const double updates = changes ? 1 + updates_per_root_of_solves * std::sqrt(work.solves) : 1;

  switch (method) {
  case Method::kept_factor: {
    costs.iteration = product + solve;
    const double kept =
        updates * costs.update + work.solves * iterations_on_kept_factor * costs.iteration;
    const double always_fresh = work.solves * (costs.update + costs.iteration);
    const double constant = costs.update + work.solves * costs.iteration;
    costs.whole = changes ? std::min(kept, always_fresh) : constant;
    break;
  }
  case Method::condensed: {
    const double directions = condensed_share * work.spring_directions;
    costs.iteration = product + 2 * solve;
    costs.bytes += 2 * sizeof(double) * work.spring_directions * work.spring_directions;
    costs.whole =
        condensing_factorisations * costs.update + condensing_cost(directions, factor, work.ranks) +
        work.solves * (costs.iteration + inner_iterations * inner_iteration_cost(directions));
    break;
  }
  case Method::two_level:
    costs.iteration = products_in_two_levels * product + solve;
    costs.bytes += sizeof(float) * work.matrix_entries / work.ranks;
    costs.whole = updates * costs.update + work.solves * iterations_on_two_levels * costs.iteration;
    break;
  case Method::algebraic_multigrid:
    costs.update = per_entry_of_multigrid * work.matrix_entries / work.ranks;
    costs.iteration = products_in_multigrid * product;
    costs.bytes += bytes_per_entry_of_multigrid * work.matrix_entries / work.ranks;
    costs.whole = updates * costs.update + work.solves * iterations_on_multigrid * costs.iteration;
    break;
  }
  return costs;
}

FactorSize scale_up(const FactorSize &coarse, const Workload &work) {
  const double density = work.unknowns / std::max(coarse.unknowns, 1.0);
  const double growth = std::pow(density, growth_of_entries);
  return {work.unknowns, growth * coarse.entries,
          std::pow(density, growth_of_operations) * coarse.operations, growth * coarse.bytes};
}

} // namespace asperity::driver
