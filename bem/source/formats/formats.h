#pragma once

#include "base/archive.h"
#include "formats/text_table.h"

#include <map>

namespace asperity::bem {

/// Whether a format's y rises with the row, or its first row is the top of the picture.
enum class RowOrder { unknown, rising, top_first };

/// What a file says, before units and options are applied.
struct RawScan {
  std::string format;
  int nx = 0, ny = 0;
  std::vector<double> heights;
  double dx = 0, dy = 0;                    ///< 0 if the file has no spacing
  double lateral_unit = 0, height_unit = 0; ///< in metres; 0 if the file states none
  std::vector<std::string> warnings;
  std::optional<std::array<double, 2>> first_point; ///< in cells, if the file has coordinates

  RowOrder row_order = RowOrder::unknown;
  std::vector<std::string> preparation; ///< what the reader chose, or had done
  Repetition repetition = Repetition::none;

  /// Checks the counts against the size limit.
  void set_counts(double count_x, double count_y);
  /// A single row or column needs no spacing across it.
  void set_spacing(double x, double y);
  bool is_line() const { return nx == 1 || ny == 1; }
  std::size_t cells() const { return std::size_t(nx) * ny; }

  /// Takes cells() values of a type such as 'f' and 4. Values that are not finite are missing.
  void decode(ByteReader &in, char type, int bytes);
};

/// The `key = value` lines of a header, by folded key.
class Fields {
public:
  void add(std::string_view line, char separator);
  bool has(const std::string &key) const;
  /// The first of these keys that it has; or else the first of them.
  std::string one_of(const std::vector<std::string> &keys) const;
  std::string text(const std::string &key) const;
  double number(const std::string &key) const;

  /// A value such as "12.3 µm", in metres.
  double length(const std::string &key) const;

private:
  std::map<std::string, std::string> values;
};

/// The unit in metres. Throws if it is no length; `what` names the value that has it.
double require_length_unit(std::string_view unit, std::string_view what);

// Readers leave the file's name out of their messages, unless they can give a line with it.
RawScan read_sdf(const std::filesystem::path &path);
RawScan read_binary_sdf(const std::filesystem::path &path);
RawScan read_x3p(const std::filesystem::path &path);
RawScan read_sur(const std::filesystem::path &path);
RawScan read_gsf(const std::filesystem::path &path);
RawScan read_gwy(const std::filesystem::path &path, int channel);
RawScan read_npy(const std::filesystem::path &path);
RawScan read_nms(const std::filesystem::path &path);
RawScan read_zygo_xyz(const std::filesystem::path &path);
RawScan read_matrix(TextTable table);
RawScan read_xyz(TextTable table);

/// These return nothing, and leave the table alone, if the header is not theirs.
std::optional<RawScan> read_gwyddion_text(TextTable &table);
std::optional<RawScan> read_wyko_text(TextTable &table);
std::optional<RawScan> read_keyence_csv(TextTable &table);

/// A list of points has at most this many columns.
inline constexpr std::size_t widest_list = 7;

/// Any scan in text but SDF and Zygo's.
RawScan read_text_scan(const std::filesystem::path &path, const ScanOptions &options);

bool is_nms(const std::filesystem::path &path);
bool is_x3p(const std::filesystem::path &path);
bool is_gwyddion_header(const std::vector<TextTable::Line> &header);

/// Thrown for a single line where an areal scan is needed.
struct LineProfileError : InputError {
  explicit LineProfileError(const std::string &what, const std::string &other_remedy = "");
};

/// Turns numbers such as -9999, which stand for missing points far from all others, into NaN.
void remove_markers(std::span<double> heights, std::vector<std::string> &warnings);

/// Applies the units and the size of the options.
Scan to_scan(RawScan raw, const ScanOptions &options);

/// Calls `read`, and starts each of its messages with the file that it is about.
template <class Read> auto about(const std::filesystem::path &path, const Read &read) {
  try {
    return read();
  } catch (const InputError &error) {
    if (std::string_view(error.what()).starts_with(path.string() + ":"))
      throw;
    throw InputError(path.string() + ": " + error.what());
  }
}

/// Chooses the reader by the file's content.
RawScan read_raw(const std::filesystem::path &path, const ScanOptions &options);

} // namespace asperity::bem
