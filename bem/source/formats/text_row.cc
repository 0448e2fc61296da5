#include "formats/text_row.h"

#include "base/fail.h"
#include "base/text.h"

#include <algorithm>
#include <charconv>
#include <set>

namespace asperity::bem {
namespace {

bool is_missing_marker(std::string_view field) {
  static const std::set<std::string> markers = {"nan",     "-nan",     "+nan",      "bad",
                                                "na",      "n/a",      "#n/a",      "null",
                                                "1.#qnan", "-1.#qnan", "-nan(ind)", "-1.#ind"};
  return markers.contains(fold(field));
}

bool has(std::string_view text, std::string_view letters) {
  return text.find_first_of(letters) != std::string_view::npos;
}

/// Rows such as "1,5 2,5", whose commas cannot be separators.
bool has_decimal_commas(const std::string &row) {
  const auto fields = words(row);
  return fields.size() > 1 && std::all_of(fields.begin(), fields.end(), [](const std::string &f) {
           return is_value(f) && !has(f, ".") && !f.starts_with(',') && !f.ends_with(',');
         });
}

/// Tabs delimit cells, some of which may be empty, unless they only line the columns up.
bool tabs_delimit(const std::vector<std::string> &rows) {
  const std::size_t count = split(rows[0], "\t").size();
  std::vector<bool> filled(count);
  for (const std::string &row : rows) {
    const auto fields = split(row, "\t");
    if (fields.size() != count)
      return false;
    for (std::size_t k = 0; k < count; ++k) {
      if (has(fields[k], " "))
        return false;
      filled[k] = filled[k] || !fields[k].empty();
    }
  }
  bool neighbours = false;
  for (std::size_t k = 1; k < count; ++k)
    neighbours = neighbours || (filled[k] && filled[k - 1]);
  return neighbours;
}

/// 1,234 but not 0,234 or 1,23.
bool could_be_grouped(std::string_view number) {
  number.remove_prefix(std::min(number.find_first_not_of("+-"), number.size()));
  const std::size_t comma = number.find(',');
  return comma >= 1 && comma <= 3 && number.size() == comma + 4 && number[0] != '0' &&
         !has(number, "eEdD");
}

} // namespace

bool is_value(std::string field) {
  std::replace(field.begin(), field.end(), ',', '.');
  return parse_number(field) || is_missing_marker(field);
}

bool looks_like_data(std::string_view line) {
  const auto fields = words(line, " \t,;\"");
  const auto values = std::size_t(std::count_if(fields.begin(), fields.end(), is_value));
  if (2 * values <= fields.size())
    return false;
  // A first field such as 3ee10 is a damaged number, and must not pass for a title.
  return is_value(fields[0]) || has(fields[0].substr(0, 1), "0123456789+-.");
}

std::string_view without_comment_sign(std::string_view line) {
  return line.substr(std::min(line.find_first_not_of("#%/ "), line.size()));
}

bool is_rule(std::string_view text) {
  return replace_all(std::string(text), "\u2013", "-")
             .find_first_not_of("-=_*#%/|+:.,;\"[]() \t") == std::string::npos;
}

Dialect sniff_dialect(const std::vector<std::string> &rows, Decimal decimal) {
  const auto any = [&](std::string_view letters) {
    return std::any_of(rows.begin(), rows.end(), [&](const auto &r) { return has(r, letters); });
  };
  if (any(";"))
    return {';', decimal};
  const bool comma_separates =
      any(",") && !std::all_of(rows.begin(), rows.end(), [&](const std::string &row) {
        return !has(row, ",") || (decimal != Decimal::point && has_decimal_commas(row));
      });
  const bool tabs = tabs_delimit(rows);
  const bool padded = std::any_of(rows.begin(), rows.end(), [](const std::string &row) {
    return row.find(",\t") != std::string::npos;
  });
  if (comma_separates && (padded || !any("\t")) && (decimal != Decimal::comma || any("\"")))
    return {',', decimal};
  return {tabs ? '\t' : ' ', decimal};
}

std::vector<std::string> split_row(std::string_view line, char delimiter) {
  std::vector<std::string> fields(1);
  bool quoted = false;
  for (const char letter : line)
    if (letter == '"')
      quoted = !quoted;
    else if (!quoted && (letter == delimiter || (delimiter == ' ' && letter == '\t')))
      fields.emplace_back();
    else
      fields.back() += letter;
  for (std::string &field : fields)
    field = std::string(trim(replace_all(field, "\u00A0", " ")));
  if (delimiter == ' ')
    std::erase(fields, "");
  return fields;
}

/// The quick way, for rows of plain numbers.
bool RowParser::parse_plain(std::string_view line, std::vector<double> &values) const {
  const char *at = line.data(), *end = at + line.size(), delimiter = dialect.delimiter;
  const auto skip_blanks = [&] {
    const char *from = at;
    while (at < end && (*at == ' ' || (*at == '\t' && delimiter != '\t')))
      ++at;
    return at > from;
  };
  skip_blanks();
  for (;;) {
    double value = 0;
    const auto result = std::from_chars(at, end, value);
    if (result.ec != std::errc() || std::isinf(value))
      return false;
    values.push_back(value);
    at = result.ptr;
    const bool blank = skip_blanks();
    if (at == end)
      return true;
    const bool is_delimited = delimiter == ' ' ? blank : *at == delimiter;
    if (!is_delimited)
      return false;
    if (delimiter != ' ')
      ++at;
    skip_blanks();
  }
}

double RowParser::parse_field(std::string field) {
  if (field.empty() || is_missing_marker(field))
    return std::nan("");
  const std::string typed = field;
  const bool comma = has(field, ",");
  std::replace(field.begin(), field.end(), ',', '.');
  const auto value = parse_number(field);
  if (!value)
    fail("{} is not a number. Correct it, or write NaN for a missing point.", quote(typed));
  if (has(field, ".")) {
    const Decimal mark = comma ? Decimal::comma : Decimal::point;
    if (decided != Decimal::automatic && decided != mark)
      fail("{} has a decimal {}, but the file is read with decimal {}s. Use one decimal mark "
           "throughout, and no thousands separators.",
           quote(typed), comma ? "comma" : "point", comma ? "point" : "comma");
    decided = mark;
  }
  if (comma && !commas_are_decimal) {
    commas_are_decimal = !could_be_grouped(typed);
    grouped = typed;
  }
  return *value;
}

void RowParser::parse(std::string_view line, std::vector<double> &values) {
  const std::size_t start = values.size();
  const bool same_mark = decided == Decimal::point || !has(line, ".");
  if (same_mark && parse_plain(line, values))
    return;
  values.resize(start);
  if (decided == Decimal::comma && commas_are_decimal && same_mark && dialect.delimiter != ',') {
    thread_local std::string pointed;
    pointed = line;
    std::replace(pointed.begin(), pointed.end(), ',', '.');
    if (parse_plain(pointed, values))
      return;
    values.resize(start);
  }
  for (std::string &field : split_row(line.substr(0, line.find(" #")), dialect.delimiter))
    values.push_back(parse_field(std::move(field)));
}

void RowParser::check_commas() const {
  if (dialect.decimal == Decimal::automatic && !grouped.empty() && !commas_are_decimal)
    fail("the comma in {} may be a decimal mark or separate thousands. If it is a decimal mark, "
         "say so with --decimal comma (Decimal in a parameter file); if not, remove it.",
         quote(grouped));
}

} // namespace asperity::bem
