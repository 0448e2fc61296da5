#include "solvers/working_set.h"

#include "interrupt.h"

namespace asperity::bem {

WorkingSet::WorkingSet(const HalfSpace &half_space)
    : half_space(half_space), canvas(half_space.nx, half_space.ny, half_space.influence.kernel) {}

void WorkingSet::select(std::span<const std::uint32_t> cells) {
  product = &half_space.product(cells.size());
  if (DenseBlock::cost(cells.size(), half_space.influence.images()) < product->cost(cells.size())) {
    product = nullptr;
    dense.select(half_space, cells);
  }
  const int reach = product != nullptr ? product->reach() : 0;
  canvas.select(cells, std::max(reach, half_space.inverse_stencil.radius_x));
  screening.select(half_space, cells);
}

void WorkingSet::set_free(const Floats &mask, Floats &uniform) {
  canvas.paint(mask);
  canvas.filter(half_space.inverse_stencil, uniform, mask);
  screening.set_capacities(uniform);
  screening.correct(mask, uniform);
}

void WorkingSet::displace(const Floats &forces, double diagonal, Floats &displacement) {
  poll_interrupt();
  ++products;
  if (product != nullptr) {
    canvas.paint(forces);
    product->apply(canvas, displacement, product_workspace);
  } else
    dense.apply(forces, displacement);
  if (diagonal > 0)
    for (std::size_t k = 0; k < forces.size(); ++k)
      displacement[k] += float(diagonal) * forces[k];
}

void WorkingSet::precondition(const Floats &displacement, const Floats &mask, Floats &forces) {
  canvas.paint(displacement);
  canvas.filter(half_space.inverse_stencil, forces, mask);
  screening.correct(displacement, forces);
}

} // namespace asperity::bem
