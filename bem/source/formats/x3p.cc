#include "base/fail.h"
#include "base/text.h"
#include "formats/formats.h"
#include "formats/zip_archive.h"

#include <md5.h>
#include <pugixml.hpp>

namespace asperity::bem {
namespace {

constexpr std::size_t most_xml_bytes = std::size_t{1} << 28;

std::string text(const pugi::xml_node &root, const std::string &path) {
  return std::string(trim(root.first_element_by_path(path.c_str()).child_value()));
}

double number(const pugi::xml_node &root, const std::string &path,
              std::optional<double> absent = std::nullopt) {
  const auto value = text(root, path).empty() ? absent : parse_number(text(root, path));
  if (!value)
    fail("{} is {}, which is not a number. Export it again.", path, quote(text(root, path)));
  return *value;
}

/// Empty if there is none.
std::string find_main(const ZipArchive &archive) {
  for (const std::string &name : archive.names())
    if (fold(std::filesystem::path(name).filename().string()) == "main.xml" &&
        !name.starts_with("__MACOSX"))
      return name;
  return "";
}

void read_binary(const ZipArchive &archive, const std::filesystem::path &folder,
                 const pugi::xml_node &root, RawScan &scan) {
  static const std::map<std::string, std::pair<char, int>> types = {
      {"D", {'f', 8}}, {"F", {'f', 4}}, {"I", {'i', 2}}, {"L", {'i', 4}}};
  const std::string letter = text(root, "Record1/Axes/CZ/DataType");
  if (!types.contains(letter))
    fail("has heights of the X3P type {}. Export them as D, F, I or L.", quote(letter));
  const auto [type, bytes] = types.at(letter);
  const auto member = [&](const std::string &link, std::size_t limit) {
    return archive.read((folder / text(root, "Record3/DataLink/" + link)).lexically_normal(),
                        limit);
  };
  const std::string data = member("PointDataLink", scan.cells() * bytes);
  ByteReader in(data, "its point data");
  scan.decode(in, type, bytes);

  std::array<char, MD5_DIGEST_STRING_LENGTH> digest{};
  MD5Data(reinterpret_cast<const std::uint8_t *>(data.data()), data.size(), digest.data());
  const std::string stated = fold(text(root, "Record3/DataLink/MD5ChecksumPointData"));
  if (!stated.empty() && stated != digest.data())
    fail("its heights are damaged: their MD5 checksum is not the stated {}. Export it again.",
         quote(stated));

  if (text(root, "Record3/DataLink/ValidPointsLink").empty())
    return;
  const std::string mask = member("ValidPointsLink", scan.cells() / 8 + 8);
  const std::string_view valid = ByteReader(mask, "its mask").take((scan.cells() + 7) / 8);
  for (std::size_t k = 0; k < scan.cells(); ++k)
    if ((static_cast<unsigned char>(valid[k / 8]) >> k % 8 & 1) == 0)
      scan.heights[k] = std::nan("");
}

void read_list(const pugi::xml_node &list, RawScan &scan) {
  for (const pugi::xml_node &datum : list.children("Datum"))
    scan.heights.push_back(fold(datum.child_value()) == "nan" ? std::nan("")
                                                              : number(datum, ".", std::nan("")));
  if (scan.heights.size() != scan.cells())
    fail("holds a false count: {} heights for {} x {} points. Export it again.",
         scan.heights.size(), scan.nx, scan.ny);
}

/// A true point is the matrix times the stored one.
using Rotation = std::array<std::array<double, 3>, 3>;

/// The entries of a rotation are written with about six digits.
constexpr double rotation_round_off = 1e-5;

Rotation read_rotation(const pugi::xml_node &root) {
  Rotation rotation{};
  for (int i = 0; i < 3; ++i)
    for (int j = 0; j < 3; ++j)
      rotation[i][j] =
          number(root, fmt::format("Record1/Axes/Rotation/r{}{}", i + 1, j + 1), i == j ? 1 : 0);
  return rotation;
}

/// Flips and quarter turns keep the grid, and are applied. The rest of a rotation only places the
/// scan in space, and is named.
void rotate(const Rotation &rotation, RawScan &scan) {
  const auto &[x, y, z] = rotation;
  if (std::hypot(z[0], z[1], z[2]) == 0) // some programs fill the matrix with zeros
    return;
  const bool swaps = std::abs(x[1]) > std::abs(x[0]);
  const double along_x = swaps ? x[1] : x[0];
  const double across_x = swaps ? x[0] : x[1];
  const double along_y = swaps ? y[0] : y[1];
  if (std::max(std::hypot(z[0], z[1]), std::abs(across_x)) > rotation_round_off)
    scan.warnings.push_back(fmt::format(
        "Its Rotation tilts it by {:.3g} rad and turns it by {:.3g} rad, which an even grid cannot "
        "follow. Only whole quarter turns are applied, so check its tilt and its direction.",
        std::atan2(std::hypot(z[0], z[1]), z[2]), std::atan2(y[0], x[0])));
  if (!swaps && along_x > 0 && along_y > 0 && z[2] >= 0)
    return;

  const std::vector<double> stored = scan.heights;
  const std::size_t stored_nx = scan.nx;
  if (swaps) {
    std::swap(scan.nx, scan.ny);
    std::swap(scan.dx, scan.dy);
  }
  for (int iy = 0; iy < scan.ny; ++iy)
    for (int ix = 0; ix < scan.nx; ++ix) {
      const std::size_t i = along_x > 0 ? ix : scan.nx - 1 - ix;
      const std::size_t j = along_y > 0 ? iy : scan.ny - 1 - iy;
      const double height = stored[swaps ? i * stored_nx + j : j * stored_nx + i];
      scan.heights[std::size_t(iy) * scan.nx + ix] = z[2] < 0 ? -height : height;
    }
  scan.preparation.emplace_back(z[2] < 0 ? "turned over by the file's Rotation"
                                         : "turned by the file's Rotation");
}

} // namespace

bool is_x3p(const std::filesystem::path &path) { return !find_main(ZipArchive(path)).empty(); }

RawScan read_x3p(const std::filesystem::path &path) {
  const ZipArchive archive(path);
  const std::filesystem::path main = find_main(archive);
  std::string xml = archive.read(main, most_xml_bytes);
  pugi::xml_document document;
  if (const auto parsed = document.load_buffer_inplace(xml.data(), xml.size()); !parsed)
    fail("its main.xml is damaged at byte {}: {}. Export it again.", parsed.offset,
         parsed.description());
  const pugi::xml_node root = document.document_element();
  const std::string feature = text(root, "Record1/FeatureType");
  const bool is_line = feature == "PRF";
  if ((feature != "SUR" && !is_line) || text(root, "Record1/Axes/CX/AxisType") != "I" ||
      (!is_line && text(root, "Record1/Axes/CY/AxisType") != "I"))
    fail("is an X3P point cloud or has uneven axes (feature type {}). Export a surface on an even "
         "grid.",
         quote(feature));
  if (number(root, "Record3/MatrixDimension/SizeZ", 1) != 1)
    fail("is an X3P file with several layers. Export one.");

  RawScan scan{.format = "X3P", .row_order = RowOrder::rising};
  scan.set_counts(number(root, "Record3/MatrixDimension/SizeX"),
                  number(root, "Record3/MatrixDimension/SizeY"));
  scan.set_spacing(number(root, "Record1/Axes/CX/Increment"),
                   scan.ny > 1 ? number(root, "Record1/Axes/CY/Increment") : 0);
  scan.lateral_unit = 1;
  scan.height_unit = 1;
  if (const auto list = root.first_element_by_path("Record3/DataList"); !list.empty())
    read_list(list, scan);
  else
    read_binary(archive, main.parent_path(), root, scan);

  const double step = number(root, "Record1/Axes/CZ/Increment", 1);
  const double offset = number(root, "Record1/Axes/CZ/Offset", 0);
  require_positive(step, "Record1/Axes/CZ/Increment");
  if (step != 1 || offset != 0)
    remove_markers(scan.heights, scan.warnings);
  for (double &z : scan.heights)
    z = z * step + offset;
  rotate(read_rotation(root), scan);
  const std::string type = text(root, "Record1/Axes/CZ/DataType");
  if (step != 1 && (type == "D" || type == "F"))
    scan.warnings.push_back(
        fmt::format("The heights were multiplied by the file's Increment of {:g}. Some programs "
                    "write one for values that are already in metres, so check Sq.",
                    step));
  return scan;
}

} // namespace asperity::bem
