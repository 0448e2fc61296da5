// What a case's heat and current ask for, as far as that takes several of its subsections.
#pragma once

#include "input/case.h"

namespace asperity::driver {

/// Finds what is conducted, and where each body's temperature starts. The case must have its
/// boundaries and its bodies. Throws InputError.
void set_up_flows(Case &input, Log &log);

/// Adds the questions of heat in time, of its sources and of radiation.
void ask_about_heat(const Section &root, Case &input, Log &log);

} // namespace asperity::driver
