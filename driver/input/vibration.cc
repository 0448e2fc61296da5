#include "input/vibration.h"

#include "input/lists.h"
#include "input/section.h"

#include <algorithm>

namespace asperity::driver {
namespace {

const IntegerKey mode_count{
    {"Number", "0", "How many of the lowest to find. Rigid motions are not counted."}, 0, 1000};

const FlagKey stress_stiffening{
    {"Stress stiffening", "true",
     "Whether the stresses, the pressures and the spin count, also in backbones and matrices."}};

const TextKey left_out{{"Without", "",
                        "Interfaces that give these modes and the matrices no stiffness. The state "
                        "that they have brought about stays."}};

const IntegerKey driven_mode{{"Mode", "1", "One of those that Modes finds."}, 1};
const TextKey measure_at{{"Measure at", "", "The group whose mean displacement is the amplitude."}};
const ListKey measured_direction{
    {"Direction", "", "Such as 0, 0, 1. Default: that in which the group moves most."}, 2, 3};
const TextKey amplitude_list{
    {"Amplitudes", "", "Such as 1e-4, 1e-3, 1e-2. Default: eight, from stick to slip."}};
const IntegerKey steps_in_vibration{
    {"Steps", "16", "In a cycle; a multiple of 4. They are halved where the loop turns sharply."},
    8,
    10000};
const NumberKey material_damping{{"Material damping", "0", "A ratio that is added to the joints'."},
                                 Range::not_negative};

const TextKey force_at{{"Force at", "", "The group over which the force is spread evenly."}};
const FlagKey nodal_forces{
    {"Nodal forces", "false", "Spreads it in equal parts over the group's nodes in its deck."}};
const TextKey force_list{{"Forces", "", "Amplitudes, such as 0.2, 0.5, 1. Each gets a curve."}};
const TextKey base_acceleration{
    {"Base acceleration", "", "In place of those: amplitudes with which all supports are shaken."}};
const ListKey driven_direction{{"Direction", "", "Of the force, such as 0, 0, 1. Required."}, 2, 3};
const ListKey frequency_range{{"Frequencies", "", "From and to, such as 79, 82. Required."}, 2, 2};
const ListKey measure_along{{"Measure along", "", "Default: the Direction."}, 2, 3};
const FlagKey stays_linear{{"Linear", "false", "Keeps every joint stuck, at any force."}};
const NumberKey decay_frequency{
    {"Frequency", "", "Near which to follow it. Default: that of the strongest motion."},
    Range::positive};

std::vector<double> read_amplitudes(const Section &section, const TextKey &key) {
  std::vector<double> amplitudes;
  for (const std::string &word : words(section.get(key), ", \t")) {
    const double amplitude = parse_number(word).value_or(0);
    if (!(amplitude > 0 && std::isfinite(amplitude)))
      section.reject(key, fmt::format("Give {} above 0, separated by commas.",
                                      key.name == amplitude_list.name ? "lengths" : "amplitudes"));
    amplitudes.push_back(amplitude);
  }
  return amplitudes;
}

Vector3 read_direction(const Section &section, const ListKey &key, const Space &space) {
  const std::vector<double> given = section.get(key);
  Vector3 direction{};
  std::copy(given.begin(), given.end(), direction.begin());
  if (int(given.size()) < space.dimension || (space.dimension == 2 && direction[2] != 0))
    section.reject(key, space.dimension == 2 ? "Give its x and y alone." : "Give its x, y and z.");
  if (!(norm(direction) > 0))
    section.reject(key, "Give a vector other than 0.");
  return normalised(direction);
}

Origin read_measured_group(const Section &section) {
  if (section.get(measure_at).empty())
    section.reject(measure_at, "Name the group at which the amplitude is measured.");
  return section.origin(measure_at);
}

int read_cycle_steps(const Section &section) {
  if (section.get(steps_in_vibration) % 4 != 0)
    section.reject(steps_in_vibration, "Give a multiple of 4.");
  return section.get(steps_in_vibration);
}

double read_material_damping(const Section &section) {
  if (section.get(material_damping) >= 1)
    section.reject(material_damping, "It is a ratio. Give 0.01 for 1 %.");
  return section.get(material_damping);
}

void read_drive(const Section &section, ResponseInput &response) {
  const bool shakes_base = section.has_value(base_acceleration);
  for (const TextKey &key : {force_at, force_list}) {
    if (shakes_base && section.has_value(key))
      section.reject(
          key, "Base acceleration is set too, and holds its own amplitudes. Keep one of the two.");
    if (!shakes_base && !section.has_value(key))
      section.reject(key, "Give Force at and Forces, or the amplitudes of a Base acceleration.");
  }
  response.force_at = section.origin(force_at);
  response.forces = read_amplitudes(section, shakes_base ? base_acceleration : force_list);
  response.forces_origin = section.origin(shakes_base ? base_acceleration : force_list);
  response.has_nodal_forces = section.get(nodal_forces);
}

ResponseInput read_response(const Section &section, const Space &space) {
  ResponseInput response{.heading = section.heading,
                         .measure_at = read_measured_group(section),
                         .frequencies_origin = section.origin(frequency_range),
                         .damping_origin = section.origin(material_damping),
                         .material_damping = read_material_damping(section),
                         .steps = read_cycle_steps(section),
                         .is_linear = section.get(stays_linear)};
  read_drive(section, response);
  if (!section.has_value(driven_direction))
    section.reject(driven_direction, "Give that of the force, such as 0, 0, 1.");
  response.direction = read_direction(section, driven_direction, space);
  if (space.is_axisymmetric() && response.shakes_base() && response.direction[0] != 0)
    section.reject(driven_direction,
                   "An axisymmetric model is shaken only along its axis. Give 0, 1.");
  response.measured_direction = section.is_set(measure_along)
                                    ? read_direction(section, measure_along, space)
                                    : response.direction;
  const std::vector<double> range =
      section.has_value(frequency_range) ? section.get(frequency_range) : std::vector<double>(2);
  if (!(range[0] >= 0 && range[1] > range[0]))
    section.reject(frequency_range, "Give the lowest and then the highest, such as 79, 82.");
  response.lowest_frequency = range[0];
  response.highest_frequency = range[1];
  return response;
}

/// Each backbone gets one too.
std::vector<RingDownInput> read_ring_downs(const Section &root,
                                           const std::vector<BackboneInput> &backbones,
                                           const Space &space, const Loading &loading) {
  std::vector<RingDownInput> all;
  for (std::size_t b = 0; b < backbones.size() && loading.has_inertia(); ++b)
    all.push_back(
        {backbones[b].heading, backbones[b].measure_at, backbones[b].direction, std::nullopt, b});
  for (const Section *section : root.all("Ringdown")) {
    if (!loading.has_inertia())
      fail("{} has no motion to follow. Set Inertia = true in a Stage.",
           section->heading.subject());
    if (std::ranges::any_of(all, [&](const RingDownInput &one) {
          return fold(one.heading.name) == fold(section->heading.name);
        }))
      fail("{}: the Backbone of that name gets a ring-down by itself. Rename this one, or remove "
           "it.",
           section->heading.subject());
    RingDownInput &one =
        all.emplace_back(RingDownInput{.heading = section->heading,
                                       .measure_at = read_measured_group(*section),
                                       .frequency = section->find(decay_frequency)});
    if (section->is_set(measured_direction))
      one.direction = read_direction(*section, measured_direction, space);
  }
  return all;
}

BackboneInput read_backbone(const Section &section, std::size_t modes, const Space &space) {
  const std::size_t mode = section.get(driven_mode);
  if (mode > modes)
    section.reject(driven_mode, fmt::format("That mode is not computed, since Modes/Number is {}. "
                                            "Raise it to at least {}.",
                                            modes, mode));
  BackboneInput backbone{.heading = section.heading,
                         .mode = mode - 1,
                         .measure_at = read_measured_group(section),
                         .amplitudes = read_amplitudes(section, amplitude_list),
                         .steps = read_cycle_steps(section),
                         .material_damping = read_material_damping(section)};
  if (section.is_set(measured_direction))
    backbone.direction = read_direction(section, measured_direction, space);
  return backbone;
}

} // namespace

Schema modes_schema() {
  Schema schema{.name = "Modes",
                .description =
                    "Natural frequencies and shapes about the state after the last step.",
                .is_incidental = true};
  schema.declare(mode_count, stress_stiffening, left_out);
  return schema;
}

Schema backbone_schema() {
  Schema schema{.name = "Backbone",
                .description =
                    "A mode's frequency and damping against its amplitude. Its name is free.",
                .naming = Schema::Naming::required,
                .is_incidental = true};
  schema.declare(driven_mode, measure_at, measured_direction, amplitude_list, steps_in_vibration,
                 material_damping);
  return schema;
}

Schema response_schema() {
  Schema schema{
      .name = "Response",
      .description =
          "The steady answer to a harmonic force, against its frequency. Its name is free.",
      .naming = Schema::Naming::required,
      .is_incidental = true};
  schema.declare(force_at, force_list, base_acceleration, driven_direction, frequency_range,
                 measure_at, measure_along, material_damping, stays_linear, nodal_forces,
                 steps_in_vibration);
  return schema;
}

Schema ring_down_schema() {
  Schema schema{.name = "Ringdown",
                .description =
                    "Frequency and damping against the amplitude, from the free decay in the last "
                    "stage with Inertia. Each Backbone gets one by itself.",
                .naming = Schema::Naming::required,
                .is_incidental = true};
  schema.declare(measure_at, measured_direction, decay_frequency);
  return schema;
}

std::vector<Origin> VibrationInput::named_groups() const {
  std::vector<Origin> groups;
  for (const BackboneInput &backbone : backbones)
    groups.push_back(backbone.measure_at);
  for (const RingDownInput &ring_down : ring_downs)
    groups.push_back(ring_down.measure_at);
  for (const ResponseInput &response : responses) {
    groups.push_back(response.measure_at);
    if (!response.shakes_base())
      groups.push_back(response.force_at);
  }
  return groups;
}

VibrationInput read_vibration(const Section &root, const Space &space, const Loading &loading) {
  const Section &modes = root.child("Modes");
  VibrationInput input{std::size_t(modes.get(mode_count)), modes.origin(mode_count),
                       modes.get(stress_stiffening)};
  for (const Section *section : root.all("Backbone"))
    input.backbones.push_back(read_backbone(*section, input.modes, space));
  for (const std::string &listed_name : split_list(modes.get(left_out), ',')) {
    const std::string name = fold(unquoted(listed_name));
    if (std::ranges::none_of(root.all("Interface"),
                             [&](const Section *one) { return fold(one->heading.name) == name; }))
      modes.reject(left_out, fmt::format("There is no Interface {}. Check its name.", quote(name)));
    input.without.insert(name);
  }
  for (const Section *section : root.all("Response"))
    input.responses.push_back(read_response(*section, space));
  input.ring_downs = read_ring_downs(root, input.backbones, space, loading);
  const bool moves_joints =
      !input.backbones.empty() || !std::ranges::all_of(input.responses, &ResponseInput::is_linear);
  if (!input.without.empty() && moves_joints)
    modes.reject(left_out, "A Backbone, or a Response that is not Linear, moves the model with all "
                           "its joints. Keep one of the two.");
  return input;
}

} // namespace asperity::driver
