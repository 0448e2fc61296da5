// The order of elimination that keeps a factor small, from CHOLMOD.
#pragma once

#include <cholmod.h>

#include <vector>

namespace asperity::driver {

/// Sets the method that suits a matrix with this many entries in both its triangles.
void choose_ordering(cholmod_common &common, double unknowns, double entries);

/// Throws std::bad_alloc or std::runtime_error if CHOLMOD's last call has failed.
void check_status(const cholmod_common &common);

/// For each unknown, its place in the order. The entries are those of one triangle, and may repeat.
/// All numbers count from 1.
std::vector<int> order_pattern(int unknowns, const std::vector<int> &rows,
                               const std::vector<int> &columns);

} // namespace asperity::driver
