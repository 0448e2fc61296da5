// What a case needs in order to resume a run that an earlier release began.
#pragma once

#include "input/case.h"

namespace asperity::driver {

/// The defaults of checkpoints 1 to 3, which store none, wherever today's differ.
std::map<std::string, std::string> defaults_before_version_4(const Identity::Entries &stored);

/// Before the third edition, Ra and Sq were those of both faces together, in the model's unit.
void give_heights_their_unit(Section &root);

/// Sets back what the first edition never had.
void keep_first_elements(Case &input);

} // namespace asperity::driver
