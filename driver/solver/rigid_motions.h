#pragma once

#include "solver/model.h"

namespace asperity::driver {

/// The rigid motions of the mesh's pieces that the boundaries leave free, and what stops them.
class RigidMotions {
public:
  /// Throws InputError if a motion stays free even with every joint closed.
  RigidMotions(const Model &model, const std::vector<bool> &fixed);

  /// Where the joints as they stand leave a motion free, has them hold the points that are nearest
  /// to closing. Returns which body needed that, or nothing. Throws ConvergenceError if no point
  /// can stop the motion.
  std::string secure(const Values &residual) const;

private:
  using Row = std::vector<double>;

  /// An orthonormal basis of the motions that are stopped.
  struct Stopped {
    std::vector<Row> rows;
    bool add(Row row, double threshold);
  };

  struct Open {
    double closure;
    const Joint *joint;
    std::size_t point;
  };

  void add_motion(Node node, const Vector3 &direction, Row &row) const;
  Row jump_row(const IntegrationPoint &point, std::size_t direction) const;
  std::string describe_free(const Stopped &stopped) const;
  void hold_patch(const std::vector<Open> &open, const Open &nearest, double force) const;

  const Model &model;
  std::vector<int> kinds; // of motion: 0 to 2 along an axis, 3 to 5 about one
  std::vector<Box> boxes;
  std::size_t count;
  Stopped by_boundaries;
};

} // namespace asperity::driver
