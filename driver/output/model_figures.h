#pragma once

#include "output/figures.h"

namespace asperity::driver {

/// The model with its supports and loads; and if the run came to its end, its deformed shape and
/// its stress.
Figures model_figures(const RunResults &results, int dimension, const Units &units);

} // namespace asperity::driver
