#pragma once

#include "physics/fluid/seepage.h"
#include "physics/fluid/wet_joints.h"

namespace asperity::driver {

/// What the joints' contact, as it stands, leaves for a fluid.
class Passages {
public:
  /// The joints must outlive it. Collective.
  Passages(WetJoints &wet, const std::vector<Joint> &joints, bool has_slip, double model_size);

  /// For the fluid's push. Every place lets a little through, so that the pressure changes smoothly
  /// as it seals.
  std::vector<Passage> smooth() const;

  enum class Bound { none, low, high };
  /// For the leak, or an end of its interval. A surface without an interval keeps its value.
  std::vector<Passage> sharp(Bound bound) const;

  /// At a point of a joint that passes fluid.
  Passage at(std::size_t joint, std::size_t point, Bound bound = Bound::none) const;

  bool has_interval(std::size_t joint) const;

  /// The least hydraulic gap among the points of a cell's face, over the greatest.
  double evenness(std::size_t cell, std::size_t axis) const;

private:
  Passage in_cell(std::size_t cell, Bound bound) const;
  double roughness_of(std::size_t cell) const;

  struct OfJoint {
    bool has_lay = false;
    std::vector<bem::GapFlow> flows;
    std::vector<double> roughness; ///< the Sq at each point
  };

  const FlowMesh &mesh;
  const std::vector<WetJoints::Stencil> &stencils;
  std::map<std::size_t, OfJoint> of_joints;
};

/// Whether more than half of a cell's weight lies on points for which this holds.
bool holds_mostly(const WetJoints::Stencil &stencil, const std::function<bool(std::size_t)> &holds);

} // namespace asperity::driver
