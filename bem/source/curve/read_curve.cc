#include "base/fail.h"
#include "base/text.h"
#include "formats/formats.h"
#include "formats/text_table.h"

#include <asperity/bem/curve.h>

#include <algorithm>

namespace asperity::bem {

namespace {

bool has_unit(const TextTable::Label &label) { return !label.unit.empty() && label.unit != "-"; }

/// A column's own label counts before the note that asperity-bem writes. Empty if there is neither.
std::string length_unit_of(const TextTable &table, std::size_t column) {
  std::string stated;
  for (const auto &line : table.header)
    if (const auto parts = words(line.text, " #*;\"");
        parts.size() > 2 && parts[0] == "lengths" && parts[1] == "in" && metres(parts[2]))
      stated = parts[2];
  if (const auto labels = table.labels(); column < labels.size() && has_unit(labels[column]))
    stated = labels[column].unit;
  return stated;
}

/// What takes a column's lengths to `unit`.
double length_factor(const TextTable &table, std::size_t column, const std::string &unit) {
  const std::string stated = length_unit_of(table, column);
  if (!stated.empty() && !metres(stated))
    fail("{}: its column {} has the unit {}, which is no known length. Use m, mm, um, nm, in or "
         "mil.",
         table.path, column + 1, quote(stated));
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
  // A label that is just the name wins, then one that holds it as a word.
  const auto column = [&](const std::vector<std::string> &names) {
    for (const bool is_whole : {true, false})
      for (const std::string &name : names)
        for (std::size_t k = 0; k < labels.size(); ++k) {
          const std::string label = replace_all(labels[k].name, "_", " ");
          if (is_whole ? label == name : (" " + label + " ").find(" " + name + " ") != absent)
            return k;
        }
    return absent;
  };
  const auto only_column_in = [&](const auto &is_its_unit) {
    const auto fits = [&](const TextTable::Label &label) {
      return is_its_unit(label.unit).has_value();
    };
    const auto first = std::find_if(labels.begin(), labels.end(), fits);
    return std::count_if(labels.begin(), labels.end(), fits) == 1
               ? std::size_t(first - labels.begin())
               : absent;
  };
  Columns found{column({"closure", "overclosure", "g", "penetration"}),
                column({"pressure", "p", "stress"}), column({"area fraction", "areafraction"}),
                column({"mean gap", "meangap"})};
  if (found.pressure == absent)
    found.pressure = only_column_in(pascals);
  if (found.closure == absent && table.columns == 2)
    found.closure = found.pressure == absent ? only_column_in(metres) : 1 - found.pressure;
  if (found.pressure == absent && found.closure != absent && table.columns == 2)
    found.pressure = 1 - found.closure;
  if (found.closure == absent && found.pressure == absent && table.columns == 2) {
    // A card of Abaqus or CalculiX has the pressure first.
    const bool is_card = std::any_of(table.header.begin(), table.header.end(),
                                     [](const auto &line) { return line.text.starts_with('*'); });
    found.closure = is_card ? 1 : 0;
    found.pressure = 1 - found.closure;
  }
  if (found.closure == absent || found.pressure == absent || found.closure == found.pressure)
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

std::optional<double> pascals(std::string_view unit) {
  constexpr double psi = 6894.757293168;
  static const std::map<std::string, double> units = {
      {"pa", 1},       {"kpa", 1e3},   {"mpa", 1e6},      {"gpa", 1e9},    {"bar", 1e5},
      {"n/m2", 1},     {"n/cm2", 1e4}, {"n/mm2", 1e6},    {"kn/mm2", 1e9}, {"kn/m2", 1e3},
      {"n/um2", 1e12}, {"psi", psi},   {"ksi", 1e3 * psi}};
  std::string name = fold(to_utf8(unit));
  for (const auto &[from, to] : {std::pair{"\u00B2", "2"}, {"^", ""}, {" ", ""}, {"\u00B5", "u"}})
    name = replace_all(name, from, to);
  return units.contains(name) ? std::optional(units.at(name)) : std::nullopt;
}

std::optional<CurveColumn> read_curve_column(const std::filesystem::path &path,
                                             const std::vector<std::string> &names, Decimal decimal,
                                             const std::string &unit) {
  TextTable table = read_text_table(path, decimal);
  table.drop_empty_rows();
  const std::vector<TextTable::Label> labels = table.labels();
  const auto label = std::ranges::find_if(labels, [&](const TextTable::Label &each) {
    return std::ranges::count(names, replace_all(each.name, "_", " ")) > 0;
  });
  if (label == labels.end())
    return std::nullopt;

  const std::size_t closure = find_columns(table).closure;
  const double factor = length_factor(table, closure, unit);
  CurveColumn column{has_unit(*label) ? label->unit : "", length_unit_of(table, table.columns)};
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const double value = table(row, label - labels.begin());
    if (!(value >= 0))
      fail("{}:{}: the {} is {}. Give it in every row, and not below 0.", table.path,
           table.line(row), label->name, value);
    column.rows.push_back({factor * table(row, closure), value});
  }
  std::ranges::sort(column.rows);
  return column;
}

std::vector<std::string> further_curve_columns(const std::filesystem::path &path, Decimal decimal) {
  const TextTable table = read_text_table(path, decimal);
  const auto [closure, pressure, area, gap] = find_columns(table);
  const std::vector<TextTable::Label> labels = table.labels();
  std::vector<std::string> names;
  for (std::size_t k = 0; k < labels.size(); ++k)
    if (k != closure && k != pressure && k != area && k != gap)
      names.push_back(replace_all(labels[k].name, "_", " "));
  return names;
}

std::string closure_unit_of(const std::filesystem::path &path, Decimal decimal) {
  const TextTable table = read_text_table(path, decimal);
  return length_unit_of(table, find_columns(table).closure);
}

std::string pressure_unit_of(const std::filesystem::path &path, Decimal decimal) {
  const TextTable table = read_text_table(path, decimal);
  const auto labels = table.labels();
  const std::size_t column = find_columns(table).pressure;
  return column < labels.size() && has_unit(labels[column]) ? labels[column].unit : "";
}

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
