#pragma once

#include "measure/table.h"

namespace asperity::driver {

/// The rows of a table of steps that make one whole cycle.
struct CycleRows {
  std::size_t stage;
  int cycle;
  std::size_t first, end;
};

/// None in a run without stages.
std::vector<CycleRows> whole_cycles(const Table &steps);

/// The row of cycles.csv: the stage, the cycle, and what each joint with friction has dissipated in
/// it.
Row cycle_row(const Table &steps, const CycleRows &rows);

} // namespace asperity::driver
