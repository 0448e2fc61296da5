// A stylus trace, from x z pairs or from a scan of one row, at even steps and without holes.
#include "base/fail.h"
#include "formats/formats.h"

#include <asperity/bem/synthetic.h>

#include <algorithm>

namespace asperity::bem {
namespace {

/// The rms slopes of real traces.
constexpr double gentlest_trace = 1e-4, steepest_trace = 2;

/// Beyond this share of the length, straight bridges over holes smooth the trace.
constexpr double most_bridged = 0.05;
/// A step longer than this many usual ones is a hole.
constexpr double hole_in_steps = 1.9;

PointList points_of_row(RawScan raw, const ScanOptions &options) {
  if (!raw.is_line())
    fail("is an areal scan of {} x {} points, and no profile. Use it as the scan itself.", raw.nx,
         raw.ny);
  raw.nx = int(raw.cells());
  raw.ny = 1;
  ScanOptions along_line = options;
  along_line.size_y = options.size_x / raw.nx;
  const Scan scan = to_scan(std::move(raw), along_line);
  if (!scan.has_size)
    fail("holds heights without their places. Give x z pairs.");
  PointList list{{}, scan.unit, scan.warnings, scan.states_unit};
  for (int i = 0; i < scan.surface.grid().nx; ++i)
    if (!std::isnan(scan.surface(i, 0)))
      list.points.push_back({i * scan.surface.grid().dx, 0, scan.surface(i, 0)});
  return list;
}

/// By their distance along the trace, which x y z rows may take in any direction.
std::vector<std::array<double, 3>> along_trace(std::vector<std::array<double, 3>> points) {
  std::sort(points.begin(), points.end());
  const std::array<double, 3> first = points.front(), last = points.back();
  const double length = std::hypot(last[0] - first[0], last[1] - first[1]);
  require_positive(length, "The profile's length");
  const double along_x = (last[0] - first[0]) / length, along_y = (last[1] - first[1]) / length;
  for (auto &point : points) {
    const double x = point[0] - first[0], y = point[1] - first[1];
    if (std::abs(y * along_x - x * along_y) > most_bridged * length)
      fail("its point ({:g}, {:g}) lies off the line from the first to the last. Give one trace.",
           point[0], point[1]);
    point = {x * along_x + y * along_y, 0, point[2]};
  }
  std::sort(points.begin(), points.end());
  return points;
}

Profile resample(const PointList &list) {
  if (list.points.size() < 2)
    fail("holds {} measured points. Give a whole trace.", list.points.size());
  const auto points = along_trace(list.points);
  std::vector<double> steps;
  for (std::size_t k = 1; k < points.size(); ++k)
    steps.push_back(points[k][0] - points[k - 1][0]);
  std::sort(steps.begin(), steps.end());
  const double length = points.back()[0];
  const double usual = std::max(steps[steps.size() / 2], length / double(2 * steps.size()));
  double bridged = 0;
  for (const double step : steps)
    bridged += step > hole_in_steps * usual ? step : 0;

  if (bridged > length / 2)
    fail(
        "its points cover only {:.0f} % of the way along it. Check that the place comes before the "
        "height, or name the columns x and z.",
        100 * (1 - bridged / length));

  const long count = std::lround(length / usual);
  Profile profile{{}, length / double(count), list.unit, list.warnings};
  profile.states_unit = list.states_unit;
  double slopes = 0;
  for (std::size_t i = 0, k = 1; long(i) <= count; ++i) {
    const double x = double(i) * profile.spacing;
    while (k + 1 < points.size() && points[k][0] <= x)
      ++k;
    const double step = points[k][0] - points[k - 1][0];
    const double share = step > 0 ? (x - points[k - 1][0]) / step : 0;
    profile.heights.push_back(std::lerp(points[k - 1][2], points[k][2], share));
    slopes += i > 0 ? std::pow(profile.heights[i] - profile.heights[i - 1], 2) : 0;
  }

  const double slope = std::sqrt(slopes / double(count)) / profile.spacing;
  if (slope > steepest_trace || slope < gentlest_trace)
    profile.warnings.push_back(fmt::format(
        "The profile's rms slope is {:.3g}, which suggests that x and z have different units. Give "
        "them with --file-unit, as in mm,um (File unit in a parameter file).",
        slope));
  if (bridged > most_bridged * length)
    profile.warnings.push_back(
        fmt::format("{:.0f} % of the profile is missing, and is bridged by straight lines.",
                    100 * bridged / length));
  return profile;
}

/// The tilt goes in any case, as the spectrum is taken.
void remove_curvature(Profile &profile, Level asked) {
  const std::size_t count = profile.heights.size();
  if (asked == Level::none || asked == Level::plane)
    return;
  const Surface line({int(count), 1, profile.spacing, profile.spacing}, profile.heights);
  if (asked == Level::automatic && form_of(line) != Level::quadric)
    return;
  const Surface flat = level(line, Level::quadric);
  profile.heights.assign(flat.heights().begin(), flat.heights().end());
  profile.preparation.emplace_back("levelled by a parabola");
}

} // namespace

Profile read_profile(const std::filesystem::path &path, const ScanOptions &options) {
  return about(path, [&] {
    std::optional<PointList> list = read_points(path, options);
    Profile profile = resample(list ? *list : points_of_row(read_raw(path, options), options));
    remove_curvature(profile, options.level);
    for (std::string &warning : profile.warnings)
      warning = fmt::format("{}: {}", path.string(), warning);
    return profile;
  });
}

} // namespace asperity::bem
