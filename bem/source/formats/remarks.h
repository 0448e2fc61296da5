#pragma once

#include <string>
#include <vector>

namespace asperity::bem {

/// The columns of a table that hold words, such as remarks or the names of points.
class Remarks {
public:
  Remarks() = default;

  /// From the lines above the numbers, and the first rows.
  Remarks(const std::vector<std::string> &header, const std::vector<std::string> &rows);

  /// Whether a line is a row under this header, though most of its words are no numbers.
  static bool is_row_under(std::string_view header, std::string_view line);

  /// Whether a line such as "note x y z" is a title: no remarks stand in the rows' first column.
  static bool is_title(std::string_view line, const std::vector<std::string> &rows);

  bool empty() const { return is_remark.empty(); }

  /// A row or a header without those columns.
  std::string strip(std::string_view line) const;

private:
  char delimiter = ' ';
  std::vector<bool> is_remark;
};

} // namespace asperity::bem
