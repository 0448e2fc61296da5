#include "analysis/measure.h"

#include "physics/bolt.h"

namespace asperity::driver {
namespace {

/// The columns x, y, z and weight come before those of the state.
constexpr std::size_t columns_of_place = 4;

std::string along_axis(const std::string &name, std::size_t axis) {
  return fmt::format("{}_{}", name, "xyz"[axis]);
}

/// For each region, the mean of the field and the mean of (x - centroid) x field.
std::vector<Wrench> means_over(const std::vector<Region> &regions, const Problem &problem) {
  const Field &field = problem.field;
  const Vector ghosted = field.with_ghosts(problem.solution());
  std::vector<Wrench> means(regions.size());
  for (std::size_t b = 0; b < regions.size(); ++b)
    for (const auto &[node, share, arm] : regions[b].shares) {
      Vector3 value{};
      for (int c = 0; c < field.components; ++c)
        value.at(c) = ghosted(field.unknown(node, c));
      means[b].force += share * value;
      means[b].moment += cross(arm, value);
    }
  sum_over_ranks(field.ranks, means);
  return means;
}

/// NaN about an axis whose rotation the group does not show.
void add_turns(const std::string &prefix, const Region &region, int dimension,
               const Vector3 &moment, const Vector3 &rotation, Row &row) {
  constexpr double least_hidden_share = 1e-6;
  const std::size_t first_axis = dimension == 3 ? 0 : 2;
  for (std::size_t axis = first_axis; axis < 3; ++axis)
    row.push_back({along_axis(prefix + "moment", axis), moment[axis]});
  for (std::size_t axis = first_axis; axis < 3; ++axis) {
    const Vector3 unit = RigidMotion{true, axis}.at({});
    const bool is_hidden = norm(region.unresisted(unit)) > least_hidden_share;
    row.push_back({along_axis(prefix + "rotation", axis), is_hidden ? NAN : rotation[axis]});
  }
}

/// Of the element's fields, a joint shows those that its law can have.
bool shows(const Joint &joint, const std::string &name) {
  if (name == "slipping" || name == "dissipation")
    return joint.input.has_friction();
  if (name == "worn_depth")
    return joint.input.has_wear();
  return joint.connection->holds_shear || !(name.starts_with("shear") || name.starts_with("slip"));
}

/// Means that are weighted by the pressure leave out the open points, which may have moved far.
void add_loaded_columns(const Joint &joint, const Table &points, Row &row) {
  const std::vector<double> weights = points["weight"];
  const std::vector<double> pressures = points["pressure"];
  double force = 0;
  double open_area = 0;
  std::vector<double> loads;
  for (std::size_t k = 0; k < weights.size(); ++k) {
    force += weights[k] * pressures[k];
    open_area += pressures[k] == 0 && !joint.input.is_tie ? weights[k] : 0;
    loads.push_back(weights[k] * std::abs(pressures[k]));
  }
  row.push_back({joint.name() + ".normal_force", force});
  row.push_back({joint.name() + ".open", open_area / joint.connection->area});

  if (std::reduce(loads.begin(), loads.end()) == 0) { // the point that would touch first stands in
    const std::vector<double> closures = points["closure"];
    loads[std::max_element(closures.begin(), closures.end()) - closures.begin()] = 1;
  }
  std::vector<std::string> names = {"closure"};
  if (joint.input.has_friction())
    names.insert(names.end(), {"slip_x", "slip_y", "slip_z"});
  for (const std::string &name : names)
    row.push_back({fmt::format("{}.loaded_{}", joint.name(), name),
                   std::inner_product(loads.begin(), loads.end(), points[name].begin(), 0.0) /
                       std::reduce(loads.begin(), loads.end())});
}

} // namespace

void measure_boundaries(const std::vector<Boundary> &boundaries, const std::vector<Region> &regions,
                        const Problem &mechanics, const Conductors &conductors, Row &row,
                        Row &last_columns) {
  const std::vector<Wrench> totals = mechanics.boundary_totals(boundaries.size());
  const std::vector<Wrench> motions = means_over(regions, mechanics);
  ByFlow<std::vector<Wrench>> levels;
  ByFlow<std::vector<double>> flows;
  for (const Flow flow : all_flows)
    if (conductors[flow]) {
      levels[flow] = means_over(regions, *conductors[flow]->problem);
      flows[flow] = conductors[flow]->flows();
    }

  for (std::size_t b = 0; b < boundaries.size(); ++b) {
    const std::string prefix = boundaries[b].heading.name + ".";
    const Region &region = regions[b];
    const Vector3 rotation = region.over_inertia(motions[b].moment);
    Vector3 displacement = motions[b].force;
    if (boundaries[b].is_rigid)
      displacement += cross(rotation, region.reference_point - region.centroid);
    if (!region.is_ring)
      add_turns(prefix, region, mechanics.field.components,
                totals[b].moment_about(region.reference_point), rotation, last_columns);

    for (std::size_t axis = 0; axis < 3; ++axis)
      row.push_back({along_axis(prefix + "force", axis), totals[b].force[axis]});
    for (std::size_t axis = 0; axis < 3; ++axis)
      row.push_back({along_axis(prefix + "displacement", axis), displacement[axis]});
    for (const Flow flow : all_flows)
      if (conductors[flow]) {
        row.push_back({prefix + flow_words[flow].level, levels[flow][b].force[0]});
        row.push_back({prefix + flow_words[flow].amount, flows[flow][b]});
      }
  }
}

Table measure_points(const Joint &joint, std::size_t number, const Conductors &conductors,
                     bool is_at_rest) {
  Table table;
  for (PointField &field : joint.interface().fields()) {
    // An older checkpoint may have chosen the other side as the first.
    const bool has_a_sense = field.name.starts_with("shear_") || field.name.starts_with("slip_");
    for (std::size_t k = 0; k < field.values.size() && has_a_sense; ++k)
      field.values[k] *= joint.connection->points[k].sense * joint.interface().sense();
    if (field.name == "slipping" && is_at_rest)
      std::ranges::fill(field.values, 0);
    if (shows(joint, field.name))
      table.add_column(field.name, std::move(field.values));
    if (field.name == "slipping" && joint.input.has_friction())
      table.add_column("sliding", sliding_points(joint));
    if (field.name != "mean_gap")
      continue;
    if (const auto &first = conductors.heat ? conductors.heat : conductors.current)
      table.add_column("conductance", first->conductances(number));
    if (conductors.current)
      table.add_column("electrical_conductance", conductors.current->conductances(number));
  }
  return table;
}

void measure_joint(const Joint &joint, const Table &points, StepResult &result, Row &last_columns) {
  const auto add = [&](const std::string &name, double value) {
    result.row.push_back({joint.name() + "." + name, value});
  };
  const std::vector<double> weights = points["weight"];
  for (const auto &[name, values] : std::span(points.columns()).subspan(columns_of_place)) {
    const double total = std::inner_product(weights.begin(), weights.end(), values.begin(), 0.0);
    if (name == "slipping" || name == "sliding")
      add(name, share_of_normal_force(joint.interface(), values));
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

  add_loaded_columns(joint, points, last_columns);
}

void measure_resultant(const Joint &joint, const Space &space, Row &row) {
  const Wrench total = joint.connection->on_second_side();
  for (std::size_t axis = 0; axis < 3; ++axis)
    row.push_back({along_axis(joint.name() + ".net_force", axis), total.force[axis]});
  for (std::size_t axis = space.dimension == 3 ? 0 : 2; axis < 3 && !space.is_axisymmetric();
       ++axis)
    row.push_back({along_axis(joint.name() + ".net_moment", axis), total.moment[axis]});
}

void measure_bolt(const BoltSection &section, Row &row) {
  row.push_back({section.bolt.heading.name + ".force", section.tension()});
}

} // namespace asperity::driver
