// Tells what a table of numbers holds: a maker's matrix, a bare one, or a list of points.
#include "base/fail.h"
#include "base/text.h"
#include "formats/formats.h"
#include "formats/stacked_maps.h"

#include <algorithm>
#include <unordered_set>

namespace asperity::bem {
namespace {

constexpr std::size_t sampled_rows = 1 << 16;

/// A table with this many times more rows than columns is more likely a list than a height map.
constexpr std::size_t tall_ratio = 3;
/// From this ratio on, it is never taken for a height map unasked.
constexpr std::size_t list_ratio = 50;

/// Whether two columns repeat their values as the coordinates of a grid do.
bool holds_coordinates(const TextTable &table, std::size_t first) {
  const std::size_t rows = table.rows() - table.empty_rows.size();
  const std::size_t sampled = std::min<std::size_t>(table.rows(), sampled_rows);
  std::array<std::unordered_set<double>, 2> seen;
  for (std::size_t row = 0; row < sampled; ++row)
    for (std::size_t k = 0; k < 2; ++k)
      if (!std::isnan(table(row, first + k)))
        seen[k].insert(table(row, first + k));
  const std::size_t nx = seen[0].size(), ny = seen[1].size();
  const bool is_grid = std::min(nx, ny) > 1 && nx * ny < 4 * rows && 2 * nx * ny >= rows;
  return sampled < table.rows() || (is_grid && 2 * std::max(nx, ny) <= rows + 1);
}

bool rises(const TextTable &table) {
  for (std::size_t row = 2; row < table.rows(); ++row)
    if (!((table(row, 0) - table(row - 1, 0)) * (table(1, 0) - table(0, 0)) > 0))
      return false;
  return table.rows() > 2;
}

Layout choose_layout(const TextTable &table, const ScanOptions &options) {
  if (options.layout != Layout::automatic)
    return options.layout;
  const auto labels = table.labels();
  const auto names = [&](std::string_view name) {
    return std::any_of(labels.begin(), labels.end(), [&](const auto &l) { return l.name == name; });
  };
  if (table.columns == 2 && rises(table))
    throw LineProfileError(fmt::format("{} x z pairs", table.rows()),
                           "; if this is a matrix two points wide, say so with --layout matrix");
  if ((names("x") && names("y")) || (table.columns == 3 && holds_coordinates(table, 0)))
    return Layout::xyz;
  const bool tall = table.rows() > tall_ratio * table.columns;
  const bool may_be_profile =
      (table.columns == 2 && tall) || (table.columns == 3 && (tall || rises(table)));
  const bool may_be_wide_list = table.columns > 3 && table.columns <= widest_list && tall &&
                                (table.rows() > list_ratio * table.columns ||
                                 holds_coordinates(table, 0) || holds_coordinates(table, 1));
  if (may_be_profile || may_be_wide_list)
    fail("its {} rows of {} values may be a list of points, a line profile or a narrow matrix of "
         "heights. Decide with --layout xyz or --layout matrix (Layout in a parameter file).",
         table.rows(), table.columns);
  return Layout::matrix;
}

void warn_of_unread_unit(const std::vector<TextTable::Line> &header, RawScan &scan) {
  for (const auto &[number, text] : header)
    for (const std::string &word : words(text, " \t,;:=()[]\"/0123456789."))
      if (metres(word) && fold(word) != "in")
        return scan.warnings.push_back(
            fmt::format("Line {} names the unit {}, but not in a form that is read. Give the unit "
                        "with --file-unit (File unit in a parameter file).",
                        number, quote(word)));
}

RawScan read_table(TextTable table, const ScanOptions &options) {
  if (options.layout != Layout::xyz)
    for (const auto reader : {read_gwyddion_text, read_wyko_text, read_keyence_csv})
      if (auto scan = reader(table))
        return std::move(*scan);
  const bool looks_like_a_list =
      table.columns <= widest_list && table.rows() > tall_ratio * table.columns;
  if (options.layout == Layout::xyz || (options.layout == Layout::automatic && looks_like_a_list))
    table.drop_empty_columns();
  const auto header = table.header;
  const Layout layout = choose_layout(table, options);
  RawScan scan = layout == Layout::xyz ? read_xyz(std::move(table)) : read_matrix(std::move(table));
  if (scan.height_unit == 0 && options.height_unit.empty())
    warn_of_unread_unit(header, scan);
  return scan;
}

} // namespace

RawScan read_text_scan(const std::filesystem::path &path, const ScanOptions &options) {
  TextTable table = read_text_table(path, options.decimal);
  const std::optional<std::string> warning = keep_one_map(table, options.channel);
  RawScan scan = read_table(std::move(table), options);
  if (warning)
    scan.warnings.push_back(*warning);
  return scan;
}

} // namespace asperity::bem
