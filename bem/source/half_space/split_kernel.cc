// H f = near + far. The near part is a stencil on the fine grid. For the far part the forces are
// restricted to a coarse grid by cubic B-splines, convolved there, and interpolated back by the
// same splines (Hockney and Eastwood, Computer Simulation Using Particles, chapter 8).
#include "half_space/split_kernel.h"

#include "base/parallel.h"
#include "half_space/simd.h"

#include <cmath>
#include <numbers>

namespace asperity::bem {
namespace {

/// The stencil ends at this many coarse spacings, where erfc has cut the near part to 1e-3.
constexpr double stencil_reach = 4;

/// The width of Ewald's split in coarse spacings: the least that the coarse grid resolves.
constexpr double split_width = 1.7;

/// The kernel of a window that repeats ends at the grid's shortest wave, so it rings along the
/// axes, beyond the stencil's end.
constexpr double punch_error = 1e-3, ringing_error = 4e-3;

/// Such a kernel peaks again at the far edge. So many more coarse nodes keep the fold of the
/// padding away from there.
constexpr int spare_nodes = 4;

/// Measured nanoseconds for one weight of the stencil at one cell, and for one coarse node's
/// transfers.
constexpr double weight_cost = 0.04, coarse_node_cost = 2;

/// The share of its padding that a convolution transforms.
constexpr double padding_share = 2.0 / 3;

/// Measured: a scattered cell costs about as much as this many cells of whole rows.
constexpr std::size_t scatter_cost = 25;

/// Sets smaller than this are interpolated by one thread, and others in tasks of some rows.
constexpr std::size_t least_parallel_cells = 4096, row_chunk = 32;

double coarse_spacing(const Influence &influence, int coarsening) {
  return coarsening * std::max(1.0, influence.aspect());
}

int ratio(const Influence &influence, int coarsening, double spacing) {
  constexpr double round_off = 1e-9; // a whole number must not be rounded down
  return int(coarse_spacing(influence, coarsening) / spacing + round_off);
}

int radius(const Influence &influence, int coarsening, double spacing) {
  constexpr double too_wide = 1e6; // keeps a very slender cell within the range of int
  const double cells = stencil_reach * coarse_spacing(influence, coarsening) / spacing - 0.5;
  return int(std::min(cells, too_wide));
}

bool can_fold(int nx, int ny, const Influence &influence, int coarsening) {
  const auto is_quick = [](int fine, int ratio) {
    return fine % ratio == 0 && Extent::is_quick_period(fine / ratio);
  };
  return !is_punch(influence.kernel) && is_quick(nx, ratio(influence, coarsening, 1)) &&
         is_quick(ny, ratio(influence, coarsening, influence.aspect()));
}

ASPERITY_VECTORISED void add_scaled(float *__restrict sum, const float *row, float weight, int n) {
  for (int i = 0; i < n; ++i)
    sum[i] += weight * row[i];
}

ASPERITY_VECTORISED void blend_rows(float *__restrict line, const float *rows, std::size_t n,
                                    const std::array<float, 4> &w) {
  for (std::size_t i = 0; i < n; ++i)
    line[i] = w[0] * rows[i] + w[1] * rows[n + i] + w[2] * rows[2 * n + i] + w[3] * rows[3 * n + i];
}

/// line[c] += sum over t of weights[t] * fine[c * ratio + t], for 4 * ratio weights.
[[gnu::always_inline]] inline void decimate_by(float *__restrict line, int count, const float *fine,
                                               const float *weights, std::size_t ratio) {
  for (int c = 0; c < count; ++c) {
    float sum = 0;
#pragma GCC unroll 16
    for (std::size_t t = 0; t < 4 * ratio; ++t)
      sum += weights[t] * fine[c * ratio + t];
    line[c] += sum;
  }
}

ASPERITY_VECTORISED void decimate(float *__restrict line, int count, const float *fine,
                                  const float *weights, int ratio) {
  if (ratio == 2)
    decimate_by(line, count, fine, weights, 2);
  else if (ratio == 4)
    decimate_by(line, count, fine, weights, 4);
  else if (ratio == 8)
    decimate_by(line, count, fine, weights, 8);
  else
    decimate_by(line, count, fine, weights, ratio);
}

std::array<float, 4> spline_weights(double phase, int ratio) {
  const double t = phase / ratio, s = 1 - t;
  return {float(s * s * s / 6), float(2.0 / 3 - t * t + t * t * t / 2),
          float(2.0 / 3 - s * s + s * s * s / 2), float(t * t * t / 6)};
}

} // namespace

SplitKernel::Axis::Axis(int fine, int ratio, Kernel kernel, bool folds)
    : fine(fine), ratio(ratio),
      coarse((fine - 1) / ratio + (folds && kernel == Kernel::mirrored ? 5 : 4)),
      extent(folds ? Extent::unpadded(fine / ratio)
                   : Extent::padded(coarse, is_punch(kernel) ? 0 : spare_nodes)),
      gathered(extent.count), taps(std::size_t(4) * ratio), weights(fine), first(fine) {
  for (int node = 0; node < coarse; ++node) {
    const int inner = node - 2; // two nodes lie beyond each mirror
    const int reflected = std::min(std::max(inner, -1 - inner), 2 * extent.count - 1 - inner);
    home.push_back(folds && kernel == Kernel::mirrored ? reflected : node % extent.count);
    gathered[home.back()].push_back(node);
  }

  // A mirror must map the coarse nodes onto each other.
  const int overhang = kernel == Kernel::mirrored ? (coarse - 3) * ratio - (fine - 1) : 0;
  shift = overhang / 2;
  const double half = overhang % 2 == 1 ? 0.5 : 0;

  for (int i = 0; i < fine; ++i) {
    weights[i] = spline_weights((i + shift) % ratio + half, ratio);
    first[i] = (i + shift) / ratio;
  }
  for (int phase = 0; phase < ratio; ++phase)
    for (int k = 0; k < 4; ++k)
      taps[(3 - k) * ratio + phase] = spline_weights(phase + half, ratio)[k];
}

bool SplitKernel::fits(int nx, int ny, const Influence &influence, int coarsening) {
  const int along_x = radius(influence, coarsening, 1);
  const int along_y = radius(influence, coarsening, influence.aspect());
  const bool meets_itself = !is_punch(influence.kernel) && (2 * along_x >= nx || 2 * along_y >= ny);
  return std::max(along_x, along_y) < Canvas::margin && !meets_itself;
}

SplitKernel::SplitKernel(int nx, int ny, const Influence &influence, int coarsening)
    : SplitKernel(nx, ny, influence, coarsening,
                  influence.smooth_part(split_width * coarse_spacing(influence, coarsening))) {}

SplitKernel::SplitKernel(int nx, int ny, const Influence &influence, int coarsening,
                         const OffsetFunction &smooth)
    : x(nx, ratio(influence, coarsening, 1), influence.kernel,
        can_fold(nx, ny, influence, coarsening)),
      y(ny, ratio(influence, coarsening, influence.aspect()), influence.kernel,
        can_fold(nx, ny, influence, coarsening)),
      near(radius(influence, coarsening, 1), radius(influence, coarsening, influence.aspect()),
           [&](int i, int j) { return influence(i, j) - smooth(i, j); }),
      far(x.extent, y.extent, influence.with_images(smooth, x.ratio, y.ratio),
          // Undoes the smoothing of both spline transfers.
          [](double phase) { return std::pow((2 + std::cos(phase)) / 3, -2); }),
      error(is_punch(influence.kernel) ? punch_error : ringing_error) {}

double SplitKernel::cost(std::size_t cells) const {
  const double nodes = double(x.coarse) * y.coarse;
  const double transformed = std::lerp(nodes, 4 * nodes, x.extent.is_padded() ? padding_share : 0);
  return weight_cost * double(cells * near.weights.size()) + coarse_node_cost * nodes +
         transform_cost * transformed;
}

bool SplitKernel::has_cells(const Canvas &canvas, int row) const {
  return canvas.row_start(y.begin(row)) < canvas.row_start(y.end(row));
}

void SplitKernel::scatter_row(const Canvas &canvas, int iy, float weight, float *line) const {
  const float *values = canvas.row(iy);
  for (std::size_t k = canvas.row_start(iy), end = canvas.row_start(iy + 1); k < end;) {
    // The cells up to `next` share their four coarse nodes.
    const int first = x.first[canvas.column(k, iy)];
    const int next = x.end(first);
    Floats4 sum = {};
    for (; k < end; ++k) {
      const int ix = canvas.column(k, iy);
      if (ix >= next)
        break;
      sum += values[ix] * *reinterpret_cast<const Floats4 *>(x.weights[ix].data());
    }
    *reinterpret_cast<Floats4 *>(line + first) += weight * sum;
  }
}

void SplitKernel::restrict_row(const Canvas &canvas, int row, float *line) const {
  const int begin = y.begin(row), end = y.end(row);
  const std::size_t cells = canvas.row_start(end) - canvas.row_start(begin);
  if (scatter_cost * cells < std::size_t(end - begin) * x.fine) {
    for (int iy = begin; iy < end; ++iy)
      scatter_row(canvas, iy, y.weights[iy][row - y.first[iy]], line);
    return;
  }

  // Whole rows: add them up along y, then decimate the sum along x.
  thread_local std::vector<float> fine;
  const std::size_t lead = std::size_t(3) * x.ratio + x.shift;
  fine.assign(std::size_t(x.coarse + 4) * x.ratio, 0);
  for (int iy = begin; iy < end; ++iy)
    if (canvas.row_start(iy) < canvas.row_start(iy + 1))
      add_scaled(&fine[lead], canvas.row(iy), y.weights[iy][row - y.first[iy]], x.fine);
  decimate(line, x.coarse, fine.data(), x.taps.data(), x.ratio);
}

void SplitKernel::convolve_coarsely(const Canvas &canvas, Workspace &workspace) const {
  std::vector<float> &coarse = workspace.coarse;
  coarse.resize(std::max(coarse.size(), std::size_t(x.coarse) * y.coarse));
  const bool folds = !x.extent.is_padded();
  const auto is_used = [&](int row) {
    return std::any_of(y.gathered[row].begin(), y.gathered[row].end(),
                       [&](int node) { return has_cells(canvas, node); });
  };
  const auto load = [&](int row, float *line) {
    if (!is_used(row))
      return false;
    thread_local std::vector<float> unfolded;
    unfolded.assign(folds ? x.coarse : 0, 0);
    for (const int node : y.gathered[row])
      restrict_row(canvas, node, folds ? unfolded.data() : line);
    for (std::size_t c = 0; c < unfolded.size(); ++c)
      line[x.home[c]] += unfolded[c];
    return true;
  };
  const auto store = [&](int row, const float *line) {
    for (const int node : y.gathered[row]) {
      float *stored = &coarse[std::size_t(node) * x.coarse];
      if (!folds)
        std::copy_n(line, x.coarse, stored);
      for (int c = 0; c < x.coarse && folds; ++c)
        stored[c] = line[x.home[c]];
    }
  };
  far.apply({load, is_used, store}, workspace.buffer);
}

void SplitKernel::interpolate_row(const Canvas &canvas, int iy, const float *coarse,
                                  float *result) const {
  thread_local std::vector<float> blended;
  blended.resize(x.coarse);
  float *line = blended.data();
  blend_rows(line, coarse + std::size_t(y.first[iy]) * x.coarse, x.coarse, y.weights[iy]);
  for (std::size_t k = canvas.row_start(iy), end = canvas.row_start(iy + 1); k < end; ++k) {
    const int ix = canvas.column(k, iy);
    const Floats4 terms = *reinterpret_cast<const Floats4 *>(line + x.first[ix]) *
                          *reinterpret_cast<const Floats4 *>(x.weights[ix].data());
    result[k] += sum_lanes(terms);
  }
}

void SplitKernel::apply(const Canvas &canvas, std::span<float> result, Workspace &workspace) const {
  canvas.filter(near, result);
  convolve_coarsely(canvas, workspace);

  const std::size_t chunk = result.size() < least_parallel_cells ? y.fine : row_chunk;
  for_chunks(y.fine, chunk, [&](std::size_t begin, std::size_t end) {
    for (int iy = int(begin); iy < int(end); ++iy)
      if (canvas.row_start(iy) < canvas.row_start(iy + 1))
        interpolate_row(canvas, iy, workspace.coarse.data(), result.data());
  });
}

} // namespace asperity::bem
