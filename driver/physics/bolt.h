#pragma once

#include "physics/connection.h"

namespace asperity::driver {

/// The section of a bolt. Until the lock it pulls its faces together with the preload; from then on
/// it ties them where they are. `modulus` is the composite one. The bolt must outlive it.
std::shared_ptr<Connection> make_bolt(const Bolt &bolt, double modulus, InterfaceSettings settings,
                                      const Connect &connect);

/// The bolt's tension.
double tension_in(const Connection &section);

} // namespace asperity::driver
