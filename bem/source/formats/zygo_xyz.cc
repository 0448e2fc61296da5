// Zygo's XYZ export: a header of fixed lines, then column, row and height in micrometres between
// two lines that hold a #.
#include "base/fail.h"
#include "base/line_reader.h"
#include "base/text.h"
#include "formats/formats.h"

namespace asperity::bem {
namespace {

constexpr std::size_t window_line = 4, spacing_line = 8, spacing_field = 7;
constexpr double zygo_height_unit = 1e-6; // in metres

double zygo_number(const std::vector<std::string> &fields, std::size_t field,
                   const std::filesystem::path &path, std::size_t line) {
  const std::string text = field <= fields.size() ? fields[field - 1] : "";
  const auto value = parse_number(replace_all(text, ",", "."));
  if (!value)
    fail("{}:{}: its field {} is {}, which is not a number. Copy or export it again.",
         path.string(), line, field, quote(text));
  return *value;
}

} // namespace

RawScan read_zygo_xyz(const std::filesystem::path &path) {
  LineReader reader(path);
  std::string_view line;
  std::vector<std::vector<std::string>> header;
  while (reader.next(line) && trim(line) != "#")
    if (header.size() < spacing_line && !trim(line).empty())
      header.push_back(words(line));
  header.resize(spacing_line);
  const auto stated = [&](std::size_t number, std::size_t field) {
    return zygo_number(header[number - 1], field, path, number);
  };
  RawScan scan{
      .format = "Zygo XYZ", .height_unit = zygo_height_unit, .row_order = RowOrder::top_first};
  scan.set_counts(stated(window_line, 3), stated(window_line, 4));
  if (const double spacing = stated(spacing_line, spacing_field); spacing != 0) { // if calibrated
    scan.set_spacing(spacing, spacing);
    scan.lateral_unit = 1;
  }

  const double first_column = stated(window_line, 1), first_row = stated(window_line, 2);
  bool closed = false;
  while (!closed && reader.next(line)) {
    const std::vector<std::string> fields = words(line);
    closed = trim(line) == "#";
    if (closed || fields.empty())
      continue;
    const auto value = [&](std::size_t k) { return zygo_number(fields, k, path, reader.number()); };
    const auto [row, column] = std::lldiv(std::int64_t(scan.heights.size()), scan.nx);
    if (value(1) != first_column + double(column) || value(2) != first_row + double(row))
      fail("{}:{}: the point ({}, {}) is out of turn; ({}, {}) is due. Copy or export it again.",
           path.string(), reader.number(), value(1), value(2), first_column + double(column),
           first_row + double(row));
    const bool is_missing = fields.size() > 2 && fold(fields[2]) == "no";
    scan.heights.push_back(is_missing ? std::nan("") : value(3));
  }
  if (!closed || scan.heights.size() != scan.cells())
    fail("{}:{}: the file is truncated or holds a false count: {} x {} points need {} rows and a "
         "closing #, and {} have been read. Copy or export it again.",
         path.string(), reader.number(), scan.nx, scan.ny, scan.cells(), scan.heights.size());
  return scan;
}

} // namespace asperity::bem
