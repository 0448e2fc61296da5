// A self-affine surface from the numbers on a drawing. Ra alone fixes neither the slope nor the
// wavelengths, so the rest is assumed as for a ground face, and stated.
#include "base/fail.h"
#include "surface/filtered_noise.h"

#include <algorithm>
#include <numbers>

namespace asperity::bem {
namespace {

constexpr double usual_hurst = 0.7;
constexpr double longest_in_sq = 100;
constexpr double window_in_longest = 4;
constexpr double shortest_in_cells = 4;

/// The slope is met to the first share if it can be, and must be to the second.
constexpr double slope_goal = 1e-3, slope_tolerance = 0.015;
constexpr int most_slope_bisections = 16;

/// A setting that may move to meet the slope, from its end of the steepest surface to the other.
struct Dial {
  double SpectralSettings::*setting;
  double steepest, gentlest;
};

Surface with_height(const Finish &finish, const SpectralSettings &settings) {
  const Surface surface = generate(settings);
  return finish.ra > 0 ? scaled(surface, finish.ra / statistics(surface).sa) : surface;
}

/// The slope over the wanted one, less 1.
double slope_miss(const Finish &finish, const SpectralSettings &settings) {
  return statistics(with_height(finish, settings)).rms_slope / finish.rms_slope - 1;
}

/// Leaves the dial where the slope is met, or else at its better end.
void turn(Dial dial, const Finish &finish, SpectralSettings &settings) {
  double &value = settings.*dial.setting;
  value = dial.steepest;
  if (slope_miss(finish, settings) <= 0)
    return;
  value = dial.gentlest;
  if (slope_miss(finish, settings) >= 0)
    return;
  for (int k = 0; k < most_slope_bisections; ++k) {
    value = dial.steepest > 0 ? std::sqrt(dial.steepest * dial.gentlest) : dial.gentlest / 2;
    const double miss = slope_miss(finish, settings);
    if (std::abs(miss) <= slope_goal)
      return;
    (miss > 0 ? dial.steepest : dial.gentlest) = value;
  }
}

void meet_slope(const Finish &finish, SpectralSettings &settings) {
  const Grid &grid = settings.grid;
  const auto is_off = [&](double share) { return std::abs(slope_miss(finish, settings)) > share; };
  const double side = std::max(grid.size_x(), grid.size_y());
  if (finish.longest_wavelength == 0 && is_off(slope_goal))
    turn({&SpectralSettings::longest_wavelength, settings.shortest_wavelength, side}, finish,
         settings);
  if (finish.shortest_wavelength == 0 && is_off(slope_tolerance))
    turn({&SpectralSettings::shortest_wavelength, 2 * std::max(grid.dx, grid.dy),
          std::min(settings.longest_wavelength, side)},
         finish, settings);
  if (!finish.hurst && is_off(slope_tolerance))
    turn({&SpectralSettings::hurst, 0, 1}, finish, settings);
  if (is_off(slope_tolerance))
    fail(
        "The rms slope is {:g}, and the nearest that these heights, wavelengths and cells allow is "
        "{:.3g}. Leave a wavelength or the size out, or change the number of points.",
        finish.rms_slope, finish.rms_slope * (1 + slope_miss(finish, settings)));
}

double sq_of(const Finish &finish) {
  return finish.ra > 0 ? std::sqrt(std::numbers::pi / 2) * finish.ra : finish.sq;
}

SpectralSettings assume(const Finish &finish, const Sample &sample) {
  const double sq = sq_of(finish);
  double longest = finish.longest_wavelength;
  if (longest == 0)
    longest =
        sample.size_x > 0 ? sample.size_x / window_in_longest : usual_longest_wavelength(finish);
  const Grid grid = grid_of(sample, window_in_longest * longest);
  double shortest = finish.shortest_wavelength;
  if (shortest == 0)
    shortest = std::min(shortest_in_cells * std::max(grid.dx, grid.dy), longest);
  return {grid, finish.hurst.value_or(usual_hurst), sq, longest, shortest, sample.seed};
}

std::string assumptions(const Finish &finish, const SpectralSettings &settings) {
  std::vector<std::string> assumed = {"Gaussian heights", "no lay"};
  if (!finish.hurst)
    assumed.push_back(fmt::format("the Hurst exponent {:.2g}", settings.hurst));
  if (finish.longest_wavelength == 0)
    assumed.push_back(fmt::format("the longest wavelength {:.3g}", settings.longest_wavelength));
  if (finish.shortest_wavelength == 0)
    assumed.push_back(fmt::format("the shortest wavelength {:.3g}", settings.shortest_wavelength));
  return fmt::format("assumed {}", fmt::join(assumed, ", "));
}

std::string lack_of_points(const SpectralSettings &settings) {
  const double cell = std::min(settings.grid.dx, settings.grid.dy);
  if (settings.shortest_wavelength >= 2 * cell)
    return "";
  return fmt::format(
      "Cells of {:.3g} cannot hold the shortest wavelength, {:.3g}, so the surface is "
      "smoother than was asked. Give more points.",
      cell, settings.shortest_wavelength);
}

void check(const Finish &finish) {
  if ((finish.sq != 0) == (finish.ra != 0))
    fail("Sq is {:g} and Ra {:g}. Give one of the two.", finish.sq, finish.ra);
  require_positive(finish.sq + finish.ra, finish.ra != 0 ? "Ra" : "Sq");
  for (const double given :
       {finish.rms_slope, finish.longest_wavelength, finish.shortest_wavelength})
    if (given != 0)
      require_positive(given, "A wavelength or the rms slope");
}

/// With the size that the slope asks for, if nothing else sets one.
Sample with_size(const Finish &finish, const Sample &sample) {
  Sample sized = sample;
  if (finish.rms_slope > 0 && finish.longest_wavelength == 0 && sample.size_x == 0) {
    // The slope sets the scale. One seed decides it, so that all samples share their grid.
    sized.seed = 1;
    Finish free = finish;
    free.shortest_wavelength = 0;
    const SpectralSettings usual = assume(free, sized);
    sized.size_x = usual.grid.size_x() * (1 + slope_miss(finish, usual));
    sized.seed = sample.seed;
  }
  return sized;
}

} // namespace

double usual_longest_wavelength(const Finish &finish) { return longest_in_sq * sq_of(finish); }

Sample with_points(const Finish &finish, Sample sample) {
  check(finish);
  return double_points_until(sample, [&](const Sample &tried) {
    return lack_of_points(assume(finish, with_size(finish, tried)));
  });
}

Scan generate(const Finish &finish, const Sample &sample) {
  SpectralSettings settings = assume(finish, with_size(finish, with_points(finish, sample)));
  if (finish.rms_slope > 0)
    meet_slope(finish, settings);

  Scan scan{with_height(finish, settings),
            fmt::format("generated from {} = {:g}, wavelengths from {:.3g} to {:.3g}",
                        finish.ra > 0 ? "Ra" : "Sq", finish.sq + finish.ra,
                        settings.shortest_wavelength, settings.longest_wavelength)};
  scan.preparation.push_back(assumptions(finish, settings));
  if (const std::string lack = lack_of_points(settings); !lack.empty())
    scan.warnings.push_back(lack);
  return scan;
}

} // namespace asperity::bem
