#pragma once

#include "analysis/coupled_field.h"
#include "base/disjoint_sets.h"
#include "physics/contact_conduction.h"
#include "physics/parts.h"

namespace asperity::driver {

/// What heat and current have in common: a level that drives a flow through the bodies and across
/// the joints. Every member is collective.
class Conductor : public CoupledField {
public:
  std::string name() const override { return flow_words[flow].level; }
  void begin_stage(std::size_t next, Problem::StageStart start) override;

  /// Every body needs a path to a known level, with every joint closed.
  void check_stage(const std::string &subject) const override;
  void set_time(const Instant &instant) override;
  void save(State &state) const override;
  void restore(const State &state) override;

  /// In any stage. Otherwise the levels are only prescribed.
  bool conducts() const { return bulk != nullptr; }

  /// Whether any conductivity depends on the temperature.
  bool varies() const { return bulk && bulk->varies(); }
  /// Throws ConvergenceError.
  void set_temperature(const Vector &given);

  /// Into the bodies at each boundary, after a solve; NaN in a stage that conducts nothing.
  std::vector<double> flows() const;
  /// The sum of those that enter; 0 if it is round-off.
  double entering() const;

  /// Of the joint with this number, after a solve.
  const ContactConduction &contact(std::size_t joint) const { return *contacts.at(joint); }

  /// Flow times drop of level, at the nodes.
  struct Dissipation {
    Vector in_bodies, in_connections;
  };
  Dissipation dissipation() const;

protected:
  /// The parts, the case and the log must outlive this object.
  Conductor(Flow flow, const Parts &parts, const Case &input, Log &log);

  /// With its own further terms and groups of one level.
  void make_problem(Terms further, std::vector<RigidGroup> groups = {});

  /// Takes the conductances from the contact as it stands.
  void follow_contacts(bool damps_swings);

  enum class Isolated { are_pinned, are_free };
  /// With the contact as it stands. Throws ConvergenceError.
  void conduct(Isolated treatment, bool damps_swings);

  /// Joins the pieces that its further terms connect. The last item stands for the known levels.
  virtual void join_pieces(DisjointSets & /*joined*/) const {}
  /// The end of a message on a piece that has no path to one.
  virtual std::string remedy_for_isolation() const = 0;

  const Flow flow;
  const Parts &parts;
  const Case &input;
  Log &log;
  const Field &field;
  Deflection as_meshed; ///< conduction does not follow a large deflection
  NewtonSettings settings;
  std::size_t stage_number = 0;
  const Stage *stage;
  Instant now;

private:
  enum class Joints { closed, as_they_stand };
  /// For each piece that is cut off from every known level, the one that stands for its set.
  using Isolation = std::map<std::size_t, std::size_t>;

  void find_anchors();
  Isolation find_isolated(Joints joints) const;
  void check_anchors(const Isolation &isolated) const;

  std::shared_ptr<BulkConduction> bulk;
  std::vector<std::shared_ptr<ContactConduction>> contacts;
  std::optional<Vector> temperature;          // if the conductivities follow one
  std::map<std::size_t, std::size_t> anchors; // the owned unknown that stands for a piece
};

} // namespace asperity::driver
