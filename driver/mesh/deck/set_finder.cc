#include "mesh/deck/set_finder.h"

#include "base/fail.h"
#include "base/text.h"
#include "mesh/deck/deck_text.h"

#include <algorithm>

namespace asperity::driver::deck {
namespace {

/// Sets of sets may go this deep, which bounds the recursion.
constexpr std::size_t deepest_set = 200;

Content flawed(const Set &set, const std::string &reason) {
  return {.flaw = fmt::format("{}: the set {} {}", set.place, quote(set.name), reason)};
}

template <class Member>
void combine(std::set<Member> &all, const std::set<Member> &more, Combination combination) {
  if (combination == Combination::all)
    all.insert(more.begin(), more.end());
  else
    std::erase_if(all, [&](const Member &member) {
      return more.contains(member) == (combination == Combination::first_only);
    });
}

/// Calls visit(value) for the labels of a range that exist, and returns how many those are.
template <class Value, class Visit>
Label for_range(const std::map<Label, Value> &by_label, const Members &range, const Visit &visit) {
  Label count = 0;
  for (auto at = by_label.lower_bound(range.first); at != by_label.end() && at->first <= range.last;
       ++at)
    if ((at->first - range.first) % range.step == 0) {
      visit(at->second);
      ++count;
    }
  return count;
}

} // namespace

SetFinder::SetFinder(const Deck &deck, const DeckCells &cells) : cells(cells) {
  for (const Scope &scope : deck.scopes) {
    instances[fold(scope.name)] = &scope;
    for (const auto &[kind, sets] : scope.sets)
      for (const auto &[name, set] : sets)
        kinds[&set] = kind;
  }
}

const Set *SetFinder::find(const Scope &scope, SetKind kind, const std::string &name) {
  const auto sets = scope.sets.find(kind);
  if (sets == scope.sets.end() || !sets->second.contains(fold(name)))
    return nullptr;
  return &sets->second.at(fold(name));
}

Content SetFinder::in_range(const Scope &scope, const Set &set, const Members &range) const {
  const Numbering &numbering = cells.numberings.at(&scope);
  Content found;
  Label count = 0;
  if (range.kind == SetKind::nodes)
    count = for_range(numbering.nodes, range, [&](Node node) { found.nodes.insert(node); });
  else
    count = for_range(numbering.elements, range, [&](std::size_t k) { found.elements.insert(k); });
  if (range.may_have_gaps || count == range.last - range.first + 1)
    return found;
  const std::string numbers = range.first == range.last
                                  ? std::to_string(range.first)
                                  : fmt::format("from {} to {}", range.first, range.last);
  return flawed(set, fmt::format("has the {} {}, which the deck does not define in full",
                                 range.kind == SetKind::nodes ? "nodes" : "elements", numbers));
}

/// Elements stand for their nodes in a node set, and for a face of each in a surface.
Content SetFinder::as_member(const Content &found, const Set &set, const Members &members) const {
  if (kinds.at(&set) == SetKind::elements)
    return found;
  Content member{found.nodes, {}, found.sides, found.flaw};
  for (const std::size_t element : found.elements)
    if (kinds.at(&set) == SetKind::surface)
      member.sides.insert({element, members.face});
    else
      member.nodes.insert(cells.elements[element].nodes.begin(),
                          cells.elements[element].nodes.end());
  return member;
}

Content SetFinder::look_up(const Scope &scope, const Set &set, const Members &members) {
  if (!members.instance.empty()) {
    if (!instances.contains(fold(members.instance)))
      return flawed(set, fmt::format("names the unknown instance {}", quote(members.instance)));
    Members inner = members;
    inner.instance.clear();
    return look_up(*instances.at(fold(members.instance)), set, inner);
  }
  if (members.name.empty())
    return as_member(in_range(scope, set, members), set, members);

  const Set *other = find(scope, members.kind, members.name);
  if (other == nullptr && kinds.at(&set) == SetKind::surface && members.face.empty())
    other = find(scope, SetKind::surface, members.name);
  if (other == &set) // a set that is extended may list itself
    return {};
  if (other != nullptr)
    return as_member(content_of(scope, *other), set, members);

  // Such as Block-1.Top or Block-1.17. An instance's own name may hold a dot.
  for (std::size_t dot = members.name.find('.', 1); dot != std::string::npos;
       dot = members.name.find('.', dot + 1)) {
    Members inner = members;
    inner.instance = members.name.substr(0, dot);
    inner.name = members.name.substr(dot + 1);
    if (!instances.contains(fold(inner.instance)) || inner.name.empty())
      continue;
    if (const std::optional<Label> label = as_label(inner.name)) {
      inner.name.clear();
      inner.first = *label;
      inner.last = *label;
    }
    return look_up(scope, set, inner);
  }
  return flawed(set, fmt::format("names {}, which the deck does not define", quote(members.name)));
}

const Content &SetFinder::content_of(const Scope &scope, const Set &set) {
  if (known.contains(&set))
    return known.at(&set);
  if (being_found.contains(&set) || being_found.size() > deepest_set)
    fail("{}: the set {} is made of sets that are made of it, or that lie more than {} deep. List "
         "its members.",
         set.place, quote(set.name), deepest_set);

  being_found.insert(&set);
  Content all;
  for (const Members &members : set.members) {
    const Content more = look_up(scope, set, members);
    const Combination how = &members == &set.members.front() ? Combination::all : set.combination;
    combine(all.nodes, more.nodes, how);
    combine(all.elements, more.elements, how);
    combine(all.sides, more.sides, how);
    if (all.flaw.empty())
      all.flaw = more.flaw;
  }
  being_found.erase(&set);
  return known.emplace(&set, std::move(all)).first->second;
}

} // namespace asperity::driver::deck
