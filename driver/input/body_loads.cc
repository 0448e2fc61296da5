#include "input/body_loads.h"

#include "input/lists.h"
#include "input/section.h"

#include <algorithm>

namespace asperity::driver {
namespace {

const TextKey gravity_key{
    {"Gravity", "", "An acceleration such as 0, -9810, 0, for every body with a Density."}};
const TextKey spin_key{{"Spin", "",
                        "An angular velocity such as 0, 0, 1257, in radians per unit of time. It "
                        "gives the centrifugal force."}};
const ListKey spin_centre{{"Spin centre", "0, 0, 0", "A point on the axis of the Spin."}, 2, 3};

/// Each throws if the model cannot carry the components, of which those that are not 0 are marked.
using CheckAxes = void (*)(const Origin &, const Space &, const std::array<bool, 3> &);

void check_gravity(const Origin &origin, const Space &space, const std::array<bool, 3> &acts) {
  for (int c = 0; c < 3; ++c)
    if (acts.at(c) && (c >= space.dimension || (c == 0 && space.is_axisymmetric())))
      origin.reject(fmt::format("This model cannot carry it along {}. Give 0 there.", "xyz"[c]));
}

void check_spin(const Origin &origin, const Space &space, const std::array<bool, 3> &acts) {
  if (space.is_axisymmetric() && (acts[0] || acts[2]))
    origin.reject("An axisymmetric model spins about its axis, which is y. Give 0, the speed, 0.");
  if (space.dimension == 2 && acts[2] && (acts[0] || acts[1]))
    origin.reject(
        "That would load a 2D model out of its plane. Spin it about z, or about an axis in "
        "its plane.");
}

void read_components(const Origin &origin, const LoadContext &context, CheckAxes check,
                     VectorSchedule &vector) {
  std::vector<std::string> parts = split_outside_brackets(origin.text);
  const auto is_blank = [](const std::string &part) { return trim(part).empty(); };
  if (int(parts.size()) < context.space.dimension || parts.size() > 3 ||
      std::ranges::any_of(parts, is_blank))
    origin.reject("Give its x, y and z, with commas between them.");
  parts.resize(3, "0");
  std::array<bool, 3> acts{};
  for (std::size_t c = 0; c < parts.size(); ++c)
    acts.at(c) = parse_number(trim(parts[c])) != 0.0;
  check(origin, context.space, acts);
  for (std::size_t c = 0; c < parts.size(); ++c)
    vector.components.at(c).set(Expression({origin.place, origin.name, std::string(trim(parts[c]))},
                                           context.constants, "t"),
                                context.loading.has_stages());
}

VectorSchedule read_vector(const Section &root, const TextKey &key, const LoadContext &context,
                           CheckAxes check) {
  const std::vector<const Section *> stages = root.all("Stage");
  VectorSchedule vector;
  for (std::size_t stage = 0; stage < context.loading.stages.size(); ++stage) {
    for (Schedule &component : vector.components)
      component.add_stage();
    if (stage == 0 && root.is_set(key))
      read_components(root.origin(key), context, check, vector);
    if (!stages.empty() && stages[stage]->is_set(key))
      read_components(stages[stage]->origin(key), context, check, vector);
  }
  return vector;
}

} // namespace

void declare_body_loads(Schema &schema) { schema.declare(gravity_key, spin_key); }
void declare_spin_centre(Schema &top_level) { top_level.declare(spin_centre); }

VectorSchedule read_gravity(const Section &root, const LoadContext &context) {
  return read_vector(root, gravity_key, context, check_gravity);
}

SpinInput read_spin(const Section &root, const LoadContext &context) {
  SpinInput spin{read_vector(root, spin_key, context, check_spin)};
  const std::vector<double> centre = root.get(spin_centre);
  if (int(centre.size()) < context.space.dimension)
    root.reject(spin_centre, "Give its x, y and z, with commas between them.");
  std::copy_n(centre.begin(), context.space.dimension, spin.centre.begin());
  if (context.space.is_axisymmetric() && spin.centre[0] != 0)
    root.reject(spin_centre, "An axisymmetric model spins about its axis. Give x = 0.");
  return spin;
}

} // namespace asperity::driver
