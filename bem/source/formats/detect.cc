// Tells the format of a scan from its content, never from its name.
#include "base/fail.h"
#include "base/files.h"
#include "base/line_reader.h"
#include "base/text.h"
#include "formats/formats.h"

#include <algorithm>
#include <unordered_set>

namespace asperity::bem {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t head_bytes = 4096;
constexpr std::size_t sampled_rows = 1 << 16;

/// A table with this many times more rows than columns is more likely a list than a height map.
constexpr std::size_t tall_ratio = 3;
constexpr std::size_t widest_list = 7;

/// The byte after a zip archive's "PK" is a small number, and that of a text is not.
constexpr char first_text_byte = '\t';

struct RefusedFormat {
  std::string_view magic, name, remedy;
};

constexpr std::array<RefusedFormat, 14> refused = {{
    {"bISO-", "a binary SDF file", "ASCII SDF or X3P"},
    {"bBCR-", "a binary SDF file", "ASCII SDF or X3P"},
    {"DSCOMPRESSED", "a compressed Digital Surf file", "SUR without compression, or X3P"},
    {"GWYO", "a Gwyddion 1 file", "GSF from a current Gwyddion"},
    {"\x89HDF", "an HDF5 file, such as Zygo's DATX", "X3P or an x y z list"},
    {"\x89PNG", "a PNG picture", "the heights as X3P or text"},
    {"\xFF\xD8\xFF", "a JPEG picture", "the heights as X3P or text"},
    {"II*\0"sv, "a TIFF picture", "the heights as X3P or text"},
    {"MM\0*"sv, "a TIFF picture", "the heights as X3P or text"},
    {"\x1F\x8B", "a gzip archive", "the unpacked file"},
    {"\xD0\xCF\x11\xE0", "an Excel workbook", "CSV"},
    {"MATLAB", "a MATLAB file", "a text matrix"},
    {"VK4_", "a Keyence VK4 file", "the heights as CSV, or GSF from Gwyddion"},
    {"$MeshFormat", "a Gmsh mesh", "a scan of the surface"},
}};

/// Whether two columns repeat their values as the coordinates of a grid do.
bool holds_coordinates(const TextTable &table, std::size_t first) {
  const std::size_t rows = table.rows() - table.empty_rows.size();
  const std::size_t sampled = std::min<std::size_t>(table.rows(), sampled_rows);
  std::array<std::unordered_set<double>, 2> seen;
  for (std::size_t row = 0; row < sampled; ++row)
    for (std::size_t k = 0; k < 2; ++k)
      if (!std::isnan(table(row, first + k)))
        seen[k].insert(table(row, first + k));
  const std::size_t nx = seen[0].size(), ny = seen[1].size();
  const bool is_grid = std::min(nx, ny) > 1 && nx * ny < 4 * rows && 2 * nx * ny >= rows;
  return sampled < table.rows() || (is_grid && 2 * std::max(nx, ny) <= rows + 1);
}

bool rises(const TextTable &table) {
  for (std::size_t row = 2; row < table.rows(); ++row)
    if (!((table(row, 0) - table(row - 1, 0)) * (table(1, 0) - table(0, 0)) > 0))
      return false;
  return table.rows() > 2;
}

Layout choose_layout(const TextTable &table, const ScanOptions &options) {
  if (options.layout != Layout::automatic)
    return options.layout;
  const auto labels = table.labels();
  const auto names = [&](std::string_view name) {
    return std::any_of(labels.begin(), labels.end(), [&](const auto &l) { return l.name == name; });
  };
  if (table.columns == 2 && rises(table))
    fail("is a line profile of {} x z pairs, and contact needs an areal scan. Export the whole "
         "height map; if this is a matrix two points wide, say so with --layout matrix.",
         table.rows());
  if ((names("x") && names("y")) || (table.columns == 3 && holds_coordinates(table, 0)))
    return Layout::xyz;
  const bool tall = table.rows() > tall_ratio * table.columns;
  const bool may_be_profile =
      (table.columns == 2 && tall) || (table.columns == 3 && (tall || rises(table)));
  const bool may_be_wide_list = table.columns > 3 && table.columns <= widest_list && tall &&
                                (holds_coordinates(table, 0) || holds_coordinates(table, 1));
  if (may_be_profile || may_be_wide_list)
    fail("its {} rows of {} values may be a list of points, a line profile or a narrow matrix of "
         "heights. Decide with --layout xyz or --layout matrix (Layout in a parameter file).",
         table.rows(), table.columns);
  return Layout::matrix;
}

RawScan read_text(const std::filesystem::path &path, const ScanOptions &options) {
  TextTable table = read_text_table(path, options.decimal);
  if (options.layout != Layout::xyz)
    for (const auto reader : {read_gwyddion_text, read_wyko_text})
      if (auto scan = reader(table))
        return std::move(*scan);
  const auto header = table.header;
  const Layout layout = choose_layout(table, options);
  RawScan scan = layout == Layout::xyz ? read_xyz(std::move(table)) : read_matrix(std::move(table));
  if (scan.height_unit > 0 || !options.height_unit.empty())
    return scan;
  for (const auto &[number, text] : header)
    for (const std::string &word : words(text, " \t,;:=()[]\"/0123456789."))
      if (metres(word) && fold(word) != "in") {
        scan.warnings.push_back(
            fmt::format("Line {} names the unit {}, but not in a form that is read. Give the unit "
                        "with --file-unit (File unit in a parameter file).",
                        number, quote(word)));
        return scan;
      }
  return scan;
}

} // namespace

RawScan read_raw(const std::filesystem::path &path, const ScanOptions &options) {
  const std::string head = read_file(path, head_bytes);
  for (const auto &[magic, name, remedy] : refused)
    if (head.starts_with(magic))
      fail("is {}, which Asperity does not read. Give it {}.", name, remedy);
  if (head.starts_with("PK"sv) && head.size() > 2 && head[2] < first_text_byte)
    return read_x3p(path);
  if (head.starts_with("DIGITAL SURF"))
    return read_sur(path);
  if (head.starts_with("Gwyddion Simple Field"))
    return read_gsf(path);
  if (head.starts_with("GWYP"))
    return read_gwy(path, options.channel);
  if (head.starts_with("\x93NUMPY"))
    return read_npy(path);
  LineReader reader(path);
  std::string_view line;
  while (reader.next(line) && trim(line).empty())
    line = {};
  if (line.find('\0') != std::string_view::npos)
    fail("is a binary file in a format that Asperity does not read. Export X3P, ASCII SDF, GSF or "
         "text.");
  if (trim(line).starts_with("aISO-") || trim(line).starts_with("aBCR-"))
    return read_sdf(path);
  return read_text(path, options);
}

} // namespace asperity::bem
