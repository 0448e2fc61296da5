#include "base/fail.h"
#include "base/text.h"
#include "formats/formats.h"

namespace asperity::bem {

std::optional<RawScan> read_wyko_text(TextTable &table) {
  Fields fields;
  for (const auto &line : table.header) {
    if (fold(line.text).starts_with("h="))
      for (const std::string &count : words(line.text))
        fields.add(count, '=');
    else
      fields.add(line.text, '=');
  }
  if (!fields.has("pixel size") || !fields.has("h"))
    return std::nullopt;
  if (fields.number("w") != double(table.columns) || fields.number("h") != double(table.rows()))
    fail("is truncated or holds a false count: the header gives h={} w={}, and {} rows of {} "
         "values follow. Copy or export it again.",
         fields.number("h"), fields.number("w"), table.rows(), table.columns);
  RawScan scan = read_matrix(std::move(table));
  scan.format = "Wyko-style text";
  scan.set_spacing(fields.length("pixel size"), fields.length("pixel size"));
  scan.lateral_unit = 1;
  const std::string factor = "height conversion factor (-> m)";
  scan.height_unit = fields.has(factor)
                         ? fields.number(factor)
                         : require_length_unit(fields.text("data unit"), "data unit");
  require_positive(scan.height_unit, factor);
  return scan;
}

} // namespace asperity::bem
