// The signal is multiplied by a turning phasor, and averaged under a Hann window of a whole number
// of periods. That passes one vibration, and stops a constant, the harmonics and most of any other
// mode. From one window to the next, the phase gives the frequency and the amplitude the
// logarithmic decrement, and the phasor follows that frequency.
#include "measure/decay.h"

#include "analysis/motion.h"

#include <unsupported/Eigen/FFT>

#include <bit>
#include <complex>
#include <numbers>

namespace asperity::driver {
namespace {

using Complex = std::complex<double>;
using std::numbers::pi;

/// A frequency that has drifted by this factor is that of another vibration.
constexpr double furthest_drift = 2;

/// A given frequency is searched for within this factor.
constexpr double search_factor = 1.25;

/// A point spans as many periods as the amplitude takes to fall by this share, up to a share of
/// all.
constexpr double fall_in_a_point = 0.08, most_share_in_a_point = 1.0 / 8;

/// Below this share of the first amplitude, what is left is the other modes' and the solver's.
constexpr double least_amplitude_share = 1e-3;

/// Other modes make the cycles scatter. A window is doubled until they do by less than the first
/// share of the decrement plus the first ratio of damping; with more than the second, it is of no
/// use.
constexpr double calm_share = 0.1, calm_ratio = 1e-5, useless_share = 0.5, useless_ratio = 2e-4;
constexpr double longest_window_share = 0.4;

constexpr int frequency_rounds = 3;
constexpr std::size_t most_spectrum_points = 1 << 20;

class Signal {
public:
  /// Without its straight part, as a free body's drift is.
  Signal(std::span<const double> times, std::span<const double> given)
      : times(times), values(given.begin(), given.end()) {
    const double middle = (times.front() + times.back()) / 2;
    double mean = 0;
    double slope = 0;
    for (std::size_t k = 1; k < times.size(); ++k) {
      const double part = (values[k] + values[k - 1]) / 2 * (times[k] - times[k - 1]);
      mean += part / length();
      slope += 12 * part * ((times[k] + times[k - 1]) / 2 - middle) / std::pow(length(), 3);
    }
    for (std::size_t k = 0; k < times.size(); ++k)
      values[k] -= mean + slope * (times[k] - middle);
  }

  double length() const { return times.back() - times.front(); }

  double at(double time) const {
    const std::size_t k = std::clamp<std::size_t>(place_of(time), 1, times.size() - 1);
    return std::lerp(values[k - 1], values[k], (time - times[k - 1]) / (times[k] - times[k - 1]));
  }

  double samples_between(double begin, double end) const {
    return double(place_of(end) - place_of(begin));
  }

  /// The complex amplitude about a time, with its phase there.
  Complex phasor(double centre, double frequency, int periods) const {
    const double half = periods / (2 * frequency);
    const auto integrand = [&](double time, double value) {
      return std::polar(std::pow(std::cos(pi * (time - centre) / (2 * half)), 2),
                        -2 * pi * frequency * (time - centre)) *
             value;
    };
    Complex sum;
    Complex last;
    double reached = centre - half;
    for (std::size_t k = place_of(reached); k < times.size() && times[k] < centre + half; ++k) {
      const Complex here = integrand(times[k], values[k]);
      sum += (last + here) * ((times[k] - reached) / 2);
      last = here;
      reached = times[k];
    }
    sum += last * ((centre + half - reached) / 2);
    return sum * (2 / half);
  }

private:
  std::size_t place_of(double time) const {
    return std::ranges::lower_bound(times, time) - times.begin();
  }

  std::span<const double> times;
  std::vector<double> values;
};

/// The peak of the spectrum; 0 if there is none. The record is padded, so that the bins are fine.
double strongest_frequency(const Signal &signal, double start, std::size_t samples,
                           std::optional<double> near) {
  constexpr std::size_t padding = 4;
  const std::size_t count = std::min(std::bit_ceil(samples), most_spectrum_points);
  std::vector<double> even(padding * count);
  // The window falls to the end only, since the decay is strongest first.
  for (std::size_t k = 0; k < count; ++k)

    even[k] = signal.at(start + signal.length() * double(k) / double(count)) *
              std::cos(pi / 2 * double(k) / double(count));
  std::vector<Complex> spectrum;
  Eigen::FFT<double>().fwd(spectrum, even);
  double best = 0;
  double found = 0;
  for (std::size_t bin = padding / 2; bin < spectrum.size() / 2; ++bin) {
    const double frequency = double(bin) / (padding * signal.length());
    const bool is_near =
        !near || (frequency > *near / search_factor && frequency < *near * search_factor);
    const double height = std::abs(spectrum[bin]);
    const bool is_a_peak =
        height >= std::abs(spectrum[bin - 1]) && height >= std::abs(spectrum[bin + 1]);
    if (is_near && is_a_peak && height > best) {
      best = height;
      found = frequency;
    }
  }
  return found;
}

/// The decay over one period.
struct Cycle {
  double start, seconds;
  double angle, decrement, amplitude; ///< the last is the mean
};

std::vector<Cycle> follow(const Signal &signal, double start, double frequency, int periods) {

  const double end = start + signal.length();
  std::vector<Cycle> cycles;
  for (double opening = start; true;) {
    Cycle cycle{};
    for (int round = 0; round < frequency_rounds; ++round) {
      const double period = 1 / frequency;
      if (opening + (periods + 1) * period > end)
        return cycles;
      const double centre = opening + periods * period / 2;
      const Complex first = signal.phasor(centre, frequency, periods);
      const Complex second = signal.phasor(centre + period, frequency, periods);
      cycle = {centre, period, 2 * pi + std::arg(second / first),
               std::log(std::abs(first) / std::abs(second)),
               std::sqrt(std::abs(first) * std::abs(second))};
      frequency = cycle.angle / (2 * pi * period);
    }
    if (!std::isfinite(cycle.decrement) ||
        (!cycles.empty() && cycle.amplitude < least_amplitude_share * cycles[0].amplitude))
      return cycles;
    cycles.push_back(cycle);
    opening += cycle.seconds;
  }
}

/// The median bend of the decrement and the angle from cycle to cycle, over what is allowed.
double scatter_of(const std::vector<Cycle> &cycles, double share, double ratio) {
  std::vector<double> bends;
  for (std::size_t k = 1; k + 1 < cycles.size(); ++k) {
    const auto bend = [&](const auto &value) {
      return (value(cycles[k - 1]) + value(cycles[k + 1])) / 2 - value(cycles[k]);
    };
    const double of_period =
        2 * pi * bend([](const Cycle &c) { return c.seconds; }) / cycles[k].seconds;
    bends.push_back(std::hypot(bend([](const Cycle &c) { return c.decrement; }), of_period) /
                    (share * std::abs(cycles[k].decrement) + 2 * pi * ratio));
  }
  std::ranges::sort(bends);
  return bends.empty() ? 0 : bends[bends.size() / 2];
}

/// With the shortest window that shuts other modes out. Nothing if none does.
std::vector<Cycle> follow_calmly(const Signal &signal, double start, double frequency) {
  const double count = frequency * signal.length();
  const auto stays_near = [&](const Cycle &cycle) {
    return std::abs(std::log(cycle.seconds * frequency)) < std::log(furthest_drift);
  };
  std::vector<Cycle> best;
  double least = HUGE_VAL;
  for (int periods = 2; periods == 2 || periods <= longest_window_share * count; periods *= 2) {
    std::vector<Cycle> cycles = follow(signal, start, frequency, periods);
    cycles.erase(std::find_if_not(cycles.begin(), cycles.end(), stays_near), cycles.end());
    if (cycles.empty() || (cycles.size() < 3 && count > 2 * least_decay_cycles + periods))
      continue;
    const double scatter = scatter_of(cycles, calm_share, calm_ratio);
    if (scatter < least) {
      least = scatter;
      best = std::move(cycles);
    }
    if (least <= 1)
      break;
  }
  return scatter_of(best, useless_share, useless_ratio) <= 1 ? best : std::vector<Cycle>();
}

} // namespace

std::vector<DecayPoint> analyse_decay(std::span<const double> times, std::span<const double> values,
                                      std::optional<double> near_frequency) {
  if (times.size() < 4 * least_decay_cycles)
    return {};
  const Signal signal(times, values);
  const double frequency = strongest_frequency(signal, times.front(), times.size(), near_frequency);
  if (frequency * signal.length() < least_decay_cycles - 0.5)

    return {};
  const std::vector<Cycle> cycles = follow_calmly(signal, times.front(), frequency);

  std::vector<DecayPoint> points;
  Cycle sum{};
  int count = 0;
  for (const Cycle &cycle : cycles) {
    sum = {count == 0 ? cycle.start : sum.start, sum.seconds + cycle.seconds,
           sum.angle + cycle.angle, sum.decrement + cycle.decrement,
           sum.amplitude + cycle.amplitude};
    ++count;
    if (sum.decrement < fall_in_a_point && count < most_share_in_a_point * double(cycles.size()))
      continue;
    const double steps_in_a_period =
        signal.samples_between(sum.start, sum.start + sum.seconds) / count;
    points.push_back({sum.start + sum.seconds / 2, sum.amplitude / count,
                      sum.angle / (2 * pi * sum.seconds) * lengthening_of_period(steps_in_a_period),
                      sum.decrement / sum.angle});
    sum = {};
    count = 0;
  }
  return points;
}

} // namespace asperity::driver
