#include "solvers/working_set.h"

namespace asperity::bem {

WorkingSet::WorkingSet(const HalfSpace &half_space)
    : half_space(half_space), canvas(half_space.nx, half_space.ny) {}

void WorkingSet::select(std::span<const std::uint32_t> cells) {
  canvas.select(cells);
  split = &half_space.split_kernel(cells.size());
  if (DenseBlock::cost(cells.size()) < split->cost(cells.size())) {
    split = nullptr;
    dense.select(half_space, cells);
  }
}

void WorkingSet::displace(const Floats &forces, double diagonal, Floats &displacement) {
  ++products;
  if (split != nullptr) {
    canvas.paint(forces);
    split->apply(canvas, displacement, split_workspace);
  } else
    dense.apply(forces, displacement);
  if (diagonal > 0)
    for (std::size_t k = 0; k < forces.size(); ++k)
      displacement[k] += float(diagonal) * forces[k];
}

void WorkingSet::precondition(const Floats &displacement, const Floats &mask, Floats &forces) {
  canvas.paint(displacement);
  canvas.filter(half_space.inverse_stencil, forces, mask);
}

} // namespace asperity::bem
