#pragma once

#include "analysis/modes.h"
#include "analysis/response_curve.h"

namespace asperity::driver {

/// The force of a response for an amplitude of 1, and the load whose product with a displacement is
/// what it measures. All here is collective.
struct ResponseLoads {
  Vector drive, gauge;
};
ResponseLoads loads_of(const ResponseInput &input, const Parts &parts, const Vibration &vibration);

/// At least so many, and all up to a good way above a frequency. Throws ConvergenceError.
std::vector<Eigenpair> find_modes_around(Vibration &vibration, std::size_t least, double frequency,
                                         std::size_t rank);

/// With every mode linear. It must be made before any backbone has moved the model.
ModalModel make_modal_model(const ResponseInput &input, const ResponseLoads &loads,
                            Vibration &vibration, const std::vector<Eigenpair> &modes,
                            const InertiaRelief *relief);

} // namespace asperity::driver
