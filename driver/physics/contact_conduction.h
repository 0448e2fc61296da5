#pragma once

#include "physics/connection.h"

namespace asperity::driver {

/// Heat or current across a connection, with the conductance that its contact gives.
class ContactConduction : public Term {
public:
  /// `conduction` lacks the conductivity, which comes from the bodies at each point. They must
  /// outlive this object.
  ContactConduction(const Field &field, std::shared_ptr<const Connection> connection,
                    const Conduction &conduction, const std::vector<Body> &bodies, Flow flow);

  /// Takes the conductances from the contact as it now stands. If `damps_swings`, each goes only
  /// part of the way, which is less the more often it has turned back.
  /// The temperature is null where the conductivities stay as they start. Collective.
  void follow_contact(const Vector *temperature, bool damps_swings);

  void set_time(const Instant &instant) override { stage = instant.stage; }
  void add_residual(const Vector &level, Residual &residual) override;
  SpringRows springs() const override;
  Revision revision() const override { return {0, connection->pairings}; }
  std::vector<Matrix3> spring_stiffnesses() const override;

  /// Per area, at each point.
  const std::vector<double> &conductances() const { return per_area; }

  /// Flow times drop of level, per area at each point. Collective.
  std::vector<double> dissipation(const Vector &level) const;

  const std::shared_ptr<const Connection> connection;
  std::vector<bool> is_active; ///< by stage; empty if it always is

private:
  double conductance(std::size_t point) const;
  std::vector<double> find_conductivities(const Vector *temperature) const;

  const Field &field;
  Conduction conduction;
  const std::vector<Body> &bodies;
  Flow flow;
  std::size_t stage = 0;
  std::vector<double> per_area;
  struct Swing {
    double share = 1, last_change = 0;
  };
  std::vector<Swing> swings;
};

} // namespace asperity::driver
