#pragma once

#include "input/log.h"
#include "input/section.h"

namespace asperity::driver {

/// An interface's Initial gap file as a function of the position. The function throws InputError
/// at a position that the file does not cover.
std::function<double(const Vector3 &)> read_gap_map(const Section &interface, int dimension,
                                                    const std::string &unit, Log &log);

} // namespace asperity::driver
