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

} // namespace

std::vector<CurvePoint> read_curve(const std::filesystem::path &path, Decimal decimal,
                                   const std::string &unit) {
  TextTable table = read_text_table(path, decimal);
  table.drop_empty_rows();
  const auto labels = table.labels();
  const auto column = [&](std::initializer_list<std::string_view> names) {
    for (std::size_t k = 0; k < labels.size(); ++k)
      if (std::find(names.begin(), names.end(), labels[k].name) != names.end())
        return k;
    return std::string::npos;
  };
  std::size_t closure = column({"closure", "overclosure", "g"});
  std::size_t pressure = column({"pressure", "p"});
  const bool unnamed = closure == std::string::npos && pressure == std::string::npos;
  const bool is_card = std::any_of(table.header.begin(), table.header.end(),
                                   [](const auto &line) { return line.text.starts_with('*'); });
  if (unnamed && table.columns == 2) {
    closure = is_card ? 1 : 0;
    pressure = 1 - closure;
  } else if (closure == std::string::npos || pressure == std::string::npos)
    fail("{}:{}: cannot tell which of the {} columns are which. Put a header row above them that "
         "names \"closure\" and \"pressure\".",
         path.string(), table.line(0), table.columns);
  const std::size_t area = column({"area_fraction", "area fraction", "areafraction"});
  const std::size_t gap = column({"mean_gap", "mean gap", "meangap"});

  const double closure_factor = length_factor(table, closure, unit),
               gap_factor = length_factor(table, gap, unit);
  std::vector<std::pair<CurvePoint, std::size_t>> rows;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const auto value = [&](std::size_t k) {
      return k < table.columns ? table(row, k) : std::nan("");
    };
    if (!(value(closure) >= 0 && value(pressure) >= 0))
      fail("{}:{}: the closure is {} and the pressure {}. Give both, and neither below 0.",
           path.string(), table.line(row), value(closure), value(pressure));
    rows.push_back({{closure_factor * value(closure), value(pressure), 0, value(area),
                     gap_factor * value(gap)},
                    table.line(row)});
  }
  std::stable_sort(rows.begin(), rows.end(),
                   [](const auto &a, const auto &b) { return a.first.closure < b.first.closure; });
  if (rows[0].first.closure != 0 || rows[0].first.pressure != 0)
    fail("{}:{}: the law starts at closure {} and pressure {}. Start it with the row 0, 0.",
         path.string(), rows[0].second, rows[0].first.closure, rows[0].first.pressure);
  std::vector<CurvePoint> curve{rows[0].first};
  for (auto &[point, line] : rows) {
    const CurvePoint last = curve.back();
    if (point.closure == last.closure && point.pressure == last.pressure)
      continue;
    if (point.closure == last.closure || point.pressure < last.pressure)
      fail("{}:{}: the pressure goes from {} to {} at the closure {}. Give one pressure for each "
           "closure, and never let it fall.",
           path.string(), line, last.pressure, point.pressure, point.closure);
    point.stiffness = point.tangent =
        (point.pressure - last.pressure) / (point.closure - last.closure);
    curve.push_back(point);
  }
  if (curve.back().pressure == 0)
    fail("{}: the law carries no pressure. Add a row with a pressure above 0.", path.string());
  return curve;
}

} // namespace asperity::bem
