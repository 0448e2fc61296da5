// The far part of H is taken as a sum over a quadtree of patches: a force anywhere in a patch sinks
// all of that patch, by the kernel's value at the patch's side. The stencil's row sums act as
// springs between the cells and the smallest patches. Such a tree of springs is solved exactly, in
// one pass up and one pass down, and so the preconditioner stays symmetric and positive definite.
#include "solvers/screening.h"

#include "base/parallel.h"

namespace asperity::bem {
namespace {

/// The smallest patches are 2 to this power of cells wide. The stencil covers what is nearer.
constexpr int first_level = 2;

constexpr std::size_t cell_chunk = 16384;

} // namespace

/// Adds the patches that hold these places, which are in the order of their rows. Returns each
/// place's patch, and leaves the patches' own places.
std::vector<std::uint32_t> Screening::group(std::vector<Place> &places, Place shifts,
                                            float compliance) {
  struct Latest {
    int row = -1;
    std::uint32_t patch = 0;
  };
  std::vector<Latest> by_column;
  std::vector<std::uint32_t> owners(places.size());
  std::size_t count = 0;
  for (std::size_t k = 0; k < places.size(); ++k) {
    const Place place{places[k].ix >> shifts.ix, places[k].iy >> shifts.iy};
    if (std::size_t(place.ix) >= by_column.size())
      by_column.resize(2 * std::size_t(place.ix) + 1);
    Latest &latest = by_column[place.ix];
    if (latest.row != place.iy) {
      latest = {place.iy, std::uint32_t(patches.size())};
      patches.push_back({.compliance = compliance});
      places[count++] = place;
    }
    owners[k] = latest.patch;
  }
  places.resize(count);
  return owners;
}

void Screening::select(const HalfSpace &half_space, std::span<const std::uint32_t> cells) {
  const Influence &influence = half_space.influence;
  std::vector<Place> places(cells.size());
  for (std::size_t k = 0; k < cells.size(); ++k)
    places[k] = half_space.place_of(cells[k]);

  // Patches of slender cells hold more of them along the shorter side.
  const auto slenderness = int(std::lround(std::log2(influence.aspect())));
  Place shifts{first_level + std::max(slenderness, 0), first_level + std::max(-slenderness, 0)};
  double side = std::ldexp(1.0, shifts.ix);
  const double window =
      std::max<double>(half_space.nx - 1, (half_space.ny - 1) * influence.aspect());

  patches.clear();
  patch_of = group(places, shifts, float(influence.of_point(side)));
  std::size_t child = 0;
  for (bool is_whole = false; !is_whole;) {
    side *= 2;
    // The whole window's own compliance is left to the caller, who knows the load.
    is_whole = side >= window;
    constexpr int all_bits = 30;
    shifts = is_whole ? Place{all_bits, all_bits} : Place{1, 1};
    const float compliance = is_whole ? 0 : float(influence.of_point(side));
    for (const std::uint32_t parent : group(places, shifts, compliance))
      patches[child++].parent = parent;
  }
}

void Screening::set_capacities(std::span<const float> forces) {
  capacities.resize(forces.size());
  values.assign(patches.size(), 0);
  for (std::size_t k = 0; k < forces.size(); ++k) {
    capacities[k] = std::max(forces[k], 0.0F);
    values[patch_of[k]] += capacities[k];
  }
  for (std::size_t k = 0; k + 1 < patches.size(); ++k) {
    Patch &patch = patches[k];
    patch.share = 1 / (1 + patch.compliance * values[k]);
    values[patch.parent] += patch.share * values[k];
  }
}

void Screening::correct(std::span<const float> displacement, std::span<float> forces) {
  if (patches.empty())
    return;

  // The force on each patch if it were held still.
  values.assign(patches.size(), 0);
  for (std::size_t k = 0; k < forces.size(); ++k)
    values[patch_of[k]] += capacities[k] * displacement[k];
  for (std::size_t k = 0; k + 1 < patches.size(); ++k)
    values[patches[k].parent] += patches[k].share * values[k];

  // How far each patch sinks.
  values.back() = 0;
  for (std::size_t k = patches.size() - 1; k-- > 0;) {
    const Patch &patch = patches[k];
    values[k] = patch.share * (values[patch.parent] + patch.compliance * values[k]);
  }
  for_chunks(forces.size(), cell_chunk, [&](std::size_t begin, std::size_t end) {
    for (std::size_t k = begin; k < end; ++k)
      forces[k] -= capacities[k] * values[patch_of[k]];
  });
}

} // namespace asperity::bem
