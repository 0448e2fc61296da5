#include "fem/problem.h"

namespace asperity::driver {

Problem::Problem(const Field &field, Supports supports, Terms terms, LinearSettings linear_settings)
    : field(field), supports(std::move(supports)), terms(std::move(terms)),
      linear_settings(linear_settings), prescribed(field.owned_unknowns), current(field.zero),
      committed(field.zero), last{field.zero} {}

void Problem::set_time(const Instant &instant) {
  for (const auto &term : terms)
    term->set_time(instant);
  prescribed.clear();
  supports.constrain(instant, prescribed);
}

const Equilibrium &Problem::solve(const NewtonSettings &settings, std::vector<double> &history,
                                  const std::vector<std::size_t> &pinned) {
  Constraints constraints(prescribed);
  for (const std::size_t unknown : pinned) {
    constraints.add_line(unknown);
    constraints.set_inhomogeneity(unknown, owned(current)[unknown - field.first_unknown()]);
  }
  constraints.close();
  last = solve_by_newton(field, terms, constraints, system(), settings, current, history);
  return last;
}

void Problem::commit() {
  committed = current;
  for (const auto &term : terms)
    term->commit();
}

void Problem::revert() {
  current = committed;
  for (const auto &term : terms)
    term->revert();
}

void Problem::start_from(const Vector &values) {
  current = values;
  committed = values;
}

std::vector<Vector3> Problem::boundary_totals(std::size_t boundaries) const {
  std::vector<Vector3> totals(boundaries);
  supports.add_reactions(last.residual, totals);
  for (const auto &term : terms)
    term->add_totals(totals);
  return totals;
}

LinearSystem &Problem::system() {
  if (!linear_system)
    linear_system = std::make_unique<LinearSystem>(field, terms, linear_settings);
  return *linear_system;
}

} // namespace asperity::driver
