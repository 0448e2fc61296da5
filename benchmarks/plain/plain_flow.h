#pragma once

#include <asperity/bem/flow.h>

namespace asperity::benchmark {

/// Along x, for a square window of square cells that is not periodic.
double plain_transmissivity(const bem::Gap &gap);

} // namespace asperity::benchmark
