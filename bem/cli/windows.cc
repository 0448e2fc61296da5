#include "base/fail.h"
#include "commands.h"

#include <algorithm>

namespace asperity::cli {

Windows::Windows(const bem::ContactSolver &whole, int count) {
  if (count == 0)
    return;
  const bem::Grid &grid = whole.surface().grid();
  const int nx = grid.nx / count, ny = grid.ny / count;
  if (std::min(nx, ny) < 4)
    fail("--windows {} leaves {} x {} cells in a window. Use fewer, so that each has 4 x 4.", count,
         nx, ny);
  bem::SolverSettings settings = whole.settings();
  if (whole.surface().repetition() == bem::Repetition::periodic &&
      settings.kernel == bem::Kernel::periodic)
    settings.kernel = bem::Kernel::mirrored; // a part of a period does not repeat
  for (int k = 0; k < count * count; ++k)
    try {
      solvers.emplace_back(crop(whole.surface(), k % count * nx, k / count * ny, nx, ny), settings);
    } catch (const InputError &error) {
      fail("--windows {}: in the window ({}, {}): {}", count, k % count, k / count, error.what());
    }
  solutions.resize(solvers.size());
}

Windows::Spreads Windows::at(double pressure) {
  for (std::size_t k = 0; k < solvers.size(); ++k)
    solutions[k] = solvers[k].solve({bem::Control::pressure, pressure}, &solutions[k]);
  const auto spread_of = [&](double bem::Solution::*result) {
    Spread spread{.minimum = HUGE_VAL};
    for (const bem::Solution &solution : solutions) {
      spread.minimum = std::min(spread.minimum, solution.*result);
      spread.maximum = std::max(spread.maximum, solution.*result);
      spread.mean += solution.*result / double(solutions.size());
    }
    return spread;
  };
  return {spread_of(&bem::Solution::stiffness), spread_of(&bem::Solution::closure)};
}

} // namespace asperity::cli
