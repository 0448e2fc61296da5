// A law in a host's own parameter file, under the names of the driver's Interface subsection.
#pragma once

#include <asperity/plugin/law_parameters.h>

#include <deal.II/base/parameter_handler.h>

namespace asperity {

/// Declares the law's entries and subsections in the handler's current subsection.
inline void declare_law(dealii::ParameterHandler &handler,
                        const LawRegistry &laws = LawRegistry::standard()) {
  for (const ParameterGroup &group : law_parameters(laws)) {
    if (!group.subsection.empty())
      handler.enter_subsection(group.subsection);
    for (const Parameter &parameter : group.parameters)
      handler.declare_entry(parameter.name, parameter.value, dealii::Patterns::Anything(),
                            parameter.description);
    if (!group.subsection.empty())
      handler.leave_subsection();
  }
}

/// From the same subsection. The input brings the materials, the hardness, the length unit and
/// `warn`. Paths start from the working folder. Throws InputError.
inline std::shared_ptr<const ContactLaw>
read_law(const dealii::ParameterHandler &handler, const LawInput &input,
         const LawRegistry &laws = LawRegistry::standard()) {
  const auto text_of = [&](const std::string &subsection, const std::string &name) {
    return subsection.empty() ? handler.get(name) : handler.get({subsection}, name);
  };
  return read_law(text_of, input, laws);
}

} // namespace asperity
