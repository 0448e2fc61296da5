#include "input/section.h"

#include "base/fail.h"
#include "base/text.h"

#include <algorithm>

namespace asperity::driver {

Section::Section(const Schema &schema, std::string given_name, std::string given_start)
    : Parameters(schema.parameters, given_start), schema(schema), name(std::move(given_name)),
      start(std::move(given_start)) {
  for (const Schema &kind : schema.children)
    if (kind.naming != Schema::Naming::required)
      children.emplace_back(kind, "", fmt::format("{}: subsection {}", start, kind.name));
}

Section &Section::enter(const std::string &heading, const std::string &from) {
  const std::size_t blank = std::min(heading.find_first_of(" \t"), heading.size());
  std::string given(trim(heading.substr(blank)));
  if (given.size() > 2 && given.front() == '"' && given.back() == '"')
    given = given.substr(1, given.size() - 2);
  std::vector<std::string> choices;
  for (const Schema &kind : schema.children) {
    const bool named = kind.naming != Schema::Naming::none;
    choices.push_back(kind.name + (named && !given.empty() ? " " + given : ""));
    if (fold(named ? heading.substr(0, blank) : heading) != fold(kind.name))
      continue;
    if (kind.naming == Schema::Naming::required && given.empty())
      fail("{0}: the subsection {1} has no name. Write \"subsection {1} <name>\".", from,
           kind.name);
    for (Section &child : children)
      if (&child.schema == &kind && (!named || child.name == given))
        return child;
    return children.emplace_back(kind, given, from);
  }
  fail("{}: {} is no subsection here. {}", from, quote(heading), suggest(heading, choices));
}

void Section::apply(const Statement &statement, std::size_t depth) {
  if (depth < statement.subsections.size())
    return enter(statement.subsections[depth], statement.place).apply(statement, depth + 1);
  if (statement.key.empty())
    return;
  const Parameters before = *this;
  set(statement.key, statement.value, statement.place, statement.folder);
  // Another file may override an included one, but within one file a repeat is a slip.
  const auto file = [](const std::string &place) { return place.substr(0, place.rfind(':')); };
  if (!statement.is_override && before.is_set(statement.key) &&
      before.text(statement.key) != text(statement.key) &&
      file(before.place(statement.key)) == file(statement.place))
    reject(statement.key,
           fmt::format("It was already set to {} at {}. Keep one of the two.",
                       quote(before.text(statement.key)), before.place(statement.key)));
}

const Section &Section::child(const std::string &kind) const { return *all(kind).at(0); }

std::vector<const Section *> Section::all(const std::string &kind) const {
  std::vector<const Section *> found;
  for (const Section &child : children)
    if (child.schema.name == kind)
      found.push_back(&child);
  return found;
}

bool Section::is_changed(const std::string &key) const {
  const std::string fallback = Parameters(schema.parameters).text(key);
  const auto number = parse_number(fallback);
  return fold(text(key)) != fold(fallback) && !(number && number == parse_number(text(key)));
}

std::vector<double> Section::numbers(const std::string &key, std::size_t least,
                                     std::size_t most) const {
  std::vector<double> values;
  const auto fields = words(text(key), ", \t");
  for (const std::string &field : fields)
    if (const auto value = parse_number(field))
      values.push_back(*value);
  if (values.size() != fields.size() || values.size() < least || values.size() > most)
    reject(key, fmt::format("Give {} numbers, separated by commas.",
                            least == most ? std::to_string(least)
                                          : fmt::format("{} or {}", least, most)));
  return values;
}

std::string Section::title() const { return name.empty() ? schema.name : schema.name + " " + name; }

std::map<std::string, std::string> Section::changes() const {
  std::map<std::string, std::string> found;
  for (const Parameter &parameter : schema.parameters)
    if (is_changed(parameter.name))
      found[parameter.name] = text(parameter.name);
  for (const Section &child : children)
    for (const auto &[key, value] : child.changes())
      found[child.title() + "/" + key] = value;
  return found;
}

std::string Section::print(const std::string &indent) const {
  const auto escaped = [](const std::string &text) {
    std::string safe;
    for (const char letter : text)
      safe += letter == '#' ? "\\#" : std::string(1, letter);
    return safe;
  };
  std::string file;
  for (const Parameter &parameter : schema.parameters) {
    std::string value = text(parameter.name);
    if (value.empty())
      continue;
    if (is_path(parameter.name))
      value = std::filesystem::weakly_canonical(std::filesystem::absolute(path(parameter.name)));
    file += fmt::format("{}set {} = {}\n", indent, parameter.name, escaped(value));
  }
  for (const Schema &kind : schema.children)
    for (const Section *child : all(kind.name))
      file += fmt::format("{0}subsection {1}\n{2}{0}end\n", indent, escaped(child->title()),
                          child->print(indent + "  "));
  return file;
}

} // namespace asperity::driver
