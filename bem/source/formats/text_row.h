#pragma once

#include <asperity/bem/scan.h>

namespace asperity::bem {

/// How the rows of one text file are written.
struct Dialect {
  char delimiter = ' '; ///< a blank stands for any run of blanks and tabs
  Decimal decimal = Decimal::automatic;
};

/// The dialect that the first rows of data suggest.
Dialect sniff_dialect(const std::vector<std::string> &rows, Decimal decimal);

/// The fields of a row, trimmed and without their quotes.
std::vector<std::string> split_row(std::string_view line, char delimiter);

/// A number with either decimal mark, or a word for a missing point.
bool is_value(std::string field);

/// Whether a line is a row of numbers, in any dialect, and not a title or a header.
bool looks_like_data(std::string_view line);

/// A row of labels may be written as a comment.
std::string_view without_comment_sign(std::string_view line);

/// Whether a line is such as "-,-" or "=====", under a row of labels.
bool is_rule(std::string_view text);

/// Turns rows into numbers, with NaN for a missing point.
class RowParser {
public:
  explicit RowParser(const Dialect &dialect) : dialect(dialect), decided(dialect.decimal) {}

  /// Appends the row's values. Throws InputError, without the place, for a field that is no number.
  void parse(std::string_view line, std::vector<double> &values);

  /// Throws if every comma could as well separate thousands.
  void check_commas() const;

  Dialect dialect;

private:
  bool parse_plain(std::string_view line, std::vector<double> &values) const;
  double parse_field(std::string field);

  Decimal decided;
  std::string grouped; // a number such as 1,234, while all with commas look like it
  bool commas_are_decimal = false;
};

} // namespace asperity::bem
