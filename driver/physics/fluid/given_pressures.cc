#include "physics/fluid/given_pressures.h"

#include "base/disjoint_sets.h"

#include <algorithm>

namespace asperity::driver {
namespace {

constexpr double same_pressure = 1e-6;

/// Whether each patch has openings that do not all hang together.
std::vector<bool> have_separate_openings(const FlowMesh &mesh, std::size_t boundaries) {
  std::vector<DisjointSets> joined(mesh.patches.size(), DisjointSets(boundaries));
  for (std::size_t k = 1; k < mesh.openings.size(); ++k)
    if (const FlowMesh::Opening &opening = mesh.openings[k];
        mesh.openings[k - 1].node == opening.node)
      joined[opening.patch].join(mesh.openings[k - 1].boundary, opening.boundary);
  std::vector<bool> found;
  for (std::size_t patch = 0; patch < joined.size(); ++patch) {
    std::set<std::size_t> roots;
    for (const std::size_t boundary : mesh.patches[patch].boundaries)
      roots.insert(joined[patch].root(boundary));
    found.push_back(roots.size() > 1);
  }
  return found;
}

} // namespace

bool pressures_differ(double first, double second) {
  return std::abs(first - second) > same_pressure * std::max(std::abs(first), std::abs(second));
}

std::vector<double> pressures_at_openings(const FlowMesh &mesh, const Case &input,
                                          const Instant &instant) {
  std::vector<double> found;
  for (std::size_t k = 0; k < mesh.openings.size(); ++k) {
    const FlowMesh::Opening &opening = mesh.openings[k];
    const Vector3 &position = mesh.nodes[opening.node];
    const Schedule &schedule = input.boundaries[opening.boundary].fluid_pressure;
    found.push_back(schedule({position}, instant));
    if (input.fluid->is_gas && found[k] < 0)
      schedule.origin(instant.stage)
          .reject(fmt::format("It gives {:g} at t = {:g}, and a gas's pressure is absolute, so it "
                              "cannot be below 0. Add the atmosphere's to a gauge pressure.",
                              found[k], instant.time));
    if (k > 0 && mesh.openings[k - 1].node == opening.node &&
        pressures_differ(found[k - 1], found[k]))
      schedule.origin(instant.stage)
          .reject(fmt::format(
              "It meets the pressure {:g} of {} on the edge of {}, at ({:.4g}), so the fluid would "
              "pass there without crossing the joint. Leave a tight piece of edge between the two.",
              found[k - 1], input.boundaries[mesh.openings[k - 1].boundary].heading.title(),
              input.interfaces[opening.joint].heading.title(), fmt::join(position, ", ")));
  }
  return found;
}

std::vector<double> pressures_of_boundaries(const FlowMesh &mesh, const Case &input,
                                            const std::vector<double> &at_openings) {
  std::vector<double> means(input.boundaries.size());
  std::vector<double> lengths(means.size());
  for (std::size_t k = 0; k < at_openings.size(); ++k) {
    means[mesh.openings[k].boundary] += mesh.openings[k].length * at_openings[k];
    lengths[mesh.openings[k].boundary] += mesh.openings[k].length;
  }
  for (std::size_t b = 0; b < means.size(); ++b)
    means[b] /= lengths[b];
  return means;
}

std::vector<double> peak_pressures(const FlowMesh &mesh, const Case &input) {
  std::vector<double> peaks;
  double widest = -1;
  for (int step = 1; step <= input.loading.steps; ++step) {
    const std::vector<double> all = pressures_at_openings(mesh, input, input.loading.end_of(step));
    const auto [lowest, highest] = std::ranges::minmax(all);
    if (highest - lowest >= widest) {
      widest = highest - lowest;
      peaks = pressures_of_boundaries(mesh, input, all);
    }
  }
  return peaks;
}

std::vector<bool> driven_patches(const FlowMesh &mesh, const std::vector<double> &at_openings) {
  std::vector<bool> is_driven(mesh.patches.size());
  std::map<std::size_t, double> first_pressures;
  for (std::size_t k = 0; k < at_openings.size(); ++k) {
    const std::size_t patch = mesh.openings[k].patch;
    if (pressures_differ(first_pressures.try_emplace(patch, at_openings[k]).first->second,
                         at_openings[k]))
      is_driven[patch] = mesh.patches[patch].boundaries.size() > 1;
  }
  return is_driven;
}

void mark_ways_through(FlowMesh &mesh, const Case &input) {
  for (int step = 1; step <= input.loading.steps; ++step) {
    const std::vector<bool> is_driven =
        driven_patches(mesh, pressures_at_openings(mesh, input, input.loading.end_of(step)));
    for (std::size_t patch = 0; patch < is_driven.size(); ++patch)
      mesh.patches[patch].passes_fluid = mesh.patches[patch].passes_fluid || is_driven[patch];
  }
  if (std::ranges::any_of(mesh.patches, &FlowMesh::Patch::passes_fluid))
    return;
  const std::vector<bool> could_pass = have_separate_openings(mesh, input.boundaries.size());
  for (std::size_t patch = 0; patch < could_pass.size(); ++patch)
    mesh.patches[patch].passes_fluid = could_pass[patch];
}

} // namespace asperity::driver
