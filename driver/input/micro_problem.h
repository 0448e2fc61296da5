#pragma once

#include "input/declared.h"

#include <asperity/plugin/law_registry.h>

namespace asperity::driver {

Schema micro_problem_schema();

/// All but the table's settings. `needed_accuracy` is that of whatever uses the solves.
MicroSettings read_micro_problem(const Section &interface, double needed_accuracy);

} // namespace asperity::driver
