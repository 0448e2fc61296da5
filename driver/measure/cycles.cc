#include "measure/cycles.h"

#include <cmath>

namespace asperity::driver {

std::vector<CycleRows> whole_cycles(const Table &steps) {
  if (!steps.has("stage"))
    return {};
  const std::vector<double> times = steps["time"];
  const std::vector<double> stages = steps["stage"];
  const std::vector<double> numbers = steps["cycle"];
  std::vector<CycleRows> cycles;
  for (std::size_t row = 0; row < times.size(); ++row)
    if (times[row] == std::floor(times[row]))
      cycles.push_back({std::size_t(stages[row]), int(numbers[row]),
                        cycles.empty() ? 0 : cycles.back().end, row + 1});
  return cycles;
}

Row cycle_row(const Table &steps, const CycleRows &rows) {
  Row row = {{"stage", double(rows.stage)}, {"cycle", double(rows.cycle)}};
  for (const auto &[name, totals] : steps.columns())
    if (name.ends_with(".dissipation"))
      row.push_back({name, totals[rows.end - 1] - (rows.first > 0 ? totals[rows.first - 1] : 0)});
  return row;
}

} // namespace asperity::driver
