#pragma once

#include "formats/grid_axis.h"

namespace asperity::bem {

/// The two axes of the even grid that a list's points lie on. If that grid is turned against the
/// coordinates, as on a measuring machine, the table's coordinates are turned back, and `steps`
/// says so. Throws InputError if there is no such grid.
std::array<GridAxis, 2> find_axes(TextTable &table, std::size_t x_column, std::size_t y_column,
                                  std::vector<std::string> &steps);

} // namespace asperity::bem
