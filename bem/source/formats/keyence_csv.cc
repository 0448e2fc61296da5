// The height export of Keyence's microscopes: rows of a key and its values, above a matrix.
#include "base/fail.h"
#include "base/text.h"
#include "formats/formats.h"
#include "formats/text_row.h"
#include <algorithm>

namespace asperity::bem {

std::optional<RawScan> read_keyence_csv(TextTable &table) {
  Fields fields;
  for (const auto &line : table.header) {
    // A line break within a quoted key leaves a quote open on the next line.
    const bool continues = std::count(line.text.begin(), line.text.end(), '"') % 2 == 1;
    const bool has_semicolons = line.text.find(';') != std::string::npos;
    const std::string balanced = continues ? '"' + line.text : line.text;
    const char delimiter = has_semicolons ? ';' : table.delimiter;
    const auto cells = split_row(balanced, delimiter);
    if (cells.size() > 1)
      fields.add(fmt::format("{}={}", cells[0], fmt::join(cells.begin() + 1, cells.end(), " ")),
                 '=');
  }
  const std::string calibration = fields.one_of({"XY Calibration", "Calibration"});
  if (!fields.has(calibration) || !fields.has("Horizontal"))
    return std::nullopt;

  const std::string content =
      fields.has("Output image data") ? fields.text("Output image data") : "";
  if (!content.empty() && fold(content).find("height") == std::string::npos)
    fail("holds the image {}. Export the height data.", quote(content));
  table.restore_empty_edges(fields.number("Horizontal"), fields.number("Vertical"));
  if (fields.number("Horizontal") != double(table.columns) ||
      fields.number("Vertical") != double(table.rows()))
    fail("is truncated or holds a false count: the header gives {} x {} points, and {} rows of {} "
         "values follow. Copy or export it again.",
         fields.number("Horizontal"), fields.number("Vertical"), table.rows(), table.columns);

  table.empty_rows.clear();
  RawScan scan = read_matrix(std::move(table));
  scan.format = "Keyence CSV";
  scan.set_spacing(fields.length(calibration), fields.length(calibration));
  scan.lateral_unit = 1;
  scan.height_unit = require_length_unit(fields.text("Unit"), "Unit");
  scan.row_order = RowOrder::top_first;
  return scan;
}

} // namespace asperity::bem
