#include "half_space/split_kernel.h"

#include "base/parallel.h"
#include "half_space/simd.h"

#include <cmath>
#include <numbers>

namespace asperity::bem {
namespace {

double coarse_spacing(const Influence &influence, int coarsening) {
  return coarsening * std::max(1.0, influence.aspect());
}

int ratio(const Influence &influence, int coarsening, double spacing) {
  return coarsening == 1 ? 1 : int(coarse_spacing(influence, coarsening) / spacing + 1e-9);
}

/// The stencil ends at four coarse spacings, where erfc has cut the near part to 1e-3.
int radius(const Influence &influence, int coarsening, double spacing) {
  return coarsening == 1
             ? 0
             : int(std::min(4 * coarse_spacing(influence, coarsening) / spacing - 0.5, 1e6));
}

/// Ewald's erf(r / width) / r, which turns into the true kernel far away.
double smooth_part(const Influence &influence, int coarsening, int i, int j) {
  const double width = 1.7 * coarse_spacing(influence, coarsening), y = j * influence.aspect();
  const double r = std::sqrt(double(i) * i + y * y);
  if (coarsening == 1 || r > 5 * width)
    return influence(i, j);
  if (r == 0)
    return influence.of_point(width) * 2 * std::numbers::inv_sqrtpi;
  const double share = std::erf(r / width);
  return share * influence.of_point(r) +
         std::pow(share, 12) * (influence(i, j) - influence.of_point(r));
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
  return 0.04 * double(cells * near.weights.size()) + 8.0 * x.coarse * y.coarse;
}

void SplitKernel::scatter_row(const Canvas &canvas, int iy, float weight, float *line) const {
  const float *values = canvas.row(iy);
  for (std::size_t k = canvas.row_start(iy), end = canvas.row_start(iy + 1); k < end;) {
    const int first = x.first[canvas.column(k, iy)], next = (first + 1) * x.ratio;
    Floats4 sum = {};
    for (int ix = 0; k < end && (ix = canvas.column(k, iy)) < next; ++k)
      sum += values[ix] * *reinterpret_cast<const Floats4 *>(x.weights[ix].data());
    *reinterpret_cast<Floats4 *>(line + first) += weight * sum;
  }
}

bool SplitKernel::restrict_row(const Canvas &canvas, int row, float *line) const {
  const int begin = std::max(0, (row - 3) * y.ratio), end = std::min(y.fine, (row + 1) * y.ratio);
  if (canvas.row_start(begin) == canvas.row_start(end))
    return false;
  // Measured: a scattered cell costs about as much as 25 cells of whole rows.
  if (25 * (canvas.row_start(end) - canvas.row_start(begin)) < std::size_t(end - begin) * x.fine) {
    for (int iy = begin; iy < end; ++iy)
      scatter_row(canvas, iy, y.weights[iy][row - y.first[iy]], line);
    return true;
  }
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
  for_chunks(y.fine, result.size() < 4096 ? y.fine : 32, [&](std::size_t begin, std::size_t end) {
    for (int iy = int(begin); iy < int(end); ++iy)
      if (canvas.row_start(iy) < canvas.row_start(iy + 1))
        interpolate_row(canvas, iy, coarse.data(), result.data());
  });
}

} // namespace asperity::bem
