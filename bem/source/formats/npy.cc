#include "base/fail.h"
#include "base/files.h"
#include "base/text.h"
#include "formats/formats.h"

namespace asperity::bem {

RawScan read_npy(const std::filesystem::path &path) {
  const std::string bytes = read_file(path);
  ByteReader in(bytes, path);
  const bool short_header = in.take(8)[6] == 1;
  const std::string_view header =
      in.take(short_header ? in.get<std::uint16_t>() : in.get<std::uint32_t>());
  const auto after = [&](std::string_view key) {
    const std::size_t colon = header.find(':', header.find(key));
    if (colon == std::string_view::npos)
      fail("its NumPy header has no {}. Save it again with numpy.save.", quote(key));
    return trim(header.substr(colon + 1));
  };
  const auto shape = words(split(after("shape"), ")").front(), "(, L");
  const auto descriptions = words(after("descr"), "'\"");
  const std::string type = descriptions.empty() ? "" : descriptions[0];
  if (type.size() != 3 || (type[0] != '<' && type[0] != '|'))
    fail("is a NumPy array of the type {}, which Asperity does not read. Save "
         "array.astype('<f8').",
         quote(type));
  if (shape.empty() || shape.size() > 2)
    fail("is a NumPy array of {} dimensions. Save one height map of shape (ny, nx).", shape.size());

  RawScan scan{"NumPy"};
  scan.set_counts(parse_number(shape.back()).value_or(0),
                  shape.size() == 1 ? 1 : parse_number(shape[0]).value_or(0));
  scan.decode(in, type[1], type[2] - '0');
  if (after("fortran_order").starts_with("True")) {
    const std::vector<double> by_column = scan.heights;
    for (std::size_t k = 0; k < scan.cells(); ++k)
      scan.heights[k] = by_column[k % scan.nx * scan.ny + k / scan.nx];
  }
  return scan;
}

} // namespace asperity::bem
