#include "base/fail.h"
#include "base/text.h"

#include <asperity/plugin/parameters.h>

namespace asperity {
namespace {

std::string prefix(const std::string &place) { return place.empty() ? "" : place + ": "; }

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

std::size_t Parameters::choice(const std::string &name,
                               const std::vector<std::string> &choices) const {
  for (std::size_t k = 0; k < choices.size(); ++k)
    if (fold(choices[k]) == fold(text(name)))
      return k;
  reject(name, suggest(text(name), choices));
}

} // namespace asperity
