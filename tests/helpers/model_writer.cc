#include "helpers/model_writer.h"

#include "base/text.h"

#include <algorithm>
#include <utility>

namespace asperity::test {
namespace {

constexpr double greatest_density = 8e-9; // in t/mm^3

/// In MPa. A lower yield stress would be taken for a wrong unit.
constexpr double least_yielding_stress = 0.5;

} // namespace

std::string parameter_file(const std::vector<Setting> &settings) {
  std::string text;
  std::vector<std::string> stages;
  std::map<std::string, std::string> inside_stage;
  for (const auto &[path, value] : settings) {
    const std::vector<std::string> names = split(path, "/");
    const bool is_staged = names[0].starts_with("Stage ");
    if (is_staged && !inside_stage.contains(names[0]))
      stages.push_back(names[0]);
    std::string &lines = is_staged ? inside_stage[names[0]] : text;
    const auto subsections = std::span(names).first(names.size() - 1).subspan(is_staged ? 1 : 0);
    for (const std::string &subsection : subsections)
      lines += fmt::format("subsection {}\n", subsection);
    lines += fmt::format("set {} = {}\n", names.back(), value);
    for (std::size_t k = 0; k < subsections.size(); ++k)
      lines += "end\n";
  }
  for (const std::string &stage : stages)
    text += fmt::format("subsection {}\n{}end\n", stage, inside_stage[stage]);
  return text;
}

ModelWriter::ModelWriter(unsigned seed, int unit_shift) : engine(seed) {
  struct Units {
    const char *name;
    double length, stress;
  };
  const std::vector<Units> systems = {{"mm", 1, 1}, {"m", 1e-3, 1e6}, {"um", 1e3, 1e-6}};
  const Units &units = systems[(whole(0, 2) + unit_shift) % systems.size()];
  length = units.length;
  stress = units.stress;
  set("Length unit", units.name);
  set("Mesh/File", "mesh.inp");
  set("Output/Fields", false);
  set("Output/Checkpoints", false);
}

double ModelWriter::uniform(double low, double high) {
  return low + (high - low) * double(engine()) / double(std::mt19937::max());
}

double ModelWriter::logarithmic(double low, double high) {
  return std::exp(uniform(std::log(low), std::log(high)));
}

void ModelWriter::set_vector(const std::string &path, const Vector3 &value, int dimension) {
  for (int axis = 0; axis < dimension; ++axis)
    set(fmt::format("{} {}", path, "xyz"[axis]), value.at(axis));
}

void ModelWriter::hold(const std::string &group, const std::string &axes) {
  for (const char axis : axes)
    set(fmt::format("Boundary {}/Displacement {}", group, axis), 0);
}

BlockDeck::Block ModelWriter::box(const std::string &name, int dimension, const Vector3 &corner,
                                  const Vector3 &size, const std::array<int, 3> &cells) const {
  const auto map = [=, length = length](const Vector3 &place) {
    const Vector3 x = {corner[0] + place[0] * size[0], corner[1] + place[1] * size[1],
                       corner[2] + place[2] * size[2]};
    return length * x;
  };
  if (dimension == 3)
    return {name, cells, map};
  const auto plane_map = [map](const Vector3 &place) {
    const Vector3 x = map({place[0], 0, place[1]});
    return Vector3{x[0], x[2], 0};
  };
  return {name, {cells[0], cells[2], 1}, plane_map};
}

void ModelWriter::add_body(const std::string &name) {
  struct Material {
    double modulus, poisson_ratio;
  };
  const std::vector<Material> materials = {{210e3, 0.3}, {210e3, 0.3}, {70e3, 0.33}, {3e3, 0.4}};
  const Material &material = materials[whole(0, 3)];
  softest = std::min(softest, material.modulus);
  bodies.push_back("Body " + name + "/");
  set(bodies.back() + "Young modulus", material.modulus * stress);
  set(bodies.back() + "Poisson ratio", material.poisson_ratio);
}

double ModelWriter::add_joint(const std::string &name, const std::string &faces, double pressure,
                              double friction_share) {
  const std::string joint = "Interface " + name + "/";
  ++joint_count;
  joints.push_back(joint);
  joint_face = split(faces, ",").at(0);
  if (usual_stress == 0)
    usual_stress = pressure;
  set(joint + "Faces", faces);
  const double friction = chance(friction_share) ? logarithmic(0.01, 0.8) : 0;
  set(joint + "Friction coefficient", friction);
  if (chance(0.3))
    set(joint + "Quadrature", "nodal");

  const double kind = uniform(0, 1);
  if (kind < 0.35) {
    const double exponent = chance(0.3) ? 1 : uniform(1.5, 3);
    const double closure = logarithmic(1e-5, 5e-3) * length;
    set(joint + "Law", "power");
    set(joint + "Power law/Exponent", exponent);
    set(joint + "Power law/Coefficient", pressure * stress / std::pow(closure, exponent));
    return friction;
  }
  rough_joints.push_back(joint);
  const double height = logarithmic(5e-4, 8e-3);
  if (kind > 0.9) { // a finish from a drawing
    set(joint + "Surface/Ra", fmt::format("{} um, {} mm", 100 * height, height / 20));
    set(joint + "Surface/Size", "100 um");
    set(joint + "Surface/Points", 24);
    set(joint + "Surface/Samples", 2);
  } else {
    set(joint + "Surface/Resolution", kind < 0.45 ? 3 : 4);
    set(joint + "Surface/Size", 0.1 * length);
    set(joint + "Surface/Maximum height", height * length);
  }
  set(joint + "Surface/Seed", whole(1, 100));
  solves_each_point = solves_each_point || kind < 0.45;
  if (kind < 0.45)
    set(joint + "Law", "bem");
  else if (kind < 0.5)
    set(joint + "Law", "bem power fit");
  if (kind < 0.45 && chance(0.3))
    set(joint + "Wear coefficient", logarithmic(1e-9, 1e-6) / stress);
  if ((kind < 0.45 || kind > 0.5) && chance(0.3) && joint_count == 1 && bodies.size() == 2) {
    set(bodies[0] + "Hardness", 0.012 * softest * stress);
    hard_bodies = 1;
  }
  return friction;
}

double ModelWriter::limit_stress(double stress_in_mpa) {
  constexpr double greatest_strain = 2e-3;
  usual_stress = std::min(stress_in_mpa, greatest_strain * softest);
  return usual_stress;
}

void ModelWriter::add_densities() {
  if (std::exchange(has_densities, true))
    return;
  for (const std::string &body : bodies)
    set(body + "Density", uniform(1e-9, greatest_density) * stress / (length * length));
}

void ModelWriter::add_spin(const Vector3 &axis, double radius, double pressure) {
  add_densities();
  const double speed = std::sqrt(pressure / greatest_density) / radius;
  set("Spin", fmt::format("{}", fmt::join(speed * axis, ", ")));
  set("Spin centre", "0, 0, 0");
}

/// They harden too steeply to collapse.
void ModelWriter::add_yield() {
  for (const std::string &body : bodies) {
    const double strength = usual_stress * logarithmic(0.7, 3);
    const double knee = strength + softest * uniform(0.1, 0.5) * 1e-3;
    const double end = knee + std::max(softest * uniform(0.05, 0.1), 30 * usual_stress);
    set(body + "Yield stress", strength * stress);
    set(body + "Hardening", fmt::format("0.001, {}; 1, {}", knee * stress, end * stress));
  }
}

void ModelWriter::allow_fluid(const std::string &wet, const std::string &drain,
                              const std::string &lay, double greatest_pressure) {
  fluid_pressure = greatest_pressure;
  wet_group = wet;
  drained_group = drain;
  lay_direction = lay;
}

void ModelWriter::add_fluid() {
  const double pressure = fluid_pressure * uniform(0.3, 1);
  const bool is_gas = chance(0.5);
  set("Fluid/Viscosity", (is_gas ? 2e-11 : 1e-9) * stress);
  if (is_gas) {
    set("Fluid/Mean free path", "0.2 um");
    set("Fluid/Reference pressure", pressure * logarithmic(0.01, 1) * stress);
  }
  set("Boundary " + wet_group + "/Fluid pressure", pressure * stress);
  set("Boundary " + drained_group + "/Fluid pressure", pressure * uniform(0, 0.5) * stress);
  const bool has_lay = !lay_direction.empty() && chance(0.5);
  set(joints[0] + "Lay direction", has_lay ? lay_direction : "none");
}

std::vector<Setting> ModelWriter::finish() {
  draw_the_rest();
  const bool is_rough = !rough_joints.empty() && rough_joints[0] == joints[0];
  if (!wet_group.empty() && is_rough && chance(solves_each_point ? 0.2 : 0.7))
    add_fluid();
  return settings;
}

void ModelWriter::draw_the_rest() {
  if (chance(0.3))
    set("Solver/Large deflection", true);
  if (chance(0.3) && usual_stress > least_yielding_stress)
    add_yield();
  for (std::size_t k = hard_bodies; k < bodies.size(); ++k)
    set(bodies[k] + "Hardness", "none");
  if (hot_group.empty()) {
    if (chance(0.25) && !solves_each_point)
      add_motion();
    return;
  }

  set("Power unit", "W");
  set("Temperature unit", "C");
  if (chance(0.7))
    add_current();
  if (chance(0.5))
    set(bodies[0] + "Heat source", logarithmic(1e-5, 4e-4) / std::pow(length, 3));
  if (chance(0.5) && !joint_face.empty()) {
    set("Boundary " + joint_face + "/Emissivity", uniform(0.1, 1));
    set("Boundary " + joint_face + "/Ambient temperature", uniform(0, 100));
  }
  if (chance(0.6) && !solves_each_point)
    add_durations();
}

/// The last body gets a knock along the last axis, which stresses it by a few per cent of the usual
/// stress. A static stage follows, so statics holds again in the end.
void ModelWriter::add_motion() {
  const auto has = [&](const std::string &start) {
    return std::ranges::any_of(settings, [&](const Setting &setting) {
      return (setting.path + "=" + setting.value).starts_with(start);
    });
  };
  const bool has_own_densities = !has_densities && has(bodies.back() + "Density");
  if (!has("Stage ") || has_own_densities)

    return;
  add_densities();
  const int dimension = has("Dimension=3") ? 3 : 2;
  Vector3 velocity{};
  velocity.at(dimension - 1) =
      uniform(0.005, 0.03) * usual_stress / std::sqrt(softest * greatest_density) * length;
  set_vector(bodies.back() + "Initial velocity", velocity, dimension);
  set("Stage knock/Duration", logarithmic(1e-6, 5e-6));
  set("Stage knock/Inertia", true);
  set("Stage knock/Steps", 2);
  set("Stage calm/Steps", 1);
}

/// The voltage heats by some degrees. A Current needs a joint that conducts even if it opens.
void ModelWriter::add_current() {
  constexpr double conductivity = 1e4, voltage = 5e-3, usual_size = 10; // in S/mm, V and mm
  for (const std::string &body : bodies)
    set(body + "Electrical conductivity",
        fmt::format("{} / (1 + 0.004 * (T - 20))", uniform(0.5, 1) * conductivity / length));
  const bool has_a_total = chance(0.5);
  for (const std::string &joint : joints) {
    const bool is_rough = std::ranges::count(rough_joints, joint) > 0;
    if (has_a_total)
      set(joint + "Electrical conductance", conductivity / (length * length));
    else if (is_rough)
      set(joint + "Film resistance", logarithmic(1e-7, 1e-5) * length * length);
    if (is_rough)
      set(joint + "Thermal film resistance", 0);
  }
  const auto says = [&](const std::string &path, const std::string &value) {
    return std::ranges::any_of(
        settings, [&](const Setting &one) { return one.path == path && one.value == value; });
  };
  const double depth =
      says("Dimension", "3") || says("Model", "axisymmetric") ? usual_size : 1 / length;
  set("Boundary " + cold_group + "/Potential", 0);
  if (has_a_total)
    set("Boundary " + hot_group + "/Current", uniform(0.1, 0.5) * voltage * conductivity * depth);
  else
    set("Boundary " + hot_group + "/Potential", uniform(0.3, 1) * voltage);
}

/// The last stage lasts about as long as heat takes through a part.
void ModelWriter::add_durations() {
  const auto is_staged = [](const Setting &setting) { return setting.path.starts_with("Stage "); };
  const auto last = std::find_if(settings.rbegin(), settings.rend(), is_staged);
  if (last == settings.rend())
    return;
  set(split(last->path, "/").at(0) + "/Duration", logarithmic(0.5, 20));
  set("Force unit", "N");
  add_densities();
  for (const std::string &body : bodies)
    set(body + "Specific heat", uniform(4e5, 9e5) / (stress * length));
}

void ModelWriter::add_heat(const std::string &cold, const std::string &hot, bool expands) {
  cold_group = cold;
  hot_group = hot;
  for (const std::string &body : bodies) {
    set(body + "Thermal conductivity", logarithmic(0.01, 0.2) / length);
    set(body + "Reference temperature", 20);
    if (expands)
      set(body + "Thermal expansion", uniform(1e-5, 2.5e-5));
  }
  // In a vacuum, a joint that its own heat opens may have no steady state.
  for (const std::string &joint : rough_joints)
    set(joint + "Gas conductivity", expands ? 3e-5 / length : 0);
  set("Boundary " + cold + "/Temperature", 20);
  set("Boundary " + hot + "/Temperature", uniform(21, 30));
}

} // namespace asperity::test
