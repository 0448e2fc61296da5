#include "surface/suspicions.h"

#include "surface/outliers.h"

#include <fmt/format.h>

#include <cmath>

namespace asperity::bem {
namespace {

/// A spike stands this many times Sq, and this many times the local scatter, above its neighbours.
constexpr double spike_in_sq = 2, spike_in_scatter = 8;

constexpr std::size_t most_missing_percent = 1;

/// The rms slopes of real surfaces.
constexpr double gentlest_slope = 1e-4, steepest_slope = 2;

/// How far the least-squares plane rises across the window, along its steepest direction.
double plane_rise(const Surface &surface, double mean) {
  const Grid &grid = surface.grid();
  double n = 0, sx = 0, sy = 0, xx = 0, xy = 0, yy = 0, xz = 0, yz = 0;
  for (int iy = 0; iy < grid.ny; ++iy) {
    double count = 0, x1 = 0, x2 = 0, z0 = 0, z1 = 0;
    for (int ix = 0; ix < grid.nx; ++ix) {
      const double x = ix, z = surface(ix, iy) - mean;
      if (std::isnan(z))
        continue;
      count += 1;
      x1 += x;
      x2 += x * x;
      z0 += z;
      z1 += z * x;
    }
    n += count;
    sx += x1;
    sy += count * iy;
    xx += x2;
    xy += x1 * iy;
    yy += count * iy * iy;
    xz += z1;
    yz += z0 * iy;
  }
  xx -= sx * sx / n;
  xy -= sx * sy / n;
  yy -= sy * sy / n;
  return std::hypot((xz * yy - yz * xy) * grid.nx, (yz * xx - xz * xy) * grid.ny) /
         (xx * yy - xy * xy);
}

} // namespace

std::vector<std::string> suspicions(const Surface &surface, bool has_size, bool may_tilt) {
  const Statistics s = statistics(surface);
  const Grid &grid = surface.grid();
  std::vector<std::string> found;
  if (const double rise = plane_rise(surface, s.mean);
      !may_tilt && surface.repetition() == Repetition::none && std::isfinite(rise) && rise > s.sq)
    found.push_back(fmt::format(
        "The scan is tilted: a fitted plane rises by {:.3g} across it, and Sq is {:.3g}. Tilt "
        "softens the law; remove it with --level plane (Level in a parameter file).",
        rise, s.sq));
  const double spike = s.maximum - local_median(surface, s.peak_ix, s.peak_iy);
  if (spike > spike_in_sq * s.sq && spike > spike_in_scatter * local_scatter(surface))
    found.push_back(fmt::format(
        "A spike at ({}, {}) stands {:.3g} above its neighbours, {:.1f} times Sq, and sets first "
        "touch. If it is dust or a burr, leave it out with --crop (Crop in a parameter file). "
        "--outliers 8 removes noise of up to 3 cells across.",
        s.peak_ix, s.peak_iy, spike, spike / s.sq));
  if (100 * s.missing_points > most_missing_percent * grid.cells())
    found.push_back(fmt::format(
        "{:.1f} % of the points are missing. They act as holes and change the law; interpolate "
        "them with --fill (Fill in a parameter file).",
        100.0 * double(s.missing_points) / double(grid.cells())));
  if (has_size && s.rms_slope > 0 && (s.rms_slope > steepest_slope || s.rms_slope < gentlest_slope))
    found.push_back(fmt::format(
        "The rms slope is {:.3g}, which suggests a unit mistake: real surfaces lie between 1e-4 "
        "and 2. Check --file-unit and --size (File unit and Size in a parameter file).",
        s.rms_slope));
  return found;
}

} // namespace asperity::bem
