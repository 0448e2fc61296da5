#include "formats/formats.h"

namespace asperity::bem {

std::optional<RawScan> read_gwyddion_text(TextTable &table) {
  Fields fields;
  for (const auto &line : table.header)
    fields.add(line.text, ':');
  const bool german = fields.has("Breite");
  if (!german && !fields.has("Width") && !fields.has("Value units"))
    return std::nullopt;
  const double width = fields.length(german ? "Breite" : "Width");
  const double height = fields.length(german ? "H\u00F6he" : "Height");
  RawScan scan = read_matrix(std::move(table));
  scan.format = "Gwyddion text";
  scan.set_spacing(width / scan.nx, height / scan.ny);
  scan.lateral_unit = 1;
  if (fields.has("Value units") && !fields.text("Value units").empty())
    scan.height_unit = require_length_unit(fields.text("Value units"), "Value units");
  return scan;
}

} // namespace asperity::bem
