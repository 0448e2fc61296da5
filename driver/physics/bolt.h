#pragma once

#include "physics/connection.h"

namespace asperity::driver {

/// The section of a bolt. While it is tightened it pulls its faces together with the preload, and
/// once it is locked it ties them where they are. As a term it only follows the time.
class BoltSection : public Term {
public:
  /// `modulus` is the composite one. The bolt must outlive this object.
  BoltSection(const Bolt &bolt, double modulus, InterfaceSettings settings, const Connect &connect);

  void set_time(const Instant &instant) override;

  /// Whatever the time, until the next one is set.
  void lock();

  double tension() const;
  /// The preload per area at the current time; nothing while it is locked.
  std::optional<double> applied_stress() const;

  const Bolt &bolt;
  std::shared_ptr<Connection> connection;
  double starting_tension = 0; ///< as the stage began

private:
  class Law;
  std::shared_ptr<Law> law;
};

} // namespace asperity::driver
