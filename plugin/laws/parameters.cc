#include "base/fail.h"
#include "base/text.h"

#include <asperity/plugin/parameters.h>

#include <glob.h>

#include <algorithm>

namespace asperity {
namespace {

std::string prefix(const std::string &place) { return place.empty() ? "" : place + ": "; }

std::vector<std::string> split_names(std::string_view text) {
  std::vector<std::string> names(1);
  bool is_quoted = false;
  for (std::size_t k = 0; k < text.size(); ++k) {
    const bool is_quote = text[k] == '"';
    if (is_quote && is_quoted && text.substr(k + 1).starts_with('"'))
      names.back() += text[k++];
    else if (is_quote && (is_quoted || trim(names.back()).empty()))
      is_quoted = !is_quoted;
    else if (text[k] == ',' && !is_quoted)
      names.emplace_back();
    else
      names.back() += text[k];
  }
  for (std::string &name : names)
    name = std::string(trim(name));
  std::erase(names, "");
  return names;
}

std::string escaped(std::string text, std::string_view letters) {
  for (const char letter : letters)
    text = replace_all(text, std::string(1, letter), std::string{'\\', letter});
  return text;
}

std::vector<std::filesystem::path> matches(const std::filesystem::path &folder,
                                           const std::string &name) {
  std::error_code ignored;
  if (name.find_first_of("*?") == std::string::npos || exists(folder / name, ignored))
    return {folder / name};
  const std::filesystem::path pattern =
      std::filesystem::path(escaped(folder, "\\[*?")) / escaped(name, "\\[");
  glob_t found{};
  glob(pattern.c_str(), GLOB_NOSORT, nullptr, &found);
  std::vector<std::filesystem::path> files(found.gl_pathv, found.gl_pathv + found.gl_pathc);
  globfree(&found);
  std::sort(files.begin(), files.end());
  return files;
}

} // namespace

Parameters::Parameters(const std::vector<Parameter> &declared, std::string place)
    : start(std::move(place)) {
  for (const Parameter &parameter : declared)
    entries.push_back({parameter.name, "", parameter.value, start});
}

std::size_t Parameters::find(const std::string &name, const std::string &from) const {
  for (std::size_t k = 0; k < entries.size(); ++k) // the usual case, which needs no folding
    if (entries[k].name == name)
      return k;
  const std::string folded = fold(name);
  std::vector<std::string> names;
  for (const Entry &entry : entries) {
    if (fold(entry.name) == folded)
      return names.size();
    names.push_back(entry.name);
  }
  fail("{}{} is no parameter here. {}", prefix(from), quote(name), suggest(name, names));
}

void Parameters::set(const std::string &name, const std::string &value, const std::string &place,
                     const std::filesystem::path &folder) {
  Entry &entry = entries[find(name, place)];
  entry.value = trim(value);
  entry.place = place;
  entry.folder = folder;
}

bool Parameters::is_set(const std::string &name) const {
  return !entries[find(name, start)].value.empty();
}

bool Parameters::is_changed(const std::string &name) const {
  const Entry &entry = entries[find(name, start)];
  const auto number = parse_number(entry.fallback);
  const bool is_same_number = number && number == parse_number(entry.value);
  return !entry.value.empty() && fold(entry.value) != fold(entry.fallback) && !is_same_number;
}

const std::string &Parameters::text(const std::string &name) const {
  const Entry &entry = entries[find(name, start)];
  return entry.value.empty() ? entry.fallback : entry.value;
}

const std::string &Parameters::place(const std::string &name) const {
  return entries[find(name, start)].place;
}

void Parameters::reject(const std::string &name, const std::string &remedy) const {
  fail("{}{} is {}. {}", prefix(place(name)), name,
       text(name).empty() ? "not set" : quote(text(name)), remedy);
}

double Parameters::number(const std::string &name) const {
  const auto value = parse_number(text(name));
  if (!value)
    reject(name, "Give a number, such as 2.1e5, with a decimal point and no unit.");
  return *value;
}

double Parameters::positive(const std::string &name) const {
  if (number(name) <= 0)
    reject(name, "Give a number above 0.");
  return number(name);
}

double Parameters::not_negative(const std::string &name) const {
  if (number(name) < 0)
    reject(name, "It cannot be negative. Give 0 or more.");
  return number(name);
}

int Parameters::integer(const std::string &name, int least, int most) const {
  const double value = number(name);
  if (value != std::floor(value) || value < least || value > most)
    reject(name, fmt::format("Give a whole number from {} to {}.", least, most));
  return int(value);
}

bool Parameters::flag(const std::string &name) const {
  const std::vector<std::string> known = {"false", "true", "no", "yes", "off", "on"};
  const std::string &word = known[choice(name, known)];
  return word == "true" || word == "yes" || word == "on";
}

std::filesystem::path Parameters::path(const std::string &name) const {
  std::string typed = text(name);
  if (typed.empty())
    reject(name, "Name a file.");
  if (typed.size() > 1 && typed.front() == '"' && typed.back() == '"')
    typed = typed.substr(1, typed.size() - 2);
  return entries[find(name, start)].folder / typed;
}

std::vector<double> Parameters::numbers(const std::string &name, std::size_t fewest,
                                        std::size_t most) const {
  const std::vector<std::string> fields = words(text(name), ", \t");
  std::vector<double> values;
  for (const std::string &field : fields)
    if (const auto value = parse_number(field))
      values.push_back(*value);
  if (values.size() == fields.size() && values.size() >= fewest && values.size() <= most)
    return values;
  const std::string longer = most > fewest ? fmt::format(" or {}", most) : "";
  reject(name, fmt::format("Give {}{} numbers, separated by commas.", fewest, longer));
}

std::vector<std::filesystem::path> Parameters::paths(const std::string &name) const {
  std::vector<std::filesystem::path> files;
  const std::filesystem::path &folder = entries[find(name, start)].folder;
  for (const std::string &typed : split_names(text(name))) {
    const std::vector<std::filesystem::path> found = matches(folder, typed);
    if (found.empty())
      reject(name, fmt::format("No file fits {}. Check the folder and the pattern.",
                               quote((folder / typed).string())));
    files.insert(files.end(), found.begin(), found.end());
  }
  if (files.empty())
    reject(name, "Name one or more files.");
  return files;
}

std::size_t Parameters::choice(const std::string &name,
                               const std::vector<std::string> &choices) const {
  for (std::size_t k = 0; k < choices.size(); ++k)
    if (fold(choices[k]) == fold(text(name)))
      return k;
  reject(name, suggest(text(name), choices));
}

} // namespace asperity
