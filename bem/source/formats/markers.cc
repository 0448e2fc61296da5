// Instruments write -9999, 32767 or 1e38 where they have measured nothing. Such a number is a
// marker if it stands apart from all heights. Among them it is a height like any other.
#include "formats/formats.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace asperity::bem {
namespace {

/// A file may have this many markers above its heights, and as many below.
constexpr std::size_t markers_per_end = 2;

// Distances from the nearest height, in ranges of the heights.
/// For a customary marker. In a large scan the highest heights lie closer together.
constexpr double customary_gap = 1, customary_gap_in_large_scan = 0.25;
constexpr std::size_t large_scan = 1000;
/// For any other number.
constexpr double unusual_gap = 1e4;
/// A repeated number this far out gets a warning.
constexpr double doubtful_gap = 10;

constexpr double beyond_any_height = 1e20;

/// Nines, a power of ten, or the end of an integer type.
bool is_customary(double value) {
  constexpr double fewest_nines = 999, fewest_bits = 15;
  const double size = std::abs(value);
  const double below_ten = std::pow(10, std::round(std::log10(size))) - size;
  const double bits = std::round(std::log2(size));
  const double below_two = std::exp2(bits) - size;
  return size >= beyond_any_height || (size >= fewest_nines && below_ten >= 0 && below_ten <= 1) ||
         (bits >= fewest_bits && (below_two == 0 || below_two == 1));
}

/// The greatest distinct values of sign * height, from the outside in.
std::vector<double> outermost(std::span<const double> heights, double sign) {
  std::vector<double> found;
  double bar = -HUGE_VAL;
  for (const double height : heights) {
    const double value = sign * height;
    if (!(value > bar) || std::count(found.begin(), found.end(), value) > 0)
      continue;
    found.insert(std::lower_bound(found.begin(), found.end(), value, std::greater()), value);
    if (found.size() > markers_per_end) {
      found.resize(markers_per_end + 1);
      bar = found.back();
    }
  }
  for (double &value : found)
    value *= sign;
  return found;
}

std::vector<double> find_markers(const std::vector<double> &top, const std::vector<double> &bottom,
                                 double least_gap) {
  std::vector<double> most;
  for (std::size_t above = 0; above < top.size(); ++above)
    for (std::size_t below = 0; below < bottom.size(); ++below) {
      const double range = top[above] - bottom[below];
      std::vector<double> outside(top.begin(), top.begin() + std::ptrdiff_t(above));
      outside.insert(outside.end(), bottom.begin(), bottom.begin() + std::ptrdiff_t(below));
      const auto is_marker = [&](double value) {
        const double gap = std::max(value - top[above], bottom[below] - value);
        // Two levels alone may be a step, and so may a level at 0.
        if (range <= 0 || value == 0)
          return range == 0 && std::abs(value) >= beyond_any_height;
        return gap > range * (is_customary(value) ? least_gap : unusual_gap);
      };
      if (outside.size() > most.size() && std::all_of(outside.begin(), outside.end(), is_marker))
        most = outside;
    }
  return most;
}

} // namespace

void remove_markers(std::span<double> heights, std::vector<std::string> &warnings) {
  const std::vector<double> top = outermost(heights, 1), bottom = outermost(heights, -1);
  const std::vector<double> markers = find_markers(
      top, bottom, heights.size() < large_scan ? customary_gap : customary_gap_in_large_scan);
  for (const double marker : markers) {
    warnings.push_back(fmt::format(
        "The value {:.10g} lies far from all heights, so its {} points are read as missing.",
        marker, std::count(heights.begin(), heights.end(), marker)));
    std::replace(heights.begin(), heights.end(), marker, std::nan(""));
  }
  if (!markers.empty() || top.size() <= markers_per_end)
    return;

  for (const auto &[end, other] : {std::pair{&top, &bottom}, {&bottom, &top}}) {
    const double value = end->at(0), next = end->at(1);
    if (std::abs(value - next) <= doubtful_gap * std::abs(next - other->at(0)))
      continue;
    if (const auto count = std::count(heights.begin(), heights.end(), value); count > 1)
      warnings.push_back(
          fmt::format("{} points have the value {:.10g}, far from all others, and are read as "
                      "heights. If it marks missing points, write NaN for it.",
                      count, value));
  }
}

} // namespace asperity::bem
