#pragma once

#include "physics/connection.h"

namespace asperity::driver {

/// An interface between rough faces.
struct Joint {
  const InterfaceInput &input;
  std::shared_ptr<Connection> connection;

  const std::string &name() const { return input.heading.name; }
  Interface &interface() const { return connection->interface(); }
};

/// What a joint's laws are made from, beside its own input.
struct JointMaterials {
  const LawRegistry &laws;
  const std::vector<Body> &bodies;
  BodiesAt bodies_at;
};

/// Makes a law for each surface and pair of materials, and the element. The input must outlive it.
Joint make_joint(const InterfaceInput &input, const JointMaterials &materials,
                 InterfaceSettings settings, const Connect &connect, Log &log);

/// Such as "mirrored edges"; empty if its laws keep no solver.
std::string describe_edges(const Joint &joint);

/// 1 at each point that slides as a whole, with its shear at the limit of friction, and else 0.
std::vector<double> sliding_points(const Joint &joint);

/// From a share at each point.
double share_of_normal_force(const Interface &interface, const std::vector<double> &shares);

/// The share of a joint's normal force that lies on micro contacts that slip.
double slipping_share(const Interface &interface);

/// Refuses what the joint would fail at only once it is solved, and warns of what looks wrong.
void check_joint(const Joint &joint, const ByFlow<bool> &conducts, MemoryBudget &memory, Log &log);

/// Warns where a known conductance now carries a flow across places that are wide open.
void check_open_conduction(const Joint &joint, const ByFlow<bool> &conducts, Log &log);

} // namespace asperity::driver
