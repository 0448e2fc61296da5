#include "surface/preparation.h"

#include "base/fail.h"
#include "surface/form.h"
#include "surface/measured_window.h"
#include "surface/suspicions.h"

#include <algorithm>
#include <numbers>

namespace asperity::bem {
namespace {

/// A window with fewer cells than this along a side is no sample of the face.
constexpr int narrowest_window = 4;

/// Beyond this share of filled points, the law rests on the interpolation.
constexpr double most_filled_share = 0.15;

/// So many holes at this mean height, in Sq, lie on the peaks by no chance.
constexpr std::size_t fewest_telling_holes = 20;
constexpr double peak_height = 1.5;

void clean(Scan &scan, std::optional<double> threshold) {
  if (threshold == 0)
    return;
  const Surface before = scan.surface;
  scan.surface = threshold ? remove_outliers(before, *threshold) : remove_spikes(before);
  std::size_t count = 0;
  for (std::size_t k = 0; k < before.heights().size(); ++k)
    count += std::abs(before.heights()[k] - scan.surface.heights()[k]) > 0 ? 1 : 0;
  if (threshold)
    scan.preparation.push_back(
        fmt::format("replaced {} outliers beyond {:g} deviations", count, *threshold));
  else if (count > 0)
    scan.preparation.push_back(fmt::format("replaced {} outliers", count));
}

void crop_to(Scan &scan, const std::array<int, 4> &window, std::string_view purpose = {}) {
  const auto [ix, iy, nx, ny] = window;
  scan.surface = crop(scan.surface, ix, iy, nx, ny);
  scan.first_point[0] += ix * scan.surface.grid().dx;
  scan.first_point[1] += iy * scan.surface.grid().dy;
  scan.preparation.push_back(
      fmt::format("cropped to {} x {} cells from ({}, {}){}", nx, ny, ix, iy, purpose));
}

void crop_unmeasured(Scan &scan) {
  const std::optional<std::array<int, 4>> window = measured_window(scan.surface);
  if (!window)
    return;
  if (std::min((*window)[2], (*window)[3]) < narrowest_window)
    fail("its unmeasured regions leave no window of {0} x {0} cells. Scan the face again, or fill "
         "them all with --crop none (Crop in a parameter file).",
         narrowest_window);
  crop_to(scan, *window, ", to leave out an unmeasured region");
}

/// The mean height of the points that were filled, in Sq above the mean.
double height_of_filled(const Surface &before, const Surface &filled) {
  const Surface flat = level(filled, Level::quadric);
  double sum = 0;
  double count = 0;
  for (std::size_t k = 0; k < before.heights().size(); ++k)
    if (std::isnan(before.heights()[k])) {
      sum += flat.heights()[k];
      ++count;
    }
  return sum / count / statistics(flat).sq;
}

void fill(Scan &scan) {
  const std::size_t missing = statistics(scan.surface).missing_points;
  if (missing == 0)
    return;
  const Surface before = scan.surface;
  scan.surface = fill_missing(before);
  scan.preparation.push_back(fmt::format("filled {} missing points", missing));
  const double share = double(missing) / double(scan.surface.grid().cells());
  if (missing >= fewest_telling_holes && height_of_filled(before, scan.surface) > peak_height)
    scan.warnings.emplace_back("The points that were not measured lie on the peaks, which filling "
                               "cannot restore. The law is "
                               "too stiff at light loads, perhaps severalfold. Measure it again, "
                               "with less light or a wider range.");
  else if (share > most_filled_share)
    scan.warnings.push_back(fmt::format(
        "{:.0f} % of the points were not measured, and are interpolated. If they lie on the "
        "peaks, the law is too stiff. Compare the scan before and after, or measure it again.",
        100 * share));
}

/// Returns whether the fit left out pits, so that the heights as a whole stay tilted.
bool remove_form(Scan &scan, Level asked) {
  const Surface bearing = asked == Level::automatic ? without_pits(scan.surface) : scan.surface;
  const Level form = asked == Level::automatic ? form_of(bearing) : asked;
  if (form == Level::none)
    return false;
  const bool has_pits = bearing.heights().data() != scan.surface.heights().data();
  scan.surface = subtract_form(scan.surface, bearing, form);
  scan.preparation.push_back(fmt::format("levelled by a {}{}",
                                         form == Level::plane ? "plane" : "quadric",
                                         has_pits ? ", fitted without its pits" : ""));
  return has_pits;
}

} // namespace

void add_like_face(Scan &scan) {
  scan.surface = scaled(scan.surface, std::numbers::sqrt2);
  scan.preparation.emplace_back(
      "multiplied the heights by 1.414, for another face of a like finish");
}

void repair(Scan &scan, const ScanOptions &options) {
  scan.measured = scan.surface;
  clean(scan, options.outlier_threshold);
  if (!options.fill)
    return;
  if (options.crops_unmeasured && !options.crop)
    crop_unmeasured(scan);
  fill(scan);
}

void finish(Scan &scan, const ScanOptions &options) {
  if (options.crop)
    crop_to(scan, *options.crop);
  const bool may_tilt = remove_form(scan, options.level);
  if (options.against_same)
    add_like_face(scan);
  for (std::string &suspicion : suspicions(scan.surface, scan.has_size, may_tilt))
    scan.warnings.push_back(std::move(suspicion));
  if (scan.measured && scan.measured->heights().data() == scan.surface.heights().data())
    scan.measured.reset();
}

Scan prepare_scan(const Surface &measured, const ScanOptions &options) {
  if (!options.against.empty())
    fail("Heights in memory cannot face the file {}. Prepare both, and add them with composite.",
         options.against.string());
  Scan scan{measured, "heights", options.unit};
  repair(scan, options);
  finish(scan, options);
  return scan;
}

} // namespace asperity::bem
