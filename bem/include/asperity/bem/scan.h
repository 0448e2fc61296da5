#pragma once

#include <asperity/bem/surface.h>

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace asperity::bem {

enum class Layout { automatic, matrix, xyz };
enum class Decimal { automatic, point, comma };

/// How the other side's scan is turned to face the first. `automatic` mirrors it in x, and in y too
/// if the two files' rows run in opposite order. It refuses files whose order it cannot tell.
enum class Mirror { automatic, x, y, both, none };

struct ScanOptions {
  /// The unit of the result and of the size. Empty: metres where the file's unit is known.
  std::string unit;
  std::string lateral_unit, height_unit; ///< for a file that states none
  double size_x = 0, size_y = 0;         ///< likewise; size_x alone means square cells
  Layout layout = Layout::automatic;     ///< decides a text file that can be read in two ways
  Decimal decimal = Decimal::automatic;
  int channel = -1; ///< of a file that has several

  // Preparation, in this order. The crop comes after the two sides are combined.
  /// Unset: remove_spikes. Otherwise see remove_outliers; 0 keeps every point.
  std::optional<double> outlier_threshold;
  bool fill = true;
  std::filesystem::path against;          ///< the other side's scan, read with the same options
  std::optional<std::array<int, 4>> crop; ///< ix, iy, nx, ny
  Level level = Level::automatic;

  Mirror mirror = Mirror::automatic; ///< of `against`
  bool against_same = false;         ///< in its place: the other side has a like finish
  /// With `fill` and no `crop`: large unmeasured regions are cropped away, and not filled.
  bool crops_unmeasured = true;

  /// These options without any preparation, as for a map of flatness.
  ScanOptions as_measured() const {
    ScanOptions plain = *this;
    plain.outlier_threshold = 0;
    plain.fill = false;
    plain.level = Level::none;
    return plain;
  }
};

struct Scan {
  Surface surface;
  std::string format;
  std::string unit;                     ///< empty where numbers were taken as they are
  bool has_size = true;                 ///< if not, the spacing is a placeholder of 1
  std::vector<std::string> preparation; ///< each thing that was done to the file's heights
  std::vector<std::string> warnings;    ///< show these to the user
  /// The file's x and y of the point (0, 0): a list's own, or else the middle of the first cell.
  std::array<double, 2> first_point = {};
  std::optional<Surface> measured; ///< the heights before their preparation, if that changed them
  bool states_unit = false;        ///< the file does, or the options do for it
};

/// Reads and prepares a scan. The format is chosen by content; an instrument's own goes through the
/// program gwyddion. Throws InputError.
Scan read_scan(const std::filesystem::path &path, const ScanOptions &options = {});

/// Prepares measured heights as read_scan prepares a file's.
Scan prepare_scan(const Surface &measured, const ScanOptions &options = {});

/// Makes one face's scan stand for two faces of a like finish. Their variances add, so the heights
/// are multiplied by the root of 2.
void add_like_face(Scan &scan);

struct PointList {
  std::vector<std::array<double, 3>> points; ///< y is 0 if the file has only x and z
  std::string unit;
  std::vector<std::string> warnings;
  bool states_unit = false;
};

/// Reads a text file of x y z or x z rows that lie on no even grid. Returns nothing for a file
/// that is for read_scan. Of the options, only the units and the decimal mark apply.
std::optional<PointList> read_points(const std::filesystem::path &path,
                                     const ScanOptions &options = {});

/// Writes an x y z list that read_scan gives back with the same heights and repetition.
void write_scan(const std::filesystem::path &path, const Surface &surface,
                std::string_view unit = {});

/// The length of a unit such as "mm" or "µm" in metres, if it is one.
std::optional<double> metres(std::string_view unit);

} // namespace asperity::bem
