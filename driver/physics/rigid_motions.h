#pragma once

#include "physics/connection.h"
#include "physics/stopped_motions.h"

namespace asperity::driver {

/// Keeps Newton's matrix regular where a body is held by contact alone and nothing touches yet: it
/// has the joints hold the points that are nearest to closing. It adds no force of its own.
class RigidMotions : public Term {
public:
  struct Connections {
    std::vector<const Connection *> joints, bolts;
  };

  /// `prescribed` are this rank's unknowns. The field and the connections must outlive this object.
  RigidMotions(const Field &field, const Space &space, std::vector<Piece> pieces, double model_size,
               const std::vector<std::size_t> &prescribed, Connections connections);

  /// What is free even with every joint closed, such as `the body "a" against moving along x`.
  std::optional<std::string> never_held() const;

  /// Throws ConvergenceError if no point can stop a motion.
  bool steady(const Vector &residual, int iteration) override;

  /// What came loose in the last solve, after it had been held; or else empty.
  const std::string &came_loose() const { return loose; }
  void forget() { loose.clear(); }

private:
  struct Motion {
    bool is_translation;
    std::size_t axis;
  };

  struct OpenPoint {
    double closure;
    const Connection *joint;
    std::size_t point;
  };

  static std::vector<Motion> motions_in(const Space &space);
  StoppedMotions stopped_by(const std::vector<std::size_t> &prescribed) const;
  void add_motion(std::size_t piece, const Vector3 &position, const Vector3 &direction,
                  StoppedMotions::Row &row) const;
  bool stop_at(const Connection &connection, std::size_t point, bool across, double threshold,
               StoppedMotions &stopped) const;
  std::vector<OpenPoint> stop_at_closed_points(StoppedMotions &stopped) const;
  std::string describe(std::size_t motion) const;
  double largest_net_force(const Vector &residual) const;
  void hold_patch(const OpenPoint &nearest, const std::vector<OpenPoint> &open, double force) const;

  const Field &field;
  bool is_plane;
  std::vector<Piece> pieces;
  double model_size;
  Connections connections;
  std::vector<Motion> motions; // of each piece
  StoppedMotions by_supports;
  std::string loose;
};

} // namespace asperity::driver
