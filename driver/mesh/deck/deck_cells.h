#pragma once

#include "mesh/deck/deck.h"
#include "mesh/mesh.h"
#include "mesh/node_maker.h"

#include <optional>

namespace asperity::driver::deck {

inline constexpr Node no_node = -1; ///< for a node of the deck that no cell has

/// An element of the deck: a cell, or a marker on one.
struct DeckElement {
  const ElementBlock *block = nullptr;
  Label label = 0;
  std::vector<Node> nodes;         ///< in the deck's order
  std::optional<std::size_t> cell; ///< its place in the mesh
};

/// What the numbers of one scope stand for.
struct Numbering {
  std::map<Label, Node> nodes;
  std::map<Label, std::size_t> elements; ///< places in DeckCells::elements
};

/// Puts a deck's cells into a mesh, in the order of the file. Throws InputError.
class DeckCells {
public:
  /// The mesh has its file and dimension. Both arguments must outlive this object.
  DeckCells(const Deck &deck, double scale, Mesh &mesh);

  /// The point, edge or face of the mesh's order with these corners of a cell.
  Element part_of(std::size_t cell, const std::vector<Node> &corners);

  /// Whether the deck has a node of the mesh, which may also have been added to complete a cell.
  bool is_in_deck(Node node) const { return node < nodes_in_deck; }

  std::vector<DeckElement> elements;
  std::map<const Scope *, Numbering> numberings;
  bool mixes_orders = false;

private:
  void check_types(const Deck &deck) const;
  void number(const Scope &scope, double scale);
  void add_cells();

  Mesh &mesh;
  NodeMaker maker;
  std::size_t nodes_in_deck = 0;
};

/// Refuses the elements of a block as ones that Asperity does not have.
[[noreturn]] void refuse_type(const ElementBlock &block);

/// A closed list of corners without those that repeat their neighbour, as on a collapsed cell.
std::vector<Node> without_repeats(std::vector<Node> corners);

} // namespace asperity::driver::deck
