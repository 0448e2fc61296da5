#include "cases/vtu.h"

#include "base/files.h"

#include <zlib.h>

#include <cstring>

namespace asperity::test {
namespace {

using Corners = std::vector<std::vector<std::size_t>>;

/// From VTK's documentation of its cell types.
struct CellType {
  std::size_t corners;
  Corners simplices; ///< that fill it
  Corners mid_nodes; ///< the corners around each
};

const Corners hexahedron = {{0, 1, 3, 4}, {1, 2, 3, 6}, {1, 4, 5, 6}, {3, 4, 6, 7}, {1, 3, 4, 6}};
const std::map<int, CellType> cell_types = {
    {5, {3, {{0, 1, 2}}, {}}},
    {22, {3, {{0, 1, 2}}, {{0, 1}, {1, 2}, {2, 0}}}},
    {9, {4, {{0, 1, 2}, {0, 2, 3}}, {}}},
    {28, {4, {{0, 1, 2}, {0, 2, 3}}, {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 1, 2, 3}}}},
    {10, {4, {{0, 1, 2, 3}}, {}}},
    {24, {4, {{0, 1, 2, 3}}, {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}}}},
    {12, {8, hexahedron, {}}},
    {29,
     {8,
      hexahedron,
      {{0, 1},
       {1, 2},
       {2, 3},
       {3, 0},
       {4, 5},
       {5, 6},
       {6, 7},
       {7, 4},
       {0, 4},
       {1, 5},
       {2, 6},
       {3, 7},
       {0, 3, 4, 7},
       {1, 2, 5, 6},
       {0, 1, 4, 5},
       {2, 3, 6, 7},
       {0, 1, 2, 3},
       {4, 5, 6, 7},
       {0, 1, 2, 3, 4, 5, 6, 7}}}}};

std::string decode_base64(std::string_view text) {
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string bytes;
  unsigned int bits = 0;
  int count = 0;
  for (const char letter : text.substr(0, text.find('='))) {
    bits = bits << 6 | digits.find(letter);
    count += 6;
    if (count >= 8) {
      count -= 8;
      bytes += char(bits >> count);
    }
  }
  return bytes;
}

template <class Value> std::vector<double> as_numbers(const std::string &bytes) {
  std::vector<Value> values(bytes.size() / sizeof(Value));
  std::memcpy(values.data(), bytes.data(), bytes.size());
  return {values.begin(), values.end()};
}

/// The heading of one block has four numbers, the third of which is its size.
std::string unpack(std::string_view text) {
  constexpr std::size_t heading = 44;
  const std::string packed = decode_base64(text.substr(heading));
  auto size = uLongf(as_numbers<std::uint64_t>(decode_base64(text.substr(0, heading))).at(2));
  std::string bytes(size, '\0');
  if (uncompress(reinterpret_cast<Bytef *>(bytes.data()), &size,
                 reinterpret_cast<const Bytef *>(packed.data()), packed.size()) != Z_OK)
    throw std::runtime_error("An array cannot be unpacked.");
  return bytes;
}

std::string attribute(std::string_view tag, const std::string &name) {
  const std::size_t start = tag.find(name + "=\"") + name.size() + 2;
  return std::string(tag.substr(start, tag.find('"', start) - start));
}

std::map<std::string, std::vector<double>> arrays_in(std::string_view piece) {
  std::map<std::string, std::vector<double>> arrays;
  for (std::size_t at = piece.find("<DataArray"); at != piece.npos;
       at = piece.find("<DataArray", at + 1)) {
    const std::size_t start = piece.find('>', at) + 1;
    const std::string bytes = unpack(piece.substr(start, piece.find('<', start) - start));
    const std::string type = attribute(piece.substr(at), "type");
    std::vector<double> &values = arrays[attribute(piece.substr(at), "Name")];
    if (type == "Float64")
      values = as_numbers<double>(bytes);
    else if (type == "Float32")
      values = as_numbers<float>(bytes);
    else if (type == "Int32")
      values = as_numbers<std::int32_t>(bytes);
    else
      values = as_numbers<std::uint8_t>(bytes);
  }
  return arrays;
}

void add_piece(std::map<std::string, std::vector<double>> arrays, Vtu &file) {
  const auto take = [&](const char *name) { return std::move(arrays.extract(name).mapped()); };
  const std::size_t first = file.points.size();
  const std::vector<double> coordinates = take("points");
  const std::size_t count = coordinates.size() / 3;
  for (std::size_t k = 0; k < count; ++k)
    file.points.push_back({coordinates[3 * k], coordinates[3 * k + 1], coordinates[3 * k + 2]});
  file.body_of_point.resize(file.points.size(), -1);

  const std::vector<double> connectivity = take("connectivity"), offsets = take("offsets");
  const std::vector<double> types = take("types"), bodies = take("body");
  for (std::size_t k = 0; k < types.size(); ++k) {
    Vtu::Cell &cell = file.cells.emplace_back(Vtu::Cell{int(types[k]), int(bodies.at(k))});
    for (auto at = std::size_t(k == 0 ? 0 : offsets[k - 1]); at < std::size_t(offsets.at(k));
         ++at) {
      cell.points.push_back(first + std::size_t(connectivity.at(at)));
      file.body_of_point.at(cell.points.back()) = cell.body;
    }
  }
  for (const auto &[name, values] : arrays) {
    const auto components = std::ptrdiff_t(values.size() / count);
    for (auto at = values.begin(); at != values.end(); at += components)
      file.fields[name].emplace_back(at, at + components);
  }
}

} // namespace

Vtu::Vtu(const std::filesystem::path &path) {
  const std::string text = read_file(path);
  for (std::size_t at = text.find("<Piece"); at != text.npos; at = text.find("<Piece", at + 1))
    add_piece(arrays_in(std::string_view(text).substr(at, text.find("</Piece>", at) - at)), *this);
}

double Vtu::measure(const Cell &cell) const {
  double sum = 0;
  for (const std::vector<std::size_t> &corners : cell_types.at(cell.type).simplices) {
    const auto edge = [&](std::size_t k) {
      return points[cell.points.at(corners[k])] - points[cell.points[corners[0]]];
    };
    const Vector3 normal = cross(edge(1), edge(2));
    sum += corners.size() == 3 ? normal[2] / 2 : dot(normal, edge(3)) / 6;
  }
  return sum;
}

double Vtu::mid_node_error(const Cell &cell) const {
  const CellType &type = cell_types.at(cell.type);
  if (cell.points.size() != type.corners + type.mid_nodes.size())
    return HUGE_VAL;
  double error = 0;
  for (std::size_t k = 0; k < type.mid_nodes.size(); ++k) {
    Vector3 middle{};
    for (const std::size_t corner : type.mid_nodes[k])
      middle += (1 / double(type.mid_nodes[k].size())) * points[cell.points[corner]];
    error = std::max(error, norm(points[cell.points[type.corners + k]] - middle));
  }
  return error;
}

} // namespace asperity::test
