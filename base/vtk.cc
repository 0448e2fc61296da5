// Fields have single precision, which is all that a picture needs. Points keep theirs, since a part
// may lie far from the origin.
#include "base/vtk.h"

#include "base/archive.h"
#include "base/files.h"
#include "base/text.h"

#include <fmt/format.h>
#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <sstream>

namespace asperity::vtk {
namespace {

/// As one block, behind a heading of its own that has the number of blocks and their sizes.
std::string compressed(std::string_view bytes, int strategy) {
  constexpr int usual_memory = 8;
  z_stream stream{};
  if (deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, MAX_WBITS, usual_memory, strategy) != Z_OK)
    throw std::bad_alloc();
  std::string packed(deflateBound(&stream, bytes.size()), '\0');
  stream.next_in = reinterpret_cast<const Bytef *>(bytes.data());
  stream.avail_in = uInt(bytes.size());
  stream.next_out = reinterpret_cast<Bytef *>(packed.data());
  stream.avail_out = uInt(packed.size());
  deflate(&stream, Z_FINISH);
  deflateEnd(&stream);
  if (stream.total_in != bytes.size())
    throw std::bad_alloc();
  const std::size_t size = stream.total_out;
  packed.resize(size);
  ByteWriter heading;
  heading.put(std::array<std::uint64_t, 4>{1, bytes.size(), bytes.size(), size});
  return base64(heading.bytes) + base64(packed);
}

template <class Written, class Value>
std::string array(const char *type, const std::string &name, int components,
                  const std::vector<Value> &values) {
  const std::vector<Written> written(values.begin(), values.end());
  // A field's digits seldom repeat, so a search for more than runs would only take time.
  const int strategy = std::is_same_v<Written, float> ? Z_RLE : Z_DEFAULT_STRATEGY;
  return fmt::format("<DataArray type=\"{}\" Name=\"{}\" NumberOfComponents=\"{}\" "
                     "format=\"binary\">{}</DataArray>\n",
                     type, escape_xml(name), components,
                     compressed(bytes_of(std::span(written)), strategy));
}

void write_fields(std::ostream &out, const char *tag, const std::vector<Field> &fields) {
  // Filters that warp or animate take the active vectors.
  const auto vectors = std::ranges::find(fields, 3, &Field::components);
  out << '<' << tag
      << (vectors == fields.end() ? "" : fmt::format(" Vectors=\"{}\"", escape_xml(vectors->name)))
      << ">\n";
  for (const Field &field : fields)
    out << array<float>("Float32", field.name, field.components, field.values);
  out << "</" << tag << ">\n";
}

struct Topology {
  std::vector<std::int64_t> connectivity, offsets;
  std::vector<std::uint8_t> types;
};

/// Releases of VTK disagree on which way a wedge turns. A hexahedron with two collapsed edges is
/// the same shape in all of them.
Topology without_wedges(const Cells &cells) {
  constexpr std::uint8_t hexahedron = 12, wedge = 13;
  Topology written;
  auto first = cells.connectivity.begin();
  for (std::size_t k = 0; k < cells.types.size(); ++k) {
    const auto end = cells.connectivity.begin() + cells.offsets[k];
    if (cells.types[k] == wedge)
      for (const int corner : {0, 1, 2, 2, 3, 4, 5, 5})
        written.connectivity.push_back(first[corner]);
    else
      written.connectivity.insert(written.connectivity.end(), first, end);
    written.offsets.push_back(std::int64_t(written.connectivity.size()));
    written.types.push_back(cells.types[k] == wedge ? hexahedron : cells.types[k]);
    first = end;
  }
  return written;
}

std::string encode_geometry(const Cells &cells) {
  const Topology topology = without_wedges(cells);
  return "<Points>\n" + array<double>("Float64", "points", 3, cells.points) +
         "</Points>\n<Cells>\n" +
         array<std::int32_t>("Int32", "connectivity", 1, topology.connectivity) +
         array<std::int32_t>("Int32", "offsets", 1, topology.offsets) +
         array<std::uint8_t>("UInt8", "types", 1, topology.types) + "</Cells>\n";
}

std::string closing_tags(const std::string &type) { return "</" + type + ">\n</VTKFile>\n"; }

std::string data_set(const Frame &frame) {
  return fmt::format("<DataSet timestep=\"{}\" file=\"{}\"/>\n", frame.time,
                     escape_xml(frame.file));
}

void write_document(const std::filesystem::path &path, const std::string &type,
                    const std::string &attributes,
                    const std::function<void(std::ostream &)> &content) {
  write_file(path, [&](std::ostream &out) {
    out << fmt::format("<?xml version=\"1.0\"?>\n<VTKFile type=\"{0}\" "
                       "compressor=\"vtkZLibDataCompressor\" version=\"1.0\" "
                       "byte_order=\"LittleEndian\" header_type=\"UInt64\">\n<{0}{1}>\n",
                       type, attributes);
    content(out);
    out << closing_tags(type);
  });
}

} // namespace

void write_image(const std::filesystem::path &path, int nx, int ny, double dx, double dy,
                 const std::vector<Field> &fields) {
  const std::string extent = fmt::format("Extent=\"0 {} 0 {} 0 0\"", nx, ny);
  write_document(path, "ImageData",
                 fmt::format(R"( Whole{} Origin="0 0 0" Spacing="{} {} {}")", extent, dx, dy, dx),
                 [&](std::ostream &out) {
                   out << "<Piece " << extent << ">\n";
                   write_fields(out, "CellData", fields);
                   out << "</Piece>\n";
                 });
}

Cells as_vertices(std::vector<Field> columns) {
  constexpr std::uint8_t vtk_vertex = 1;
  Cells cells;
  for (std::size_t k = 0; k < columns.at(0).values.size(); ++k) {
    for (std::size_t axis = 0; axis < 3; ++axis)
      cells.points.push_back(columns[axis].values[k]);
    cells.connectivity.push_back(std::int64_t(k));
    cells.offsets.push_back(std::int64_t(k + 1));
    cells.types.push_back(vtk_vertex);
  }
  columns.erase(columns.begin(), columns.begin() + 3);
  cells.point_fields = std::move(columns);
  return cells;
}

std::string Encoder::encode(const Cells &cells) {
  const auto shape_of = [](const Cells &any) {
    return std::tie(any.points, any.connectivity, any.offsets, any.types);
  };
  if (geometry.empty() || shape_of(cells) != shape_of(last)) {
    last = {cells.points, cells.connectivity, cells.offsets, cells.types};
    geometry = encode_geometry(cells);
  }
  std::ostringstream out;
  out << fmt::format("<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{}\">\n",
                     cells.points.size() / 3, cells.types.size())
      << geometry;
  write_fields(out, "PointData", cells.point_fields);
  write_fields(out, "CellData", cells.cell_fields);
  out << "</Piece>\n";
  return std::move(out).str();
}

std::string encode(const Cells &cells) { return Encoder().encode(cells); }

void write_pieces(const std::filesystem::path &path, const std::vector<std::string> &pieces) {
  write_document(path, "UnstructuredGrid", "", [&](std::ostream &out) {
    for (const std::string &piece : pieces)
      out << piece;
  });
}

void write_series(const std::filesystem::path &path, const std::vector<Frame> &frames) {
  write_document(path, "Collection", "", [&](std::ostream &out) {
    for (const Frame &frame : frames)
      out << data_set(frame);
  });
}

void extend_series(const std::filesystem::path &path, const Frame &frame) {
  const std::string ending = closing_tags("Collection");
  append_file(path, data_set(frame) + ending, {.replaced_ending = ending.size()});
}

bool has_our_heading(std::string_view start) {
  return start.starts_with("<?xml version=\"1.0\"?>\n<VTKFile type=") &&
         start.find(R"(version="1.0" byte_order="LittleEndian" header_type="UInt64">)") !=
             start.npos;
}

} // namespace asperity::vtk
