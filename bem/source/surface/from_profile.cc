// The spectrum of a line across an isotropic surface is the areal spectrum, integrated over the
// other wavenumber. Undoing that directly magnifies the noise. So the variances of rings of waves
// are fitted by Richardson and Lucy's iteration, which keeps each positive and their sum exact.
#include "base/fail.h"
#include "half_space/fft.h"
#include "surface/filtered_noise.h"

#include <algorithm>
#include <numbers>
#include <numeric>

namespace asperity::bem {
namespace {

using std::numbers::pi;

constexpr std::size_t fewest_profile_points = 32;
constexpr double ring_ratio = 1.26; // three rings an octave
constexpr int fit_iterations = 100;

/// The mean and the tilt take the line's first two cosines.
constexpr int first_order = 2;

/// By default the window is twice as long as the waves beyond which this share of variance lies.
constexpr double tolerated_loss = 0.1;
constexpr double window_in_waves = 2;

/// A window that misses more of the variance than this gets a warning.
constexpr double serious_loss = 0.25;

/// A trace shorter than this many of its long waves gives an uncertain Sq.
constexpr double fewest_long_waves = 5;

/// The variance in each cosine of a line without its tilt. The order m has m half waves.
std::vector<double> line_variances(std::vector<double> heights) {
  const auto n = double(heights.size());
  const double mean = std::accumulate(heights.begin(), heights.end(), 0.0) / n;
  const auto place = [&](std::size_t i) { return double(i) - (n - 1) / 2; };
  double moment = 0;
  for (std::size_t i = 0; i < heights.size(); ++i)
    moment += place(i) * (heights[i] - mean);
  const double tilt = 12 * moment / (n * (n * n - 1));
  for (std::size_t i = 0; i < heights.size(); ++i)
    heights[i] -= mean + tilt * place(i);

  fftw_execute(make_plan<double>([&] {
                 return fftw_plan_r2r_1d(int(heights.size()), heights.data(), heights.data(),
                                         FFTW_REDFT10, FFTW_ESTIMATE | FFTW_UNALIGNED);
               }).get());
  for (double &amplitude : heights)
    amplitude = amplitude * amplitude / (2 * n * n);
  return heights;
}

/// The area of a quarter disc that lies left of x.
double quarter_disc_before(double radius, double x) {
  if (x >= radius)
    return pi / 4 * radius * radius;
  return (x * std::sqrt(radius * radius - x * x) + radius * radius * std::asin(x / radius)) / 2;
}

/// An areal spectrum that is constant on each ring. Radii count the line's half waves.
class Rings {
public:
  explicit Rings(const std::vector<double> &line) : radii{0} {
    radii.push_back(first_order - 0.5);
    const double end = double(line.size()) - 0.5;
    while (radii.back() < end)
      radii.push_back(std::min(std::ceil(radii.back() * ring_ratio) + 0.5, end));
    variances.resize(radii.size() - 1);
    std::vector<double> measured(variances.size());
    for (std::size_t band = 1; band < measured.size(); ++band)
      for (auto m = std::size_t(radii[band] + 1); double(m) < radii[band + 1]; ++m)
        measured[band] += line[m];
    fit(measured);
  }

  /// Per area of the plane of wave vectors.
  double density(double radius) const {
    const std::size_t ring =
        std::upper_bound(radii.begin(), radii.end(), radius) - radii.begin() - 1;
    return ring < variances.size() ? variances[ring] / (4 * quarter_area(ring)) : 0;
  }

  double total() const { return std::accumulate(variances.begin(), variances.end(), 0.0); }

  double variance_within(double radius) const {
    double sum = 0;
    for (std::size_t ring = 0; ring < variances.size(); ++ring) {
      const double reached = std::clamp(radius, radii[ring], radii[ring + 1]);
      sum += variances[ring] * pi / 4 * (reached * reached - radii[ring] * radii[ring]) /
             quarter_area(ring);
    }
    return sum;
  }

  double radius_holding(double share) const {
    std::size_t ring = 1;
    while (ring + 1 < radii.size() && variance_within(radii[ring + 1]) <= share * total())
      ++ring;
    return radii[ring];
  }

private:
  double quarter_area(std::size_t ring) const {
    return pi / 4 * (radii[ring + 1] * radii[ring + 1] - radii[ring] * radii[ring]);
  }

  /// The share of a ring's variance that a line sees in a band of its own wavenumbers.
  double seen(std::size_t ring, std::size_t band) const {
    const auto before = [&](double x) {
      return quarter_disc_before(radii[ring + 1], x) - quarter_disc_before(radii[ring], x);
    };
    return (before(radii[band + 1]) - before(radii[band])) / quarter_area(ring);
  }

  void fit(const std::vector<double> &measured) {
    const std::size_t count = measured.size();
    variances = measured;
    for (int iteration = 0; iteration < fit_iterations; ++iteration) {
      std::vector<double> modelled(count);
      for (std::size_t ring = 1; ring < count; ++ring)
        for (std::size_t band = 1; band <= ring; ++band)
          modelled[band] += variances[ring] * seen(ring, band);
      for (std::size_t ring = 1; ring < count; ++ring) {
        double gain = 0;
        for (std::size_t band = 1; band <= ring; ++band)
          gain += modelled[band] > 0 ? seen(ring, band) * measured[band] / modelled[band] : 0;
        variances[ring] *= gain / (1 - seen(ring, 0));
      }
    }
  }

  std::vector<double> radii, variances;
};

const std::vector<double> &checked_heights(const Profile &profile) {
  if (profile.heights.size() < fewest_profile_points)
    fail("The profile has {} points, too few for a spectrum. Give at least {}, or its Ra alone.",
         profile.heights.size(), fewest_profile_points);
  require_positive(profile.spacing, "The profile's spacing");
  return profile.heights;
}

/// A profile's areal spectrum, and how much of it a window holds.
class ProfileSpectrum {
public:
  explicit ProfileSpectrum(const Profile &profile)
      : rings(line_variances(checked_heights(profile))), spacing(profile.spacing),
        length(profile.spacing * double(profile.heights.size())) {
    if (!(rings.total() > 0))
      fail("The profile is a straight line. Give a measured trace.");
  }

  double radius_of(double wavenumber) const { return wavenumber * length / pi; }

  /// A window's waves stand for a disc of the plane, without the cell of the mean.
  double highest_in(const Grid &window) const {
    return radius_of(pi / std::max(window.dx, window.dy));
  }

  double variance_in(const Grid &window) const {
    const double lowest = radius_of(2 * std::sqrt(pi / window.area()));
    return rings.variance_within(highest_in(window)) - rings.variance_within(lowest);
  }

  /// Wide enough for the long waves, unless a smaller window holds clearly more of the variance.
  Grid window_for(const Sample &sample) const {
    const double long_wave = 2 * length / rings.radius_holding(tolerated_loss);
    const double smallest = sample.nx * spacing;
    double size = std::max(smallest, std::min(window_in_waves * long_wave, length));
    Grid grid = grid_of(sample, size);
    while (size > smallest) {
      size = std::max(smallest, size / 2);
      const Grid smaller = grid_of(sample, size);
      if (variance_in(smaller) > variance_in(grid) + tolerated_loss * rings.total())
        grid = smaller;
    }
    return grid;
  }

  /// Empty if the window holds enough.
  std::string lack_in(const Grid &window) const {
    const double held = variance_in(window) / rings.total();
    if (held >= 1 - serious_loss)
      return "";
    return fmt::format(
        "The window holds only {:.0f} % of the profile's variance, so the law is too "
        "stiff. Give more points or another size.",
        100 * held);
  }

  const Rings rings;
  const double spacing, length;
};

} // namespace

Sample with_points(const Profile &profile, Sample sample) {
  const ProfileSpectrum waves(profile);
  return double_points_until(
      sample, [&](const Sample &tried) { return waves.lack_in(waves.window_for(tried)); });
}

Scan generate(const Profile &profile, const Sample &sample) {
  const ProfileSpectrum waves(profile);
  const Rings &rings = waves.rings;
  const double length = waves.length;
  const Grid grid = waves.window_for(with_points(profile, sample));
  const auto amplitude = [&](double wavenumber) {
    const double radius = waves.radius_of(wavenumber);
    return radius > 0 && radius <= waves.highest_in(grid) ? std::sqrt(rings.density(radius)) : 0;
  };
  const Surface unscaled(grid, filtered_noise(grid, sample.seed, amplitude), Repetition::periodic);
  const double variance = waves.variance_in(grid);
  const double sq = statistics(unscaled).sq;
  if (!(sq > 0 && variance > 0))
    fail("A window of {:g} in {} cells holds none of the profile's waves. Leave the size out.",
         grid.size_x(), grid.nx);

  Scan scan{scaled(unscaled, std::sqrt(variance) / sq),
            fmt::format("generated from a profile of {} points over {:.4g}", profile.heights.size(),
                        length),
            profile.unit};
  scan.states_unit = profile.states_unit;
  scan.preparation = profile.preparation;
  scan.preparation.emplace_back("assumed Gaussian heights, no lay");
  scan.preparation.push_back(fmt::format("the window holds {:.0f} % of the profile's variance",
                                         100 * variance / rings.total()));
  if (const std::string lack = waves.lack_in(grid); !lack.empty())
    scan.warnings.push_back(lack);
  const double typical_wave = 2 * length / rings.radius_holding(0.5);
  if (length < fewest_long_waves * typical_wave)
    scan.warnings.push_back(fmt::format(
        "Half of the profile's variance lies in waves of {:.3g} and longer, and the trace is only "
        "{:.3g} long. Remove its form, or measure a longer one.",
        typical_wave, length));
  return scan;
}

} // namespace asperity::bem
