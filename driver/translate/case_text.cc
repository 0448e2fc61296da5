// A parameter file on top of a deck. The deck's statements come first, then those of patterns, and
// then those that name one subsection, so that the more particular wins.
#include "translate/case_text.h"

#include "base/fail.h"
#include "base/text.h"
#include "input/lists.h"
#include "translate/translate.h"

#include <algorithm>
#include <fnmatch.h>

namespace asperity::driver {
namespace {

using Statements = std::vector<Statement>;

struct Title {
  explicit Title(const std::string &line) {
    const std::size_t blank = std::min(line.find_first_of(" \t"), line.size());
    kind = fold(line.substr(0, blank));
    name = unquoted(trim(std::string_view(line).substr(blank)));
  }
  std::string folded() const { return kind + " " + fold(name); }
  bool is_a_pattern() const { return name.find_first_of("*?") != std::string::npos; }

  std::string kind, name;
};

/// The same for all statements that set one value.
std::string address_of(const Statement &statement) {
  std::string address;
  for (const std::string &line : statement.subsections)
    address += Title(line).folded() + "\n";
  return address + fold(statement.key);
}

bool sets(const Statement &statement, const std::string &kind, const std::string &key) {
  const std::string own =
      statement.subsections.empty() ? "" : Title(statement.subsections.back()).kind;
  return own == kind && fold(statement.key) == key && !trim(statement.value).empty();
}

/// Takes the lines that name a deck out. The last counts.
std::optional<Statement> take_deck(Statements &statements) {
  const auto names_a_deck = [](const Statement &statement) {
    return statement.subsections.empty() && fold(statement.key) == "deck";
  };
  std::optional<Statement> last;
  for (const Statement &statement : statements) {
    if (!names_a_deck(statement))
      continue;
    if (last && !statement.is_override && file_of(last->place) == file_of(statement.place))
      fail("{}: Deck was already set at {}. Keep one of the two.", statement.place, last->place);
    last = statement;
  }
  std::erase_if(statements, names_a_deck);
  return last && !trim(last->value).empty() ? last : std::nullopt;
}

/// Spells out the names with * and ?, by the subsections that others have.
class Patterns {
public:
  Patterns(const Statements &of_deck, const Statements &own) {
    for (const Statements *statements : {&of_deck, &own})
      for (const Statement &statement : *statements) {
        for (const std::string &line : statement.subsections)
          if (const Title title(line); (statements == &of_deck || !title.is_a_pattern()) &&
                                       seen.insert(title.folded()).second)
            known.push_back(title);
        if (sets(statement, "interface", "law") && fold(statement.value) == "bonded")
          ties.insert(Title(statement.subsections.back()).folded());
      }
  }

  Statements expand(const Statement &statement, std::size_t depth = 0) const {
    if (depth == statement.subsections.size())
      return {statement};
    const Title title(statement.subsections[depth]);
    if (seen.contains(title.folded()))
      return expand(statement, depth + 1);

    const std::string pattern =
        replace_all(replace_all(fold(title.name), "\\", "\\\\"), "[", "\\[");
    Statements all;
    std::vector<std::string> names;
    for (const Title &other : known) {
      if (other.kind != title.kind || ties.contains(other.folded()))
        continue;
      names.push_back(quote(other.name));
      if (fnmatch(pattern.c_str(), fold(other.name).c_str(), 0) != 0)
        continue;
      Statement one = statement;
      one.subsections[depth] = translate::titled(other.kind, other.name);
      one.is_derived = true;
      std::ranges::move(expand(one, depth + 1), std::back_inserter(all));
    }
    if (all.empty())
      fail("{}: {} fits nothing{}. {}", statement.place, quote(statement.subsections[depth]),
           title.kind == "interface" ? ", since a pattern passes over ties" : "",
           names.empty() ? "The case has none of its kind. Remove it, or give it a name."
                         : fmt::format("The case has {}.", fmt::join(names, ", ")));
    return all;
  }

private:
  std::vector<Title> known;
  std::set<std::string> seen, ties; // folded
};

/// A Surface or another Law replaces the deck's law, and a Surface also what the deck leaves out of
/// it.
void drop_replaced_laws(Statements &of_deck, const Statements &own) {
  std::set<std::string> with_surface;
  std::set<std::string> with_law;
  std::set<std::string> with_bodies;
  for (const Statement &statement : own) {
    if (statement.subsections.empty())
      continue;
    const std::string title = Title(statement.subsections[0]).folded();
    if (statement.subsections.size() > 1 && Title(statement.subsections[1]).kind == "surface")
      with_surface.insert(title);
    if (sets(statement, "interface", "law") && fold(statement.value) != "overclosure")
      with_law.insert(title);
    if (sets(statement, "interface", "bodies"))
      with_bodies.insert(title);
  }
  std::erase_if(of_deck, [&](const Statement &statement) {
    if (statement.subsections.empty())
      return false;
    const std::string title = Title(statement.subsections[0]).folded();
    const bool is_no_friction = statement.key == "Friction coefficient" && statement.value == "0";
    if (statement.key == "Faces")
      return with_bodies.contains(title);
    if (with_surface.contains(title))
      return statement.key == "Law" || statement.key == "Thermal conductance" || is_no_friction ||
             statement.subsections.back() == "Bonded law";
    return with_law.contains(title) && statement.subsections.size() > 1;
  });
}

bool adds_heat(const Statements &own) {
  return std::ranges::any_of(own, [](const Statement &statement) {
    return sets(statement, "boundary", "temperature") ||
           sets(statement, "boundary", "ambient temperature") ||
           sets(statement, "body", "specific heat");
  });
}

void check_mesh_is_the_decks(const Statements &own) {
  for (const Statement &statement : own)
    if (sets(statement, "mesh", "file") || sets(statement, "mesh", "scale"))
      fail("{}: Mesh/{} is set, and so is Deck, whose loads and sets belong to its own mesh. Keep "
           "one of the two.",
           statement.place, statement.key);
}

/// Stages run in the order in which they first stand, which the sorting of patterns must not
/// change.
Statements new_stages(const Statements &of_deck, const Statements &given) {
  std::set<std::string> known;
  Statements opened;
  for (const Statements *statements : {&of_deck, &given})
    for (const Statement &statement : *statements) {
      if (statement.subsections.empty() || statement.is_override)
        continue;
      const Title title(statement.subsections[0]);
      if (title.kind == "stage" && known.insert(title.folded()).second && statements == &given &&
          !title.is_a_pattern())
        opened.push_back({.subsections = {statement.subsections[0]},
                          .place = statement.place,
                          .is_derived = true});
    }
  return opened;
}

/// The modes of the deck's last step stay with it, when further stages follow.
void keep_modes_in_their_stage(Statements &of_deck, const Statement &further) {
  std::string last;
  for (const Statement &statement : of_deck)
    if (statement.key == "Steps")
      last = statement.subsections.at(0);
  for (Statement &statement : of_deck) {
    if (sets(statement, "modes", "without"))
      fail("{}: this stage follows a *FREQUENCY that removes a contact pair. Take that step out of "
           "the deck.",
           further.place);
    if (sets(statement, "modes", "number")) {
      statement.subsections = {last};
      statement.key = "Modes";
    }
  }
}

Statements merged(Statements of_deck, const Statements &given) {
  const Statements stages = new_stages(of_deck, given);
  if (!stages.empty())
    keep_modes_in_their_stage(of_deck, stages[0]);
  const Patterns patterns(of_deck, given);
  Statements own;
  for (const Statement &statement : given)
    std::ranges::move(patterns.expand(statement), std::back_inserter(own));
  std::stable_partition(own.begin(), own.end(), [](const Statement &statement) {
    return statement.is_derived && !statement.is_override;
  });
  drop_replaced_laws(of_deck, own);

  std::set<std::string> particular;
  for (const Statement &statement : own)
    if (!statement.is_derived && !statement.key.empty())
      particular.insert(address_of(statement));
  std::erase_if(own, [&](const Statement &statement) {
    return statement.is_derived && !statement.is_override &&
           particular.contains(address_of(statement));
  });
  std::ranges::copy(stages, std::back_inserter(of_deck));
  std::ranges::move(own, std::back_inserter(of_deck));
  return of_deck;
}

void add_deck(const Statement &line, CaseText &text) {
  const std::filesystem::path file = line.folder / unquoted(trim(line.value));
  Statements &statements = text.parameters.statements;
  check_mesh_is_the_decks(statements);
  std::error_code ignored;
  if (!is_regular_file(file, ignored) || !deck::looks_like_a_deck(file))
    fail("{}: Deck is {}, which is no Abaqus or CalculiX deck. Name one, relative to this file.",
         line.place, quote(trim(line.value)));

  text.deck = std::make_shared<const deck::Deck>(deck::parse_deck(file, deck::Reading::whole));
  text.parameters.files.insert(text.deck->files.begin(), text.deck->files.end());
  translate::CaseWriter translated = translate::translate_deck(*text.deck, adds_heat(statements));
  for (const translate::Choice &choice : translated.choices)
    if (choice.key.empty() ||
        std::ranges::count(statements, fold(choice.key),
                           [](const Statement &own) { return fold(own.key); }) == 0)
      text.notes[choice.name] = choice.text;
  text.warnings = translated.warnings;
  statements = merged(std::move(translated.statements), statements);
}

bool is_a_deck(const std::filesystem::path &file) {
  std::error_code ignored;
  return is_regular_file(file, ignored) && fold(file.extension().string()) != ".prm" &&
         deck::looks_like_a_deck(file);
}

} // namespace

CaseText read_case_text(const std::filesystem::path &file,
                        const std::vector<std::string> &overrides) {
  CaseText text;
  if (is_a_deck(file)) {
    text.parameters.statements.push_back(
        {{}, "Deck", '"' + file.filename().string() + '"', file.string(), file.parent_path()});
    add_overrides(text.parameters, overrides, file.parent_path());
  } else {
    text.parameters = read_parameter_text(file, overrides);
  }
  if (const std::optional<Statement> line = take_deck(text.parameters.statements))
    add_deck(*line, text);
  return text;
}

} // namespace asperity::driver
