#pragma once

#include "base/ranks.h"
#include "input/body.h"
#include "measure/cell_fields.h"

namespace asperity::driver {

/// An estimate of the mesh's error in the energy norm, as a share of the solution's. NaN for a
/// model without stress. Collective.
double estimate_error(const CellFields &fields, const std::vector<Body> &bodies,
                      bool is_axisymmetric, double model_size, const Ranks &ranks);

} // namespace asperity::driver
