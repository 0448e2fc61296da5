// A load is a function of the time that adds forces, or heat, to nodes. Each kind has a file in
// this folder and a line in the list at the end of this one. None needs to know of deal.II, of
// ranks or of stages.
#pragma once

#include "fem/deflection.h"
#include "input/body.h"
#include "input/boundary.h"

#include <functional>

namespace asperity::driver {

/// Takes an amount for a node of the region. Heat uses the first component.
using AddToNode = std::function<void(std::size_t node, const Vector3 &amount)>;

/// Takes minus the derivative of a patch's forces by its nodes' displacements: [node][node].
using AddStiffness = std::function<void(const Region::Patch &, const std::vector<Matrix3> &blocks)>;

/// It may keep references to its boundary and its region.
struct Load {
  std::function<void(const Instant &, const AddToNode &)> as_meshed;
  /// Only of a load that follows a large deflection. Any other keeps its size and its direction.
  std::function<void(const Instant &, const Deflection &, const AddToNode &)> deflected = {};
  std::function<void(const Instant &, const Deflection &, const AddStiffness &)> stiffness = {};
};

/// Gives an empty Load if the boundary does not ask for its kind. Throws InputError.
using MakeLoad = Load (*)(const Boundary &boundary, const Region &region);

/// The load with the weak form: the integral over the region of v . density(patch, point, instant).
template <class Density> Load distributed_load(const Region &region, Density density) {
  return {[&region, density](const Instant &instant, const AddToNode &add) {
    for (const Region::Patch &patch : region.patches)
      for (std::size_t q = 0; q < patch.points.size(); ++q) {
        const Vector3 amount = patch.points[q].weight * density(patch, patch.points[q], instant);
        for (std::size_t a = 0; a < patch.nodes.size(); ++a)
          add(patch.nodes[a], patch.shape_value(q, a) * amount);
      }
  }};
}

Load total_force(const Boundary &boundary, const Region &region);
Load total_moment(const Boundary &boundary, const Region &region);
Load traction(const Boundary &boundary, const Region &region);
Load pressure(const Boundary &boundary, const Region &region);
Load fluid_pressure(const Boundary &boundary, const Region &region);
Load nodal_force(const Boundary &boundary, const Region &region);
Load heat_flux(const Boundary &boundary, const Region &region);
Load nodal_heat(const Boundary &boundary, const Region &region);
Load total_current(const Boundary &boundary, const Region &region);

inline const std::vector<MakeLoad> mechanical_loads = {total_force, total_moment,   traction,
                                                       pressure,    fluid_pressure, nodal_force};
inline const std::vector<MakeLoad> thermal_loads = {heat_flux, nodal_heat};
inline const std::vector<MakeLoad> electrical_loads = {total_current};

// On the region of a body's cells.
Load heat_source(const Body &body, const Region &region);
Load body_force(const Body &body, const Region &region);

} // namespace asperity::driver
