#pragma once

#include "solver/integration.h"

namespace asperity::driver {

/// The boundaries' tractions, forces and pressures.
class Loads {
public:
  explicit Loads(const Model &model);

  struct Applied {
    Values forces;
    std::vector<Vector3> totals; ///< for each boundary
  };
  Applied at(double time) const;

  /// A boundary's mean of a field with `block` values for each node.
  Vector3 mean(std::size_t boundary, const Values &field, int block) const;

private:
  const Model &model;
  std::vector<std::map<Node, double>> shares;
  std::map<const Element *, double> outwards; // of the faces under pressure
};

} // namespace asperity::driver
