#include "base/fail.h"
#include "base/files.h"
#include "formats/formats.h"

namespace asperity::bem {

RawScan read_sur(const std::filesystem::path &path) {
  const std::string head = read_file(path, 512);
  ByteReader(head, path).take(512);
  const auto at = [&](std::size_t offset) {
    return ByteReader(std::string_view(head).substr(offset), path);
  };
  const auto word = [&](std::size_t offset) { return at(offset).get<std::uint16_t>(); };
  const auto integer = [&](std::size_t offset) { return double(at(offset).get<std::int32_t>()); };
  const auto unit = [&](std::size_t axis) {
    const std::string name(at(180 + 16 * axis).take(16));
    return require_length_unit(name.substr(0, name.find('\0')),
                               fmt::format("The {} axis", "xyz"[axis]));
  };
  const auto refuse = [](std::string_view variant) {
    fail("is a Digital Surf file {}, which Asperity does not read. Export one surface as X3P.",
         variant);
  };
  if (word(18) == 1)
    fail("is a line profile, and contact needs an areal scan. Export the whole height map.");
  if (word(14) != 1)
    refuse(fmt::format("with {} objects", word(14)));
  if (word(18) != 2)
    refuse(fmt::format("of the object type {}", word(18)));
  if (word(98) != 32)
    refuse(fmt::format("with {} bits a point", word(98)));
  if (word(290) != 0)
    refuse("with inverted axes");
  if (word(336) != 0)
    refuse("with a private block");

  RawScan scan{"Digital Surf SUR"};
  scan.set_counts(integer(108), integer(112));
  if (integer(116) != double(scan.cells()))
    fail("holds a false count: {} points for {} x {}. Export it again.", integer(116), scan.nx,
         scan.ny);
  scan.set_spacing(at(120).get<float>() * unit(0), at(124).get<float>() * unit(1));
  scan.lateral_unit = 1;
  require_positive(scan.height_unit = at(128).get<float>() * unit(2), "The height step");
  const std::string bytes = read_file(path);
  ByteReader in(bytes, path);
  in.take(512 + word(334));
  scan.decode(in, 'i', 4);
  const double marker = integer(100) - 2;
  if (word(86) == 1)
    for (double &z : scan.heights)
      z = z == marker ? std::nan("") : z;
  return scan;
}

} // namespace asperity::bem
