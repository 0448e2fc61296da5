#pragma once

#include "helpers/surfaces.h"

#include <asperity/plugin/law_registry.h>

namespace asperity::test {

/// Two materials whose composite modulus is 2, with G / E = 2 (1 - nu) / (2 - nu). The window is a
/// punch, as in the references.
inline LawInput input_for(const bem::Surface &surface) {
  LawInput input{surface, {3.64, 0.3}, {3.64, 0.3}};
  input.micro.kernel = bem::Kernel::love;
  return input;
}

/// The usual friction coefficient, and G / E of those materials.
constexpr double mu = 0.3, ratio = 1.4 / 1.7;

inline LawInput with_parameters(const std::string &law,
                                const std::map<std::string, std::string> &values) {
  LawInput input = input_for(surface_a());
  input.parameters = LawRegistry::standard().defaults(law);
  for (const auto &[name, value] : values)
    input.parameters.set(name, value);
  return input;
}

/// One point of a law, driven as the element would drive it.
struct Point {
  Point(const std::string &name, const LawInput &input)
      : Point(LawRegistry::standard().create(name, input)) {}
  explicit Point(std::shared_ptr<const ContactLaw> given)
      : law(std::move(given)), history(law->initial_history()) {}

  Response at(const Vector3 &jump) { return law->evaluate(jump, {history, context, cache}); }

  Response commit(const Vector3 &jump) {
    Response response = at(jump);
    history = response.history.value_or(history);
    history.jump = jump;
    history.traction = response.traction;
    ++context.attempt;
    return response;
  }

  double pressure(double closure) { return at({0, 0, closure}).traction[2]; }

  std::shared_ptr<const ContactLaw> law;
  PointHistory history;
  PointContext context;
  std::any cache;
};

} // namespace asperity::test
