// What a case needs in order to resume a run that an earlier release began.
#pragma once

#include "input/case.h"
#include "input/schema.h"

namespace asperity::driver {

/// With the defaults that a checkpoint stores, if it does. Those of the versions 1 to 3 store none.
Conventions conventions_of(Edition edition, std::optional<Defaults> stored_defaults,
                           const Identity::Values &identity);

/// Before the third edition, Ra and Sq were those of both faces together, in the model's unit.
void give_heights_their_unit(Section &root);

/// Sets back what the first edition never had.
void keep_first_elements(Case &input);

} // namespace asperity::driver
