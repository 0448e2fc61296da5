// What an Abaqus or CalculiX deck says of its mesh, before any name or number is looked up.
#pragma once

#include "mesh/deck/element_types.h"

#include <cstdint>
#include <filesystem>
#include <list>
#include <map>

namespace asperity::driver::deck {

using Label = std::uint64_t;

/// The elements under one *ELEMENT.
struct ElementBlock {
  std::string type_name, place;
  ElementType type;
  std::vector<Label> labels;
  std::vector<Label> nodes;       ///< of one element after another
  bool has_surplus_nodes = false; ///< on its rows, which CalculiX leaves out too
};

enum class SetKind { nodes, elements, surface };

/// Some members of a set: a range of numbers, or another set.
struct Members {
  std::string instance; ///< empty for the set's own scope
  std::string name;     ///< of a set, or a number with an instance before it; empty for a range
  Label first = 0, last = 0, step = 1;
  SetKind kind = SetKind::nodes; ///< of what is named
  std::string face;              ///< in a surface: such as S2, or empty for all outer faces
  bool may_have_gaps = false;    ///< a generated range
};

enum class Combination { all, common, first_only };

struct Set {
  std::string name, place;
  std::size_t rank = 0; ///< among all sets, by their first line
  bool is_internal = false;
  Combination combination = Combination::all;
  std::vector<Members> members;
};

/// A part, an instance, or the deck outside both. Numbers and names hold within it.
struct Scope {
  std::string name, place;
  std::map<Label, Vector3> nodes;
  std::vector<ElementBlock> blocks;
  std::map<SetKind, std::map<std::string, Set>> sets; ///< by folded name
  std::vector<std::string> with_sections;             ///< the element sets that have one
};

struct Deck {
  std::filesystem::path file;
  /// The first is the deck itself. Each other is an instance, with its part's content in place.
  std::list<Scope> scopes;
  std::vector<std::string> unused_keywords; ///< each once, as first spelled
};

/// Throws InputError.
Deck parse_deck(const std::filesystem::path &path);

} // namespace asperity::driver::deck
