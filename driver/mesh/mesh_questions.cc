#include "mesh/mesh_questions.h"

#include "input/unsafe_defaults.h"

namespace asperity::driver {
namespace {

std::set<int> bodies_beside(const Mesh &mesh, const Sides &sides) {
  std::set<int> bodies;
  for (const std::vector<CellFace> &side : sides)
    for (const CellFace &entry : side)
      bodies.insert(mesh.cells[entry.cell].body);
  return bodies;
}

std::set<int> bodies_touching(const Mesh &mesh, const Group &group) {
  std::vector<bool> is_in_group(mesh.nodes.size());
  for (const Element &element : group.elements)
    for (const Node node : element.nodes)
      is_in_group[node] = true;
  std::set<int> bodies;
  for (const Element &cell : mesh.cells)
    for (const Node node : cell.nodes)
      if (is_in_group[node])
        bodies.insert(cell.body);
  return bodies;
}

} // namespace

void ask_about_placed_bodies(const PreparedMesh &whole, const Case &input, Questions &questions) {
  for (std::size_t k = 0; k < input.interfaces.size(); ++k) {
    const InterfaceInput &joint = input.interfaces[k];
    if (!input.laws.type(joint.law).needs_surface)
      continue;
    for (const int body : bodies_beside(whole.mesh, whole.interfaces[k].sides))
      if (!input.bodies[body].states_hardness())
        questions.add(hardness_question(input.bodies[body], joint));
  }

  for (std::size_t k = 0; k < input.boundaries.size(); ++k) {
    const Boundary &boundary = input.boundaries[k];
    if (boundary.level.heat.mode_in(0) != Schedule::Mode::ramped ||
        input.loading.stages[0].conducts_in_time())
      continue;
    const std::string cause = fmt::format("The first stage ramps the Temperature of {} from it.",
                                          boundary.heading.title());
    for (const int body : bodies_touching(whole.mesh, *whole.boundary_groups[k]))
      if (!input.bodies[body].states_reference_temperature &&
          !input.bodies[body].heat.initial_temperature)
        questions.add(reference_temperature_question(input.bodies[body], cause));
  }
}

} // namespace asperity::driver
