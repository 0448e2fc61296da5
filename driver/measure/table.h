#pragma once

#include <map>
#include <string>
#include <vector>

namespace asperity::driver {

struct NamedValue {
  std::string name;
  double value = 0;
};
using Row = std::vector<NamedValue>;

/// Numbers in named columns of one length.
class Table {
public:
  struct Column {
    std::string name;
    std::vector<double> values;
  };

  void add_column(const std::string &name, std::vector<double> values);

  /// Values go by their names, so earlier rows stay right if a later one has other columns, or has
  /// them in another order. The table then takes the new row's order, and NaN where a row has none.
  void add_row(const Row &row);

  const std::vector<Column> &columns() const { return all; }
  std::size_t rows() const { return all.empty() ? 0 : all[0].values.size(); }
  Row row(std::size_t number) const;
  bool has(const std::string &name) const { return places.contains(name); }

  /// NaN throughout if there is no such column.
  std::vector<double> operator[](const std::string &name) const;

  /// In the last row; NaN if there is no such column.
  double last(const std::string &name) const;

  /// Has a column's whole numbers, from 0, written as these words.
  void set_words(const std::string &column, std::vector<std::string> given) {
    words[column] = std::move(given);
  }

  std::string csv_header() const;
  std::string csv_line(std::size_t number) const;
  std::string csv() const;

private:
  void rearrange_for(const Row &row);

  std::vector<Column> all;
  std::map<std::string, std::size_t> places;
  std::map<std::string, std::vector<std::string>> words; // by column
};

} // namespace asperity::driver
