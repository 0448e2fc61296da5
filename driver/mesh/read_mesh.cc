#include "mesh/read_mesh.h"

#include "mesh/deck/deck_text.h"
#include "mesh/deck/read_deck.h"

namespace asperity::driver {
namespace {

/// A node may lie this share of the mesh's size beyond the axis.
constexpr double axis_round_off = 1e-9;

void check_radii(const Mesh &mesh, const Space &space) {
  const double least_radius = -axis_round_off * mesh.size();
  for (const Vector3 &node : mesh.nodes)
    if (node[0] < least_radius)
      space.origin.reject(
          fmt::format("x is the radius, and the mesh has a node at x = {:g}. Mesh only "
                      "the half with x >= 0.",
                      node[0]));
}

void warn_of_other_uses(const deck::DeckMesh &read, const Space &space, Log &log) {
  struct Meaning {
    Idealisation idealisation;
    const char *words;
  };
  const std::map<deck::Use, Meaning> meanings = {
      {deck::Use::plane_stress, {Idealisation::plane_stress, "plane stress"}},
      {deck::Use::plane_strain, {Idealisation::plane_strain, "plane strain"}},
      {deck::Use::axisymmetric, {Idealisation::axisymmetric, "axisymmetric"}}};
  for (const auto &[use, type] : read.uses)
    if (const Meaning &meant = meanings.at(use); meant.idealisation != space.idealisation)
      log.warn(fmt::format("{}: has cells of the type {}, but is solved as {}. To solve it as the "
                           "deck means it, set Model = {}.",
                           read.mesh.file.string(), type, space.origin.text, meant.words));
}

Mesh read_either(const MeshSettings &settings, const Space &space, Log &log) {
  if (!deck::looks_like_a_deck(settings.file))
    return read_gmsh(settings.file, space.dimension, settings.scale);
  deck::DeckMesh read = deck::read_deck(settings.file, space.dimension, settings.scale);
  settle_geometry(read.mesh);
  for (const std::string &warning : read.warnings)
    log.warn(warning);
  warn_of_other_uses(read, space, log);
  return std::move(read.mesh);
}

} // namespace

Mesh read_mesh(const MeshSettings &settings, const Space &space, Log &log) {
  Mesh mesh;
  try {
    mesh = read_either(settings, space, log);
  } catch (const InputError &error) {
    fail("{}: {}", settings.file_origin.subject(), error.what());
  }
  if (space.is_axisymmetric())
    check_radii(mesh, space);

  const int order = settings.order.value_or(mesh.order());
  if (order < mesh.order())
    settings.order_origin.reject("The mesh is of second order, and is never lowered. Remove it.");
  if (order > mesh.order())
    raise_order(mesh);
  return mesh;
}

} // namespace asperity::driver
