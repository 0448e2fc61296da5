#pragma once

#include <cstdint>

namespace asperity::driver {

struct MatrixEntry {
  std::uint32_t row, column;
  double value;
};

} // namespace asperity::driver
