#pragma once

#include <asperity/plugin/law.h>

namespace asperity::laws {

/// What a point's conductance follows from. See Response.
struct ContactState {
  OwnConductance own;
  double modulus = 0, stiffness = 0, area_fraction = 0, mean_gap = 0;
};

/// What a flow passes through. See Conduction.
struct FlowPath {
  double conductivity = 0, gas_conductivity = 0, film_resistance = 0;
  bool is_electrical = false, is_only_flow = true;
  double gas_jump_distance = 0;
};

/// Per area. The film lies in series with the contacts, and the gas in parallel. Throws InputError
/// if the law lacks what that needs.
double conductance_of(const ContactState &contact, const FlowPath &path);

} // namespace asperity::laws
