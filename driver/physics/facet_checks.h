#pragma once

#include "physics/joint.h"

namespace asperity::driver {

/// Warns where the mesh alone shows that facets spoil a joint, or that a drawn gap is dropped.
void check_facets(const Joint &joint, Log &log);

/// Whether facets spoil a joint's pressure also depends on its stiffness, which only solving shows.
/// This looks at the step with the greatest force.
class FacetWatch {
public:
  void look_at(const Joint &joint);
  void warn(Log &log) const;

private:
  double greatest_force = 0;
  std::string warning;
};

} // namespace asperity::driver
