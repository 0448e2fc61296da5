// Surfaces for a face that has not been scanned. They are Gaussian, isotropic and periodic.
#pragma once

#include <asperity/bem/scan.h>

namespace asperity::bem {

/// The window of one sample. A size of 0 is chosen to hold the long waves, and `size_x` alone
/// means square cells. Counts of 0 are chosen too: see with_points.
struct Sample {
  int nx = 0, ny = 0;
  double size_x = 0, size_y = 0;
  std::uint64_t seed = 1;
};

/// What is known of a finish. One of `sq` and `ra` is needed; the rest is assumed where it is 0.
struct Finish {
  double sq = 0, ra = 0;
  double rms_slope = 0; ///< is met by the wavelengths or the exponent, whichever is not given
  std::optional<double> hurst;
  double longest_wavelength = 0, shortest_wavelength = 0;
};

/// The longest wavelength that is assumed where neither it nor a size is given.
double usual_longest_wavelength(const Finish &finish);

/// The scan's `preparation` says what was assumed. Throws InputError if the values contradict each
/// other.
Scan generate(const Finish &finish, const Sample &sample);

/// Greenwood and Williamson's description, of both faces together.
struct Summits {
  double radius = 0;
  double density = 0;   ///< per area
  double deviation = 0; ///< of their heights
};

/// The sample's size is rounded to whole summits. Throws InputError.
Scan generate(const Summits &summits, const Sample &sample);

/// Heights along a line, evenly spaced.
struct Profile {
  std::vector<double> heights;
  double spacing = 0;
  std::string unit;                     ///< empty where numbers were taken as they are
  std::vector<std::string> warnings;    ///< show these to the user
  std::vector<std::string> preparation; ///< each thing that was done to the file's heights
  bool states_unit = false;
};

/// Reads x z pairs, or a scan of one row. Of the options, the units, the size, the decimal mark,
/// the channel and the level apply. A curved trace loses its parabola as a scan loses its quadric.
Profile read_profile(const std::filesystem::path &path, const ScanOptions &options = {});

/// A surface whose lines have the profile's spectrum, once its tilt is removed.
Scan generate(const Profile &profile, const Sample &sample);

/// The sample with its counts: 256 a side, doubled until the surface is resolved. Throws InputError
/// if 2048 are too few. Counts that are given stay.
Sample with_points(const Finish &finish, Sample sample);
Sample with_points(const Summits &summits, Sample sample);
Sample with_points(const Profile &profile, Sample sample);

} // namespace asperity::bem
