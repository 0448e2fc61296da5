#include "base/fail.h"
#include "base/line_reader.h"
#include "base/text.h"
#include "formats/formats.h"
#include "formats/text_row.h"

namespace asperity::bem {

RawScan read_sdf(const std::filesystem::path &path) {
  LineReader reader(path);
  std::string_view line;
  Fields fields;
  while (reader.next(line) && trim(line) != "*")
    fields.add(line, '=');
  RawScan scan{"ASCII SDF"};
  scan.set_counts(fields.number("NumPoints"), fields.number("NumProfiles"));
  scan.set_spacing(fields.number("Xscale"), fields.number("Yscale"));
  scan.lateral_unit = 1;
  scan.height_unit = fields.number("Zscale");
  require_positive(scan.height_unit, "Zscale");
  if (fields.has("Compression") && fields.number("Compression") != 0)
    fail("is a compressed SDF, which Asperity does not read. Export it without compression.");

  RowParser parser({});
  bool closed = false;
  while (!closed && scan.heights.size() <= scan.cells() && reader.next(line))
    try {
      closed = trim(line) == "*";
      if (!closed)
        parser.parse(line, scan.heights);
    } catch (const InputError &error) {
      fail("{}:{}: {}", path.string(), reader.number(), error.what());
    }
  if (!closed || scan.heights.size() != scan.cells())
    fail("{}:{}: the file is truncated or holds a false count: {} x {} points need {} values and a "
         "closing *, and {} have been read. Copy or export it again.",
         path.string(), reader.number(), scan.nx, scan.ny, scan.cells(), scan.heights.size());
  return scan;
}

} // namespace asperity::bem
