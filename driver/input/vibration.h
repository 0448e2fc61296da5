#pragma once

#include "base/geometry/vector3.h"
#include "input/settings.h"

#include <optional>
#include <set>

namespace asperity::driver {

struct BackboneInput {
  Heading heading;
  std::size_t mode = 0; ///< from 0
  Origin measure_at;
  std::optional<Vector3> direction; ///< of the length 1
  std::vector<double> amplitudes;   ///< empty for the default ones
  int steps = 0;                    ///< in a cycle
  double material_damping = 0;
};

struct ResponseInput {
  Heading heading;
  Origin force_at; ///< its text is empty for a shaken base
  Origin measure_at;
  Vector3 direction{}, measured_direction{};
  std::vector<double> forces; ///< or the base's accelerations
  Origin forces_origin, frequencies_origin, damping_origin;
  double lowest_frequency = 0, highest_frequency = 0;
  double material_damping = 0;
  int steps = 0; ///< in a cycle of its backbones
  bool is_linear = false, has_nodal_forces = false;

  bool shakes_base() const { return force_at.text.empty(); }
};

/// A free decay in the last stage with Inertia.
struct RingDownInput {
  Heading heading;
  Origin measure_at;
  std::optional<Vector3> direction;
  std::optional<double> frequency;
  std::optional<std::size_t> backbone; ///< that it is taken for
};

/// What follows the last step.
struct VibrationInput {
  std::size_t modes = 0;
  Origin modes_origin;
  bool has_stress_stiffening = true;
  std::vector<BackboneInput> backbones;
  std::set<std::string> without; ///< the folded names of joints
  std::vector<ResponseInput> responses;
  std::vector<RingDownInput> ring_downs;

  bool finds_modes() const { return modes > 0 || !responses.empty(); }
  /// Each one's text is a group of the mesh.
  std::vector<Origin> named_groups() const;
};

Schema modes_schema();
Schema backbone_schema();
Schema response_schema();
Schema ring_down_schema();
VibrationInput read_vibration(const Section &root, const Space &space, const Loading &loading);

} // namespace asperity::driver
