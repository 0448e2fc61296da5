// NanoFocus's NMS, which Gwyddion 2.62 cannot read. The maker publishes no layout; the places of
// the fields are those that the readers surfalize and SurfaceTopography use. The file has no magic
// number, so it is known by a header that fits its length.
#include "base/fail.h"
#include "base/files.h"
#include "formats/formats.h"

namespace asperity::bem {
namespace {

constexpr std::size_t range_at = 16, counts_at = 1368, heights_at = 3468;

/// Each point has a 16-bit height, and may have up to this many bytes of pictures after all those.
constexpr double bytes_per_height = 2, most_picture_bytes = 4;

/// The heights run over this many steps, and 0 marks a point that was not measured.
constexpr double height_steps = 65534;

constexpr double micrometre = 1e-6, nanometres_per_micrometre = 1e3;

struct NmsHeader {
  double lowest = 0, highest = 0; ///< in micrometres
  double nx = 0, ny = 0;
  double dx = 0, dy = 0; ///< in nanometres
};

NmsHeader read_nms_header(std::string_view bytes, const std::filesystem::path &path) {
  NmsHeader header;
  ByteReader range(bytes.substr(range_at), path);
  header.lowest = range.get<double>();
  header.highest = range.get<double>();
  ByteReader grid(bytes.substr(counts_at), path);
  header.nx = grid.get<std::uint32_t>();
  header.ny = grid.get<std::uint32_t>();
  header.dx = grid.get<double>();
  header.dy = grid.get<double>();
  return header;
}

} // namespace

bool is_nms(const std::filesystem::path &path) {
  constexpr double finest_spacing = 1, coarsest_spacing = 1e7;
  const std::string head = read_file(path, heights_at);
  if (head.size() < heights_at)
    return false;
  const NmsHeader header = read_nms_header(head, path);
  const auto is_spacing = [](double step) {
    return step > finest_spacing && step < coarsest_spacing;
  };
  const double bytes_per_point = double(file_size(path) - heights_at) / (header.nx * header.ny);
  return is_spacing(header.dx) && is_spacing(header.dy) && header.highest > header.lowest &&
         bytes_per_point >= bytes_per_height &&
         bytes_per_point <= bytes_per_height + most_picture_bytes;
}

RawScan read_nms(const std::filesystem::path &path) {
  const std::string bytes = read_file(path);
  const NmsHeader header = read_nms_header(bytes, path);
  RawScan scan{.format = "NanoFocus NMS", .lateral_unit = micrometre, .height_unit = micrometre};
  scan.set_counts(header.nx, header.ny);
  scan.set_spacing(header.dx / nanometres_per_micrometre, header.dy / nanometres_per_micrometre);
  ByteReader in(std::string_view(bytes).substr(heights_at, scan.cells() * sizeof(std::uint16_t)),
                path);
  scan.decode(in, 'u', sizeof(std::uint16_t));
  for (double &z : scan.heights)
    z = z == 0 ? std::nan("") : std::lerp(header.lowest, header.highest, (z - 1) / height_steps);
  return scan;
}

} // namespace asperity::bem
