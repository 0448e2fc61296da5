#pragma once

#include <asperity/error.h>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

namespace asperity::bem {

/// The most cells that a surface may have: 16385 x 16385.
inline constexpr std::size_t maximum_cells = std::size_t{16385} * 16385;

/// nx by ny cells of dx by dy. The window's size is count times spacing.
struct Grid {
  int nx = 0, ny = 0;
  double dx = 1, dy = 1;

  std::size_t cells() const { return std::size_t(nx) * std::size_t(ny); }
  double size_x() const { return nx * dx; }
  double size_y() const { return ny * dy; }
  double area() const { return size_x() * size_y(); }
};

/// Whether a window is a cut from a larger face, or one period of a surface that repeats.
enum class Repetition { none, periodic };

/// An immutable height field. Copies share the heights, so they are cheap.
class Surface {
public:
  /// x runs fastest in `heights`; NaN marks a missing point. At least one point must be measured.
  Surface(const Grid &grid, std::vector<double> heights, Repetition repetition = Repetition::none);

  const Grid &grid() const { return layout; }
  Repetition repetition() const { return own_repetition; }
  std::span<const double> heights() const { return *values; }
  double operator()(int ix, int iy) const { return (*values)[std::size_t(iy) * layout.nx + ix]; }

private:
  Grid layout;
  Repetition own_repetition;
  std::shared_ptr<const std::vector<double>> values;
};

/// Height parameters over the measured points, about their mean, with no filtering.
struct Statistics {
  std::size_t missing_points = 0;
  double mean = 0, minimum = 0, maximum = 0;
  double sa = 0, sq = 0;
  double skewness = 0, kurtosis = 0; ///< Ssk and Sku; NaN on a flat surface
  double rms_slope = 0;              ///< Sdq, from differences between neighbours
  int peak_ix = 0, peak_iy = 0;      ///< among equal peaks the smallest y, then the smallest x
};

Statistics statistics(const Surface &surface);

/// Power spectral density, averaged over rings of wavenumber q = 2 pi / wavelength.
/// Sq^2 is the integral of q * density / (2 pi) over q.
struct Spectrum {
  std::vector<double> wavenumber, density;
};

Spectrum spectrum(const Surface &surface);

enum class Level { none, plane, quadric, automatic };

/// What Level::automatic removes: a quadric where the heights curve more than their own roughness
/// explains, and else a plane. A periodic surface has no form.
Level form_of(const Surface &surface);

/// Subtracts the least-squares form. Level::automatic fits it without deep pores and scratches.
Surface level(const Surface &surface, Level form);

/// The nx by ny cells that start at (ix, iy).
Surface crop(const Surface &surface, int ix, int iy, int nx, int ny);

/// Replaces missing points by a harmonic interpolation of the measured ones.
Surface fill_missing(const Surface &surface);

/// Replaces each point that differs from the median of its 5 x 5 neighbourhood by more than
/// `threshold` standard deviations of such differences with that median.
Surface remove_outliers(const Surface &surface, double threshold);

/// Like remove_outliers at 8 deviations, but it spares what a clean scan has too: smooth summits,
/// steep flanks, and the edges of a tilted window.
Surface remove_spikes(const Surface &surface);

/// The heights times a factor.
Surface scaled(const Surface &surface, double factor);

/// The same heights on a window that is so many times as long in x, which gives it a lay.
Surface stretched(const Surface &surface, double ratio);

/// The composite topography of two scans, both taken from above. The second is mirrored in x and
/// the windows are centred on each other. Where spacings differ the coarser one is kept.
Surface composite(const Surface &first, const Surface &second);

struct Elasticity {
  double young_modulus = 1, poisson_ratio = 0;
};

/// The moduli of the one half-space that stands for two bodies.
struct CompositeModuli {
  double modulus = 0, shear_modulus = 0, poisson_ratio = 0;
};

CompositeModuli composite(const Elasticity &first, const Elasticity &second);

struct MidpointSettings {
  int resolution = 6; ///< 2^resolution + 1 heights a side
  double hurst = 0.7;
  double size = 1000;
  double maximum_height = 50; ///< heights run from 0 to this
  std::uint64_t seed = 1;
};

/// Random midpoint displacement. A seed gives the same heights, bit for bit, on every platform.
Surface generate(const MidpointSettings &settings);

struct SpectralSettings {
  Grid grid;
  double hurst = 0.7;
  double sq = 1;
  double longest_wavelength = 0;  ///< the spectrum is flat beyond it; 0 for the window's size
  double shortest_wavelength = 0; ///< nothing is shorter; 0 for two cells
  std::uint64_t seed = 1;
};

/// A periodic Gaussian surface with a self-affine spectrum, zero mean and exactly the given Sq.
Surface generate(const SpectralSettings &settings);

} // namespace asperity::bem
