#include "measure/table.h"

#include "base/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace asperity::driver {

void Table::add_column(const std::string &name, std::vector<double> values) {
  places[name] = all.size();
  all.push_back({name, std::move(values)});
}

void Table::rearrange_for(const Row &row) {
  Table rearranged;
  for (const NamedValue &entry : row)
    rearranged.add_column(entry.name, (*this)[entry.name]);
  for (const Column &column : all)
    if (!rearranged.has(column.name))
      rearranged.add_column(column.name, column.values);
  rearranged.words = words;
  *this = std::move(rearranged);
}

void Table::add_row(const Row &row) {
  const auto is_its_column = [](const NamedValue &entry, const Column &column) {
    return entry.name == column.name;
  };
  if (row.size() > all.size() || !std::equal(row.begin(), row.end(), all.begin(), is_its_column))
    rearrange_for(row);
  for (std::size_t k = 0; k < all.size(); ++k)
    all[k].values.push_back(k < row.size() ? row[k].value : NAN);
}

Row Table::row(std::size_t number) const {
  Row found;
  found.reserve(all.size());
  for (const Column &column : all)
    found.push_back({column.name, column.values.at(number)});
  return found;
}

std::vector<double> Table::operator[](const std::string &name) const {
  return has(name) ? all[places.at(name)].values : std::vector<double>(rows(), NAN);
}

double Table::last(const std::string &name) const {
  return has(name) ? all[places.at(name)].values.back() : NAN;
}

std::string Table::csv_header() const {
  std::string line;
  for (const Column &column : all)
    line += (line.empty() ? "" : ",") + escape_csv(column.name);
  return line + "\n";
}

std::string Table::csv_line(std::size_t number) const {
  std::string line;
  for (const Column &column : all) {
    const double value = column.values[number];
    const char *comma = &column == all.data() ? "" : ",";
    if (words.contains(column.name) && value >= 0) {
      line += comma + escape_csv(words.at(column.name).at(std::size_t(value)));
      continue;
    }
    const double without_idle_sign = std::isnan(value) ? NAN : value + 0.0; // no -0, and no -nan
    fmt::format_to(std::back_inserter(line), "{}{}", comma, without_idle_sign);
  }
  return line + "\n";
}

std::string Table::csv() const {
  std::string text = csv_header();
  for (std::size_t number = 0; number < rows(); ++number)
    text += csv_line(number);
  return text;
}

} // namespace asperity::driver
