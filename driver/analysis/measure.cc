#include "analysis/measure.h"

#include "physics/bolt.h"
#include "physics/joint_limits.h"

namespace asperity::driver {
namespace {

/// The columns x, y, z and weight come before those of the state.
constexpr std::size_t columns_of_place = 4;

std::string along_axis(const std::string &name, std::size_t axis) {
  return fmt::format("{}_{}", name, "xyz"[axis]);
}

std::vector<Vector3> means_over(const std::vector<Region> &regions, const Problem &problem) {
  const Field &field = problem.field;
  const Vector ghosted = field.with_ghosts(problem.solution());
  std::vector<Vector3> own(regions.size());
  for (std::size_t b = 0; b < regions.size(); ++b)
    for (const auto &[node, share] : regions[b].shares)
      for (int c = 0; c < field.components; ++c)
        own[b].at(c) += share * ghosted(field.unknown(node, c));
  std::vector<Vector3> means(regions.size());
  add_over_ranks(own, field, means);
  return means;
}

/// Fills a table of points a column at a time.
class PointColumns {
public:
  explicit PointColumns(const Interface &interface) : interface(interface) {}

  /// `value` takes a point's number.
  template <class Value> void add(const std::string &name, const Value &value) {
    std::vector<double> values(interface.points().size());
    for (std::size_t k = 0; k < values.size(); ++k)
      values[k] = value(k);
    table.add_column(name, std::move(values));
  }

  /// For a member of PointResult.
  template <class Member> void add_result(const std::string &name, Member member) {
    add(name, [&](std::size_t k) { return std::invoke(member, interface.results()[k]); });
  }

  Table table;

private:
  const Interface &interface;
};

/// Shear and slip in the model's axes, as from the first side to the second.
void add_shear(const Connection &connection, PointColumns &columns) {
  const Interface &interface = connection.interface();
  const auto in_plane = [&](std::size_t k, const Vector3 &local) {
    const Matrix3 &frame = interface.points()[k].frame;
    return connection.points[k].sense * (local[0] * frame[0] + local[1] * frame[1]);
  };
  const auto shear = [&](std::size_t k) { return in_plane(k, interface.results()[k].traction); };
  const auto slip = [&](std::size_t k) { return in_plane(k, interface.results()[k].jump); };
  columns.add("shear", [&](std::size_t k) { return norm(shear(k)); });
  for (std::size_t axis = 0; axis < 3; ++axis)
    columns.add(along_axis("shear", axis), [&](std::size_t k) { return shear(k)[axis]; });
  for (std::size_t axis = 0; axis < 3; ++axis)
    columns.add(along_axis("slip", axis), [&](std::size_t k) { return slip(k)[axis]; });
}

} // namespace

void measure_boundaries(const std::vector<std::string> &names, const std::vector<Region> &regions,
                        const Problem &mechanics, const Conductors &conductors, Row &row) {
  const std::vector<Vector3> forces = mechanics.boundary_totals(names.size());
  const std::vector<Vector3> displacements = means_over(regions, mechanics);
  ByFlow<std::vector<Vector3>> levels;
  ByFlow<std::vector<double>> flows;
  for (const Flow flow : all_flows)
    if (conductors[flow]) {
      levels[flow] = means_over(regions, *conductors[flow]->problem);
      flows[flow] = conductors[flow]->flows();
    }

  for (std::size_t b = 0; b < names.size(); ++b) {
    const std::string prefix = names[b] + ".";
    for (std::size_t axis = 0; axis < 3; ++axis)
      row.push_back({along_axis(prefix + "force", axis), forces[b][axis]});
    for (std::size_t axis = 0; axis < 3; ++axis)
      row.push_back({along_axis(prefix + "displacement", axis), displacements[b][axis]});
    for (const Flow flow : all_flows)
      if (conductors[flow]) {
        row.push_back({prefix + flow_words[flow].level, levels[flow][b][0]});
        row.push_back({prefix + flow_words[flow].amount, flows[flow][b]});
      }
  }
}

Table measure_points(const Joint &joint, std::size_t number, const Conductors &conductors) {
  const std::vector<IntegrationPoint> &points = joint.interface().points();
  PointColumns columns(joint.interface());
  for (std::size_t axis = 0; axis < 3; ++axis)
    columns.add({"xyz"[axis]}, [&](std::size_t k) { return points[k].position[axis]; });
  columns.add("weight", [&](std::size_t k) { return points[k].weight; });
  columns.add_result("closure", &PointResult::closure);
  columns.add_result("pressure", &PointResult::pressure);
  columns.add_result("stiffness", &PointResult::stiffness);
  columns.add_result("area_fraction", &PointResult::area_fraction);
  columns.add_result("mean_gap", &PointResult::mean_gap);

  if (const auto &first = conductors.heat ? conductors.heat : conductors.current)
    columns.table.add_column("conductance", first->conductances(number));
  if (conductors.current)
    columns.table.add_column("electrical_conductance", conductors.current->conductances(number));
  if (joint.connection->holds_shear)
    add_shear(*joint.connection, columns);
  if (joint.input.has_friction()) {
    columns.add_result("slipping", &PointResult::slipping);
    columns.add_result("dissipation", &PointResult::dissipation);
  }
  if (joint.input.has_wear())
    columns.add_result("worn_depth", &PointResult::worn_depth);
  return std::move(columns.table);
}

void measure_joint(const Joint &joint, const Table &points, StepResult &result) {
  const auto add = [&](const std::string &name, double value) {
    result.row.push_back({joint.name() + "." + name, value});
  };
  const std::vector<double> weights = points["weight"];
  for (const auto &[name, values] : std::span(points.columns()).subspan(columns_of_place)) {
    const double total = std::inner_product(weights.begin(), weights.end(), values.begin(), 0.0);
    if (name == "slipping")
      add(name, slipping_share(joint.interface()));
    else if (name == "dissipation")
      add(name, total);
    else if (name == "worn_depth")
      add("worn_volume", total);
    else
      add(name, total / joint.connection->area);
  }

  const std::vector<double> pressures = points["pressure"];
  const auto peak = std::max_element(pressures.begin(), pressures.end());
  add("peak_pressure", *peak);
  result.peak_points.push_back({joint.name(), double(peak - pressures.begin())});
}

void measure_bolt(const Connection &section, Row &row) {
  row.push_back({section.heading.name + ".force", tension_in(section)});
}

} // namespace asperity::driver
