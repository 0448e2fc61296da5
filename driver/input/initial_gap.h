#pragma once

#include "input/declared.h"
#include "input/expression.h"
#include "input/log.h"
#include "input/questions.h"

#include <functional>

namespace asperity::driver {

/// Adds the parameters of the initial gap to an interface's.
void declare_initial_gap(Schema &interface);

/// The expression plus the file, as a function of the position; empty if there is neither. The
/// function throws InputError at a position that the file does not cover.
std::function<double(const Vector3 &)> read_initial_gap(const Section &interface, int dimension,
                                                        const std::string &unit,
                                                        const Constants &constants,
                                                        Questions &questions, Log &log);

} // namespace asperity::driver
