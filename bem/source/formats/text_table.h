#pragma once

#include "formats/remarks.h"

#include <asperity/bem/scan.h>

namespace asperity::bem {

/// A text file as lines of header above a rectangle of numbers.
struct TextTable {
  struct Line {
    std::size_t number = 0;
    std::string text;
  };
  struct Label {
    std::string name, unit; ///< "Z (µm)" gives z and µm
  };

  /// From this row on, rows and lines count up together.
  struct Run {
    std::size_t row, line;
  };

  std::size_t rows() const { return values.size() / columns; }
  double operator()(std::size_t row, std::size_t column) const {
    return values[row * columns + column];
  }

  /// The line of the file that a row came from.
  std::size_t line(std::size_t row) const;

  /// The columns' names and units from the last header rows; empty if there are none.
  std::vector<Label> labels() const;

  /// Removes the rows that held nothing but delimiters.
  void drop_empty_rows();

  /// Removes the last columns if they are empty in every row, as some instruments pad a list.
  void drop_empty_columns();

  void keep_rows(std::size_t begin, std::size_t end);

  /// Empty cells at the edges look like padding. This takes them for missing points, if that gives
  /// these counts.
  void restore_empty_edges(double wanted_columns, double wanted_rows);

  std::string path;
  std::vector<Line> header;
  std::vector<Line> comments; ///< the first of those between the rows
  Remarks remarks;            ///< columns that `values` and labels() leave out
  char delimiter = ' ';
  std::size_t columns = 0;
  std::vector<double> values; ///< NaN where a point is missing
  std::vector<std::size_t> empty_rows;
  std::vector<Run> runs;                        ///< a new one wherever lines were skipped
  std::size_t empty_above = 0, empty_below = 0; ///< rows of delimiters that were left out
  bool has_lost_a_column = false;               ///< an empty last one
};

/// Throws InputError, with the line, for a ragged row or a field that is no number.
TextTable read_text_table(const std::filesystem::path &path, Decimal decimal);

} // namespace asperity::bem
