// Within a stage a support and a load on one component exclude each other. Across stages the later
// replaces the earlier.
#include "input/boundary.h"

#include "input/section.h"

#include <algorithm>

namespace asperity::driver {
namespace {

const VectorKey displacement = for_each_axis(
    "Displacement", "Prescribed displacement. In a stage also hold, or free to release it.");
const VectorKey traction =
    for_each_axis("Traction", "Force per area, per length or on each point.");
const VectorKey force = for_each_axis(
    "Force", "A total, spread evenly: per depth in a plane model, per ring in axisymmetry.", "t");
const ExpressionKey pressure{{"Pressure", "", "Pushes on outer faces."}};
const ExpressionKey fluid_pressure{
    {"Fluid pressure", "",
     "Pushes on outer faces, and feeds or drains the joints whose edges lie on them."}};
const ExpressionKey temperature{{"Temperature", "", "Prescribed temperature."}};
const ExpressionKey heat_flux{{"Heat flux", "", "Heat per area, into the body."}};
const ExpressionKey convection{{"Convection coefficient", "", "Heat per area and degree."}};
const ExpressionKey ambient_temperature{
    {"Ambient temperature", "", "Required with convection or radiation."}};
const ExpressionKey emissivity{
    {"Emissivity", "", "From 0 to 1. It radiates to the Ambient temperature."}};
const ExpressionKey radiation_temperature{
    {"Radiation temperature", "", "Of the surroundings, where it is not the ambient one."}};
const ExpressionKey current{
    {"Current", "", "A total, into a group of one potential: per depth in a plane model."}, "t"};
const ExpressionKey potential{{"Potential", "", "Prescribed electric potential."}};
const ExpressionKey normal_displacement{
    {"Displacement normal", "", "Outwards; 0 is a roller on any outer face, inclined or curved."}};
const VectorKey moment = for_each_axis("Moment", "A total, spread as a linear traction.", "t");
const VectorKey rotation = for_each_axis("Rotation", "Of a rigid group, in radians.", "t");
const ListKey reference_point{
    {"Reference point", "", "Where Force acts and moments are taken. Default: the centroid."},
    2,
    3};
const FlagKey rigid{{"Rigid", "",
                     "If true the group moves as one piece, and Displacement, Rotation, Force and "
                     "Moment belong to its reference point."}};

const TextKey axes_key{
    {"Axes", "",
     "Of Displacement and Nodal force: cylindrical and two points on the axis, for radial, around "
     "and along; or rectangular, a point on x and one in the x-y plane."}};
const VectorKey nodal_force =
    for_each_axis("Nodal force", "On each node that the group has in its deck.");
const ExpressionKey nodal_heat{{"Nodal heat", "", "Into each of them."}};
const NumberKey nodal_mass{{"Nodal mass", "", "At each of them."}, Range::not_negative};
const NumberKey total_mass{
    {"Mass", "",
     "A total: at the Reference point if the group has one or is rigid, and else spread evenly."},
    Range::not_negative};

/// A parameter and the field that it fills.
struct Quantity {
  const ExpressionKey *key;
  Schedule *schedule;
};

/// A support, and the loads that would do nothing beside it.
struct Rivals {
  Quantity support;
  std::vector<Quantity> loads;
};

std::vector<Rivals> rivals_in(Boundary &boundary) {
  std::vector<Rivals> all = {
      {{&normal_displacement, &boundary.normal_displacement}, {{&pressure, &boundary.pressure}}},
      {{&temperature, &boundary.level.heat},
       {{&heat_flux, &boundary.heat_flux},
        {&convection, &boundary.convection},
        {&emissivity, &boundary.emissivity}}},
      {{&potential, &boundary.level.current}, {{&current, &boundary.current}}}};
  for (std::size_t c = 0; c < 3; ++c) {
    all.push_back({{&displacement[c], &boundary.displacement.components[c]},
                   {{&traction[c], &boundary.traction.components[c]},
                    {&force[c], &boundary.force.components[c]}}});
    all.push_back({{&rotation[c], &boundary.rotation.components[c]},
                   {{&moment[c], &boundary.moment.components[c]}}});
  }
  return all;
}

/// Those that a support leaves as they are. Nodal loads then count in its reaction.
std::vector<Quantity> others_in(Boundary &boundary) {
  std::vector<Quantity> all = {{&nodal_heat, &boundary.nodal_heat},
                               {&fluid_pressure, &boundary.fluid_pressure},
                               {&ambient_temperature, &boundary.ambient_temperature},
                               {&radiation_temperature, &boundary.radiation_temperature}};
  for (std::size_t c = 0; c < 3; ++c)
    all.push_back({&nodal_force[c], &boundary.nodal_force.components[c]});
  return all;
}

bool says(const Section &section, const Key &key, std::string_view word) {
  return fold(section.origin(key).text) == word;
}

void read_support(const Section &section, const Quantity &support, const LoadContext &context) {
  const bool holds = says(section, *support.key, "hold");
  const bool frees = says(section, *support.key, "free");
  if ((holds || frees) && !context.loading.has_stages())
    section.reject(*support.key, "That belongs in a Stage. Give a number or a formula here.");
  if (holds)
    support.schedule->hold(section.origin(*support.key));
  else if (frees)
    support.schedule->turn_off(section.origin(*support.key));
  else
    support.schedule->set(section.get(*support.key, context.constants),
                          context.loading.has_stages());
}

void read_rivals(const Section &section, const Rivals &rivals, const LoadContext &context) {
  const auto &[support, loads] = rivals;
  if (section.is_set(*support.key))
    read_support(section, support, context);
  const bool is_prescribed = section.is_set(*support.key) && support.schedule->acts();

  for (const auto &[key, schedule] : loads) {
    if (is_prescribed && section.is_set(*key))
      section.reject(*key,
                     fmt::format("{} is prescribed here too, so it would do nothing. Keep one "
                                 "of the two.",
                                 support.key->name));
    if (is_prescribed)
      schedule->turn_off(section.origin(*support.key));
    if (!section.is_set(*key))
      continue;
    const Expression value = section.get(*key, context.constants);
    schedule->set(value, context.loading.has_stages());
    if (support.schedule->acts())
      support.schedule->turn_off(value.origin,
                                 value.uses("t") ? Schedule::Mode::replaced : Schedule::Mode::off);
  }
}

void refuse_missing_axes(const Section &section, const Space &space) {
  if (space.dimension == 3)
    return;
  for (const ExpressionKey &key : {displacement[2], traction[2], force[2], nodal_force[2]})
    if (section.is_set(key))
      section.reject(key, "A 2D model has no z. Remove it, or set Dimension = 3.");
  for (std::size_t c = 0; c < 3; ++c)
    for (const ExpressionKey &key : {moment[c], rotation[c]}) {
      if (section.is_set(key) && space.is_axisymmetric())
        section.reject(key, "An axisymmetric model cannot turn. Remove it, or use a 3D mesh.");
      if (section.is_set(key) && c < 2)
        section.reject(key, "A plane model turns only about z. Remove it, or set Dimension = 3.");
    }
}

/// These hold for the whole run, so a later stage must not change what an earlier one meant.
void read_lasting(const Section &section, std::size_t stage, const Space &space,
                  Boundary &boundary) {
  if (const std::optional<bool> is_rigid = section.find(rigid)) {
    if (stage > 0 && *is_rigid != boundary.is_rigid)
      section.reject(rigid,
                     "A group is rigid in all stages or in none. Set it outside the stages.");
    boundary.is_rigid = *is_rigid;
    boundary.rigid_origin = section.origin(rigid);
  }
  for (const Key &key : std::vector<Key>{axes_key, nodal_mass, total_mass})
    if (stage > 0 && section.is_set(key))
      section.reject(key, "It holds in all stages. Set it outside them.");
  if (section.is_set(axes_key))
    boundary.axes = read_axes(section.origin(axes_key), space.dimension);
  boundary.mass = section.find(total_mass).value_or(boundary.mass);
  if (section.is_set(nodal_mass)) {
    boundary.nodal_mass = section.get(nodal_mass);
    boundary.nodal_mass_origin = section.origin(nodal_mass);
  }
  if (!section.is_set(reference_point))
    return;
  std::vector<double> values = section.get(reference_point);
  if (int(values.size()) < space.dimension)
    section.reject(reference_point, "Give x, y and z.");
  values.resize(3);
  if (space.dimension == 2 && values[2] != 0)
    section.reject(reference_point, "A 2D model lies at z = 0. Give x and y.");
  const Vector3 point = {values[0], values[1], values[2]};
  const bool has_counted = boundary.force || boundary.is_rigid || boundary.reference_point;
  if (stage > 0 && has_counted && point != boundary.reference_point)
    section.reject(reference_point,
                   "A group has one reference point in all stages. Set it outside the stages.");
  boundary.reference_point = point;
}

void check_rigidity(const Boundary &boundary) {
  if (boundary.is_rigid && !boundary.axes.are_the_models())
    boundary.rigid_origin.reject("A rigid group moves along the model's axes. Remove its Axes.");
  if (boundary.rotation && !boundary.is_rigid)
    boundary.rotation.origin().reject("Only a rigid group has a rotation to prescribe. Set Rigid = "
                                      "true, or give a Moment.");
  if (boundary.normal_displacement && boundary.is_rigid)
    boundary.normal_displacement.origin().reject(
        "A rigid group moves with its reference point. Prescribe Displacement x, y or z there.");
}

void check_surroundings(const Boundary &boundary, const Section &section, std::size_t stage) {
  const bool radiates = boundary.emissivity.acts();
  const bool lacks_ambient = boundary.convection.acts() && !boundary.ambient_temperature.acts();
  const bool lacks_film =
      boundary.ambient_temperature.is_set_in(stage) && !boundary.convection.acts() && !radiates;
  if (lacks_ambient || lacks_film)
    section.reject(lacks_ambient ? ambient_temperature : convection,
                   "Convection needs both a coefficient and an ambient temperature. Set it.");
  if (radiates && !boundary.surroundings_in(stage).acts())
    section.reject(ambient_temperature, "The Emissivity radiates to it. Set it.");
  if (!radiates && boundary.radiation_temperature.is_set_in(stage))
    section.reject(emissivity, "The Radiation temperature needs it. Set it, from 0 to 1.");
}

} // namespace

bool Boundary::drives(Flow flow) const {
  if (flow == Flow::current)
    return level.current || current;
  return level.heat ||
         std::ranges::any_of(heat_loads(), [](const Schedule *load) { return bool(*load); });
}

bool Boundary::sinks_heat_in(std::size_t stage) const {
  return level.heat.acts_in(stage) || convection.acts_in(stage) || emissivity.acts_in(stage);
}

Schema boundary_schema() {
  Schema schema{"Boundary",
                "Conditions on a group of points, edges, faces or cells. Every value is an "
                "expression in x, y, z and t. With none, the group is only reported.",
                Schema::Naming::required};
  for (const VectorKey &keys : {displacement, traction, force})
    schema.declare(keys[0], keys[1], keys[2]);
  schema.declare(pressure, fluid_pressure, temperature, heat_flux, convection, ambient_temperature,
                 emissivity, radiation_temperature, potential, current, normal_displacement);
  for (const VectorKey &keys : {moment, rotation})
    schema.declare(keys[0], keys[1], keys[2]);
  schema.declare(reference_point, rigid, total_mass, axes_key, nodal_force[0], nodal_force[1],
                 nodal_force[2], nodal_heat, nodal_mass);
  return schema;
}

Boundary read_boundary(const StagedSections &sections, const LoadContext &context) {
  Boundary boundary{sections.heading};
  const std::vector<Rivals> all_rivals = rivals_in(boundary);
  for (std::size_t stage = 0; stage < sections.by_stage.size(); ++stage) {
    for (const auto &[support, loads] : all_rivals) {
      support.schedule->add_stage();
      for (const Quantity &load : loads)
        load.schedule->add_stage();
    }

    for (const Quantity &load : others_in(boundary))
      load.schedule->add_stage();

    for (const Section *section : sections.by_stage[stage]) {
      refuse_missing_axes(*section, context.space);
      read_lasting(*section, stage, context.space, boundary);
      for (const Rivals &rivals : all_rivals)
        read_rivals(*section, rivals, context);
      for (const auto &[key, schedule] : others_in(boundary))
        if (section->is_set(*key))
          schedule->set(section->get(*key, context.constants), context.loading.has_stages());
    }

    if (!sections.by_stage[stage].empty())
      check_surroundings(boundary, *sections.by_stage[stage].back(), stage);
  }
  if (boundary.current && boundary.level.current.uses("xyz"))
    boundary.level.current.origin().reject("The group has a Current in another stage, so all of it "
                                           "has one potential. Give one value.");
  check_rigidity(boundary);
  return boundary;
}

} // namespace asperity::driver
