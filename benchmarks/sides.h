#pragma once

#include "bench.h"

#include <asperity/bem/solver.h>

#include <cmath>
#include <functional>

namespace asperity::benchmark {

/// A surface, saved as the text matrix that both sides read. The modulus is 1.
struct Specimen {
  Specimen(const Bench &bench, bem::Surface surface);

  /// Midpoint displacement with the paper's settings and seed 1, cropped to this many cells a side.
  static Specimen generated(const Bench &bench, int side);

  /// The pressure at which this share of the cells touches, to 2 %.
  double pressure_at(double area_fraction, double hardness = HUGE_VAL,
                     bem::Kernel kernel = bem::Kernel::love) const;

  bem::Surface surface;
  std::string file;
};

/// One run of a program over a list of pressures.
struct Timing {
  double seconds = 0; ///< of all solves, without reading and set-up
  double megabytes = 0;
  double area_fraction = 0;
  std::vector<double> approaches;
};

Timing time_ours(const Bench &bench, const Specimen &specimen, const std::vector<double> &pressures,
                 const std::vector<std::string> &options = {"--threads", "1"});
Timing time_baseline(const Bench &bench, const Specimen &specimen,
                     const std::vector<double> &pressures,
                     const std::string &program = "polonsky_keer");

/// Throws unless every approach agrees with the baseline's to 1e-6.
void check_answers(const Timing &ours, const Timing &baseline);

/// The wall time of making a solver on one thread: kernel, plans, flat punch and terrain.
double set_up_seconds(const bem::Surface &surface);

/// The least result of up to five calls; no new one starts once they have taken five seconds.
double best_of_few(const std::function<double()> &measure);

/// The time of one double-precision, zero-padded FFTW convolution on a square grid.
double convolution_seconds(int side);

} // namespace asperity::benchmark
