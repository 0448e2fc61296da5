#include "measure/step_columns.h"

#include "measure/bodies.h"
#include "measure/heat_columns.h"
#include "measure/slip_load.h"

namespace asperity::driver {
namespace {

/// A column of a joint's points.
struct PointColumn {
  enum class Needs { nothing, shear, friction, wear };
  /// What steps.csv has of it.
  enum class Summary { none, mean, total, share_of_force, greatest };

  Needs needs = Needs::nothing;
  Summary summary = Summary::mean;
  bool has_a_sense = false;           ///< from the first side to the second
  const char *summary_name = nullptr; ///< if it differs
};

const PointColumn &point_column(const std::string &name) {
  using Needs = PointColumn::Needs;
  using Summary = PointColumn::Summary;
  static constexpr PointColumn of_the_state;
  static constexpr PointColumn of_points_only{.summary = Summary::none};
  static constexpr PointColumn tangential{.needs = Needs::shear, .has_a_sense = true};
  static const std::map<std::string, PointColumn> others = {
      {"x", of_points_only},
      {"y", of_points_only},
      {"z", of_points_only},
      {"weight", of_points_only},
      {"shear", {Needs::shear}},
      {"shear_x", tangential},
      {"shear_y", tangential},
      {"shear_z", tangential},
      {"slip_x", tangential},
      {"slip_y", tangential},
      {"slip_z", tangential},
      {"slipping", {Needs::friction, Summary::share_of_force}},
      {"sliding", {Needs::friction, Summary::share_of_force}},
      {"dissipation", {Needs::friction, Summary::total}},
      {"fluid_pressure", {Needs::nothing, Summary::total, false, "fluid_force"}},
      {"fluid_flux", of_points_only},
      {"transmissivity", of_points_only},
      {"transmissivity_x", of_points_only},
      {"transmissivity_y", of_points_only},
      {"current_density", {.summary = Summary::none}},
      {"power_density", {Needs::nothing, Summary::total, false, "power"}},
      {"spot_temperature", {.summary = Summary::greatest}},
      {"worn_depth", {Needs::wear, Summary::total, false, "worn_volume"}}};
  const auto found = others.find(name);
  return found != others.end() ? found->second : of_the_state;
}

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

bool has(const Joint &joint, PointColumn::Needs needs) {
  switch (needs) {
  case PointColumn::Needs::shear:
    return joint.connection->holds_shear;
  case PointColumn::Needs::friction:
    return joint.input.has_friction();
  case PointColumn::Needs::wear:
    return joint.input.has_wear();
  case PointColumn::Needs::nothing:
    break;
  }
  return true;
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

/// Appends each boundary's totals and means. Its moments and rotations go to `last_columns`.
void measure_boundaries(const std::vector<Boundary> &boundaries, const std::vector<Region> &regions,
                        const Statics &statics, Row &row, Row &last_columns) {
  const Problem &mechanics = *statics.mechanics.problem;
  const Deflection &deflection = statics.mechanics.deflection;
  const Conductors &conductors = statics.conductors;
  const std::vector<Wrench> totals = mechanics.boundary_totals(boundaries.size());
  const std::vector<Wrench> motions = means_over(regions, mechanics);
  ByFlow<std::vector<Wrench>> levels;
  ByFlow<std::vector<double>> flows;
  for (const Flow flow : all_flows)
    if (conductors[flow] != nullptr) {
      levels[flow] = means_over(regions, *conductors[flow]->problem);
      flows[flow] = conductors[flow]->flows();
    }

  for (std::size_t b = 0; b < boundaries.size(); ++b) {
    const std::string prefix = boundaries[b].heading.name + ".";
    const Region &region = regions[b];
    Vector3 rotation = region.over_inertia(motions[b].moment);
    Vector3 of_reference =
        motions[b].force + cross(rotation, region.reference_point - region.centroid);
    Vector3 pivot = region.reference_point;
    if (deflection.is_large()) {
      rotation = deflection.placement(region).turn;
      of_reference = deflection.placement(region).displacement(region.reference_point);
      pivot += of_reference;
    }
    const Vector3 displacement = boundaries[b].is_rigid ? of_reference : motions[b].force;
    if (!region.is_ring)
      add_turns(prefix, region, mechanics.field.components, totals[b].moment_about(pivot), rotation,
                last_columns);

    for (std::size_t axis = 0; axis < 3; ++axis)
      row.push_back({along_axis(prefix + "force", axis), totals[b].force[axis]});
    for (std::size_t axis = 0; axis < 3; ++axis)
      row.push_back({along_axis(prefix + "displacement", axis), displacement[axis]});
    for (const Flow flow : all_flows)
      if (conductors[flow] != nullptr) {
        row.push_back({prefix + flow_words[flow].level, levels[flow][b].force[0]});
        row.push_back({prefix + flow_words[flow].amount, flows[flow][b]});
      }
  }
}

/// Appends the joint's means and totals, and its most loaded point.
void measure_joint(const Joint &joint, const Table &points, StepResult &result, Row &last_columns) {
  using Summary = PointColumn::Summary;
  const auto add = [&](const std::string &name, double value) {
    result.row.push_back({joint.name() + "." + name, value});
  };
  const std::vector<double> weights = points["weight"];
  for (const auto &[name, values] : points.columns()) {
    const PointColumn &column = point_column(name);
    const std::string own_name = column.summary_name != nullptr ? column.summary_name : name;
    const double total = std::inner_product(weights.begin(), weights.end(), values.begin(), 0.0);
    if (column.summary == Summary::share_of_force)
      add(own_name, share_of_normal_force(joint.interface(), values));
    else if (column.summary == Summary::total)
      add(own_name, total);
    else if (column.summary == Summary::mean)
      add(own_name, total / joint.connection->area);
    else if (column.summary == Summary::greatest)
      add(own_name, std::reduce(values.begin(), values.end(), double(NAN),
                                [](double a, double b) { return std::fmax(a, b); }));
  }

  const std::vector<double> pressures = points["pressure"];
  const auto peak = std::max_element(pressures.begin(), pressures.end());
  add("peak_pressure", *peak);
  result.peak_points.push_back({joint.name(), double(peak - pressures.begin())});

  add_loaded_columns(joint, points, last_columns);
}

/// Appends what the joint's first side puts on its second, with the moment about the origin.
void measure_resultant(const Joint &joint, const Problem &mechanics, const Space &space, Row &row) {
  const Wrench total = joint.connection->on_second_side(mechanics.field, mechanics.solution());
  for (std::size_t axis = 0; axis < 3; ++axis)
    row.push_back({along_axis(joint.name() + ".net_force", axis), total.force[axis]});
  for (std::size_t axis = space.dimension == 3 ? 0 : 2; axis < 3 && !space.is_axisymmetric();
       ++axis)
    row.push_back({along_axis(joint.name() + ".net_moment", axis), total.moment[axis]});
}

} // namespace

Table measure_points(const Joint &joint, std::size_t number, const Conductors &conductors,
                     const Leaks &leaks, const UnitNames &units, bool is_at_rest) {
  std::vector<PointField> fields = joint.interface().fields();
  const auto place_of = [&](const char *name) {
    return std::ranges::find(fields, name, &PointField::name);
  };
  if (is_at_rest)
    std::ranges::fill(place_of("slipping")->values, 0);
  fields.insert(place_of("dissipation"), {"sliding", sliding_points(joint)});
  if (const Conductor *first = conductors[conductors.heat ? Flow::heat : Flow::current];
      first != nullptr && first->conducts())
    fields.insert(place_of("shear"), {"conductance", first->contact(number).conductances()});
  if (conductors.current && conductors.current->conducts()) {
    fields.insert(place_of("shear"),
                  {"electrical_conductance", conductors.current->contact(number).conductances()});
    std::ranges::move(electrical_fields(joint, number, conductors, units),
                      std::back_inserter(fields));
  }

  if (leaks.points.contains(number))
    std::ranges::copy(leaks.points.at(number), std::back_inserter(fields));

  Table table;
  for (auto &[name, values] : fields) {
    const PointColumn &column = point_column(name);
    // An older checkpoint may have chosen the other side as the first.
    for (std::size_t k = 0; k < values.size() && column.has_a_sense; ++k)
      values[k] *= joint.connection->points[k].sense * joint.interface().sense();
    if (has(joint, column.needs))
      table.add_column(name, std::move(values));
  }
  return table;
}

StepResult measure_step(const Parts &parts, const Case &input, const Statics &statics,
                        const SolvedStep &solved, const NodalResults &nodes) {
  StepResult result{.row = {{"step", double(solved.number)},
                            {"time", solved.time},
                            {"newton_iterations", double(solved.residuals.size())},
                            {"bem_solves", double(solved.micro_solves)},
                            {"seconds", solved.seconds}},
                    .residuals = solved.residuals};
  const Leaks leaks = measure_leaks(statics.fluid.get(), parts, input);
  result.warnings = leaks.warnings;
  Row last_columns;
  measure_boundaries(input.boundaries, parts.regions, statics, result.row, last_columns);
  for (std::size_t k = 0; k < parts.joints.size(); ++k) {
    const Joint &joint = parts.joints[k];
    result.points.push_back(
        measure_points(joint, k, statics.conductors, leaks, input.units, solved.is_at_rest));
    measure_joint(joint, result.points.back(), result, last_columns);
    measure_resultant(joint, *statics.mechanics.problem, input.space, last_columns);
    if (joint.input.has_friction())
      last_columns.push_back({joint.name() + ".slip_load", slip_load(joint, parts, input.space)});
    if (input.conducts.current)
      measure_current(joint, k, *statics.conductors.current, last_columns);
  }
  for (const auto &bolt : parts.bolts)
    result.row.push_back({bolt->bolt.heading.name + ".force", bolt->tension()});
  measure_bodies(parts, nodes.states, last_columns);
  measure_heat(parts, input, statics.conductors, nodes, last_columns);
  last_columns.insert(last_columns.end(), leaks.columns.begin(), leaks.columns.end());
  if (const std::optional<Motion> &motion = statics.mechanics.motion) {
    const MotionEnergies energies = motion->energies();
    last_columns.insert(last_columns.end(), {{"energy_supplied", energies.supplied},
                                             {"energy_kinetic", energies.kinetic},
                                             {"energy_strain", energies.strain},
                                             {"energy_friction", energies.friction},
                                             {"energy_numerical", energies.numerical}});
  }
  if (input.loading.has_durations())
    last_columns.insert(last_columns.end(), {{"clock", input.loading.end_of(solved.number).clock},
                                             {"time_steps", double(solved.parts)}});
  if (input.loading.has_stages()) {
    const Instant end = input.loading.end_of(solved.number);
    last_columns.insert(last_columns.end(),
                        {{"stage", double(end.stage)}, {"cycle", double(end.cycle)}});
  }
  result.row.insert(result.row.end(), last_columns.begin(), last_columns.end());
  return result;
}

} // namespace asperity::driver
