#include "base/fail.h"
#include "formats/formats.h"

#include <algorithm>
#include <numeric>

namespace asperity::bem {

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
  if (table.columns != 2 && table.columns != 3)
    return std::nullopt;
  table.drop_empty_rows();
  const auto labels = table.labels();
  // The coordinates come first, unless a header says otherwise.
  std::vector<std::size_t> order(table.columns);
  std::iota(order.begin(), order.end(), 0);
  const auto place = [&](std::size_t k) {
    if (labels[k].name == "x")
      return 0;
    return labels[k].name == "y" ? 1 : 2;
  };
  if (std::any_of(labels.begin(), labels.end(),
                  [](const auto &label) { return label.name == "x"; }))
    std::stable_sort(order.begin(), order.end(),
                     [&](auto a, auto b) { return place(a) < place(b); });
  std::vector<double> units(table.columns);
  for (std::size_t k = 0; k < units.size(); ++k) {
    const std::string &given = k + 1 < units.size() ? options.lateral_unit : options.height_unit;
    const std::string &unit =
        labels.empty() || labels[order[k]].unit.empty() ? given : labels[order[k]].unit;
    units[k] = unit.empty() ? 0 : require_length_unit(unit, fmt::format("Column {}", order[k] + 1));
    if ((units[k] > 0) != (units[0] > 0))
      fail("{}: only some columns have a unit. Give one for each.", path.string());
  }
  PointList list{{}, options.unit.empty() && units[0] > 0 ? "m" : options.unit};
  std::vector<double> heights(table.rows());
  for (std::size_t row = 0; row < table.rows(); ++row)
    heights[row] = table(row, order.back());
  remove_markers(heights, list.warnings);
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const auto value = [&](std::size_t k) {
      return table(row, order[k]) *
             (units[k] > 0 ? units[k] / require_length_unit(list.unit, "The result") : 1);
    };
    const std::array point = {value(0), table.columns == 3 ? value(1) : 0,
                              value(table.columns - 1)};
    if (!std::isnan(point[0] + point[1] + heights[row]))
      list.points.push_back(point);
  }
  return list;
}

} // namespace asperity::bem
