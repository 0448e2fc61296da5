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

std::string find_main(const ZipArchive &archive) {
  for (const std::string &name : archive.names())
    if (fold(std::filesystem::path(name).filename().string()) == "main.xml" &&
        !name.starts_with("__MACOSX"))
      return name;
  fail("is a zip archive without main.xml, so no X3P. Unpack it, or export X3P, text or a single "
       ".npy array.");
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

} // namespace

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
  if (feature == "PRF")
    fail("is a line profile, and contact needs an areal scan. Export the whole height map.");
  if (feature != "SUR" || text(root, "Record1/Axes/CX/AxisType") != "I" ||
      text(root, "Record1/Axes/CY/AxisType") != "I")
    fail("is an X3P point cloud or has uneven axes (feature type {}). Export a surface on an even "
         "grid.",
         quote(feature));
  if (number(root, "Record3/MatrixDimension/SizeZ", 1) != 1)
    fail("is an X3P file with several layers. Export one.");

  RawScan scan{"X3P"};
  scan.set_counts(number(root, "Record3/MatrixDimension/SizeX"),
                  number(root, "Record3/MatrixDimension/SizeY"));
  scan.set_spacing(number(root, "Record1/Axes/CX/Increment"),
                   number(root, "Record1/Axes/CY/Increment"));
  scan.lateral_unit = 1;
  scan.height_unit = 1;
  if (const auto list = root.first_element_by_path("Record3/DataList"); !list.empty())
    read_list(list, scan);
  else
    read_binary(archive, main.parent_path(), root, scan);

  const double step = number(root, "Record1/Axes/CZ/Increment", 1);
  const double offset = number(root, "Record1/Axes/CZ/Offset", 0);
  require_positive(step, "Record1/Axes/CZ/Increment");
  for (double &z : scan.heights)
    z = z * step + offset;
  const std::string type = text(root, "Record1/Axes/CZ/DataType");
  if (step != 1 && (type == "D" || type == "F"))
    scan.warnings.push_back(
        fmt::format("The heights were multiplied by the file's Increment of {:g}. Some programs "
                    "write one for values that are already in metres, so check Sq.",
                    step));
  return scan;
}

} // namespace asperity::bem
