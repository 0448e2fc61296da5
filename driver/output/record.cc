#include "output/record.h"

#include "base/text.h"

#include <fmt/format.h>

namespace asperity::driver {
namespace {

void add_vector(Row &row, const std::string &name, const Vector3 &vector) {
  for (std::size_t c = 0; c < 3; ++c)
    row.emplace_back(fmt::format("{}_{}", name, "xyz"[c]), vector[c]);
}

void describe_joint(const Analysis &analysis, const Joint &joint, Record &record) {
  const auto &points = joint.interface().points();
  const auto &results = joint.interface().results();
  const auto peak = std::max_element(results.begin(), results.end(),
                                     [](auto &a, auto &b) { return a.pressure() < b.pressure(); });
  record.peak_points.push_back(peak - results.begin());
  double force = 0, sliding = 0;
  for (std::size_t k = 0; k < points.size(); ++k) {
    force += points[k].weight * results[k].pressure();
    sliding += points[k].weight * results[k].pressure() * results[k].slipping;
  }
  const auto add = [&](const std::string &column, double value) {
    record.row.emplace_back(joint.name() + "." + column, value);
  };
  if (joint.bolt != nullptr)
    return add("force", -force);
  const std::vector<Row> rows = describe_points(analysis, joint);
  for (std::size_t column = 4; column < rows[0].size(); ++column) {
    double total = 0;
    for (std::size_t k = 0; k < points.size(); ++k)
      total += points[k].weight * rows[k][column].second;
    const std::string &name = rows[0][column].first;
    if (name == "slipping")
      add(name, force > 0 ? sliding / force : 0);
    else if (name == "dissipation" || name == "worn_depth")
      add(name == "dissipation" ? name : "worn_volume", total);
    else
      add(name, total / joint.area);
  }
  add("peak_pressure", peak->pressure());
}

} // namespace

double Record::operator[](const std::string &column) const {
  for (const auto &[name, value] : row)
    if (name == column)
      return value;
  return std::nan("");
}

std::vector<Row> describe_points(const Analysis &analysis, const Joint &joint) {
  std::vector<std::vector<double>> conductances;
  for (const auto &conductor : analysis.conductors)
    if (conductor)
      conductances.push_back(conductor->conductance(joint));
  std::vector<Row> rows;
  for (const IntegrationPoint &point : joint.interface().points()) {
    const std::size_t k = rows.size();
    const PointResult &result = joint.interface().results()[k];
    Row &row = rows.emplace_back(Row{{"x", point.position[0]},
                                     {"y", point.position[1]},
                                     {"z", point.position[2]},
                                     {"weight", point.weight},
                                     {"closure", result.closure()},
                                     {"pressure", result.pressure()},
                                     {"stiffness", result.stiffness},
                                     {"area_fraction", result.area_fraction},
                                     {"mean_gap", result.mean_gap}});
    if (!conductances.empty())
      row.emplace_back("conductance", conductances.front()[k]);
    if (analysis.conductors[current])
      row.emplace_back("electrical_conductance", conductances.back()[k]);
    if (joint.holds_shear) {
      const auto in_plane = [&](const Vector3 &v) {
        return joint.sense * (v[0] * point.frame[0] + v[1] * point.frame[1]);
      };
      row.emplace_back("shear", norm(in_plane(result.traction)));
      add_vector(row, "shear", in_plane(result.traction));
      add_vector(row, "slip", in_plane(result.jump));
    }
    if (joint.friction > 0)
      row.insert(row.end(), {{"slipping", result.slipping}, {"dissipation", result.dissipation}});
    if (joint.wear > 0)
      row.emplace_back("worn_depth", result.worn_depth);
  }
  return rows;
}

void describe_state(const Analysis &analysis, Record &record) {
  const Model &model = analysis.model;
  const Mechanics &mechanics = analysis.mechanics;
  const std::vector<Vector3> forces = mechanics.boundary_forces();
  for (std::size_t b = 0; b < forces.size(); ++b) {
    const std::string &name = model.input.boundaries[b].section->name;
    add_vector(record.row, name + ".force", forces[b]);
    add_vector(record.row, name + ".displacement",
               mechanics.loads.mean(b, mechanics.displacement, model.mesh.dimension));
    for (const Flow flow : {heat, current})
      if (const auto &conductor = analysis.conductors.at(flow)) {
        record.row.emplace_back(name + (flow == heat ? ".temperature" : ".potential"),
                                mechanics.loads.mean(b, conductor->level, 1)[0]);
        record.row.emplace_back(name + (flow == heat ? ".heat_flow" : ".current"),
                                conductor->flows.at(b));
      }
  }
  for (const Joint &joint : model.joints)
    describe_joint(analysis, joint, record);
}

std::string csv_header(const Row &row) {
  std::string line;
  for (const auto &[name, value] : row)
    line += (line.empty() ? "" : ",") + escape_csv(name);
  return line + "\n";
}

std::string csv_line(const Row &row) {
  std::string line;
  for (const auto &[name, value] : row)
    line += fmt::format("{}{}", line.empty() ? "" : ",", std::isnan(value) ? NAN : value + 0.0);
  return line + "\n";
}

} // namespace asperity::driver
