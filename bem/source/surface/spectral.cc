// A self-affine surface from filtered white noise, and the radial mean of a surface's power
// spectral density.
#include "base/fail.h"
#include "half_space/fft.h"
#include "surface/filtered_noise.h"
#include "surface/grid_limit.h"
#include "surface/random.h"

namespace asperity::bem {
namespace {

constexpr double two_pi = 2 * std::numbers::pi;

/// Keeps a wave that lies exactly on a cut-off, whatever the round-off.
constexpr double cut_off_slack = 1 + 1e-12;

/// Transforms `field` and calls visit(wavenumber, coefficient, multiplicity) for each wave.
template <class Visit>
std::vector<std::complex<double>> visit_waves(const Grid &grid, std::vector<double> &field,
                                              const Visit &visit) {
  const int half = grid.nx / 2 + 1;
  std::vector<std::complex<double>> waves(std::size_t(half) * grid.ny);
  fftw_execute(make_plan<double>([&] {
                 return fftw_plan_dft_r2c_2d(grid.ny, grid.nx, field.data(), as_fftw(waves.data()),
                                             FFTW_ESTIMATE | FFTW_UNALIGNED);
               }).get());
  for (int j = 0; j < grid.ny; ++j)
    for (int i = 0; i < half; ++i) {
      const double wavenumber =
          two_pi * std::hypot(i / grid.size_x(), std::min(j, grid.ny - j) / grid.size_y());
      const bool is_own_mirror = i == 0 || 2 * i == grid.nx;
      visit(wavenumber, waves[std::size_t(j) * half + i], is_own_mirror ? 1 : 2);
    }
  return waves;
}

} // namespace

std::vector<double> filtered_noise(const Grid &grid, std::uint64_t seed,
                                   const std::function<double(double)> &amplitude) {
  std::vector<double> heights(grid.cells());
  NormalNumbers normal(seed);
  for (double &z : heights)
    z = normal();
  auto waves = visit_waves(grid, heights, [&](double q, std::complex<double> &wave, int /*count*/) {
    wave *= amplitude(q);
  });
  fftw_execute(make_plan<double>([&] {
                 return fftw_plan_dft_c2r_2d(grid.ny, grid.nx, as_fftw(waves.data()),
                                             heights.data(), FFTW_ESTIMATE | FFTW_UNALIGNED);
               }).get());
  return heights;
}

Sample double_points_until(Sample sample, const std::function<std::string(const Sample &)> &lack) {
  constexpr int usual_points = 256, most_chosen_points = 2048;
  if (sample.nx != 0 || sample.ny != 0)
    return sample;
  for (int points = usual_points; points <= most_chosen_points; points *= 2) {
    sample.nx = points;
    sample.ny = points;
    if (lack(sample).empty())
      return sample;
  }
  fail("With {0} x {0} points: {1}", most_chosen_points, lack(sample));
}

Grid grid_of(const Sample &sample, double side) {
  check_counts(sample.nx, sample.ny);
  const double dx = (sample.size_x != 0 ? sample.size_x : side) / sample.nx;
  const Grid grid{sample.nx, sample.ny, dx, sample.size_y != 0 ? sample.size_y / sample.ny : dx};
  require_positive(grid.size_x(), "The size in x");
  require_positive(grid.size_y(), "The size in y");
  return grid;
}

Surface generate(const SpectralSettings &settings) {
  const Grid &grid = settings.grid;
  check_counts(grid.nx, grid.ny);
  require_positive(grid.dx, "The spacing in x");
  require_positive(grid.dy, "The spacing in y");
  require_positive(settings.sq, "Sq");
  if (!(settings.hurst >= 0 && settings.hurst <= 1))
    fail("The Hurst exponent is {}. Give a value from 0 to 1.", settings.hurst);
  const double longest = settings.longest_wavelength != 0 ? settings.longest_wavelength
                                                          : std::max(grid.size_x(), grid.size_y());
  const double shortest = settings.shortest_wavelength != 0 ? settings.shortest_wavelength
                                                            : 2 * std::max(grid.dx, grid.dy);
  if (!(shortest > 0 && shortest <= longest && shortest <= std::max(grid.size_x(), grid.size_y())))
    fail("The wavelengths run from {:g} to {:g}. The shortest must be above 0, and at most the "
         "longest and the window's size.",
         shortest, longest);

  const Surface unscaled(grid,
                         filtered_noise(grid, settings.seed,
                                        [&](double q) {
                                          const bool kept =
                                              q > 0 && q * shortest <= two_pi * cut_off_slack;
                                          return kept
                                                     ? std::pow(std::max(q * longest / two_pi, 1.0),
                                                                -1 - settings.hurst)
                                                     : 0;
                                        }),
                         Repetition::periodic);
  return scaled(unscaled, settings.sq / statistics(unscaled).sq);
}

Spectrum spectrum(const Surface &surface) {
  const Grid &grid = surface.grid();
  const Surface filled = fill_missing(surface);
  const double mean = statistics(filled).mean;
  // Hann's window keeps the jump between opposite edges out of the spectrum.
  const auto hann = [](int i, int n) { return 1 - std::cos(two_pi * (i + 0.5) / n); };
  std::vector<double> field;
  double power = 0;
  for (int iy = 0; iy < grid.ny; ++iy)
    for (int ix = 0; ix < grid.nx; ++ix) {
      const double window = hann(ix, grid.nx) * hann(iy, grid.ny);
      field.push_back(window * (filled(ix, iy) - mean));
      power += window * window;
    }

  constexpr double rings_per_decade = 12;
  constexpr std::size_t most_rings = 100; // more decades than any grid has
  const double lowest = two_pi / std::max(grid.size_x(), grid.size_y());
  const double highest = std::numbers::pi / std::max(grid.dx, grid.dy);
  struct Ring {
    double count = 0, wavenumber = 0, density = 0;
  };
  std::vector<Ring> rings(most_rings);
  visit_waves(grid, field, [&](double q, const std::complex<double> &wave, int count) {
    if (q == 0 || q > highest * cut_off_slack)
      return;
    Ring &ring = rings.at(std::lround(rings_per_decade * std::log10(q / lowest)));
    ring.count += count;
    ring.wavenumber += count * q;
    ring.density += count * std::norm(wave) * grid.dx * grid.dy / power;
  });
  Spectrum result;
  for (const Ring &ring : rings)
    if (ring.count > 0) {
      result.wavenumber.push_back(ring.wavenumber / ring.count);
      result.density.push_back(ring.density / ring.count);
    }
  return result;
}

} // namespace asperity::bem
