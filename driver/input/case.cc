#include "input/case.h"

#include "input/body_loads.h"
#include "input/earlier_editions.h"
#include "input/heating.h"
#include "input/statements.h"
#include "input/unsafe_defaults.h"

#include <algorithm>

namespace asperity::driver {
namespace {

/// The standard laws, and those of the file's Law library. They decide what else it may hold.
LawRegistry read_laws(const std::vector<Statement> &statements, const std::string &file) {
  const Schema schema = top_level_schema();
  Section top_level(schema, "", file);
  for (const Statement &statement : statements)
    if (statement.subsections.empty())
      top_level.apply(statement);

  LawRegistry laws = LawRegistry::standard();
  const std::filesystem::path library = read_law_library(top_level);
  try {
    if (!library.empty())
      laws.load(library);
  } catch (const InputError &error) {
    fail("{}: {}", law_library_origin(top_level).subject(), error.what());
  }
  return laws;
}

Schema whole_schema(const LawRegistry &laws) {
  Schema stage = stage_schema();
  declare_body_loads(stage);
  stage.children = {boundary_schema(), bolt_schema(), equation_schema()};
  for (Schema &child : stage.children)
    child.is_repeat = true;
  stage.children.push_back(joint_stage_schema());
  stage.children.push_back(body_stage_schema());

  Schema schema = top_level_schema();
  schema.children = {mesh_schema(),      group_schema(),    table_schema(),
                     body_schema(),      boundary_schema(), interface_schema(laws),
                     bolt_schema(),      equation_schema(), spring_schema(),
                     fluid_schema(),     loading_schema(),  stage,
                     modes_schema(),     backbone_schema(), response_schema(),
                     ring_down_schema(), solver_schema(),   output_schema()};
  return schema;
}

/// An interface's name as an expression can spell it.
std::string spell(const std::string &name) {
  constexpr std::size_t longest = 90; // muParser takes names of up to 100 letters
  std::string spelled = name.substr(0, longest);
  const auto is_foreign = [](unsigned char letter) {
    return letter > 127 || std::isalnum(letter) == 0;
  };
  std::replace_if(spelled.begin(), spelled.end(), is_foreign, '_');
  return spelled;
}

/// Sq_<interface> for each interface with a surface. A spelling that several share belongs to the
/// one that is called exactly so, or else to none.
Constants sq_constants(const std::vector<const Section *> &interfaces,
                       const std::vector<Roughness> &roughness, Log &log) {
  std::map<std::string, std::map<std::string, double>> by_spelling;
  for (std::size_t k = 0; k < interfaces.size(); ++k) {
    const std::string &name = interfaces[k]->heading.name;
    if (!roughness[k].empty())
      by_spelling[spell(name)][name] = roughness[k].sq();
  }

  Constants constants;
  for (const auto &[spelled, sq_by_name] : by_spelling) {
    Constant &constant = constants["Sq_" + spelled];
    if (sq_by_name.size() == 1) {
      constant.value = sq_by_name.begin()->second;
      continue;
    }
    std::vector<std::string> names;
    for (const auto &[name, sq] : sq_by_name)
      names.push_back(quote(name));
    const std::string clash =
        fmt::format("The interfaces {} are all spelled Sq_{} in an expression.",
                    fmt::join(names, " and "), spelled);
    if (!sq_by_name.contains(spelled)) {
      constant.objection = clash + " Rename them, with letters, digits and _ alone.";
      continue;
    }
    constant.value = sq_by_name.at(spelled);
    log.warn(fmt::format("{} It is the Sq of {}; rename the others to use theirs.", clash,
                         quote(spelled)));
  }
  return constants;
}

void list_inputs(const Section &section, std::set<std::filesystem::path> &inputs) {
  for (const std::string &key : section.schema.paths)
    if (section.names_a_path(key))
      inputs.insert(section.values.path(key));
  for (const std::string &key : section.schema.path_lists)
    if (section.values.is_set(key))
      for (const std::filesystem::path &file : section.values.paths(key))
        inputs.insert(file);
  for (const Section &child : section.all())
    list_inputs(child, inputs);
}

void list_values(const Section &section, const std::string &title, std::vector<Fact> &facts) {
  std::vector<std::string> values;
  for (const auto &[name, value] : section.changes())
    values.push_back(fmt::format("{} = {}", name, value));
  if (!values.empty())
    facts.push_back({title, fmt::format("{}", fmt::join(values, "; "))});
}

std::vector<Fact> list_settings(const Section &root) {
  std::vector<Fact> facts;
  list_values(root, "Top level", facts);
  for (const char *kind : {"Body", "Boundary", "Bolt", "Spring", "Fluid", "Loading", "Stage",
                           "Modes", "Backbone", "Response", "Ringdown", "Solver"})
    for (const Section *section : root.all(kind)) {
      list_values(*section, section->heading.title(), facts);
      for (const Section &child : section->all())
        list_values(child, section->heading.title() + "/" + child.heading.title(), facts);
    }
  return facts;
}

std::string cause_of_mass_matrix(const Case &input) {
  for (const Stage &stage : input.loading.stages)
    if (stage.has_inertia || stage.modes > 0)
      return stage.has_inertia ? stage.inertia_origin.subject() : stage.heading.subject();
  if (!input.vibration.responses.empty())
    return input.vibration.responses[0].heading.subject();
  return (input.vibration.modes > 0 ? input.vibration.modes_origin : input.output.matrices_origin)
      .subject();
}

/// A Density that is left out is a question, so these are about a Density of 0.
void check_densities(const Case &input) {
  const auto is_massless = [](const Body &body) { return body.density == 0; };
  const auto has_mass = [](const Boundary &boundary) {
    return boundary.mass + boundary.nodal_mass > 0;
  };
  const auto require_some_mass = [&](const Origin &cause) {
    if (std::ranges::all_of(input.bodies, is_massless) &&
        std::ranges::none_of(input.boundaries, has_mass))
      fail("{} needs mass, and no body has a Density. Set it in each Body.", cause.subject());
  };
  if (input.gravity)
    require_some_mass(input.gravity.origin());
  if (input.spin)
    require_some_mass(input.spin.velocity.origin());
  if (input.solver.inertia_relief)
    require_some_mass(input.solver.inertia_relief_origin);

  for (const Body &body : input.bodies)
    if (input.needs_mass_matrix() && is_massless(body))
      fail("{} has no Density, and {} asks for its mass. Set it, in units of mass that fit the "
           "others: 7.85e-9 for steel in mm and N.",
           body.heading.subject(), cause_of_mass_matrix(input));
}

/// Unequal expansion loads a bolt, and any part that is held, so a forgotten one changes the
/// answer.
void check_expansion(const Case &input, Log &log) {
  if (!input.has_level.heat ||
      (input.bolts.empty() && std::ranges::none_of(input.bodies, &Body::expands)))
    return;
  for (const Body &body : input.bodies)
    if (!body.states_expansion)
      log.warn(fmt::format("{} has no Thermal expansion, so it keeps its size as it warms. Set it: "
                           "12e-6 for steel, 23e-6 for aluminium, or 0.",
                           body.heading.subject()));
}

void check_vibration(const Case &input, Log &log) {
  bool has_friction = false;
  for (const InterfaceInput &interface : input.interfaces) {
    has_friction = has_friction || interface.has_friction();
    if (input.vibration.finds_modes() && fold(interface.heading.name) == "modes")
      fail("{} would overwrite modes.pvd. Rename it.", interface.heading.subject());
  }
  for (const ResponseInput &response : input.vibration.responses) {
    if (response.material_damping == 0 && (!has_friction || response.is_linear) &&
        input.questions.empty())
      response.damping_origin.reject(fmt::format(
          "{}, so a resonance would have no damping at all, and no bounded peak. Give a ratio, "
          "such as 0.001 for steel.",
          has_friction ? "The response is Linear" : "No interface has a Friction coefficient"));
    if (response.shakes_base() && input.solver.inertia_relief)
      response.forces_origin.reject(
          "Under Inertia relief the structure is free, and has no base. Give Force at and Forces.");
  }
  if (input.spin && input.loading.has_inertia())
    log.warn("The motion in a Spin is followed without the Coriolis force.");
  for (const BackboneInput &backbone : input.vibration.backbones)
    if (!has_friction && input.questions.empty())
      log.warn(
          fmt::format("{}: no interface has a Friction coefficient, so the joints damp nothing, "
                      "and only their opening moves the frequency.",
                      backbone.heading.title()));
}

/// The subsections that may come several times.
void read_parts(const Section &root, Case &input, MemoryBudget &memory, Log &log) {
  const std::vector<const Section *> interfaces = root.all("Interface");
  std::vector<Roughness> roughness;
  roughness.reserve(interfaces.size());
  for (const Section *section : interfaces)
    roughness.push_back(read_roughness(
        *section, input.laws,
        {.unit = input.units.length, .asks = input.conventions.asks, .memory = &memory},
        input.questions, log));
  Constants constants = sq_constants(interfaces, roughness, log);
  for (const Section *section : root.all("Table"))
    constants[section->heading.name].table =
        std::make_shared<const ValueTable>(read_table(*section));

  const LoadContext loads{input.space, input.loading, constants};
  input.gravity = read_gravity(root, loads);
  input.spin = read_spin(root, loads);
  for (const StagedSections &sections : gather_staged(root, "Boundary"))
    input.boundaries.push_back(read_boundary(sections, loads));
  input.fluid = read_fluid(root, input.boundaries, input.units, input.questions, log);
  input.linkages = read_linkages(root, input.boundaries, loads);
  check_staged_names(root, "Body");
  for (const StagedSections &sections : gather_staged(root, "Body"))
    input.bodies.push_back(read_body(sections, loads, log));
  set_up_flows(input, log);
  input.space.has_thickness = std::ranges::any_of(input.bodies, &Body::states_thickness);
  for (const StagedSections &sections : gather_staged(root, "Bolt"))
    input.bolts.push_back(read_bolt(sections, loads));

  const InterfaceContext context{input.space.dimension,
                                 input.units,
                                 input.solver,
                                 input.conducts,
                                 input.laws,
                                 constants,
                                 input.conventions.has_former_tables};
  check_staged_names(root, "Interface");
  for (std::size_t k = 0; k < interfaces.size(); ++k) {
    InterfaceInput &joint = input.interfaces.emplace_back(
        read_interface(*interfaces[k], std::move(roughness[k]), context, input.questions, log));
    joint.stages = read_joint_stages(root, joint.heading.name, joint.is_tie, input.units.length,
                                     input.questions);
  }
}

} // namespace

Case read_case(const std::filesystem::path &file, const ParameterText &text,
               const Conventions &conventions, MemoryBudget &memory, Log &log) {

  Case input;
  input.laws = read_laws(text.statements, file);
  Schema schema = whole_schema(input.laws);
  replace_defaults(schema, conventions.defaults);
  input.conventions = conventions;
  input.conventions.defaults = defaults_of(schema);
  Section root(schema, "", file);
  apply_statements(text.statements, root);
  input.respelled = respelled_groups(root);
  if (!conventions.heights_have_units)
    give_heights_their_unit(root);

  input.space = read_space(root);
  input.units = read_units(root);
  input.mesh = read_mesh_settings(root);
  input.loading = read_loading(root);
  input.vibration = read_vibration(root, input.space, input.loading);
  input.solver = read_solver_settings(root);
  input.output = read_output_settings(root);
  read_parts(root, input, memory, log);
  ask_about_bodies(root, input);
  ask_about_joints(root, input);
  ask_about_heat(root, input, log);
  check_densities(input);
  check_expansion(input, log);
  check_vibration(input, log);
  if (input.output.scatter && input.most_scans() < 2)
    log.warn("Output/Scatter compares the scans of a pool, and no surface has several. Set Files "
             "or Samples.");

  input.transcript = {
      file,
      root.print(input.loading.has_stages() ? "Loading" : "", Section::Printed::with_defaults),
      list_settings(root), text.files, identify(root, input.interfaces, input.conducts)};
  if (input.has_friction_heat())
    input.transcript.identity.entries["Force unit"] = input.units.force;
  list_inputs(root, input.transcript.inputs);
  if (!conventions.has_enhanced_cells)
    keep_first_elements(input);
  return input;
}

bool Case::has_friction_heat() const {
  const auto rubs_in_time = [](const Stage &stage) {
    return stage.conducts_in_time() && stage.solves_mechanics;
  };
  return conducts.heat && std::ranges::any_of(loading.stages, rubs_in_time) &&
         std::ranges::any_of(interfaces, &InterfaceInput::has_friction);
}

bool Case::radiates() const {
  return std::ranges::any_of(boundaries,
                             [](const Boundary &boundary) { return bool(boundary.emissivity); });
}

bool Case::sinks_heat_in(std::size_t stage) const {
  return std::ranges::any_of(
      boundaries, [&](const Boundary &boundary) { return boundary.sinks_heat_in(stage); });
}

std::size_t Case::most_scans() const {
  std::size_t most = 1;
  for (const InterfaceInput &interface : interfaces)
    for (const Roughness::Listed &listed : interface.roughness.surfaces())
      most = std::max(most, listed.set.scans.size());
  return most;
}

std::string print_case(const std::filesystem::path &file, const ParameterText &text) {
  const Schema schema = whole_schema(read_laws(text.statements, file));
  Section root(schema, "", file);
  apply_statements(text.statements, root);
  return root.print("", Section::Printed::as_set);
}

std::string describe_parameters(const std::filesystem::path &file, const ParameterText &text,
                                ManualFormat format) {
  const Schema schema = whole_schema(read_laws(text.statements, file));
  return format == ManualFormat::markdown ? as_markdown(schema) : as_template(schema);
}

} // namespace asperity::driver
