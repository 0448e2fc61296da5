// A parameter file with the units, two bodies and one interface, and nothing of a mesh.
#include "plugin/c/law_file.h"

#include "base/archive.h"
#include "base/fail.h"
#include "base/parameter_file.h"
#include "base/text.h"
#include "plugin/laws/unloading_table.h"

#include <asperity/plugin/law_parameters.h>

#include <algorithm>
#include <asperity/plugin/typed_length.h>
#include <cmath>

namespace asperity::c {
namespace {

/// An elastic law's rungs are 1 % apart. So many reach past full contact, or to a pressure above
/// the modulus, and those beyond carry nothing.
constexpr std::size_t elastic_sliders = 2400;

/// A hardness below this share of the modulus is in another unit.
constexpr double least_hardness = 1e-6;

const std::vector<Parameter> top_keys = {{"Length unit"}, {"Force unit"}};
const std::vector<Parameter> body_keys = {{"Young modulus"},
                                          {"Poisson ratio"},
                                          {"Hardness"},
                                          {"Thermal conductivity"},
                                          {"Electrical conductivity"}};
const std::vector<Parameter> conduction_keys = {{"Gas conductivity"},
                                                {"Gas jump distance", jump_distance_of_air},
                                                {"Film resistance"},
                                                {"Thermal film resistance"}};

/// The file's values, by their subsections.
class Sections {
public:
  Sections(const std::filesystem::path &file, const LawRegistry &registry);

  Parameters top;
  std::vector<Parameters> bodies;
  LawGroups joint;

private:
  Parameters &section_of(const Statement &statement);
  Parameters &part_of_joint(const Statement &statement, const std::string &name);

  const LawRegistry &registry;
  std::vector<std::string> body_titles;
  std::string joint_title;
};

Sections::Sections(const std::filesystem::path &file, const LawRegistry &registry)
    : top(top_keys, file.string()), registry(registry) {
  std::map<std::string, std::string> places;
  for (const Statement &statement : read_parameter_text(file, {}).statements) {
    Parameters &section = section_of(statement);
    if (statement.key.empty())
      continue;
    std::string &before =
        places[fold(fmt::format("{}/{}", fmt::join(statement.subsections, "/"), statement.key))];
    if (!before.empty() && file_of(before) == file_of(statement.place))
      fail("{}: {} was already set at {}. Keep one of the two.", statement.place, statement.key,
           before);
    before = statement.place;
    section.set(statement.key, statement.value, statement.place, statement.folder);
  }
  if (bodies.size() != 2 || joint.empty())
    fail("{}: has {} Body and {} Interface. A law's file has two and one.", file.string(),
         bodies.size(), joint.empty() ? 0 : 1);
}

Parameters &Sections::part_of_joint(const Statement &statement, const std::string &name) {
  std::vector<std::string> names;
  for (auto &[known, values] : joint) {
    if (fold(known) == fold(name))
      return values;
    if (!known.empty())
      names.push_back(known);
  }
  fail("{}: an Interface has no subsection {}. {}", statement.place, quote(name),
       suggest(name, names));
}

Parameters &Sections::section_of(const Statement &statement) {
  const std::vector<std::string> &path = statement.subsections;
  if (path.empty())
    return top;
  const std::string title = fold(path[0]);
  const std::string kind = title.substr(0, title.find(' '));
  if (kind == "body" && path.size() == 1) {
    const std::size_t place = std::ranges::find(body_titles, title) - body_titles.begin();
    if (place == bodies.size()) {
      body_titles.push_back(title);
      bodies.emplace_back(body_keys, statement.place);
    }
    return bodies[place];
  }
  if (kind != "interface" || path.size() > 2 || (!joint.empty() && title != joint_title))
    fail("{}: the subsection {} has no place here. A law's file has the units, two Body and one "
         "Interface.",
         statement.place, quote(path.back()));
  if (joint.empty()) {
    joint_title = title;
    for (ParameterGroup group : law_parameters(registry)) {
      if (group.subsection.empty())
        group.parameters.insert(group.parameters.end(), conduction_keys.begin(),
                                conduction_keys.end());
      joint[group.subsection] = Parameters(group.parameters, statement.place);
    }
  }
  return part_of_joint(statement, path.size() == 2 ? path[1] : "");
}

void require(const Parameters &section, const std::string &key, const std::string &advice) {
  if (!section.is_set(key))
    fail("{}: {} is not set, and has no safe default. {}", section.place(key), key, advice);
}

bem::Elasticity read_elasticity(const Parameters &body) {
  const bem::Elasticity found{body.positive("Young modulus"), body.number("Poisson ratio")};
  if (!(found.poisson_ratio > -1 && found.poisson_ratio < 0.5))
    body.reject("Poisson ratio", "Give a number above -1 and below 0.5.");
  return found;
}

double read_hardness(const Parameters &body) {
  require(body, "Hardness", "Give about three times the yield stress, or none for elastic peaks.");
  if (fold(body.text("Hardness")) == "none")
    return HUGE_VAL;
  const double hardness = body.positive("Hardness");
  if (hardness < least_hardness * body.positive("Young modulus"))
    body.reject("Hardness",
                "That is under a millionth of the Young modulus. Give both in one unit.");
  return hardness;
}

std::optional<laws::FlowPath> read_conductivity(const Sections &file, const std::string &key) {
  if (!file.bodies[0].is_set(key) && !file.bodies[1].is_set(key))
    return std::nullopt;
  return laws::FlowPath{1 / (1 / file.bodies[0].positive(key) + 1 / file.bodies[1].positive(key))};
}

double read_jump_distance(const Sections &file) {
  const Parameters &joint = file.joint.at("");
  const std::optional<TypedLength> length = TypedLength::parse(joint.text("Gas jump distance"));
  if (!length)
    joint.reject("Gas jump distance", "Give a length of 0 or more, such as 0.37 um.");
  if (length->needs_model_unit())
    require(file.top, "Length unit", "The Gas jump distance states its unit.");
  return length->in(file.top.text("Length unit"));
}

/// As in the driver, a Film resistance is the current's if there is one.
void read_flows(const Sections &file, const LawType &type, LawFile &found) {
  const Parameters &joint = file.joint.at("");
  const auto value_of = [&](const std::string &key) {
    return joint.is_set(key) ? joint.not_negative(key) : 0;
  };
  found.heat = read_conductivity(file, "Thermal conductivity");
  found.current = read_conductivity(file, "Electrical conductivity");
  if (found.heat) {
    if (type.needs_surface)
      require(joint, "Gas conductivity", "Air has 0.026 W/(m K), and a vacuum 0.");
    const bool has_own_film = found.current || joint.is_set("Thermal film resistance");
    found.heat->gas_conductivity = value_of("Gas conductivity");
    if (found.heat->gas_conductivity > 0)
      found.heat->gas_jump_distance = read_jump_distance(file);
    found.heat->film_resistance =
        value_of(has_own_film ? "Thermal film resistance" : "Film resistance");
  }
  if (found.current) {
    if (type.needs_surface)
      require(joint, "Film resistance", "Give it times the area; bare metal has 0.");
    found.current->film_resistance = value_of("Film resistance");
    found.current->is_electrical = true;
    found.current->is_only_flow = !found.heat;
  }
}

void check_state_is_fixed(const Parameters &joint, const LawType &type) {
  if (joint.not_negative("Wear coefficient") > 0)
    joint.reject("Wear coefficient", "A point that wears keeps a surface of its own, which no "
                                     "fixed state can hold. Remove it, or use Asperity's driver.");
  if (type.takes_wear)
    joint.reject("Law", "Its points keep surfaces and solutions of their own, which no fixed state "
                        "can hold. Use bem table.");
}

LawInput read_input(const Sections &file, const LawType &type) {
  LawInput input{.first = read_elasticity(file.bodies[0]),
                 .second = read_elasticity(file.bodies[1]),
                 .length_unit = file.top.text("Length unit")};
  if (type.needs_surface)
    require(file.top, "Length unit", "Give that of the host's mesh, such as mm.");
  if (!input.length_unit.empty() && !bem::metres(input.length_unit))
    file.top.reject("Length unit", "Give m, mm, um, nm or in.");
  if (type.needs_surface) {
    for (const Parameters &body : file.bodies)
      input.hardness = std::min(input.hardness, read_hardness(body));
    require(file.joint.at(""), "Friction coefficient",
            "Oiled steel has about 0.15; 0 carries no shear.");
  }
  return input;
}

std::string as_digits(const std::string &text) {
  const std::optional<double> number = parse_number(text);
  return number ? fmt::format("{}", *number) : fold(text);
}

/// Stored states have this, so it must stay as it is. A surface counts by a few rounded heights,
/// which another machine generates alike.
std::uint64_t identity_of(const Sections &file, const LawType &type, const LawInput &input,
                          const ContactLaw &law) {
  const bem::CompositeModuli moduli = composite(input.first, input.second);
  const Parameters &joint = file.joint.at("");
  std::string text =
      fmt::format("{} {:.9g} {:.9g} {:.9g} {:.9g}", type.name, moduli.modulus, moduli.shear_modulus,
                  input.hardness,
                  joint.is_set("Friction coefficient") ? joint.number("Friction coefficient") : 0);
  for (const Parameter &parameter : type.parameters)
    if (const Parameters &own = file.joint.at(type.subsection); own.is_changed(parameter.name))
      text += fmt::format(" {} {}", parameter.name, as_digits(own.text(parameter.name)));
  if (const bem::ContactSolver *solver = law.micro_solver()) {
    const auto &heights = solver->surface().heights();
    text += fmt::format(" {} {:.5g}", heights.size(), solver->surface().grid().area());
    for (const std::size_t place : {std::size_t(0), heights.size() / 3, heights.size() - 1})
      text += fmt::format(" {:.4g}", heights[place]);
  }
  return fingerprint(text);
}

std::size_t count_sliders(const Sections &file, const LawType &type, const LawInput &input) {
  const Parameters &joint = file.joint.at("");
  if (!joint.is_set("Friction coefficient") || joint.number("Friction coefficient") == 0 ||
      type.name == "overclosure")
    return 0;
  return std::isfinite(input.hardness) ? laws::UnloadingCurve::knots - 1 : elastic_sliders;
}

} // namespace

LawFile read_law_file(const std::filesystem::path &path) {
  const LawRegistry registry = LawRegistry::standard();
  Sections file(path, registry);
  const Parameters &joint = file.joint.at("");
  std::vector<std::string> names;
  for (const LawType &known : registry.types())
    names.push_back(known.name);
  const LawType &type = registry.types()[joint.choice("Law", names)];
  check_state_is_fixed(joint, type);
  if (Parameters &table = file.joint.at("Tabulated law"); !table.is_set("Force unit"))
    table.set("Force unit", file.top.text("Force unit"), file.top.place("Force unit"));

  LawFile found;
  LawInput input = read_input(file, type);
  read_flows(file, type, found);
  input.conducts = found.heat || found.current;
  // The law may keep its copy of this function.
  const auto warnings = std::make_shared<std::vector<std::string>>();
  input.warn = [warnings](const std::string &text) { warnings->push_back(text); };
  if (!type.needs_surface &&
      (file.bodies[0].is_set("Hardness") || file.bodies[1].is_set("Hardness")))
    input.warn(fmt::format("the law \"{}\" does not use the bodies' Hardness.", type.name));
  for (const LawType &other : registry.types())
    for (const Parameter &parameter : other.parameters)
      if (const Parameters &own = file.joint.at(other.subsection);
          &other != &type && parameter.name != "Force unit" && own.is_changed(parameter.name))
        own.reject(parameter.name, fmt::format("That would have no effect, since the law is "
                                               "\"{}\". Set Law = {} too, or leave it out.",
                                               type.name, other.name));
  found.law = read_law(file.joint, input, registry);
  found.most_sliders = count_sliders(file, type, input);
  found.identity = identity_of(file, type, input, *found.law);
  found.warnings = *warnings;
  return found;
}

} // namespace asperity::c
