#pragma once

#include "half_space/half_space.h"

namespace asperity::bem {

/// The part of a preconditioner that a local stencil misses: a loaded cell presses distant ones
/// down too, so together they carry less than the stencil says.
class Screening {
public:
  /// The cells must be sorted.
  void select(const HalfSpace &half_space, std::span<const std::uint32_t> cells);

  /// Takes the forces that the stencil gives when the free cells sink by 1, and 0 for the others.
  void set_capacities(std::span<const float> forces);

  /// Corrects the `forces` that the stencil gave for this displacement.
  void correct(std::span<const float> displacement, std::span<float> forces);

private:
  struct Patch {
    std::uint32_t parent = 0;
    float compliance = 0; ///< what a force on it adds to its parent's sinking
    float share = 1;      ///< of its children's capacity that is left to it
  };

  std::vector<std::uint32_t> group(std::vector<Place> &places, Place shifts, float compliance);

  std::vector<Patch> patches;          // each before its parent, so the whole window is the last
  std::vector<std::uint32_t> patch_of; // by cell
  std::vector<float> capacities;       // by cell
  std::vector<float> values;           // by patch
};

} // namespace asperity::bem
