#pragma once

#include <asperity/bem/synthetic.h>

#include <functional>

namespace asperity::bem {

/// White noise of unit variance, with each wave multiplied by a function of its wavenumber. The
/// result is not divided by the number of cells.
std::vector<double> filtered_noise(const Grid &grid, std::uint64_t seed,
                                   const std::function<double(double)> &amplitude);

/// For with_points. `lack` says why a sample is too coarse, and is empty if it is not.
Sample double_points_until(Sample sample, const std::function<std::string(const Sample &)> &lack);

/// A sample's grid, with `side` along x unless it has a size of its own.
Grid grid_of(const Sample &sample, double side);

} // namespace asperity::bem
