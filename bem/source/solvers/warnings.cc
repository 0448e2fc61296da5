// Signs that a solution says little about the part from which the scan was taken.
#include "base/disjoint_sets.h"

#include "surface/long_waves.h"

#include <asperity/bem/pool.h>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

namespace asperity::bem {
namespace {

/// Above this fraction of the area the spots merge, and their number and place say nothing.
constexpr double sparse_contact = 0.1;
constexpr double fewest_spots = 10;

/// The edge is one part in so many of the window, on each side: a fifth of its area.
constexpr int edge_parts = 20;
constexpr double most_edge_share = 0.6;

/// No metal's hardness is a greater share of its modulus.
constexpr double most_elastic_pressure = 0.02;

/// Beyond this fraction of the area the rim of a flat punch makes the window too stiff.
constexpr double most_contact_for_a_punch = 0.25;

/// Above this share of long waves the spectrum has not levelled off: its roll-off is about the
/// window. With a roll-off at half the window, the share is near a quarter.
constexpr double most_long_waves = 0.5;

/// A scan is far from the others if its stiffness differs from their median by this factor, and by
/// so many of their standard deviations.
constexpr double far_factor = 1.5, far_deviations = 4;
/// A few others may agree by chance, so their deviation is at least this over the root of the
/// spots.
constexpr double scatter_of_one_spot = 0.4;
constexpr double deviation_per_median_deviation = 1.483;

/// Spacings of pooled scans may differ by this factor.
constexpr double like_spacing = 1.25;

/// (sum of F)^2 / sum of F^2 over the connected spots: n for n spots that share the load evenly.
double effective_spots(const std::vector<ContactCell> &contact, std::uint32_t nx) {
  DisjointSets spots(contact.size());
  for (std::size_t k = 1, above = 0; k < contact.size(); ++k) {
    const std::uint32_t cell = contact[k].cell;
    if (cell % nx > 0 && contact[k - 1].cell + 1 == cell)
      spots.join(k, k - 1);
    while (contact[above].cell + nx < cell)
      ++above;
    if (contact[above].cell + nx == cell)
      spots.join(k, above);
  }
  std::vector<double> force(contact.size());
  for (std::size_t k = 0; k < contact.size(); ++k)
    force[spots.root(k)] += contact[k].pressure;
  const double total = std::accumulate(force.begin(), force.end(), 0.0);
  return total * total / std::inner_product(force.begin(), force.end(), force.begin(), 0.0);
}

/// The share of the load on the window's edge.
double edge_share(const std::vector<ContactCell> &contact, const Grid &grid) {
  double edge = 0, total = 0;
  for (const ContactCell &touching : contact) {
    const int ix = int(touching.cell % grid.nx), iy = int(touching.cell / grid.nx);
    const bool outer = edge_parts * std::min(ix, grid.nx - 1 - ix) < grid.nx ||
                       edge_parts * std::min(iy, grid.ny - 1 - iy) < grid.ny;
    edge += outer ? touching.pressure : 0;
    total += touching.pressure;
  }
  return edge / total;
}

double median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return (values[values.size() / 2] + values[(values.size() - 1) / 2]) / 2;
}

/// Collects the doubts about one solution of one or more scans.
class Doubts {
public:
  Doubts(const Pool &pool, std::span<const Solution> scans, const Solution &mean,
         const std::vector<std::string> &names)
      : pool(pool), scans(scans), mean(mean), names(names) {}

  void check_contact() {
    if (mean.area_fraction < sparse_contact) {
      check_spots();
      for (std::size_t k = 0; k < scans.size(); ++k)
        check_edge(k);
    }
    const SolverSettings &settings = pool.settings();
    if (is_punch(settings.kernel) && mean.area_fraction > most_contact_for_a_punch)
      found.push_back(fmt::format(
          "{:.0f} % of the area touches at the pressure {:.4g}. Above 25 % the rim of a flat punch "
          "makes the window too stiff and its mean gap too large. Use --edges mirrored (Edges in a "
          "parameter file).",
          100 * mean.area_fraction, mean.pressure));
    const double ratio = mean.mean_micro_pressure / settings.modulus;
    if (std::isinf(settings.hardness) && ratio > most_elastic_pressure)
      found.push_back(fmt::format(
          "The mean micro pressure is {:.1f} % of the composite modulus, more than a metal can "
          "carry. For a metal, give its hardness.",
          100 * ratio));
  }

  void check_windows() {
    double share = 0, finest = HUGE_VAL, coarsest = 0;
    for (const ContactSolver &solver : pool.solvers()) {
      const Grid &grid = solver.surface().grid();
      share += long_wave_share(solver.surface()) / double(scans.size());
      finest = std::min(finest, std::sqrt(grid.dx * grid.dy));
      coarsest = std::max(coarsest, std::sqrt(grid.dx * grid.dy));
    }
    if (share > most_long_waves)
      found.push_back(fmt::format(
          "The spectrum has not levelled off within the window: wavelengths of its own size hold "
          "{:.0f} % of the heights' variance. If the face has longer waves, the law is too stiff, "
          "however many scans are pooled. Scan a larger window, or level it if that is form.",
          100 * share));
    if (coarsest > like_spacing * finest)
      found.push_back(
          fmt::format("The pooled scans have spacings from {:.3g} to {:.3g}, and the contact area "
                      "depends on the "
                      "spacing. Check their units, and pool scans that were taken alike.",
                      finest, coarsest));
  }

  void check_outlier(std::size_t scan) {
    std::vector<double> others;
    for (std::size_t k = 0; k < scans.size(); ++k)
      if (k != scan)
        others.push_back(std::log(scans[k].stiffness));
    if (others.size() < 2 || !std::isfinite(std::accumulate(others.begin(), others.end(), 0.0)))
      return;
    const double middle = median(others);
    for (double &other : others)
      other = std::abs(other - middle);
    const double spots = spots_in_all() / double(scans.size());
    const double deviation =
        std::max(deviation_per_median_deviation * median(others),
                 mean.area_fraction < sparse_contact ? scatter_of_one_spot / std::sqrt(spots) : 0);
    const double distance = std::log(scans[scan].stiffness) - middle;
    if (std::abs(distance) > std::max(std::log(far_factor), far_deviations * deviation))
      found.push_back(fmt::format(
          "{} lies far from the other scans: at the pressure {:.4g} it has {:.2g} times their "
          "median "
          "stiffness. Look at it for dust, tilt or damage, and leave it out if it is not typical.",
          name_of(scan), mean.pressure, std::exp(distance)));
  }

  std::vector<std::string> found;

private:
  std::string name_of(std::size_t scan) const {
    return scan < names.size() ? names[scan] : fmt::format("Scan {}", scan + 1);
  }
  const Grid &grid_of(std::size_t scan) const { return pool.solvers()[scan].surface().grid(); }

  double spots_in_all() const {
    if (!known_spots) {
      known_spots = 0;
      for (std::size_t k = 0; k < scans.size(); ++k)
        *known_spots += effective_spots(scans[k].contact, grid_of(k).nx);
    }
    return *known_spots;
  }

  void check_spots() {
    if (const double spots = spots_in_all(); spots < fewest_spots)
      found.push_back(fmt::format(
          "Few spots carry the load: about {:.0f} at the pressure {:.4g}. Another scan of the same "
          "part may give a very different law; scan a larger area or pool several scans.",
          spots, mean.pressure));
  }

  /// Among many small windows, some have their few spots at the edge by chance.
  void check_edge(std::size_t scan) {
    const std::vector<ContactCell> &contact = scans[scan].contact;
    const double share = edge_share(contact, grid_of(scan));
    const bool is_alone = scans.size() == 1;
    if (share > most_edge_share &&
        (is_alone || effective_spots(contact, grid_of(scan).nx) >= fewest_spots))
      found.push_back(fmt::format(
          "{}The contact sits at the window's edge: its outer twentieth carries {:.0f} % of the "
          "load at the pressure {:.4g}. Level the scan, or crop its edge.",
          is_alone ? "" : name_of(scan) + ": ", 100 * share, mean.pressure));
  }

  const Pool &pool;
  std::span<const Solution> scans;
  const Solution &mean;
  const std::vector<std::string> &names;
  mutable std::optional<double> known_spots;
};

} // namespace

std::string describe_edges(Kernel kernel) {
  if (is_punch(kernel))
    return "the edges of a flat punch";
  return kernel == Kernel::periodic ? "periodic edges" : "mirrored edges";
}

std::vector<std::string> ContactSolver::warnings(const Solution &solution) const {
  if (solution.contact.empty())
    return {};
  const Pool alone(*this);
  const std::vector<std::string> no_names;
  Doubts doubts(alone, {&solution, 1}, solution, no_names);
  doubts.check_contact();
  return doubts.found;
}

std::vector<std::string> Pool::warnings(const PooledSolution &solution,
                                        const std::vector<std::string> &names) const {
  if (solution.mean.area_fraction == 0)
    return {};
  Doubts doubts(*this, solution.scans, solution.mean, names);
  doubts.check_contact();
  // One punch or one period may be the whole surface. Mirrors and pools stand for a larger face.
  if (members.size() > 1 || settings().kernel == Kernel::mirrored)
    doubts.check_windows();
  for (std::size_t k = 0; k < std::min(members.size(), names.size()); ++k)
    doubts.check_outlier(k);
  return doubts.found;
}

} // namespace asperity::bem
