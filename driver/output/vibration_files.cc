#include "output/vibration_files.h"

#include "base/archive.h"
#include "output/file_names.h"

#include <fmt/ostream.h>

#include <numbers>

namespace asperity::driver {
namespace {

constexpr std::string_view store_kind = "backbones";
constexpr int store_version = 2; // version 1 lacks the participations and the sliding

void write_matrix(std::ostream &out, std::size_t size, const std::vector<MatrixEntry> &entries) {
  fmt::print(out, "{}: unknowns.csv has a line for each row\n{} {} {}\n",
             file_names::matrix_heading, size, size, entries.size());
  for (const auto &[row, column, value] : entries)
    fmt::print(out, "{} {} {}\n", row + 1, column + 1, value);
}

} // namespace

Table tabulate(const BackboneResults &backbone, const std::vector<InterfaceResults> &interfaces) {
  Table table;
  for (const BackbonePoint &point : backbone.points) {
    const double omega = 2 * std::numbers::pi * point.frequency;
    Row row = {{"amplitude", point.amplitude},
               {"acceleration", omega * omega * point.amplitude},
               {"frequency", point.frequency},
               {"damping_ratio", point.damping_ratio + backbone.material_damping}};
    for (std::size_t j = 0; j < interfaces.size(); ++j)
      row.push_back({interfaces[j].name + ".dissipation", point.dissipation[j]});
    table.add_row(row);
  }
  return table;
}

Table tabulate(const ResponseResults &response) {
  Table table;
  for (const std::vector<ResponsePoint> &curve : response.curves)
    for (const ResponsePoint &point : curve)
      table.add_row({{"force", point.force},
                     {"frequency", point.frequency},
                     {"amplitude", point.amplitude},
                     {"acceleration", point.acceleration},
                     {"phase", point.phase}});
  return table;
}

Table tabulate(const RingDownResults &ring_down) {
  Table table;
  for (const DecayPoint &point : ring_down.points)
    table.add_row(
        {{"amplitude", point.amplitude},
         {"acceleration", std::pow(2 * std::numbers::pi * point.frequency, 2) * point.amplitude},
         {"frequency", point.frequency},
         {"damping_ratio", point.damping_ratio},
         {"clock", point.clock}});
  return table;
}

Table tabulate_motion(const RingDownResults &ring_down) {
  Table table;
  table.add_column("clock", ring_down.clocks);
  table.add_column("displacement", ring_down.displacements);
  return table;
}

void write_matrices(OutputFolder &folder, const ExportedMatrices &matrices) {
  const std::size_t size = matrices.unknowns.size();
  folder.write(file_names::stiffness,
               [&](std::ostream &out) { write_matrix(out, size, matrices.stiffness); });
  folder.write(file_names::mass,
               [&](std::ostream &out) { write_matrix(out, size, matrices.mass); });
  folder.write(file_names::unknowns, [&](std::ostream &out) {
    out << file_names::unknowns_heading << "\n";
    for (const auto &[position, component] : matrices.unknowns)
      fmt::print(out, "{},{}\n", fmt::join(position, ","), component);
  });
}

std::string pack(const BackboneStore &store) {
  ByteWriter out;
  for (const auto &[key, point] : store) {
    out.put(key);
    out.put(std::array{point.amplitude, point.frequency, point.damping_ratio, point.drift});
    out.put_list(point.displacements);
    out.put_list(point.forces);
    out.put_list(point.dissipation);
    for (const std::vector<double> &map : point.dissipation_maps)
      out.put_list(map);
    out.put_list(point.participations);
    out.put_list(point.sliding);
  }
  return seal(store_kind, store_version, out.bytes);
}

BackboneStore unpack_backbones(std::string_view bytes, const std::string &source) {
  BackboneStore store;
  const int version = stated_version(store_kind, bytes) == 1 ? 1 : store_version;
  for (ByteReader in(unseal(store_kind, version, bytes, source), source); in.remaining() > 0;) {
    BackbonePoint &point = store[in.get<std::uint64_t>()];
    for (double *value : {&point.amplitude, &point.frequency, &point.damping_ratio, &point.drift})
      *value = in.get<double>();
    for (std::vector<double> *list : {&point.displacements, &point.forces, &point.dissipation})
      *list = in.get_list<double>();
    point.dissipation_maps.resize(point.dissipation.size());
    for (std::vector<double> &map : point.dissipation_maps)
      map = in.get_list<double>();
    if (version == 1)
      continue;
    point.participations = in.get_list<double>();
    point.sliding = in.get_list<double>();
  }
  return store;
}

} // namespace asperity::driver
