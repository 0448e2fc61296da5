// When a parameter that has no safe default is needed, and what to suggest for it.
#pragma once

#include "input/case.h"

namespace asperity::driver {

/// These add to the case's own questions.
void ask_about_bodies(const Section &root, Case &input);
void ask_about_joints(const Section &root, Case &input);

/// Only the mesh shows which bodies need these.
Question hardness_question(const Body &body, const InterfaceInput &joint);
Question reference_temperature_question(const Body &body, const std::string &cause);

} // namespace asperity::driver
