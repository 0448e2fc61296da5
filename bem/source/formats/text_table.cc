// Reads a text file in one pass: header lines up to the first row of numbers, a sample of rows that
// settles the dialect, and then the rest.
#include "formats/text_table.h"

#include "base/fail.h"
#include "base/line_reader.h"
#include "base/text.h"
#include "formats/text_row.h"

#include <algorithm>

namespace asperity::bem {
namespace {

constexpr std::size_t sample_bytes = 1 << 16;
constexpr std::size_t most_header_lines = 10000;

/// Room for the largest grid as a list of x, y, z and one more column.
constexpr std::size_t most_values = 4 * maximum_cells;

/// Later rows may be a little shorter than the sample's.
constexpr double reserve_margin = 1.1;

/// A spreadsheet writes these in place of a number.
bool starts_with_error_value(std::string_view line) {
  constexpr std::array values = {"#N/A",   "#DIV/0!", "#VALUE!", "#REF!",  "#NUM!",  "#NAME?",
                                 "#NULL!", "#NV",     "#WERT!",  "#ZAHL!", "#BEZUG!"};
  return std::any_of(values.begin(), values.end(),
                     [&](auto value) { return line.starts_with(value); });
}

bool is_comment(std::string_view line) {
  line = trim(line);
  return (line.starts_with('#') && !starts_with_error_value(line)) || line.starts_with('%') ||
         line.starts_with("//");
}

bool starts_plainly(std::string_view line) {
  return !line.empty() && ((line[0] >= '0' && line[0] <= '9') || line[0] == '-');
}

bool is_empty_row(std::string_view line) {
  return line.find_first_not_of(" \t,;\"") == std::string_view::npos;
}

/// Blank lines and comments.
bool is_skipped(std::string_view line) {
  return !starts_plainly(line) && (trim(line).empty() || is_comment(line) || line == "\x1A");
}

/// East Asian keyboards type full-width brackets around a unit.
std::string with_plain_brackets(std::string text) {
  for (const auto &[wide, plain] :
       {std::pair{"\uFF08", "("}, {"\uFF09", ")"}, {"\uFF3B", "["}, {"\uFF3D", "]"}})
    text = replace_all(text, wide, plain);
  return text;
}

class TableBuilder {
public:
  TableBuilder(TextTable &table, const Dialect &dialect) : table(table), parser(dialect) {
    table.delimiter = dialect.delimiter;
  }

  void add(std::size_t number, std::string_view line) {
    std::string stripped;
    if (!table.remarks.empty()) {
      stripped = table.remarks.strip(line);
      line = stripped;
    }
    if (!starts_plainly(line) && is_empty_row(line)) {
      pending.push_back(number);
      return;
    }
    for (const std::size_t empty : std::exchange(pending, {})) {
      table.empty_rows.push_back(rows);
      table.values.resize(table.values.size() + table.columns, std::nan(""));
      count_row(empty);
    }
    const std::size_t start = table.values.size();
    try {
      parser.parse(line, table.values);
      if (table.values.size() - start != table.columns)
        fit_row(line, start);
    } catch (const InputError &error) {
      fail("{}:{}: {}", table.path, number, error.what());
    }
    ends_in_delimiter = ends_in_delimiter && (short_row || ends_empty(line));
    short_row = false;
    count_row(number);
  }

  void finish() {
    table.empty_below = pending.size();
    try {
      parser.check_commas();
    } catch (const InputError &error) {
      fail("{}: {}", table.path, error.what());
    }
    if (!ends_in_delimiter && first_short_line > 0)
      fail("{}:{}: this row has {} values, but others have {}. {}", table.path, first_short_line,
           table.columns - 1, table.columns, remedy);
    if (!ends_in_delimiter || table.columns < 2)
      return;
    std::size_t kept = 0;
    for (std::size_t k = 0; k < table.values.size(); ++k)
      if ((k + 1) % table.columns != 0)
        table.values[kept++] = table.values[k];
    table.values.resize(kept);
    --table.columns;
    table.has_lost_a_column = true;
  }

private:
  static constexpr std::string_view remedy =
      "Give every row the same number of values, with NaN for a missing point.";

  bool ends_empty(std::string_view line) const {
    return table.delimiter != ' ' && line[line.find_last_not_of(' ')] == table.delimiter;
  }

  /// Deals with the first row, a delimiter at the end of only some rows, and late empty cells.
  void fit_row(std::string_view line, std::size_t start) {
    const std::size_t count = table.values.size() - start;
    if (rows == 0)
      table.columns = count;
    else if (count == table.columns + 1 && ends_empty(line))
      table.values.pop_back();
    else if (count + 1 == table.columns && ends_in_delimiter) {
      table.values.push_back(std::nan(""));
      short_row = true;
      if (first_short_line == 0)
        first_short_line = last_line + 1;
    } else
      fail("this row has {} values, but the first row, on line {}, has {}. {}", count,
           table.line(0), table.columns, remedy);
  }

  void count_row(std::size_t number) {
    if (rows == 0 || number != last_line + 1)
      table.runs.push_back({rows, number});
    last_line = number;
    ++rows;
    if (rows * table.columns > most_values)
      fail("{}:{}: the file passes the limit of 16385 x 16385 points. Crop the scan.", table.path,
           number);
  }

  TextTable &table;
  RowParser parser;
  std::vector<std::size_t> pending; // empty rows count only if data follow
  std::size_t rows = 0, last_line = 0, first_short_line = 0;
  bool ends_in_delimiter = true, short_row = false;
};

/// A first row with a damaged first number must not be skipped as a header.
void check_last_header(const TextTable &table) {
  if (table.header.empty() || is_comment(table.header.back().text))
    return;
  const auto &[number, text] = table.header.back();
  auto fields =
      split_row(table.remarks.empty() ? text : table.remarks.strip(text), table.delimiter);
  std::erase(fields, "");
  const auto numbers = std::size_t(std::count_if(fields.begin(), fields.end(), looks_like_data));
  const auto word = std::find_if_not(fields.begin(), fields.end(), looks_like_data);
  const bool has_only_figures =
      text.find_first_not_of("0123456789+-.,;eE \t\"") == std::string::npos && !is_rule(text);
  if (fields.size() == table.columns && word != fields.end() &&
      (2 * numbers >= table.columns || has_only_figures))
    fail("{}:{}: {} is not a number. Correct it, or start the line with # if it is a header.",
         table.path, number, quote(*word));
}

/// Reads the next line, with those that a quoted remark in it runs on into.
bool next_row(const std::filesystem::path &path, LineReader &reader, std::string_view &line,
              std::string &joined) {
  constexpr std::size_t longest_remark = 10000;
  const auto is_open = [](std::string_view text) {
    return std::count(text.begin(), text.end(), '"') % 2 == 1;
  };
  if (!reader.next(line))
    return false;
  if (!starts_plainly(line) || line.find('"') == std::string_view::npos || !is_open(line))
    return true;
  const bool opens_a_cell =
      std::string_view(",;\t").find(line[line.find('"') - 1]) != std::string_view::npos;
  const std::size_t first = reader.number();
  joined = line;
  while (opens_a_cell && is_open(joined) && joined.size() < longest_remark && reader.next(line))
    joined.append(" ").append(line);
  if (opens_a_cell && is_open(joined))
    fail("{}:{}: a quote is never closed. Close it, or remove it.", path.string(), first);
  line = joined;
  return true;
}

bool is_first_row(const TextTable &table, std::string_view line) {
  constexpr std::size_t rows_of_labels = 3; // names, units and a rule
  const std::size_t count = table.header.size();
  for (std::size_t k = count - std::min(count, rows_of_labels); k < count; ++k)
    if (Remarks::is_row_under(table.header[k].text, line))
      return true;
  return looks_like_data(line);
}

/// Takes them out of the sample too.
void find_remarks(TextTable &table, std::vector<std::string> &sample) {
  if (!table.header.empty() && Remarks::is_title(table.header.back().text, sample))
    table.header.pop_back();
  std::vector<std::string> header;
  for (const TextTable::Line &line : table.header)
    if (!is_rule(line.text))
      header.push_back(line.text);
  table.remarks = Remarks(header, sample);
  if (!table.remarks.empty())
    for (std::string &row : sample)
      row = table.remarks.strip(row);
}

} // namespace

std::size_t TextTable::line(std::size_t row) const {
  const auto run = std::prev(
      std::partition_point(runs.begin(), runs.end(), [&](const Run &r) { return r.row <= row; }));
  return run->line + row - run->row;
}

void TextTable::keep_rows(std::size_t begin, std::size_t end) {
  std::vector<Run> kept_runs = {{0, line(begin)}};
  for (const Run &run : runs)
    if (run.row > begin && run.row < end)
      kept_runs.push_back({run.row - begin, run.line});
  runs = std::move(kept_runs);
  std::erase_if(empty_rows, [&](std::size_t row) { return row < begin || row >= end; });
  for (std::size_t &row : empty_rows)
    row -= begin;
  values.resize(end * columns);
  values.erase(values.begin(), values.begin() + std::ptrdiff_t(begin * columns));
}

void TextTable::restore_empty_edges(double wanted_columns, double wanted_rows) {
  const bool widens = has_lost_a_column && double(columns + 1) == wanted_columns;
  const bool lengthens = double(empty_above + rows() + empty_below) == wanted_rows;
  bool narrows = double(columns - 1) == wanted_columns; // by a quoted empty cell on each row
  for (std::size_t row = 0; row < rows() && narrows; ++row)
    narrows = std::isnan((*this)(row, columns - 1));
  const std::size_t width = widens || narrows ? std::size_t(wanted_columns) : columns;
  const std::size_t above = lengthens ? empty_above : 0;
  const std::size_t below = lengthens ? empty_below : 0;
  if (width == columns && above + below == 0)
    return;
  std::vector<double> restored((above + rows() + below) * width, std::nan(""));
  for (std::size_t row = 0; row < rows(); ++row)
    std::copy_n(&values[row * columns], std::min(columns, width), &restored[(above + row) * width]);
  values = std::move(restored);
  columns = width;
}

void TextTable::drop_empty_columns() {
  std::size_t width = 1;
  for (std::size_t k = 0; k < values.size(); ++k)
    if (!std::isnan(values[k]))
      width = std::max(width, k % columns + 1);
  if (width == columns)
    return;
  std::size_t kept = 0;
  for (std::size_t k = 0; k < values.size(); ++k)
    if (k % columns < width)
      values[kept++] = values[k];
  values.resize(kept);
  columns = width;
}

void TextTable::drop_empty_rows() {
  if (empty_rows.empty())
    return;
  std::vector<Run> lines;
  for (std::size_t row = 0, count = rows(); row < count; ++row)
    if (!std::binary_search(empty_rows.begin(), empty_rows.end(), row)) {
      for (std::size_t k = 0; k < columns; ++k)
        values[lines.size() * columns + k] = values[row * columns + k];
      lines.push_back({lines.size(), line(row)});
    }
  values.resize(lines.size() * columns);
  runs = std::move(lines);
  empty_rows.clear();
}

TextTable read_text_table(const std::filesystem::path &path, Decimal decimal) {
  TextTable table;
  table.path = path;
  LineReader reader(path);
  std::string_view line;
  std::string joined;
  std::vector<TextTable::Line> first;
  std::vector<std::string> sample;
  std::size_t sampled = 0;
  const auto note_comment = [&] {
    if (is_comment(line) && table.comments.size() < most_header_lines)
      table.comments.push_back({reader.number(), to_utf8(trim(line))});
  };
  while (sampled < sample_bytes && next_row(path, reader, line, joined))
    if (sample.empty() && (is_comment(line) || !is_first_row(table, line))) {
      if (!is_empty_row(line))
        table.header.push_back({reader.number(), with_plain_brackets(to_utf8(trim(line)))});
      table.empty_above = is_empty_row(line) && !trim(line).empty() ? table.empty_above + 1 : 0;
      if (table.header.size() > most_header_lines)
        break;
    } else if (!is_skipped(line)) {
      first.push_back({reader.number(), std::string(line)});
      if (!is_empty_row(line))
        sample.emplace_back(line);
      sampled += line.size();
    } else {
      note_comment();
    }
  if (sample.empty())
    fail("{}: holds no rows of numbers. Check that it is the right file, and complete.",
         table.path);

  find_remarks(table, sample);
  TableBuilder builder(table, sniff_dialect(sample, decimal));
  for (const auto &[number, text] : first)
    builder.add(number, text);
  // Reserving by the sample saves the copies, and the doubled memory, of a growing vector.
  const double samples = double(std::filesystem::file_size(path)) / double(sampled);
  const double expected = reserve_margin * samples * double(table.values.size());
  table.values.reserve(std::min(most_values, std::size_t(expected)));
  while (table.remarks.empty() ? reader.next(line) : next_row(path, reader, line, joined))
    if (!is_skipped(line))
      builder.add(reader.number(), line);
    else
      note_comment();
  builder.finish();
  check_last_header(table);
  return table;
}

} // namespace asperity::bem
