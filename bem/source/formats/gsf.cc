#include "base/files.h"
#include "base/text.h"
#include "formats/formats.h"

namespace asperity::bem {

RawScan read_gsf(const std::filesystem::path &path) {
  const std::string bytes = read_file(path);
  ByteReader in(bytes, path);
  const std::string_view header = in.get_until('\0');
  in.take(3 - header.size() % 4);
  Fields fields;
  for (const std::string &line : split(header, "\n"))
    fields.add(line, '=');
  const auto unit = [&](const std::string &key) {
    return fields.has(key) && !fields.text(key).empty() ? require_length_unit(fields.text(key), key)
                                                        : 0;
  };
  RawScan scan{.format = "Gwyddion GSF", .row_order = RowOrder::top_first};
  scan.set_counts(fields.number("XRes"), fields.number("YRes"));
  if (fields.has("XReal") || fields.has("YReal"))
    scan.set_spacing(fields.number("XReal") / scan.nx, fields.number("YReal") / scan.ny);
  scan.lateral_unit = unit("XYUnits");
  scan.height_unit = unit("ZUnits");
  scan.decode(in, 'f', 4);
  return scan;
}

} // namespace asperity::bem
