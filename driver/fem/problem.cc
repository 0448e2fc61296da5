#include "fem/problem.h"

namespace asperity::driver {

/// The last reactions of the supports that a stage releases.
class Problem::Released : public Term {
public:
  explicit Released(const Field &field) : field(field) {}

  struct Reaction {
    const Prescription *prescription;
    std::vector<Supports::NodalForce> forces;
    double share = 1;
  };

  bool is_load() const override { return true; }

  void set_time(const Instant &instant) override {
    for (Reaction &reaction : reactions)
      reaction.share = reaction.prescription->value->fading(instant);
  }

  void add_residual(const Vector & /*solution*/, Residual &residual) override {
    for (const Reaction &reaction : reactions)
      for (const auto &[node, force] : reaction.forces)
        field.add_at(node, reaction.share * force, residual.outer);
  }

  void add_totals(std::vector<Wrench> &totals) const override {
    for (const Reaction &reaction : reactions)
      for (const auto &[node, force] : reaction.forces)
        totals[reaction.prescription->boundary].add(field.position_of(node),
                                                    reaction.share * force);
  }

  std::vector<Reaction> reactions;

private:
  const Field &field;
};

Problem::Problem(const Field &field, SupportPlan plan, Terms given, LinearSettings linear_settings)
    : field(field), plan(std::move(plan)), terms(std::move(given)),
      released(std::make_shared<Released>(field)),
      linear_settings(std::move(linear_settings)), start{field.zero, field.zero},
      prescribed(field.owned_unknowns), current(field.zero),
      committed(field.zero), last{field.zero} {
  terms.insert(terms.begin(), released);
}

void Problem::begin_stage(std::size_t stage, StageStart given) {
  start = std::move(given);
  released->reactions.clear();
  if (stage > 0) {
    auto before = Supports(field, plan, stage - 1).reactions(start.residual);
    for (std::size_t k = 0; k < before.size(); ++k)
      if (!before[k].empty() && !plan.prescriptions[k].value->acts_in(stage))
        released->reactions.push_back({&plan.prescriptions[k], std::move(before[k])});
  }
  supports = std::make_unique<Supports>(field, plan, stage);
  supports->start_from(start.solution);
  pinned.clear();
}

Problem::StageStart Problem::as_prescribed() const {
  StageStart next{start.solution, field.zero};
  substitution().reduce(owned(next.solution));
  for (const auto &line : prescribed.get_lines())
    owned(next.solution)[line.index - field.first_unknown()] = line.inhomogeneity;
  substitution().expand(owned(next.solution));
  return next;
}

void Problem::set_time(const Instant &instant) {
  for (const auto &term : terms)
    term->set_time(instant);
  prescribed.clear();
  supports->constrain(instant, prescribed);
}

void Problem::get_lines(Constraints &lines) const {
  lines.copy_from(prescribed);
  Vector reduced = current;
  substitution().reduce(owned(reduced));
  for (const std::size_t unknown : pinned) {
    lines.add_line(unknown);
    lines.set_inhomogeneity(unknown, owned(reduced)[unknown - field.first_unknown()]);
  }
  lines.close();
}

const Equilibrium &Problem::solve(const NewtonSettings &settings, std::vector<double> &history) {
  Constraints lines;
  get_lines(lines);
  last =
      solve_by_newton(field, terms, {substitution(), lines}, system(), settings, current, history);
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

Vector Problem::loads() const {
  Vector inner = field.zero;
  Vector outer = field.zero;
  Residual sums{inner, outer};
  for (const auto &term : terms)
    if (term->is_load())
      term->add_residual(current, sums);
  outer -= inner;
  return outer;
}

std::vector<Wrench> Problem::boundary_totals(std::size_t boundaries) const {
  std::vector<Wrench> totals(boundaries);
  const auto reactions = supports->reactions(last.residual);
  for (std::size_t k = 0; k < reactions.size(); ++k)
    for (const auto &[node, force] : reactions[k])
      totals[plan.prescriptions[k].boundary].add(field.position_of(node), force);
  for (const auto &term : terms)
    term->add_totals(totals);
  sum_over_ranks(field.ranks, totals);
  return totals;
}

LinearSystem &Problem::system() {
  if (!linear_system)
    linear_system = std::make_unique<LinearSystem>(field, terms, linear_settings);
  return *linear_system;
}

} // namespace asperity::driver
