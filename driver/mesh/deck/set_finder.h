#pragma once

#include "mesh/deck/deck_cells.h"

#include <set>

namespace asperity::driver::deck {

/// What a set holds once every name and number in it has been looked up.
struct Content {
  struct Side {
    std::size_t element;
    std::string face; ///< such as "s2"; empty for all outer faces

    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the comparison with 0 for one
    auto operator<=>(const Side &) const = default;
  };
  std::set<Node> nodes;
  std::set<std::size_t> elements; ///< places in DeckCells::elements
  std::set<Side> sides;
  /// Why the set cannot be used, if it cannot. A deck is not refused for a set that nobody names.
  std::string flaw;
};

/// Looks up the members of sets, which may be other sets in any order.
class SetFinder {
public:
  /// Both must outlive this object.
  SetFinder(const Deck &deck, const DeckCells &cells);

  const Content &content_of(const Scope &scope, const Set &set);

  /// Null if the scope has no such set.
  static const Set *find(const Scope &scope, SetKind kind, const std::string &name);

private:
  Content look_up(const Scope &scope, const Set &set, const Members &members);
  Content in_range(const Scope &scope, const Set &set, const Members &range) const;
  Content as_member(const Content &found, const Set &set, const Members &members) const;

  const DeckCells &cells;
  std::map<std::string, const Scope *> instances; // by folded name
  std::map<const Set *, SetKind> kinds;
  std::map<const Set *, Content> known;
  std::set<const Set *> being_found;
};

} // namespace asperity::driver::deck
