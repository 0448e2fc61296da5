#pragma once

#include "fem/supports.h"
#include "physics/connection.h"
#include "physics/stopped_motions.h"

namespace asperity::driver {

/// It moves x by translation + rotation x (x - centre).
struct PieceMotion {
  Vector3 translation{}, rotation{}, centre{};
};

/// Numbers the rigid motions of the mesh's pieces, and after those the motions of rigid groups.
class PieceMotions {
public:
  PieceMotions(const Space &space, std::vector<Piece> pieces);

  std::size_t piece_count() const { return real_pieces; }

  /// Adds how far each motion moves a position along a direction.
  void add(std::size_t piece, const Vector3 &position, const Vector3 &direction,
           StoppedMotions::Row &row) const;

  /// The jump that each gives at a point, along a direction.
  StoppedMotions::Row at_point(const Connection &connection, std::size_t point,
                               const Vector3 &direction) const;

  /// What the supports of a stage stop. Collective.
  StoppedMotions stopped_by(const Field &field, const SupportPlan &plan, std::size_t stage);

  /// Such as `the body "a" against moving along x`.
  std::string describe(std::size_t motion) const;

  /// From an amount of each motion.
  std::vector<PieceMotion> by_piece(const std::vector<double> &amounts) const;

private:
  using Rows = std::vector<StoppedMotions::Row>;
  void add_rollers(const Field &field, const Region &region, Rows &rows) const;
  void add_prescription(const Field &field, const SupportPlan &plan,
                        const Prescription &prescription, Rows &rows) const;

  std::vector<RigidMotion> motions; // of each piece; rotations are measured by its size
  std::vector<Piece> pieces;
  std::size_t real_pieces;
};

} // namespace asperity::driver
