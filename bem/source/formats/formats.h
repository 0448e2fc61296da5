#pragma once

#include "base/archive.h"
#include "formats/text_table.h"

#include <map>

namespace asperity::bem {

/// What a file says, before units and options are applied.
struct RawScan {
  std::string format;
  int nx = 0, ny = 0;
  std::vector<double> heights;
  double dx = 0, dy = 0;                    ///< 0 if the file has no spacing
  double lateral_unit = 0, height_unit = 0; ///< in metres; 0 if the file states none
  std::vector<std::string> warnings;
  std::optional<std::array<double, 2>> first_point; ///< in cells, if the file has coordinates

  /// Checks the counts against the size limit, and refuses a profile.
  void set_counts(double count_x, double count_y);
  void set_spacing(double x, double y);
  std::size_t cells() const { return std::size_t(nx) * ny; }

  /// Takes cells() values of a type such as 'f' and 4. Values that are not finite are missing.
  void decode(ByteReader &in, char type, int bytes);
};

/// The `key = value` lines of a header, by folded key.
class Fields {
public:
  void add(std::string_view line, char separator);
  bool has(const std::string &key) const;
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
RawScan read_x3p(const std::filesystem::path &path);
RawScan read_sur(const std::filesystem::path &path);
RawScan read_gsf(const std::filesystem::path &path);
RawScan read_gwy(const std::filesystem::path &path, int channel);
RawScan read_npy(const std::filesystem::path &path);
RawScan read_matrix(TextTable table);
RawScan read_xyz(TextTable table);

/// These return nothing, and leave the table alone, if the header is not theirs.
std::optional<RawScan> read_gwyddion_text(TextTable &table);
std::optional<RawScan> read_wyko_text(TextTable &table);

/// Chooses the reader by the file's content.
RawScan read_raw(const std::filesystem::path &path, const ScanOptions &options);

} // namespace asperity::bem
