#pragma once

#include "analysis/parts.h"
#include "fem/problem.h"

namespace asperity::driver {

class ContactConduction;
class Convection;

/// Steady heat or current in the bodies and across the joints. Every member is collective.
class Conductor {
public:
  Conductor(Flow flow, const Parts &parts, const Case &input, Log &log);

  /// Throws InputError if at the problem's time a body has no path to a known level, even with
  /// every joint closed.
  void check_paths(const std::string &subject) const;

  /// Solves at the problem's time, with the joints as they stand. Throws ConvergenceError.
  /// See ContactConduction::follow_contact.
  void solve(bool damps_swings = false);

  /// Into the bodies at each boundary, after a solve.
  std::vector<double> flows() const;

  /// The conductance per area at the points of the joint with this number, after a solve.
  const std::vector<double> &conductances(std::size_t joint) const;

  /// Flow times drop of level.
  struct Dissipation {
    double in_bodies = 0, in_connections = 0;
  };
  Dissipation dissipation() const;

  /// The largest difference between the level and the one that each body started from.
  double rise() const;

  std::unique_ptr<Problem> problem;

private:
  enum class Joints { closed, as_they_stand };

  std::vector<std::size_t> isolated_pieces(Joints joints) const;
  void check_anchors(const std::vector<std::size_t> &isolated, const Equilibrium &found) const;

  Flow flow;
  const Field &field;
  const std::vector<Piece> &pieces;
  std::size_t boundary_count;
  NewtonSettings settings;
  Vector initial_level;
  std::shared_ptr<Convection> convection; // null for current
  std::vector<std::shared_ptr<ContactConduction>> contacts;
  std::map<std::size_t, std::size_t> anchors; // the owned node that stands for a piece
};

} // namespace asperity::driver
