#include "solvers/terrain.h"

#include <map>
#include <mutex>

namespace asperity::bem {
namespace {

constexpr int bins = 1024;

/// Of the cells above the closure fewer than half touch. So their mean force is about this share
/// of a touching cell's, elastic or flattened.
constexpr double elastic_share = 0.3, flattened_share = 0.7;

} // namespace

Terrain::Terrain(const Surface &surface, const HalfSpace &half_space)
    : segments_per_row((half_space.nx + segment - 1) / segment),
      segment_depth(std::size_t(segments_per_row) * half_space.ny, infinity),
      row_depth(half_space.ny, infinity), bearing(bins + 1) {
  const Grid &grid = surface.grid();
  double top = -infinity, bottom = infinity;
  for (const double z : surface.heights()) {
    top = z > top ? z : top;
    bottom = z < bottom ? z : bottom;
  }
  scale = top > bottom ? top - bottom : grid.dx;

  depth.assign(grid.cells(), infinity);
  mean_influence.resize(grid.cells());
  for (int iy = 0; iy < grid.ny; ++iy)
    for (int ix = 0; ix < grid.nx; ++ix) {
      if (std::isnan(surface(ix, iy)))
        continue;
      const std::size_t cell = std::size_t(iy) * grid.nx + ix;
      const double d = (top - surface(ix, iy)) / scale;
      depth[cell] = d;
      double &least = segment_depth[std::size_t(iy) * segments_per_row + ix / segment];
      least = std::min(least, d);
      row_depth[iy] = std::min(row_depth[iy], d);
      ++bearing[int(std::sqrt(d) * bins)];
      ++measured;
      mean_depth += d;
      mean_influence[cell] = 1;
    }
  mean_depth /= double(measured);
  std::partial_sum(bearing.begin(), bearing.end(), bearing.begin());

  Convolution<double>::Buffer buffer;
  half_space.convolve(mean_influence, mean_influence, buffer);
  // The mean micro pressure of a random surface is about half its slope times the modulus.
  typical_force =
      statistics(surface).rms_slope / 2 * grid.dy * half_space.influence.self_compliance() / scale;
}

std::shared_ptr<const Terrain> Terrain::find(const Surface &surface, const HalfSpace &half_space) {
  static std::mutex mutex;
  static std::map<std::pair<const double *, const HalfSpace *>, std::weak_ptr<const Terrain>>
      in_use;
  const std::pair key(surface.heights().data(), &half_space);
  std::unique_lock lock(mutex);
  std::erase_if(in_use, [](const auto &entry) { return entry.second.expired(); });
  if (auto known = in_use[key].lock())
    return known;
  lock.unlock();
  auto made = std::make_shared<const Terrain>(surface, half_space);
  lock.lock();
  in_use[key] = made;
  return made;
}

double Terrain::likely_depth(const Problem &problem, double punch_compliance) const {
  const double force_per_cell =
      std::min(elastic_share * typical_force, flattened_share * problem.cap);
  for (int bin = 0; bin <= bins; ++bin) {
    const double edge = double(bin + 1) / bins, closure = edge * edge;
    const double force = bearing[bin] * force_per_cell;
    if (problem.defect(closure + punch_compliance * force, force) <= 0)
      return problem.force_controlled() ? closure : std::min(closure, problem.target);
  }
  return 1;
}

double Terrain::mean_gap(const State &state, std::span<const HeightLoss> losses) const {
  double sum = 0;
  for (std::size_t k = 0; k < state.cells.size(); ++k)
    sum += state.forces[k] * mean_influence[state.cells[k]];
  for (const HeightLoss &lost : losses)
    sum += lost.loss / scale;
  return std::max(0.0, mean_depth - state.approach + sum / double(measured));
}

} // namespace asperity::bem
