#pragma once

#include "base/geometry/vector3.h"
#include "fem/solvers/entries.h"

namespace asperity::driver {

/// Nearly the inverse of a tangent, for the springs' stiffnesses that it was last given. Every
/// member is collective.
class Preconditioner {
public:
  virtual ~Preconditioner() = default;

  /// The stiffnesses must be symmetric and semi-definite. False if the matrix is singular. Throws
  /// std::bad_alloc on all ranks if the memory runs out.
  virtual bool update(const std::vector<Matrix3> &stiffnesses) = 0;

  virtual void apply(const Entries &residual, Entries &correction) = 0;
};

} // namespace asperity::driver
