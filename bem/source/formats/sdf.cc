// The surface data file of ISO 25178-71 and of its forerunner BCR, as text and in binary.
#include "base/fail.h"
#include "base/files.h"
#include "base/line_reader.h"
#include "base/text.h"
#include "formats/formats.h"
#include "formats/text_row.h"

#include <algorithm>

namespace asperity::bem {
namespace {

struct SdfType {
  char kind;
  int bytes;
  double least, greatest;
};

template <class Value> constexpr SdfType sdf_type(char kind) {
  return {kind, sizeof(Value), double(std::numeric_limits<Value>::lowest()),
          double(std::numeric_limits<Value>::max())};
}

/// By the header's DataType.
constexpr std::array sdf_types = {sdf_type<std::uint8_t>('u'),  sdf_type<std::uint16_t>('u'),
                                  sdf_type<std::uint32_t>('u'), sdf_type<float>('f'),
                                  sdf_type<std::int8_t>('i'),   sdf_type<std::int16_t>('i'),
                                  sdf_type<std::int32_t>('i'),  sdf_type<double>('f')};

const SdfType &type_numbered(double number) {
  if (!(number >= 0 && number < double(sdf_types.size())))
    fail("has the DataType {}, which SDF does not define. Export it again.", number);
  return sdf_types[std::size_t(number)];
}

RawScan start_sdf(const std::string &format, std::string_view magic, double compression) {
  if (compression != 0)
    fail("is a compressed SDF, which Asperity does not read. Export it without compression.");
  return {.format = format,
          .lateral_unit = 1,
          .row_order = fold(magic.substr(1, 3)) == "iso" ? RowOrder::rising : RowOrder::unknown};
}

void mark_missing(RawScan &scan, double marker) {
  std::replace(scan.heights.begin(), scan.heights.end(), marker, std::nan(""));
}

bool ends_its_line(const std::filesystem::path &path) {
  std::ifstream in = open_file(path);
  in.seekg(-1, std::ios::end);
  return in.get() <= ' ';
}

std::string_view without_comment(std::string_view line) {
  return trim(line.substr(0, line.find(';')));
}

} // namespace

RawScan read_sdf(const std::filesystem::path &path) {
  LineReader reader(path);
  std::string_view line;
  std::string magic;
  Fields fields;
  while (reader.next(line) && without_comment(line) != "*") {
    if (magic.empty())
      magic = fold(line);
    fields.add(without_comment(line), '=');
  }
  RawScan scan =
      start_sdf("ASCII SDF", magic, fields.has("Compression") ? fields.number("Compression") : 0);
  scan.set_counts(fields.number("NumPoints"), fields.number("NumProfiles"));
  scan.set_spacing(fields.number("Xscale"), scan.ny > 1 ? fields.number("Yscale") : 0);
  scan.height_unit = fields.number("Zscale");
  require_positive(scan.height_unit, "Zscale");

  RowParser parser({});
  bool closed = false;
  while (!closed && scan.heights.size() <= scan.cells() && reader.next(line))
    try {
      closed = without_comment(line) == "*";
      if (!closed && !without_comment(line).empty())
        parser.parse(without_comment(line), scan.heights);
    } catch (const InputError &error) {
      fail("{}:{}: {}", path.string(), reader.number(), error.what());
    }
  // Gwyddion writes no closing star. A cut within its last number leaves no end of line.
  const bool is_whole = closed || (magic.starts_with("abcr-0") && ends_its_line(path));
  if (!is_whole || scan.heights.size() != scan.cells())
    fail("{}:{}: the file is truncated or holds a false count: {} x {} points need {} values and a "
         "closing *, and {} have been read. Copy or export it again.",
         path.string(), reader.number(), scan.nx, scan.ny, scan.cells(), scan.heights.size());
  if (magic.starts_with("abcr") && fields.has("DataType"))
    mark_missing(scan, type_numbered(fields.number("DataType")).greatest);
  return scan;
}

RawScan read_binary_sdf(const std::filesystem::path &path) {
  constexpr std::size_t magic_bytes = 8, maker_and_date_bytes = 34;
  const std::string bytes = read_file(path);
  ByteReader in(bytes, path);
  const std::string magic = fold(in.take(magic_bytes));
  if (magic.substr(4, 3) != "-1." && magic.substr(4, 3) != "-0.")
    fail(
        "is a binary SDF of the version {}, which Asperity does not read. Export ASCII SDF or X3P.",
        quote(magic));
  in.take(maker_and_date_bytes);
  const auto counts = in.get<std::array<std::uint16_t, 2>>();
  const auto [dx, dy, step, resolution] = in.get<std::array<double, 4>>();
  const auto [compression, type_number, check] = in.get<std::array<std::uint8_t, 3>>();

  RawScan scan = start_sdf("binary SDF", magic, compression);
  scan.set_counts(counts[0], counts[1]);
  scan.set_spacing(dx, dy);
  scan.height_unit = step;
  require_positive(scan.height_unit, "Zscale");
  const SdfType &type = type_numbered(type_number);
  ByteReader values(in.take(std::min(in.remaining(), scan.cells() * type.bytes)), path);
  scan.decode(values, type.kind, type.bytes);
  if (magic.starts_with("bbcr"))
    mark_missing(scan, type.greatest);
  else if (type.kind != 'u')
    mark_missing(scan, type.least);
  return scan;
}

} // namespace asperity::bem
