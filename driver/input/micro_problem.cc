#include "input/micro_problem.h"

#include "input/section.h"

#include <algorithm>

namespace asperity::driver {
namespace {

const ChoiceKey<bem::Kernel> kernel{
    {"Kernel", "love", "love, or the paper's arcsine."},
    {{"love", bem::Kernel::love}, {"arcsine", bem::Kernel::arcsine}}};
const ChoiceKey<bem::Correction> correction{
    {"Correction", "exact", "exact, or the paper's fixed point."},
    {{"exact", bem::Correction::exact}, {"fixed point", bem::Correction::fixed_point}}};
const ChoiceKey<Tangent> tangent{
    {"Tangent", "exact", "For the law bem: exact, finite difference or secant."},
    {{"exact", Tangent::exact},
     {"finite difference", Tangent::finite_difference},
     {"secant", Tangent::secant}}};
const ChoiceKey<bem::Algorithm> algorithm{
    {"Solver", "auto", "auto, or the paper's nnls."},
    {{"auto", bem::Algorithm::automatic}, {"nnls", bem::Algorithm::nnls}}};
const NumberKey micro_tolerance{{"Tolerance", "", "Relative. Default: a hundredth of Newton's."},
                                Range::positive};
const NumberKey correction_tolerance{
    {"Correction tolerance", "1e-2", "The fixed point's relative change of pressure."},
    Range::positive};
const NumberKey perturbation{
    {"Perturbation", "0.01", "Of the finite difference, relative to the closure."},
    Range::positive};
const IntegerKey fit_steps{{"Fit steps", "100", "The solves behind bem power fit."}, 2};

/// Stored tables are keyed on the tolerance, so this rule must stay as it is.
double default_tolerance(double needed_accuracy) {
  constexpr double margin = 100;
  constexpr double finest = 1e-13; // round-off
  constexpr double coarsest = 1e-6;
  return std::clamp(needed_accuracy / margin, finest, coarsest);
}

} // namespace

Schema micro_problem_schema() {
  Schema schema{"Micro problem", "How the surface is solved."};
  schema.declare(kernel, correction, tangent, algorithm, micro_tolerance, correction_tolerance,
                 perturbation, fit_steps);
  return schema;
}

MicroSettings read_micro_problem(const Section &interface, double needed_accuracy) {
  const Section &section = interface.child("Micro problem");
  MicroSettings micro;
  micro.kernel = section.get(kernel);
  micro.correction = section.get(correction);
  micro.algorithm = section.get(algorithm);
  micro.tangent = section.get(tangent);
  micro.tolerance = section.find(micro_tolerance).value_or(default_tolerance(needed_accuracy));
  micro.correction_tolerance = section.get(correction_tolerance);
  micro.perturbation = section.get(perturbation);
  micro.fit_steps = section.get(fit_steps);
  return micro;
}

} // namespace asperity::driver
