// A column holds remarks if its label says so, or if its first rows have words and hardly a number.
// A column that is labelled as a measurement never does, so its damaged values are still refused.
#include "formats/remarks.h"

#include "base/text.h"
#include "formats/text_row.h"

#include <algorithm>
#include <set>

namespace asperity::bem {
namespace {

constexpr std::size_t fewest_number_columns = 2;

/// Only the first and the last column of a wider table can hold remarks: it is a matrix.
constexpr std::size_t widest_labelled_list = 12;

/// The first that stands outside quotes, in the order in which a dialect prefers them.
char delimiter_of(std::string_view line) {
  for (const char delimiter : {';', '\t', ','})
    if (split_row(line, delimiter).size() > fewest_number_columns)
      return delimiter;
  return ' ';
}

/// Blanks also stand between a name and its unit.
std::vector<std::string> cells_of(std::string_view line, char delimiter) {
  std::vector<std::string> cells;
  for (std::string &cell : split_row(line, delimiter))
    if (delimiter == ' ' && !cells.empty() && !is_value(cells.back()) &&
        cell.find_first_of("([") == 0)
      cells.back() += cell;
    else
      cells.push_back(std::move(cell));
  return cells;
}

bool has_word(const std::string &label, const std::set<std::string> &known) {
  return std::ranges::any_of(words(fold(label), " _()[]/.:"),
                             [&](const std::string &word) { return known.contains(word); });
}

bool names_remarks(const std::string &label) {
  return has_word(label,
                  {"remark", "remarks", "comment", "comments", "note", "notes", "description",
                   "bemerkung", "bemerkungen", "kommentar", "remarque", "commentaire"});
}

bool names_a_measurement(const std::string &label) {
  return has_word(label, {"x", "y", "z", "h", "height", "gap", "closure", "pressure", "m", "mm",
                          "um", "\u00B5m", "nm", "mpa", "gpa", "psi"});
}

/// A spreadsheet's error, such as #REF!, is a damaged number.
bool is_wording(const std::string &cell) {
  return !cell.empty() && !looks_like_data(cell) && !cell.starts_with('#');
}

/// The nearest line of the header that has no number and about as many cells as the rows.
std::vector<std::string> find_labels(const std::vector<std::string> &header, char delimiter,
                                     std::size_t fewest) {
  std::vector<std::string> found;
  for (auto line = header.rbegin(); line != header.rend(); ++line) {
    std::vector<std::string> cells = cells_of(without_comment_sign(*line), delimiter);
    if (cells.size() < fewest || std::ranges::any_of(cells, is_value))
      break;
    found.resize(std::max(found.size(), cells.size()));
    for (std::size_t k = 0; k < cells.size(); ++k)
      found[k] = cells[k] + " " + found[k];
    if (std::ranges::any_of(cells, names_remarks) || found[0].find_first_of("([-") != 0)
      break;
  }
  return found;
}

/// A title has words too. Labels name two measurements, and have as many columns as the rows.
bool fit_the_rows(const std::vector<std::string> &labels, const std::vector<std::size_t> &numbers,
                  std::size_t rows) {
  std::size_t measured = 0;
  for (std::size_t k = 0; k < labels.size(); ++k)
    if (names_a_measurement(labels[k]) && !names_remarks(labels[k])) {
      if (k >= numbers.size())
        return false;
      ++measured;
    }
  const bool has_more_numbers = numbers.size() > labels.size() && numbers[labels.size()] == rows;
  return measured >= fewest_number_columns && !has_more_numbers;
}

} // namespace

bool Remarks::is_row_under(std::string_view header, std::string_view line) {
  header = without_comment_sign(header);
  const char delimiter = delimiter_of(header);
  const std::vector<std::string> labels = cells_of(header, delimiter);
  const std::vector<std::string> cells = split_row(line, delimiter);
  if (labels.size() <= fewest_number_columns || std::ranges::any_of(labels, is_value))
    return false;
  std::size_t measured = 0;
  for (std::size_t k = 0; k < labels.size(); ++k)
    if (names_a_measurement(labels[k]) && !names_remarks(labels[k])) {
      if (k >= cells.size() || !is_value(cells[k]))
        return false;
      ++measured;
    }
  return measured >= fewest_number_columns;
}

bool Remarks::is_title(std::string_view line, const std::vector<std::string> &rows) {
  line = without_comment_sign(line);
  const std::vector<std::string> labels = cells_of(line, ' ');
  if (delimiter_of(line) != ' ' || labels.empty() || !names_remarks(labels[0]))
    return false;
  const auto is_coordinate = [](const std::string &label) { return has_word(label, {"x", "y"}); };
  const auto starts_with_a_number = [](const std::string &row) {
    const std::vector<std::string> cells = split_row(row, delimiter_of(row));
    return !cells.empty() && is_value(cells[0]);
  };
  return std::ranges::any_of(labels, is_coordinate) && std::ranges::none_of(labels, is_value) &&
         std::ranges::all_of(rows, starts_with_a_number);
}

Remarks::Remarks(const std::vector<std::string> &header, const std::vector<std::string> &rows) {
  const std::string_view last_header = header.empty() ? "" : without_comment_sign(header.back());
  const char of_header = delimiter_of(last_header);
  const bool follows_header =
      of_header != ' ' && split_row(rows[0], of_header).size() >= fewest_number_columns;
  delimiter = follows_header ? of_header : delimiter_of(rows[0]);
  std::vector<std::string> labels = find_labels(header, delimiter, fewest_number_columns + 1);

  std::vector<std::size_t> numbers, wordings;
  for (const std::string &row : rows) {
    const std::vector<std::string> cells = split_row(row.substr(0, row.find(" #")), delimiter);
    numbers.resize(std::max(numbers.size(), cells.size()));
    wordings.resize(numbers.size());
    for (std::size_t k = 0; k < cells.size(); ++k) {
      numbers[k] += is_value(cells[k]) ? 1 : 0;
      wordings[k] += is_wording(cells[k]) ? 1 : 0;
    }
  }

  if (!fit_the_rows(labels, numbers, rows.size()))
    labels.clear();
  numbers.resize(std::max(numbers.size(), labels.size()));
  wordings.resize(numbers.size());

  std::vector<bool> found;
  for (std::size_t k = 0; k < numbers.size(); ++k) {
    const bool has_label = k < labels.size() && !trim(labels[k]).empty();
    const bool is_inside = k > 0 && k + 1 < numbers.size() && numbers[k + 1] > 0;
    if (has_label && names_remarks(labels[k]))
      found.push_back(true);
    else if (has_label && !names_a_measurement(labels[k]))
      found.push_back(wordings[k] > numbers[k] &&
                      (!is_inside || labels.size() <= widest_labelled_list));
    else if (!has_label && k > 0 && found.back() && (k >= labels.size() || numbers[k] == 0))
      found.push_back(labels.empty() ? numbers[k] < rows.size() : true); // a remark runs on
    else
      found.push_back(!has_label && !is_inside && wordings[k] == rows.size() && rows.size() > 1);
  }
  const auto kept = std::size_t(std::count(found.begin(), found.end(), false));
  if (kept < found.size() && kept >= fewest_number_columns)
    is_remark = found;
}

std::string Remarks::strip(std::string_view line) const {
  const std::vector<std::string> cells = cells_of(line, delimiter);
  std::string kept;
  bool is_first = true;
  for (std::size_t k = 0; k < cells.size(); ++k) {
    if (is_remark[std::min(k, is_remark.size() - 1)])
      continue;
    const bool needs_quotes = cells[k].find(delimiter) != std::string::npos;
    kept += is_first ? "" : std::string(1, delimiter);
    kept += needs_quotes ? '"' + cells[k] + '"' : cells[k];
    is_first = false;
  }
  return kept;
}

} // namespace asperity::bem
