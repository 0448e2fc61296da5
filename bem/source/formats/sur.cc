#include "base/fail.h"
#include "base/files.h"
#include "base/text.h"
#include "formats/formats.h"

namespace asperity::bem {
namespace {

constexpr std::size_t header_bytes = 512, unit_bytes = 16;
constexpr int profile = 1, surface = 2; // types of object

constexpr std::string_view dos_micro = "\xE6";

/// The places of the header's fields, in bytes.
namespace offset {
constexpr std::size_t objects = 14, object_type = 18, has_missing_points = 86, bits = 98;
constexpr std::size_t lowest_value = 100, nx = 108, ny = 112, points = 116;
constexpr std::size_t dx = 120, dy = 124, dz = 128, units = 180;
constexpr std::size_t inverted = 290, comment_bytes = 334, private_bytes = 336;
} // namespace offset

} // namespace

RawScan read_sur(const std::filesystem::path &path) {
  const std::string head = read_file(path, header_bytes);
  ByteReader(head, path).take(header_bytes);
  const auto at = [&](std::size_t place) {
    return ByteReader(std::string_view(head).substr(place), path);
  };
  const auto word = [&](std::size_t place) { return at(place).get<std::uint16_t>(); };
  const auto integer = [&](std::size_t place) { return double(at(place).get<std::int32_t>()); };
  const auto unit = [&](std::size_t axis) {
    std::string name(at(offset::units + unit_bytes * axis).take(unit_bytes));
    name = replace_all(name.substr(0, name.find('\0')), dos_micro, "u");
    return require_length_unit(name, fmt::format("The {} axis", "xyz"[axis]));
  };
  const auto refuse = [](std::string_view variant) {
    fail("is a Digital Surf file {}, which Asperity does not read. Export one surface as X3P.",
         variant);
  };
  if (word(offset::objects) != 1)
    refuse(fmt::format("with {} objects", word(offset::objects)));
  // Gwyddion calls its surfaces profiles, so the counts decide.
  if (word(offset::object_type) != surface && word(offset::object_type) != profile)
    refuse(fmt::format("of the object type {}", word(offset::object_type)));
  if (word(offset::bits) != 16 && word(offset::bits) != 32)
    refuse(fmt::format("with {} bits a point", word(offset::bits)));
  if (word(offset::inverted) != 0)
    refuse("with inverted axes");

  RawScan scan{"Digital Surf SUR"};
  scan.set_counts(integer(offset::nx), integer(offset::ny));
  if (integer(offset::points) != double(scan.cells()))
    fail("holds a false count: {} points for {} x {}. Export it again.", integer(offset::points),
         scan.nx, scan.ny);
  scan.set_spacing(at(offset::dx).get<float>() * unit(0),
                   scan.ny > 1 ? at(offset::dy).get<float>() * unit(1) : 0);
  scan.lateral_unit = 1;
  scan.height_unit = at(offset::dz).get<float>() * unit(2);
  require_positive(scan.height_unit, "The height step");

  const std::string bytes = read_file(path);
  ByteReader in(bytes, path);
  in.take(header_bytes + word(offset::comment_bytes) + word(offset::private_bytes));
  scan.decode(in, 'i', word(offset::bits) / 8);
  const double marker = integer(offset::lowest_value) - 2;
  if (word(offset::has_missing_points) == 1)
    for (double &z : scan.heights)
      if (z == marker)
        z = std::nan("");
  return scan;
}

} // namespace asperity::bem
