#include "half_space/whole_kernel.h"

namespace asperity::bem {

WholeKernel::WholeKernel(const Extent &x, const Extent &y, const Influence &influence)
    : x(x), y(y), convolution(x, y, influence.with_images(influence, 1, 1)) {}

void WholeKernel::apply(const Canvas &canvas, std::span<float> result, Workspace &workspace) const {
  const auto has_cells = [&](int iy) { return canvas.row_start(iy) < canvas.row_start(iy + 1); };
  const auto load = [&](int iy, float *line) {
    if (has_cells(iy))
      std::copy_n(canvas.row(iy), x.count, line);
    return has_cells(iy);
  };
  const auto store = [&](int iy, const float *line) {
    for (std::size_t k = canvas.row_start(iy), end = canvas.row_start(iy + 1); k < end; ++k)
      result[k] = line[canvas.column(k, iy)];
  };
  convolution.apply({load, has_cells, store}, workspace.buffer);
}

} // namespace asperity::bem
