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
  for (int k = 0; k < count * count; ++k)
    try {
      solvers.emplace_back(crop(whole.surface(), k % count * nx, k / count * ny, nx, ny),
                           whole.settings());
    } catch (const InputError &error) {
      fail("--windows {}: in the window ({}, {}): {}", count, k % count, k / count, error.what());
    }
  solutions.resize(solvers.size());
}

std::array<Spread, 2> Windows::at(double pressure) {
  std::array<Spread, 2> spreads;
  for (std::size_t k = 0; k < solvers.size(); ++k) {
    solutions[k] = solvers[k].solve({bem::Control::pressure, pressure}, &solutions[k]);
    const std::array values = {solutions[k].stiffness, solutions[k].closure};
    for (std::size_t n = 0; n < 2; ++n) {
      Spread &spread = spreads.at(n);
      spread.minimum = k == 0 ? values.at(n) : std::min(spread.minimum, values.at(n));
      spread.maximum = std::max(spread.maximum, values.at(n));
      spread.mean += values.at(n) / double(solvers.size());
    }
  }
  return spreads;
}

} // namespace asperity::cli
