#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

namespace asperity::vtk {

struct Field {
  std::string name;
  int components = 1;
  std::vector<double> values;
};

/// A .vti file with fields on the cells of an even grid.
void write_image(const std::filesystem::path &path, int nx, int ny, double dx, double dy,
                 const std::vector<Field> &fields);

struct Cells {
  std::vector<double> points; ///< x, y, z of each
  std::vector<std::int64_t> connectivity, offsets;
  std::vector<std::uint8_t> types;
  std::vector<Field> point_fields, cell_fields;
};

/// The first three columns are x, y and z, and the others become the vertices' fields.
Cells as_vertices(std::vector<Field> columns);

/// The cells as one piece of a .vtu file.
std::string encode(const Cells &cells);

/// The same for a series of fields. Points and cells that stay as they were are compressed once.
class Encoder {
public:
  std::string encode(const Cells &cells);

private:
  Cells last; // without its fields
  std::string geometry;
};

/// A .vtu file.
void write_pieces(const std::filesystem::path &path, const std::vector<std::string> &pieces);

/// One file of a series, relative to the series' own.
struct Frame {
  double time = 0;
  std::string file;
};

/// A .pvd file.
void write_series(const std::filesystem::path &path, const std::vector<Frame> &frames);

/// Adds to a file from write_series, at a cost that does not grow with it.
void extend_series(const std::filesystem::path &path, const Frame &frame);

/// Whether a file that starts like this may be from one of the functions here.
bool has_our_heading(std::string_view start);

} // namespace asperity::vtk
