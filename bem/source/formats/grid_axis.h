#pragma once

#include "formats/text_table.h"

#include <cstdint>

namespace asperity::bem {

/// The evenly spaced lines that one column of coordinates lies on.
struct GridAxis {
  double count = 0, spacing = 0, first = 0;
  std::vector<std::uint32_t> index; ///< for each row
};

/// Allows for rounded or jittered coordinates and for absent lines. Throws InputError otherwise.
GridAxis find_axis(const TextTable &table, std::size_t column);

} // namespace asperity::bem
