#pragma once

#include <asperity/plugin/interface.h>

namespace asperity::detail {

/// Until the next load(), each point takes the law of laws::focus_friction() about its committed
/// state. Its history must not be saved meanwhile. Collective.
void focus_friction(Interface &interface, double finest);

/// Whether laws::stays_coarse() holds at any point. Collective.
bool friction_stays_coarse(Interface &interface);

} // namespace asperity::detail
