// The names and units of a table's columns, from the lines above its numbers.
#include "base/text.h"
#include "formats/text_row.h"
#include "formats/text_table.h"

#include <algorithm>

namespace asperity::bem {
namespace {

TextTable::Label parse_label(const std::string &field) {
  const std::size_t open = field.find_first_of("([/");
  if (open != std::string::npos)
    return {fold(field.substr(0, open)),
            std::string(trim(split(field.substr(open + 1), ")]").front()))};
  const std::size_t gap = field.find_last_of("_ ");
  if (gap != std::string::npos && metres(field.substr(gap + 1)))
    return {fold(field.substr(0, gap)), field.substr(gap + 1)};
  return {fold(field), ""};
}

bool names_known_columns(const std::vector<TextTable::Label> &labels) {
  const auto is_known = [](const TextTable::Label &label) {
    return label.name == "x" || label.name == "y" || label.name.ends_with("closure") ||
           label.name.ends_with("pressure");
  };
  return std::count_if(labels.begin(), labels.end(), is_known) >= 2;
}

std::vector<std::string> header_fields(std::string_view text, const TextTable &table) {
  const char delimiter = table.delimiter;
  text = without_comment_sign(text);
  const std::string stripped = table.remarks.empty() ? "" : table.remarks.strip(text);
  if (!table.remarks.empty())
    text = stripped;
  auto fields = split_row(text, delimiter);
  if (fields.size() < 2 || delimiter == ' ') { // a header may have a delimiter of its own
    const std::size_t other = text.find_first_of(";\t,");
    fields = split_row(text, other == std::string_view::npos ? ' ' : text[other]);
  }
  std::erase(fields, "");
  // Blanks also cut "x (mm)" and "x / mm" apart, while a row of units alone stays as it is.
  std::vector<std::string> joined;
  const auto is_unit_of = [](const std::string &name, const std::string &field) {
    const bool has_unit = name.find_first_of("([/") != std::string::npos;
    return name.ends_with('/') || (field.find_first_of("([/") == 0 && !has_unit);
  };
  for (const std::string &field : fields)
    if (!joined.empty() && is_unit_of(joined.back(), field))
      joined.back() += field;
    else
      joined.push_back(field);
  return joined;
}

} // namespace

std::vector<TextTable::Label> TextTable::labels() const {
  std::vector<std::string> units;
  std::vector<Label> nearest;
  bool adjoins = true; // further up, only a row of known names counts
  for (auto above = header.rbegin(); above != header.rend(); ++above) {
    if (is_rule(above->text))
      continue;
    const auto fields = header_fields(above->text, *this);
    adjoins = adjoins && fields.size() == columns;
    if (fields.size() != columns)
      continue;
    std::vector<Label> found;
    std::vector<std::string> bare;
    for (const std::string &field : fields) {
      found.push_back(parse_label(field));
      bare.push_back(found.back().name.empty() ? found.back().unit : field);
    }
    if (adjoins && units.empty() && (metres(bare.front()) || metres(bare.back()))) {
      units = bare;
      continue;
    }
    for (std::size_t k = 0; k < units.size(); ++k)
      found[k].unit = units[k];
    if (names_known_columns(found))
      return found;
    if (adjoins)
      nearest = found;
    adjoins = false;
  }
  for (std::size_t k = nearest.size(); k < units.size(); ++k)
    nearest.push_back({"", units[k]});
  return nearest;
}

} // namespace asperity::bem
