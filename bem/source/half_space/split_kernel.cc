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

/// Beyond this many widths the near part is below round-off.
constexpr double split_reach = 5;

/// The power of erf by which the cell's shape is blended in, late enough to stay smooth.
constexpr int blend_power = 12;

/// Measured nanoseconds for one weight of the stencil at one cell, and for one coarse node.
constexpr double weight_cost = 0.04, coarse_node_cost = 8;

/// Measured: a scattered cell costs about as much as this many cells of whole rows.
constexpr std::size_t scatter_cost = 25;

/// Sets smaller than this are interpolated by one thread, and others in tasks of some rows.
constexpr std::size_t least_parallel_cells = 4096, row_chunk = 32;

double coarse_spacing(const Influence &influence, int coarsening) {
  return coarsening * std::max(1.0, influence.aspect());
}

int ratio(const Influence &influence, int coarsening, double spacing) {
  if (coarsening == 1)
    return 1;
  constexpr double round_off = 1e-9; // a whole number must not be rounded down
  return int(coarse_spacing(influence, coarsening) / spacing + round_off);
}

int radius(const Influence &influence, int coarsening, double spacing) {
  if (coarsening == 1)
    return 0;
  constexpr double too_wide = 1e6; // keeps a very slender cell within the range of int
  const double cells = stencil_reach * coarse_spacing(influence, coarsening) / spacing - 0.5;
  return int(std::min(cells, too_wide));
}

/// Ewald's erf(r / width) / r, which turns into the true kernel far away.
double smooth_part(const Influence &influence, int coarsening, int i, int j) {
  const double width = split_width * coarse_spacing(influence, coarsening);
  const double y = j * influence.aspect();
  const double r = std::sqrt(double(i) * i + y * y);
  if (coarsening == 1 || r > split_reach * width)
    return influence(i, j);
  if (r == 0)
    return influence.of_point(width) * 2 * std::numbers::inv_sqrtpi;
  const double share = std::erf(r / width);
  return share * influence.of_point(r) +
         std::pow(share, blend_power) * (influence(i, j) - influence.of_point(r));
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

/// line[c] = sum over t of weights[t] * fine[c * ratio + t], for 4 * ratio weights.
[[gnu::always_inline]] inline void decimate_by(float *__restrict line, int count, const float *fine,
                                               const float *weights, std::size_t ratio) {
  for (int c = 0; c < count; ++c) {
    float sum = 0;
#pragma GCC unroll 16
    for (std::size_t t = 0; t < 4 * ratio; ++t)
      sum += weights[t] * fine[c * ratio + t];
    line[c] = sum;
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

std::array<float, 4> spline_weights(int phase, int ratio) {
  if (ratio == 1)
    return {1, 0, 0, 0};
  const double t = double(phase) / ratio, s = 1 - t;
  return {float(s * s * s / 6), float(2.0 / 3 - t * t + t * t * t / 2),
          float(2.0 / 3 - s * s + s * s * s / 2), float(t * t * t / 6)};
}

} // namespace

SplitKernel::Axis::Axis(int fine, int ratio)
    : fine(fine), ratio(ratio), coarse((fine - 1) / ratio + 4), weights(fine), first(fine) {
  for (int i = 0; i < fine; ++i) {
    weights[i] = spline_weights(i % ratio, ratio);
    first[i] = i / ratio;
  }
}

bool SplitKernel::fits(const Influence &influence, int coarsening) {
  return radius(influence, coarsening, std::min(1.0, influence.aspect())) < Canvas::margin;
}

SplitKernel::SplitKernel(int nx, int ny, const Influence &influence, int coarsening)
    : x(nx, ratio(influence, coarsening, 1)),
      y(ny, ratio(influence, coarsening, influence.aspect())),
      near(
          radius(influence, coarsening, 1), radius(influence, coarsening, influence.aspect()),
          [&](int i, int j) { return influence(i, j) - smooth_part(influence, coarsening, i, j); }),
      far(
          x.coarse, y.coarse,
          [&](int i, int j) {
            return smooth_part(influence, coarsening, i * x.ratio, j * y.ratio);
          },
          // Undoes the smoothing of both spline transfers.
          [&](int /*axis*/, double phase) {
            return coarsening == 1 ? 1.0 : std::pow((2 + std::cos(phase)) / 3, -2);
          }) {}

double SplitKernel::cost(std::size_t cells) const {
  return weight_cost * double(cells * near.weights.size()) + coarse_node_cost * x.coarse * y.coarse;
}

void SplitKernel::scatter_row(const Canvas &canvas, int iy, float weight, float *line) const {
  const float *values = canvas.row(iy);
  for (std::size_t k = canvas.row_start(iy), end = canvas.row_start(iy + 1); k < end;) {
    // The cells up to `next` share their four coarse nodes.
    const int first = x.first[canvas.column(k, iy)];
    const int next = (first + 1) * x.ratio;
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

bool SplitKernel::restrict_row(const Canvas &canvas, int row, float *line) const {
  const int begin = std::max(0, (row - 3) * y.ratio), end = std::min(y.fine, (row + 1) * y.ratio);
  if (canvas.row_start(begin) == canvas.row_start(end))
    return false;
  const std::size_t cells = canvas.row_start(end) - canvas.row_start(begin);
  if (scatter_cost * cells < std::size_t(end - begin) * x.fine) {
    for (int iy = begin; iy < end; ++iy)
      scatter_row(canvas, iy, y.weights[iy][row - y.first[iy]], line);
    return true;
  }

  // Whole rows: add them up along y, then decimate the sum along x.
  thread_local std::vector<float> fine, taps;
  const std::size_t lead = std::size_t(3) * x.ratio;
  fine.assign(std::size_t(x.coarse + 4) * x.ratio, 0);
  for (int iy = begin; iy < end; ++iy)
    if (canvas.row_start(iy) < canvas.row_start(iy + 1))
      add_scaled(&fine[lead], canvas.row(iy), y.weights[iy][row - y.first[iy]], x.fine);
  taps.resize(std::size_t(4) * x.ratio);
  for (int phase = 0; phase < x.ratio; ++phase) {
    const auto weights = spline_weights(phase, x.ratio);
    for (int k = 0; k < 4; ++k)
      taps[(3 - k) * x.ratio + phase] = weights[k];
  }
  decimate(line, x.coarse, fine.data(), taps.data(), x.ratio);
  return true;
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
  std::vector<float> &coarse = workspace.coarse;
  coarse.resize(std::max(coarse.size(), std::size_t(x.coarse) * y.coarse));
  far.apply({[&](int row, float *line) { return restrict_row(canvas, row, line); },
             [&](int row) {
               return canvas.row_start(std::max(0, (row - 3) * y.ratio)) <
                      canvas.row_start(std::min(y.fine, (row + 1) * y.ratio));
             },
             [&](int row, const float *line) {
               std::copy_n(line, x.coarse, &coarse[std::size_t(row) * x.coarse]);
             }},
            workspace.buffer);

  const std::size_t chunk = result.size() < least_parallel_cells ? y.fine : row_chunk;
  for_chunks(y.fine, chunk, [&](std::size_t begin, std::size_t end) {
    for (int iy = int(begin); iy < int(end); ++iy)
      if (canvas.row_start(iy) < canvas.row_start(iy + 1))
        interpolate_row(canvas, iy, coarse.data(), result.data());
  });
}

} // namespace asperity::bem
