// Points that lie on no grid: a stylus trace, or a scattered map. Instruments add columns of their
// own, such as a running number or a flag for valid points.
#include "base/fail.h"
#include "formats/formats.h"

#include <algorithm>
#include <numeric>

namespace asperity::bem {
namespace {

using Labels = std::vector<TextTable::Label>;

/// What the columns of a list hold.
struct ListColumns {
  std::vector<std::size_t> coordinates; ///< x, and perhaps y
  std::size_t height = 0;
  std::optional<std::size_t> validity; ///< is 0 in a row that was not measured
};

std::optional<std::size_t> column_named(const Labels &labels, std::string_view name) {
  const auto found = std::ranges::find(labels, name, &TextTable::Label::name);
  return found == labels.end() ? std::nullopt : std::optional<std::size_t>(found - labels.begin());
}

/// The first column counts the rows, and the second is the place along a trace.
bool starts_with_row_numbers(const TextTable &table) {
  bool counts = table.columns > 2 && table.rows() > 2 && (table(0, 0) == 0 || table(0, 0) == 1);
  for (std::size_t row = 1; row < table.rows() && counts; ++row)
    counts = table(row, 0) == table(row - 1, 0) + 1 && table(row, 1) > table(row - 1, 1);
  return counts;
}

/// Of several heights, such as the raw profile and its roughness, the channel picks one.
std::size_t choose_height(const std::vector<std::size_t> &heights, const Labels &labels,
                          int channel) {
  if (heights.size() == 1)
    return heights.front();
  if (channel >= 0 && std::size_t(channel) < heights.size())
    return heights[channel];
  std::vector<std::string> choices;
  for (std::size_t k = 0; k < heights.size(); ++k)
    choices.push_back(fmt::format("{} for {}", k,
                                  labels.empty() ? fmt::format("column {}", heights[k] + 1)
                                                 : labels[heights[k]].name));
  fail("has {} columns that may hold the heights. Choose with --channel (Channel in a parameter "
       "file): {}.",
       heights.size(), fmt::join(choices, ", "));
}

ListColumns find_list_columns(const TextTable &table, const Labels &labels, int channel) {
  ListColumns columns{.validity = column_named(labels, "valid")};
  std::vector<std::size_t> left(table.columns);
  std::iota(left.begin(), left.end(), 0);
  if (columns.validity && left.size() > 2)
    std::erase(left, *columns.validity);
  const std::optional<std::size_t> x = column_named(labels, "x");
  const std::optional<std::size_t> y = column_named(labels, "y");
  if (x != 0U && left.size() > 2 && starts_with_row_numbers(table))
    left.erase(left.begin());

  const auto take = [&](std::size_t column) {
    columns.coordinates.push_back(column);
    std::erase(left, column);
  };
  take(x.value_or(left.front()));
  const bool is_plain_triple =
      left.size() == 2 && channel < 0 && (labels.empty() || labels[left[0]].name.empty());
  if (y && left.size() > 1)
    take(*y);
  else if (is_plain_triple)
    take(left.front());
  const std::optional<std::size_t> z = column_named(labels, "z");
  columns.height = z && channel < 0 ? *z : choose_height(left, labels, channel);
  return columns;
}

/// In metres, or 0 if neither the file nor the options give one.
double unit_of(std::size_t column, const Labels &labels, const std::string &given) {
  const std::string &unit =
      labels.empty() || labels[column].unit.empty() ? given : labels[column].unit;
  return unit.empty() ? 0 : require_length_unit(unit, fmt::format("Column {}", column + 1));
}

PointList list_points(const TextTable &table, const ScanOptions &options) {
  const Labels labels = table.labels();
  const ListColumns columns = find_list_columns(table, labels, options.channel);
  const double height_unit = unit_of(columns.height, labels, options.height_unit);
  PointList list{.unit = options.unit, .states_unit = height_unit > 0};
  if (list.states_unit && list.unit.empty())
    list.unit = "m";
  const auto factor_for = [&](double unit) {
    if ((unit > 0) != list.states_unit)
      fail("only some columns have a unit. Give one for each.");
    return unit > 0 ? unit / require_length_unit(list.unit, "The result") : 1;
  };
  std::vector<double> factors;
  factors.reserve(columns.coordinates.size());
  for (const std::size_t column : columns.coordinates)
    factors.push_back(factor_for(unit_of(column, labels, options.lateral_unit)));
  const double height_factor = factor_for(height_unit);

  std::vector<double> heights(table.rows());
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const bool is_valid = !columns.validity || table(row, *columns.validity) != 0;
    heights[row] = is_valid ? table(row, columns.height) : std::nan("");
  }
  remove_markers(heights, list.warnings);
  for (std::size_t row = 0; row < table.rows(); ++row) {
    std::array<double, 3> point = {0, 0, heights[row] * height_factor};
    for (std::size_t k = 0; k < factors.size(); ++k)
      point[k] = table(row, columns.coordinates[k]) * factors[k];
    if (!std::isnan(point[0] + point[1] + point[2]))
      list.points.push_back(point);
  }
  return list;
}

} // namespace

std::optional<PointList> read_points(const std::filesystem::path &path,
                                     const ScanOptions &options) {
  try {
    if (const RawScan scan = read_raw(path, options);
        !scan.is_line() && (scan.dx > 0 || scan.nx > 3))
      return std::nullopt;
  } catch (const InputError &) { // no grid; the table below shows whether it is a list
  }
  TextTable table;
  try {
    table = read_text_table(path, options.decimal);
  } catch (const InputError &) { // nor a table; read_scan will say why
    return std::nullopt;
  }
  table.drop_empty_rows();
  table.drop_empty_columns();
  if (table.columns < 2 || table.columns > widest_list || table.rows() < 2)
    return std::nullopt;
  return about(path, [&] { return list_points(table, options); });
}

} // namespace asperity::bem
