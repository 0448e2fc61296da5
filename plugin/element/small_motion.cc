// Without large deflection, points stay paired and frames stay put as in the mesh. That fails if
// the sides slide far on each other, or if both turn together, which no jump shows.
#include "plugin/element/state.h"

namespace asperity::detail {
namespace {

/// Past this share of a face's size, a slip leaves the place that the point was paired with.
constexpr double small_sliding = 0.25;

/// In radians. At this angle a tenth of the pressure acts in the wrong direction.
constexpr double small_rotation = 0.1;

/// The points' own mean displacements, on the carrying side.
std::vector<Vector3> carried(const InterfaceState &state) {
  std::vector<Vector3> found(state.points.size());
  for (std::size_t k = 0; k < found.size(); ++k)
    for (std::size_t t = 0; t < state.geometry[k].own_terms; ++t)
      for (int c = 0; c < state.dimension; ++c)
        found[k][c] += state.geometry[k].row[t].coefficient *
                       state.displacements[state.row_dofs[k][t * state.dimension + c]];
  return found;
}

/// Whether the line between two loaded points that share a node has turned far.
bool has_turned(const InterfaceState &state) {
  const std::vector<Vector3> moved = carried(state);
  const std::size_t none = state.points.size();
  std::vector<std::size_t> first_at(state.dofs.size(), none);
  for (std::size_t k = 0; k < state.points.size(); ++k)
    for (std::size_t t = 0; t < state.geometry[k].row.size() && state.results[k].pressure() != 0;
         ++t) {
      std::size_t &other = first_at[state.row_dofs[k][t * state.dimension]];
      if (other == none)
        other = k;
      const Vector3 line = state.geometry[k].position - state.geometry[other].position;
      if (norm(cross(line, moved[k] - moved[other])) > small_rotation * dot(line, line) &&
          norm(line) > small_sliding * state.geometry[k].face_size)
        return true;
    }
  return false;
}

} // namespace

std::vector<std::string> InterfaceState::check_small_motion() const {
  if (settings.large_deflection)
    return {};
  bool has_slid = false;
  for (std::size_t k = 0; k < points.size(); ++k) {
    const bool is_far =
        std::hypot(results[k].jump[0], results[k].jump[1]) > small_sliding * geometry[k].face_size;
    has_slid = has_slid || (is_far && results[k].pressure() > 0);
  }
  std::vector<std::string> found;
  if (has_slid)
    found.emplace_back("The slip has passed a quarter of a face's size, and the small-sliding "
                       "assumption no longer holds: points stay paired as in the mesh. Turn on "
                       "large deflection.");
  if (!displacements.empty() && has_turned(*this))
    found.emplace_back(
        "The rotation of the joint has passed 0.1 rad, and the small-sliding assumption no "
        "longer holds: its normals stay as in the mesh. Turn on large deflection.");
  return found;
}

} // namespace asperity::detail
