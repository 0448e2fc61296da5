// Channels are exported one below the other, with blank lines or a new header between them. A break
// in one map looks the same, but the heights run on across it.
#include "formats/stacked_maps.h"

#include "base/fail.h"
#include "base/text.h"
#include "formats/formats.h"

#include <algorithm>

namespace asperity::bem {
namespace {

constexpr std::size_t fewest_rows_in_a_map = 3, widest_point_list = 3;

/// Rows of different maps differ by this many times the mean square of neighbouring rows.
constexpr double jump_between_maps = 9;

std::vector<TextTable::Line> header_of(const TextTable &table, std::size_t run) {
  if (run == 0)
    return table.header;
  std::vector<TextTable::Line> lines;
  const std::size_t after = table.line(table.runs[run].row - 1);
  for (const TextTable::Line &line : table.comments)
    if (line.number > after && line.number < table.runs[run].line)
      lines.push_back(line);
  return lines;
}

/// The mean square difference between a row and the one above it.
double step_to(const TextTable &table, std::size_t row) {
  double sum = 0, count = 0;
  for (std::size_t k = 0; k < table.columns; ++k)
    if (const double step = table(row, k) - table(row - 1, k); !std::isnan(step)) {
      sum += step * step;
      ++count;
    }
  return count > 0 ? sum / count : 0;
}

bool has_equal_blocks(const TextTable &table) {
  const std::size_t rows = table.rows() / table.runs.size();
  for (std::size_t k = 0; k < table.runs.size(); ++k)
    if (table.runs[k].row != k * rows)
      return false;
  return rows >= fewest_rows_in_a_map && rows * table.runs.size() == table.rows();
}

bool jumps_between_blocks(const TextTable &table) {
  const std::size_t second = table.runs[1].row;
  double usual = 0;
  for (std::size_t row = 1; row < second; ++row)
    usual += step_to(table, row) / double(second - 1);
  return step_to(table, second) > jump_between_maps * usual;
}

bool may_be_a_list(const TextTable &table) {
  const auto labels = table.labels();
  return table.columns <= widest_point_list ||
         std::any_of(labels.begin(), labels.end(), [](const auto &l) { return l.name == "x"; });
}

/// In Gwyddion's header, only the key of the values has a bare unit.
bool holds_lengths(const std::vector<TextTable::Line> &header) {
  return std::any_of(header.begin(), header.end(), [](const TextTable::Line &line) {
    return metres(split(line.text, ":").back()).has_value();
  });
}

} // namespace

std::optional<std::string> keep_one_map(TextTable &table, int channel) {
  if (table.runs.size() < 2)
    return std::nullopt;
  std::vector<std::size_t> starts = {0}; // the runs that begin a map
  for (std::size_t run = 1; run < table.runs.size() && !table.comments.empty(); ++run)
    if (is_gwyddion_header(header_of(table, run)))
      starts.push_back(run);

  if (starts.size() == 1) {
    if (may_be_a_list(table) || !has_equal_blocks(table))
      return std::nullopt;
    const bool repeats_header =
        !table.header.empty() && header_of(table, 1).size() == table.header.size();
    if (channel < 0 && !repeats_header && !jumps_between_blocks(table))
      return fmt::format(
          "A break before line {} cuts the rows into {} equal blocks, which are read "
          "as one map. If they are channels, choose one with --channel (Channel in "
          "a parameter file).",
          table.runs[1].line, table.runs.size());
    for (std::size_t run = 1; run < table.runs.size(); ++run)
      starts.push_back(run);
  }

  if (channel >= int(starts.size()))
    fail("has the channels 0 to {}. Choose the heights with --channel (Channel in a parameter "
         "file).",
         starts.size() - 1);
  std::size_t chosen = std::max(channel, 0);
  while (channel < 0 && chosen < starts.size() && !holds_lengths(header_of(table, starts[chosen])))
    ++chosen;
  chosen %= starts.size();
  const std::size_t end =
      chosen + 1 < starts.size() ? table.runs[starts[chosen + 1]].row : table.rows();
  if (const auto own = header_of(table, starts[chosen]); !own.empty())
    table.header = own;
  table.keep_rows(table.runs[starts[chosen]].row, end);
  if (channel >= 0)
    return std::nullopt;
  return fmt::format("The file holds {} channels, and only number {} is read, from line {}. Choose "
                     "one with --channel (Channel in a parameter file).",
                     starts.size(), chosen, table.line(0));
}

} // namespace asperity::bem
