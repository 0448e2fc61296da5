#include "input/earlier_editions.h"

#include "input/section.h"

#include <algorithm>

namespace asperity::driver {

namespace {

/// Wherever today's differ.
Defaults defaults_before_version_4(const Identity::Values &stored) {
  Defaults defaults = {{"Mesh/Order", "as meshed"},
                       {"Solver/Large deflection", "false"},
                       {"Modes/Stress stiffening", "false"},
                       {"Body/Hardness", "none"},
                       {"Body/Reference temperature", "0"},
                       {"Body/Density", "0"},
                       {"Interface/Friction coefficient", "0"},
                       {"Interface/Gas conductivity", "0"},

                       {"Interface/Film resistance", "0"},
                       {"Interface/Check roughness", "false"},
                       {"Interface/Surface/Against", "smooth"},
                       {"Interface/Surface/Outliers", "none"},
                       {"Interface/Surface/Fill", "false"},
                       {"Interface/Surface/Mirror", "x"},
                       {"Interface/Surface/Crop", "none"},
                       {"Interface/Surface/Level", "none"},
                       {"Interface/Surface/Points", "256"},
                       {"Interface/Micro problem/Edges", "punch"},
                       {"Interface/Micro problem/Kernel", "love"},
                       {"Interface/Micro problem/Correction", "exact"},
                       {"Interface/Tabulated law/Convert pressures", "if possible"}};

  // Without a Length unit, files were converted to metres. Other cases had no unit at all.
  const auto has_lengths = [](const Identity::Values::value_type &entry) {
    const std::string &name = entry.first;
    return name.starts_with("the scan of") || name.starts_with("the content of") ||
           name.ends_with("/Ra") || name.ends_with("/Sq");
  };
  if (std::ranges::any_of(stored, has_lengths))
    defaults["Length unit"] = "m";
  return defaults;
}

} // namespace

Conventions conventions_of(Edition edition, std::optional<Defaults> stored_defaults,
                           const Identity::Values &identity) {
  Conventions conventions{edition, stored_defaults ? std::move(*stored_defaults)
                                                   : defaults_before_version_4(identity)};
  // A run that began without the jump distance has no Joule heat either.
  conventions.defaults.emplace("Interface/Gas jump distance", "0");
  conventions.has_joule_heat = conventions.defaults.at("Interface/Gas jump distance") != "0";
  if (edition <= Edition::second) {
    conventions.asks = false;
    conventions.heights_have_units = false;
    conventions.has_former_points = true;
    conventions.has_former_tables = true;

    conventions.warnings.emplace_back(
        "This run began in an earlier release, and goes on with its defaults, which parameters.prm "
        "lists. Some of those give wrong results, so compare it with a new run.");
  }
  if (edition == Edition::first) {
    conventions.has_enhanced_cells = false;
    conventions.warnings.emplace_back(
        "This run began in an earlier release, and goes on with its elements: Formulation = "
        "standard, and faces as they are meshed. A new run may give other results.");
  }
  return conventions;
}

void give_heights_their_unit(Section &root) {
  const std::string unit = root.values.text("Length unit");
  for (Section &interface : root.all())
    for (Section &surface : interface.all()) {
      if (surface.schema.name != "Surface")
        continue;
      for (const char *name : {"Ra", "Sq"})
        if (has_bare_height(surface.values, name))
          surface.values.set(name, fmt::format("{} {}, 0", surface.values.text(name), unit),
                             std::string(surface.values.place(name)));
    }
}

void keep_first_elements(Case &input) {
  for (Body &body : input.bodies) {
    body.has_incompatible_modes = false;
    input.transcript.identity.entries.erase(body.heading.title() + "/Formulation");
  }
  for (InterfaceInput &interface : input.interfaces) {
    interface.smooths_facets = false;
    interface.pools_slivers = false;
    interface.pairs_curved_faces = false;
    input.transcript.identity.entries.erase(interface.heading.title() + "/Smooth facets");
  }
}

} // namespace asperity::driver
