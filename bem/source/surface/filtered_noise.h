#pragma once

#include <asperity/bem/synthetic.h>

#include <functional>

namespace asperity::bem {

/// White noise of unit variance, with each wave multiplied by a function of its wavenumber. The
/// result is not divided by the number of cells.
std::vector<double> filtered_noise(const Grid &grid, std::uint64_t seed,
                                   const std::function<double(double)> &amplitude);

/// A sample's grid, with `side` along x unless it has a size of its own.
Grid grid_of(const Sample &sample, double side);

Surface scaled(const Surface &surface, double factor);

} // namespace asperity::bem
