#pragma once

#include "fem/node_rows.h"
#include "physics/bolt.h"
#include "physics/piece_motions.h"
#include "physics/stopped_motions.h"

namespace asperity::driver {

/// Keeps Newton's matrix regular where a body is held by contact alone and too few points touch: it
/// has the joints put weak springs into the matrix. It adds no force of its own.
class RigidMotions : public Term {
public:
  struct Connections {
    std::vector<const Connection *> joints;
    std::vector<const BoltSection *> bolts;
    std::vector<NodeRow> linkages; ///< which count as supports
  };

  /// The field and the connections must outlive this object.
  RigidMotions(const Field &field, const Space &space, const std::vector<Piece> &pieces,
               double model_size, Connections connections);

  /// Takes up the supports of a stage. Collective.
  void begin_stage(const SupportPlan &plan, std::size_t stage);

  /// The motions that are free even with every joint closed, each for every piece. From now on in
  /// this stage, something else is taken to hold them.
  std::vector<std::vector<PieceMotion>> release_free_motions();

  /// What is free even with every joint closed, such as `the body "a" against moving along x`.
  std::optional<std::string> never_held() const;

  /// The same with the joints as they now are, and every bolt locked.
  std::optional<std::string> loose_now() const;

  void prepare_tangent(const Vector &residual) override;

  /// The mass then keeps the matrix regular.
  bool has_inertia = false;

  const PieceMotions &numbering() const { return motions; }
  const StoppedMotions &stopped_by_supports() const { return by_supports; }
  /// Adds what all points of a closed joint stop.
  void stop_at(const Connection &joint, StoppedMotions &stopped) const;
  /// Likewise for a bolt as it now is: while it is tightened, that is all but its shortening.
  void stop_at(const BoltSection &bolt, StoppedMotions &stopped) const;

private:
  struct Place {
    const Connection *connection;
    std::size_t point;
    const BoltSection *bolt; ///< null for a joint
  };

  StoppedMotions stopped_when_closed() const;
  std::vector<const Connection *> all_connections() const;
  bool stop_at(const Connection &connection, std::size_t point, double threshold,
               StoppedMotions &stopped) const;
  bool stop_while_tightened(const BoltSection &bolt, std::size_t point,
                            StoppedMotions &stopped) const;
  bool stop_as_now(const Place &place, StoppedMotions &stopped) const;
  std::optional<std::vector<Place>> holding_among(const std::vector<Place> &places) const;
  bool is_held_now();
  double largest_net_force(const Vector &residual) const;

  const Field &field;
  double model_size;
  Connections connections;
  PieceMotions motions;
  StoppedMotions by_supports;
  std::vector<Place> holding; // the few points that last stopped every motion
};

} // namespace asperity::driver
