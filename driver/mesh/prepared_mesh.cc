#include "mesh/prepared_mesh.h"

#include "mesh/adjust.h"
#include "mesh/bolt_section.h"
#include "mesh/found_joints.h"
#include "mesh/groups.h"
#include "mesh/memory_estimate.h"
#include "mesh/mesh_questions.h"
#include "mesh/read_mesh.h"
#include "mesh/seams.h"

namespace asperity::driver {
namespace {

Element &cell_of(const Element &element, Mesh &mesh, const Neighbourhood &near) {
  return mesh.cells[near.cells_with(element).at(0)];
}

/// Returns each body's group number. In a deck the later of two wins, as its sections do.
std::vector<int> assign_bodies(Mesh &mesh, const Neighbourhood &near, const GroupFinder &finder,
                               const std::vector<Body> &bodies) {
  std::vector<int> numbers;
  std::vector<std::size_t> counts(bodies.size());
  for (std::size_t b = 0; b < bodies.size(); ++b) {
    const Heading &heading = bodies[b].heading;
    const Group &group = finder.find_body(heading.name, heading.place + ": Body");
    numbers.push_back(group.number);
    for (const Element &element : group.elements) {
      Element &cell = cell_of(element, mesh, near);
      ++counts[b];
      if (cell.body >= 0)
        --counts[cell.body];
      if (cell.body >= 0 && (!mesh.is_deck || counts[cell.body] == 0))
        fail("{}: the bodies {} and {} share the cell {}. Give each cell one material.",
             heading.place, quote(bodies[cell.body].heading.name), quote(heading.name),
             element.tag);
      cell.body = int(b);
    }
  }
  return numbers;
}

void check_materials(Mesh &mesh, const Neighbourhood &near, const std::string &case_file) {
  const auto bare = std::find_if(mesh.cells.begin(), mesh.cells.end(),
                                 [](const Element &cell) { return cell.body < 0; });
  if (bare == mesh.cells.end())
    return;
  for (const Group &group : mesh.groups)
    for (const Element &element : group.elements)
      if (group.dimension == mesh.dimension && !group.is_node_set && !group.is_internal &&
          cell_of(element, mesh, near).body < 0)
        fail("{0}: the body {1} of {2} has no material. Add \"subsection Body {3}\" with its Young "
             "modulus and Poisson ratio.",
             case_file, quote(group.label()), mesh.file.string(), group.label());
  if (mesh.is_deck)
    fail("{}: the element {} is in no element set, so it has no material. Put every body in an "
         "*ELSET, and give it a Body subsection.",
         mesh.file.string(), bare->tag);
  fail("{}: the cell {} is in no physical group, so it has no material. Put every body in a "
       "Physical group, and give it a Body subsection.",
       mesh.file.string(), bare->tag);
}

bool have_same_cells(const Sides &a, const Sides &b) {
  return std::equal(a[0].begin(), a[0].end(), b[0].begin(), b[0].end(),
                    [](const CellFace &x, const CellFace &y) { return x.cell == y.cell; });
}

/// A joint's faces while the mesh is being split.
struct Joining {
  const Heading &heading;
  Sides carrying; ///< see SplitSeam
  Sides reported;
  bool has_names_in_order = true;
  std::optional<FoundJoint> found;
};

/// A run that began with a checkpoint of version 1 keeps its sides, and the signs of its first
/// rows.
void keep_sides_of_version_1(Joining &joining, const Mesh &mesh, const Neighbourhood &near,
                             const Seam &seam, std::size_t bodies, Log &log) {
  std::vector<int> order_in_file(bodies);
  std::iota(order_in_file.begin(), order_in_file.end(), 0);
  const Sides of_a_new_run = joining.reported;
  joining.reported = find_sides(mesh, near, seam, order_in_file);
  joining.carrying = find_sides_of_version_1(mesh, near, seam, order_in_file);
  if (joining.heading.kind != "Interface")
    return;
  if (!have_same_cells(joining.carrying, joining.reported))
    log.warn(
        joining.heading.title() +
        ": the release that began this run changed the seam's sides over along it, so the "
        "components of shear and slip in its rows are wrong. Run without --resume to get them.");
  else if (!have_same_cells(of_a_new_run, joining.reported))
    log.warn(joining.heading.title() +
             ": shear and slip keep the signs that this run began with. A "
             "new run gives them the opposite signs.");
}

SplitSeam finish(Joining &joining) {
  SplitSeam seam{std::move(joining.carrying)};
  seam.has_names_in_order = joining.has_names_in_order;
  if (joining.found) {
    seam.search_distance = joining.found->reach;
    seam.found_pairs = joining.found->pairs;
  }
  for (const CellFace &entry : joining.reported[0])
    seam.first_nodes.insert(entry.face.nodes.begin(), entry.face.nodes.end());
  return seam;
}

/// Gives their faces to the interfaces that name bodies. They come first in `joinings`.
void find_joints(PreparedMesh &prepared, const Case &input, std::vector<Joining> &joinings,
                 Log &log) {
  JointFinder finder(prepared.mesh, prepared.near, input);
  for (const Joining &joining : joinings)
    finder.add(joining.reported);
  for (const bool takes_the_rest : {false, true})
    for (std::size_t k = 0; k < input.interfaces.size(); ++k) {
      const InterfaceInput &interface = input.interfaces[k];
      if (interface.bodies.text.empty() || JointFinder::takes_the_rest(interface) != takes_the_rest)
        continue;
      Joining &joining = joinings[k];
      joining.found = finder.find(interface);
      joining.carrying = joining.found->sides;
      joining.reported = joining.found->sides;
      finder.add(joining.reported);
    }
  finder.warn_of_the_rest(log);
}

void split_joints(PreparedMesh &prepared, const Case &input, const GroupFinder &finder,
                  const std::vector<int> &group_numbers, SeamRule rule, Log &log) {
  Mesh &mesh = prepared.mesh;
  std::vector<Joining> joinings;
  const auto add = [&](const Heading &heading, const Origin &faces, std::size_t most_groups) {
    const Seam seam{finder.find_faces(faces, most_groups), faces.subject()};
    const Sides sides = find_sides(mesh, prepared.near, seam, group_numbers);
    joinings.push_back(
        {heading, sides, sides, seam.groups.front()->label() <= seam.groups.back()->label()});
    if (rule == SeamRule::version_1)
      keep_sides_of_version_1(joinings.back(), mesh, prepared.near, seam, input.bodies.size(), log);
  };
  for (const InterfaceInput &interface : input.interfaces)
    if (interface.bodies.text.empty())
      add(interface.heading, interface.faces, 2);
    else
      joinings.push_back({interface.heading});
  for (const Bolt &bolt : input.bolts)
    add(bolt.heading, bolt.section, 1);
  find_joints(prepared, input, joinings, log);

  std::vector<NamedSides> named;
  std::vector<Sides *> all_sides;
  for (Joining &joining : joinings) {
    named.push_back({joining.heading, joining.reported});
    all_sides.insert(all_sides.end(), {&joining.carrying, &joining.reported});
  }
  check_joined_once(mesh, named);
  split_seams(mesh, prepared.near, all_sides);
  prepared.near = Neighbourhood(mesh);

  const std::size_t interfaces = input.interfaces.size();
  for (std::size_t k = 0; k < interfaces; ++k)
    if (!input.interfaces[k].adjust.text.empty())
      adjust_nodes(mesh, joinings[k].reported, input.interfaces[k].adjust, finder);
  for (std::size_t k = 0; k < interfaces; ++k)
    prepared.interfaces.push_back(finish(joinings[k]));
  for (std::size_t k = 0; k < input.bolts.size(); ++k) {
    check_cut_through(input.bolts[k], joinings[interfaces + k].reported);
    if (input.conventions.asks)
      check_one_piece(input.bolts[k], mesh, joinings[interfaces + k].reported);
    prepared.bolts.push_back(finish(joinings[interfaces + k]));
  }
}

std::vector<Piece> describe_pieces(const Mesh &mesh,
                                   const std::vector<std::uint32_t> &piece_of_node,
                                   const std::vector<Body> &bodies) {
  std::vector<Piece> pieces;
  std::vector<std::set<int>> bodies_of_piece;
  for (const Element &cell : mesh.cells) {
    const std::size_t piece = piece_of_node[cell.nodes[0]];
    if (piece == pieces.size()) { // they are numbered as the cells meet them
      pieces.push_back({.first_node = cell.nodes[0]});
      bodies_of_piece.emplace_back();
    }
    bodies_of_piece[piece].insert(cell.body);
  }
  for (std::size_t node = 0; node < mesh.nodes.size(); ++node)
    pieces[piece_of_node[node]].box.add(mesh.nodes[node]);
  for (std::size_t piece = 0; piece < pieces.size(); ++piece) {
    std::set<std::string> names;
    for (const int body : bodies_of_piece[piece])
      names.insert(quote(bodies[body].heading.name));
    pieces[piece].description =
        fmt::format("the {} {}", names.size() > 1 ? "bodies" : "body", fmt::join(names, " and "));
  }
  return pieces;
}

/// A node set stands for the cells that it fills, as that of both faces of a thin part does.
void check_loads_per_area(const Boundary &boundary, const Group &group, const Mesh &mesh) {
  if (!group.is_node_set || group.dimension < mesh.dimension)
    return;
  const std::array<Schedule, 3> &traction = boundary.traction.components;
  for (const Schedule *load :
       {&traction[0], &traction[1], &traction[2], &boundary.pressure, &boundary.fluid_pressure,
        &boundary.heat_flux, &boundary.convection, &boundary.emissivity})
    if (*load)
      load->origin().reject(fmt::format("It acts per area, and the node set {} holds all nodes of "
                                        "{} cells, so it names no faces. "
                                        "Name a *SURFACE, or a node set for each face.",
                                        quote(group.label()), group.elements.size()));
}

/// Subsections whose names differ only in letter case are one.
void check_spellings(const Case &input, const GroupFinder &finder) {
  for (const auto &[first, other] : input.respelled)
    if (finder.are_different(first.name, other.name))
      fail("{} is one subsection with {} at {}, since letter case does not count, but the mesh has "
           "a "
           "group of each name. Rename one of the groups.",
           other.subject(), first.title(), first.place);
}

void find_boundaries(PreparedMesh &prepared, const Case &input, const GroupFinder &finder) {
  std::map<const Group *, const Heading *> named;
  for (const Boundary &boundary : input.boundaries) {
    const Heading &heading = boundary.heading;
    const Group &group =
        finder.find(heading.name, 0, prepared.mesh.dimension, heading.place + ": Boundary");
    const auto [earlier, is_new] = named.emplace(&group, &heading);
    if (!is_new && input.loading.has_stages())
      fail("{} is the group that {} calls {}, so a stage would add to its loads and not replace "
           "them. Spell the name one way.",
           heading.subject(), earlier->second->place, quote(earlier->second->name));
    check_loads_per_area(boundary, group, prepared.mesh);
    if (boundary.has_nodal_values() && !prepared.mesh.is_deck)
      fail("{} has a value for each of a deck's nodes, and the mesh is no deck's. Give a total, "
           "such as Force or Mass.",
           heading.subject());
    prepared.boundary_groups.push_back(&group);
  }
}

} // namespace

PreparedMesh prepare_mesh(const Case &input, SeamRule rule, MemoryBudget &memory, Log &log) {
  Questions questions = input.questions;
  PreparedMesh prepared{read_mesh(input.mesh, input.space, questions, log)};
  Mesh &mesh = prepared.mesh;
  if (input.output.frd && !mesh.is_deck)
    input.output.frd_origin.reject(
        "That file has a deck's numbers, and the mesh is no deck's. Remove it.");
  claim_memory_for(mesh, input.mesh, memory);
  for (int k = 0; k < input.mesh.refinements; ++k)
    refine(mesh);
  reduce_to_points(mesh);
  prepared.size = mesh.size();
  prepared.fingerprint = fingerprint_of(mesh);
  drop_partition_cuts(mesh);
  prepared.near = Neighbourhood(mesh);
  check_faces_fit(mesh, prepared.near);

  const GroupFinder finder(mesh);
  check_spellings(input, finder);
  const std::vector<int> group_numbers = assign_bodies(mesh, prepared.near, finder, input.bodies);
  check_materials(mesh, prepared.near, input.transcript.file);
  find_boundaries(prepared, input, finder);
  for (const Origin &named : input.vibration.named_groups())
    prepared.measured_groups[named.text] =
        &finder.find(named.text, 0, mesh.dimension, named.subject());

  split_joints(prepared, input, finder, group_numbers, rule, log);
  ask_about_placed_bodies(prepared, input, questions);
  if (input.conventions.asks)
    questions.refuse_if_any(input.transcript.file, input.units.length, prepared.size);

  prepared.has_former_points = input.conventions.has_former_points;
  if (!prepared.has_former_points)
    prepared.symmetries = find_symmetries(mesh, prepared.near, prepared.boundary_groups, input);
  prepared.span = prepared.has_former_points ? prepared.size : span_of(mesh, prepared.symmetries);
  for (std::size_t k = 0; k < prepared.bolts.size(); ++k) {
    SplitSeam &seam = prepared.bolts[k];
    const std::optional<Vector3> &given = input.bolts[k].axis;
    seam.axis =
        given ? *given
              : find_bolt_axis(mesh, prepared.near, seam.sides, prepared.symmetries, input.space);
    mark_second_copies(mesh, seam.sides, seam.axis);
  }

  prepared.piece_of_node = find_pieces(mesh);
  prepared.pieces = describe_pieces(mesh, prepared.piece_of_node, input.bodies);
  return prepared;
}

} // namespace asperity::driver
