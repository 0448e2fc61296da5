#pragma once

#include "analysis/coupled_field.h"
#include "analysis/thermal_coupling.h"
#include "physics/parts.h"

namespace asperity::driver {

class ContactConduction;
class Convection;

/// Steady heat or current in the bodies and across the joints. Every member is collective.
class Conductor : public CoupledField {
public:
  Conductor(Flow flow, const Parts &parts, const Case &input, Log &log);

  std::string name() const override { return flow_words[flow].level; }
  /// Every body needs a path to a known level, with every joint closed.
  void check_stage(const std::string &subject) const override;
  void set_time(const Instant &instant) override;
  void begin_attempt() override;
  void solve(std::vector<double> &residuals) override;
  bool settle() override;
  void save(State &state) const override;
  void restore(const State &state) override;

  /// Into the bodies at each boundary, after a solve.
  std::vector<double> flows() const;

  /// The conductance per area at the points of the joint with this number, after a solve.
  const std::vector<double> &conductances(std::size_t joint) const;

  /// Flow times drop of level.
  struct Dissipation {
    double in_bodies = 0, in_connections = 0;
  };
  Dissipation dissipation() const;

private:
  /// The largest difference between the level and the one that each body started from.
  double rise() const;

  enum class Joints { closed, as_they_stand };

  std::vector<std::size_t> isolated_pieces(Joints joints) const;
  void check_anchors(const std::vector<std::size_t> &isolated, const Equilibrium &found) const;

  Flow flow;
  const Field &field;
  const std::vector<Piece> &pieces;
  std::size_t boundary_count;
  NewtonSettings settings;
  Vector initial_level;
  Deflection as_meshed; // conduction does not follow a large deflection
  std::optional<ThermalCoupling> expansion;
  std::shared_ptr<Convection> convection; // null for current
  std::vector<std::shared_ptr<ContactConduction>> contacts;
  std::map<std::size_t, std::size_t> anchors; // the owned node that stands for a piece
};

using Conductors = ByFlow<std::unique_ptr<Conductor>>; ///< null where nothing is conducted

} // namespace asperity::driver
