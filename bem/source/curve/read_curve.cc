#include "base/fail.h"
#include "base/text.h"
#include "formats/formats.h"
#include "formats/text_table.h"

#include <asperity/bem/curve.h>

#include <algorithm>

namespace asperity::bem {

namespace {

/// What takes a column's lengths to `unit`. Its own label counts before the note that asperity-bem
/// writes.
double length_factor(const TextTable &table, std::size_t column, const std::string &unit) {
  std::string stated;
  for (const auto &line : table.header)
    if (const auto parts = words(line.text, " #*;\"");
        parts.size() > 2 && parts[0] == "lengths" && parts[1] == "in" && metres(parts[2]))
      stated = parts[2];
  if (const auto labels = table.labels(); column < labels.size() && metres(labels[column].unit))
    stated = labels[column].unit;
  return stated.empty() || unit.empty()
             ? 1
             : require_length_unit(stated, table.path) / require_length_unit(unit, "The result");
}

/// Each is npos if the table does not have it.
struct Columns {
  std::size_t closure, pressure, area, gap;
};

Columns find_columns(const TextTable &table) {
  constexpr std::size_t absent = std::string::npos;
  const auto labels = table.labels();
  const auto column = [&](std::initializer_list<std::string_view> names) {
    for (std::size_t k = 0; k < labels.size(); ++k)
      if (std::find(names.begin(), names.end(), labels[k].name) != names.end())
        return k;
    return absent;
  };
  Columns found{column({"closure", "overclosure", "g"}), column({"pressure", "p"}),
                column({"area_fraction", "area fraction", "areafraction"}),
                column({"mean_gap", "mean gap", "meangap"})};
  if (found.closure == absent && found.pressure == absent && table.columns == 2) {
    // A card of Abaqus or CalculiX has the pressure first.
    const bool is_card = std::any_of(table.header.begin(), table.header.end(),
                                     [](const auto &line) { return line.text.starts_with('*'); });
    found.closure = is_card ? 1 : 0;
    found.pressure = 1 - found.closure;
  }
  if (found.closure == absent || found.pressure == absent)
    fail("{}:{}: cannot tell which of the {} columns are which. Put a header row above them that "
         "names \"closure\" and \"pressure\".",
         table.path, table.line(0), table.columns);
  return found;
}

struct Row {
  CurvePoint point;
  std::size_t line;
};

/// The table's rows, sorted by closure.
std::vector<Row> read_rows(const TextTable &table, const std::string &unit) {
  const Columns columns = find_columns(table);
  const double closure_factor = length_factor(table, columns.closure, unit);
  const double gap_factor = length_factor(table, columns.gap, unit);
  std::vector<Row> rows;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const auto value = [&](std::size_t k) {
      return k < table.columns ? table(row, k) : std::nan("");
    };
    if (!(value(columns.closure) >= 0 && value(columns.pressure) >= 0))
      fail("{}:{}: the closure is {} and the pressure {}. Give both, and neither below 0.",
           table.path, table.line(row), value(columns.closure), value(columns.pressure));
    rows.push_back({{.closure = closure_factor * value(columns.closure),
                     .pressure = value(columns.pressure),
                     .area_fraction = value(columns.area),
                     .mean_gap = gap_factor * value(columns.gap)},
                    table.line(row)});
  }
  std::stable_sort(rows.begin(), rows.end(),
                   [](const Row &a, const Row &b) { return a.point.closure < b.point.closure; });
  return rows;
}

} // namespace

std::vector<CurvePoint> read_curve(const std::filesystem::path &path, Decimal decimal,
                                   const std::string &unit) {
  TextTable table = read_text_table(path, decimal);
  table.drop_empty_rows();
  std::vector<Row> rows = read_rows(table, unit);
  const CurvePoint &start = rows[0].point;
  if (start.closure != 0 || start.pressure != 0)
    fail("{}:{}: the law starts at closure {} and pressure {}. Start it with the row 0, 0.",
         path.string(), rows[0].line, start.closure, start.pressure);

  std::vector<CurvePoint> curve{start};
  for (auto &[point, line] : rows) {
    const CurvePoint last = curve.back();
    if (point.closure == last.closure && point.pressure == last.pressure)
      continue;
    if (point.closure == last.closure || point.pressure < last.pressure)
      fail("{}:{}: the pressure goes from {} to {} at the closure {}. Give one pressure for each "
           "closure, and never let it fall.",
           path.string(), line, last.pressure, point.pressure, point.closure);
    point.tangent = (point.pressure - last.pressure) / (point.closure - last.closure);
    point.stiffness = point.tangent;
    curve.push_back(point);
  }
  if (curve.back().pressure == 0)
    fail("{}: the law carries no pressure. Add a row with a pressure above 0.", path.string());
  return curve;
}

} // namespace asperity::bem
