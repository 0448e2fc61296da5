// From a deck's scopes to the plain mesh: each set and surface becomes a group, and so does each
// instance.
#include "mesh/deck/read_deck.h"

#include "base/fail.h"
#include "base/text.h"
#include "mesh/deck/group_maker.h"

#include <algorithm>

namespace asperity::driver::deck {
namespace {

/// A marker with a section is a truss or a membrane that carries load, and so is one off the cells.
void check_markers(const Deck &deck, const DeckCells &cells, SetFinder &finder, GroupMaker &maker) {
  for (const Scope &scope : deck.scopes)
    for (const std::string &name : scope.with_sections) {
      const Set *set = SetFinder::find(scope, SetKind::elements, name);
      if (set == nullptr)
        continue;
      for (const std::size_t k : finder.content_of(scope, *set).elements) {
        const DeckElement &element = cells.elements[k];
        if (!element.cell || element.block->type.use == Use::marker)
          refuse_type(*element.block);
      }
    }
  for (const DeckElement &element : cells.elements)
    if (!element.cell && !maker.under(element))
      refuse_type(*element.block);
}

/// Gmsh calls every plane cell CPS, and writes no sections.
std::map<Use, std::string> uses_in(const Deck &deck, const DeckCells &cells) {
  const bool has_sections = std::any_of(deck.scopes.begin(), deck.scopes.end(),
                                        [](const Scope &s) { return !s.with_sections.empty(); });
  std::map<Use, std::string> uses;
  for (const DeckElement &element : cells.elements) {
    const Use use = element.block->type.use;
    const bool is_chosen = use == Use::plane_strain || use == Use::axisymmetric ||
                           (use == Use::plane_stress && has_sections);
    if (element.cell && is_chosen)
      uses.try_emplace(use, element.block->type_name);
  }
  return uses;
}

std::set<Node> nodes_in(const Group &group) {
  std::set<Node> nodes;
  for (const Element &element : group.elements)
    nodes.insert(element.nodes.begin(), element.nodes.end());
  return nodes;
}

/// Preprocessors write one selection as a node set and also as a surface or an element set.
void drop_twin_node_sets(std::vector<Group> &groups) {
  std::multimap<std::string, const Group *> others;
  for (const Group &group : groups)
    if (!group.is_node_set)
      others.emplace(fold(group.name), &group);
  std::vector<Group> kept;
  std::set<std::pair<std::string, std::set<Node>>> node_sets;
  for (const Group &group : groups) {
    bool is_twin = false;
    if (group.is_node_set) {
      const std::set<Node> nodes = nodes_in(group);
      is_twin = !node_sets.emplace(fold(group.name), nodes).second;
      for (auto [at, end] = others.equal_range(fold(group.name)); at != end; ++at)
        is_twin = is_twin || nodes_in(*at->second) == nodes;
    }
    if (!is_twin)
      kept.push_back(group);
  }
  groups = std::move(kept);
}

/// Gmsh names a set after each of its entities, such as Surface12, beside the user's groups.
void hide_gmshs_entities(std::vector<Group> &groups) {
  const auto is_entity = [](const Group &group) {
    const std::size_t digits = group.name.find_last_not_of("0123456789") + 1;
    const std::string kind = group.name.substr(0, digits);
    return digits < group.name.size() && (kind == "Line" || kind == "Surface" || kind == "Volume");
  };
  if (!std::all_of(groups.begin(), groups.end(), is_entity))
    for (Group &group : groups)
      group.is_internal = group.is_internal || is_entity(group);
}

Group group_of(SetKind kind, const Content &content, GroupMaker &maker) {
  if (kind == SetKind::nodes)
    return maker.of_nodes(content);
  return kind == SetKind::elements ? maker.of_elements(content) : maker.of_surface(content);
}

std::vector<Group> groups_of(const Deck &deck, const DeckCells &cells, SetFinder &finder,
                             GroupMaker &maker) {
  std::multimap<std::size_t, Group> by_rank;
  std::set<std::string> outer_names;
  for (const Scope &scope : deck.scopes)
    for (const auto &[kind, sets] : scope.sets)
      for (const auto &[folded, set] : sets) {
        Group group = group_of(kind, finder.content_of(scope, set), maker);
        group.name = scope.name.empty() ? set.name : scope.name + "." + set.name;
        group.is_internal = set.is_internal;
        outer_names.insert(fold(group.name));
        by_rank.emplace(set.rank, std::move(group));
      }

  std::vector<Group> groups;
  for (auto &[rank, group] : by_rank)
    groups.push_back(std::move(group));
  for (const Scope &scope : deck.scopes) {
    Content all;
    for (const auto &[label, element] : cells.numberings.at(&scope).elements)
      all.elements.insert(element);
    if (scope.name.empty() || all.elements.empty() || outer_names.contains(fold(scope.name)))
      continue;
    groups.push_back(maker.of_elements(all));
    groups.back().name = scope.name;
  }

  drop_twin_node_sets(groups);
  hide_gmshs_entities(groups);
  for (std::size_t k = 0; k < groups.size(); ++k)
    groups[k].number = int(k) + 1;
  std::stable_sort(groups.begin(), groups.end(),
                   [](const Group &a, const Group &b) { return a.dimension < b.dimension; });
  return groups;
}

} // namespace

DeckMesh read_deck(const std::filesystem::path &path, int dimension, double scale) {
  const Deck deck = parse_deck(path);
  DeckMesh result{{.file = path, .dimension = dimension, .is_deck = true}};
  Mesh &mesh = result.mesh;
  DeckCells cells(deck, scale, mesh);
  if (mesh.cells.empty())
    fail("{}: has no elements. Name the deck that holds or includes the mesh.", path.string());

  SetFinder finder(deck, cells);
  GroupMaker maker(cells, mesh);
  check_markers(deck, cells, finder, maker);
  mesh.groups = groups_of(deck, cells, finder, maker);
  result.uses = uses_in(deck, cells);

  if (!deck.unused_keywords.empty())
    result.warnings.push_back(
        fmt::format("{}: only the mesh and its sets are read. These keywords are not used, so give "
                    "what they stand for in the parameter file: {}.",
                    path.string(), fmt::join(deck.unused_keywords, ", ")));
  for (const Scope &scope : deck.scopes)
    for (const ElementBlock &block : scope.blocks)
      if (block.has_surplus_nodes)
        result.warnings.push_back(
            fmt::format("{}: elements list more nodes than the type {} has. The "
                        "further ones are left out.",
                        block.place, block.type_name));
  if (cells.mixes_orders)
    result.warnings.push_back(
        fmt::format("{}: mixes first- and second-order cells, so all are taken as second-order.",
                    path.string()));
  return result;
}

} // namespace asperity::driver::deck
