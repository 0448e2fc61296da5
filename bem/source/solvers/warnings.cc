// Signs that a solution says little about the part from which the scan was taken.
#include "base/disjoint_sets.h"

#include <asperity/bem/solver.h>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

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

} // namespace

std::vector<std::string> ContactSolver::warnings(const Solution &solution) const {
  std::vector<std::string> found;
  if (solution.contact.empty())
    return found;
  const Grid &grid = surface().grid();
  if (solution.area_fraction < sparse_contact) {
    if (const double spots = effective_spots(solution.contact, grid.nx); spots < fewest_spots)
      found.push_back(fmt::format(
          "Few spots carry the load: about {:.0f} at the pressure {:.4g}. Another scan of the same "
          "part may give a very different law; scan a larger area or compare several scans.",
          spots, solution.pressure));
    if (const double share = edge_share(solution.contact, grid); share > most_edge_share)
      found.push_back(fmt::format(
          "The contact sits at the window's edge: its outer twentieth carries {:.0f} % of the load "
          "at the pressure {:.4g}. Level the scan, or crop its edge.",
          100 * share, solution.pressure));
  }
  const double ratio = solution.mean_micro_pressure / settings().modulus;
  if (std::isinf(settings().hardness) && ratio > most_elastic_pressure)
    found.push_back(fmt::format(
        "The mean micro pressure is {:.1f} % of the composite modulus, more than a metal can "
        "carry. For a metal, give its hardness.",
        100 * ratio));
  return found;
}

} // namespace asperity::bem
