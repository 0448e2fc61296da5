// Tells the format of a scan from its content, never from its name. What our readers know never
// goes to Gwyddion, which misreads the holes and rotations of the open formats.
#include "base/fail.h"
#include "base/files.h"
#include "base/line_reader.h"
#include "base/text.h"
#include "formats/converter.h"
#include "formats/text_row.h"

#include <algorithm>

namespace asperity::bem {
namespace {

using namespace std::string_view_literals;

/// Some instruments put 80 kB of text before their binary values.
constexpr std::size_t head_bytes = 1 << 17;

/// The byte after a zip archive's "PK" is a small number, and that of a text is not.
constexpr char first_text_byte = '\t';

/// A maker's text export has at least this many lines above its numbers.
constexpr std::size_t shortest_makers_header = 6, most_lines_looked_at = 1000;

struct KnownFormat {
  std::string_view magic, name, remedy;
};

constexpr std::array<KnownFormat, 5> refused = {{
    {"DSCOMPRESSED", "a compressed Digital Surf file", "SUR without compression, or X3P"},
    {"\x89PNG", "a PNG picture", "the heights as X3P or text"},
    {"\xFF\xD8\xFF", "a JPEG picture", "the heights as X3P or text"},
    {"MATLAB", "a MATLAB file", "a text matrix"},
    {"$MeshFormat", "a Gmsh mesh", "a scan of the surface"},
}};

constexpr std::array<KnownFormat, 9> converted = {{
    {"GWYO", "a Gwyddion 1 file"},
    {"\x89HDF", "an HDF5 file, such as Zygo's DATX"},
    {"II*\0"sv, "a TIFF file"},
    {"MM\0*"sv, "a TIFF file"},
    {"\x1F\x8B", "a gzip archive"},
    {"\xD0\xCF\x11\xE0", "an Excel workbook or a like container"},
    {"VK4_", "a Keyence VK4 file"},
    {"Wyko ASCII", "Wyko's ASCII export"},
    {"WYKO ASCII", "Wyko's ASCII export"},
}};

/// The start of a file, as text.
struct Opening {
  std::string first_line;
  std::vector<TextTable::Line> header;
  bool is_binary = false;
};

Opening read_opening(const std::filesystem::path &path) {
  Opening opening;
  LineReader reader(path);
  std::string_view line;
  bool has_numbers = false;
  for (std::size_t bytes = 0; bytes < head_bytes && reader.next(line); bytes += line.size() + 1) {
    opening.is_binary = opening.is_binary || line.find('\0') != std::string_view::npos;
    if (opening.is_binary || trim(line).empty() || has_numbers)
      continue;
    if (opening.first_line.empty())
      opening.first_line = fold(line);
    has_numbers = looks_like_data(line) || opening.header.size() == most_lines_looked_at;
    if (!has_numbers)
      opening.header.push_back({reader.number(), to_utf8(trim(line))});
  }
  // A table that a crash has filled up with zeros is damaged, and our reader says where.
  opening.is_binary = opening.is_binary && !(has_numbers && is_gwyddion_header(opening.header));
  return opening;
}

/// A long header that we cannot use may be a maker's. If Gwyddion does not know it either, our own
/// reading stands.
RawScan read_text(const std::filesystem::path &path, const Opening &opening,
                  const ScanOptions &options) {
  const bool is_described =
      options.size_x != 0 || !options.height_unit.empty() || options.layout != Layout::automatic;
  if (opening.header.size() < shortest_makers_header || is_gwyddion_header(opening.header) ||
      is_described)
    return read_text_scan(path, options);

  std::optional<RawScan> own;
  std::exception_ptr refusal;
  try {
    own = read_text_scan(path, options);
    if (own->dx > 0)
      return std::move(*own);
  } catch (const InputError &) {
    refusal = std::current_exception();
  }
  try {
    return read_by_gwyddion(path, options.channel, "a text file");
  } catch (const ConversionError &) {
    if (!own)
      std::rethrow_exception(refusal);
    return std::move(*own);
  }
}

RawScan read_by_content(const std::filesystem::path &path, const ScanOptions &options) {
  const std::string head = read_file(path, head_bytes);
  for (const auto &[magic, name, remedy] : refused)
    if (head.starts_with(magic))
      fail("is {}, which Asperity does not read. Give it {}.", name, remedy);
  for (const KnownFormat &format : converted)
    if (head.starts_with(format.magic))
      return read_by_gwyddion(path, options.channel, format.name);
  if (head.starts_with("PK"sv) && head.size() > 2 && head[2] < first_text_byte)
    return is_x3p(path) ? read_x3p(path)
                        : read_by_gwyddion(path, options.channel,
                                           "a zip archive without main.xml, so no X3P");
  if (head.starts_with("DIGITAL SURF"))
    return read_sur(path);
  if (head.starts_with("Gwyddion Simple Field"))
    return read_gsf(path);
  if (head.starts_with("GWYP"))
    return read_gwy(path, options.channel);
  if (head.starts_with("\x93NUMPY"))
    return read_npy(path);

  const auto is_sdf = [](const std::string &start, char encoding) {
    return start.starts_with(encoding) && (start.find("iso-") == 1 || start.find("bcr-") == 1);
  };
  if (is_sdf(fold(head.substr(0, 5)), 'b'))
    return read_binary_sdf(path);
  const Opening opening = read_opening(path);
  if (is_sdf(opening.first_line, 'a'))
    return read_sdf(path);
  if (opening.first_line.starts_with("zygo xyz data file"))
    return read_zygo_xyz(path);
  if (opening.is_binary && is_nms(path))
    return read_nms(path);
  if (opening.is_binary)
    return read_by_gwyddion(path, options.channel, "a binary file of an unknown format");
  return read_text(path, opening, options);
}

} // namespace

RawScan read_raw(const std::filesystem::path &path, const ScanOptions &options) {
  RawScan scan = read_by_content(path, options);
  remove_markers(scan.heights, scan.warnings);
  return scan;
}

} // namespace asperity::bem
