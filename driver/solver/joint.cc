// From an Interface or Bolt subsection to a working element.
#include "base/fail.h"
#include "base/geometry/spatial_index.h"
#include "base/text.h"
#include "input/gap_map.h"
#include "solver/model.h"

#include <sys/resource.h>
#include <unistd.h>

#include <fstream>

#include <set>

namespace asperity::driver {
namespace {

/// The bodies on the two sides of a position.
std::function<std::array<int, 2>(const Vector3 &)> find_bodies(const Mesh &mesh,
                                                               const Sides &sides) {
  std::vector<SpatialIndex> indices;
  for (const auto &side : sides) {
    std::vector<Vector3> centres;
    centres.reserve(side.size());
    for (const CellFace &entry : side)
      centres.push_back(mesh.centre(entry.face));
    indices.emplace_back(centres);
  }
  return [&mesh, &sides, indices](const Vector3 &position) {
    const auto body = [&](std::size_t s) {
      return mesh.cells[sides.at(s)[indices[s].nearest(position, 1).at(0)].cell].body;
    };
    return std::array{body(0), body(1)};
  };
}

MicroSettings read_micro(const Section &interface, double newton_tolerance) {
  const Section &section = interface.child("Micro problem");
  MicroSettings micro;
  micro.kernel = bem::Kernel(section.choice("Kernel", {"love", "arcsine"}));
  micro.correction = bem::Correction(section.choice("Correction", {"exact", "fixed point"}));
  micro.algorithm = bem::Algorithm(section.choice("Solver", {"auto", "nnls"}));
  micro.tangent = Tangent(section.choice("Tangent", {"exact", "finite difference", "secant"}));
  micro.table_error = interface.positive("Table error");
  micro.tolerance =
      section.is_set("Tolerance")
          ? section.positive("Tolerance")
          : std::clamp(std::min(newton_tolerance, micro.table_error) / 100, 1e-13, 1e-6);
  micro.correction_tolerance = section.positive("Correction tolerance");
  micro.perturbation = section.positive("Perturbation");
  micro.fit_steps = section.integer("Fit steps", 2);
  if (interface.is_set("Table folder"))
    micro.table_folder = interface.path("Table folder");
  return micro;
}

/// Makes one law for each surface and pair of materials.
class LawMaker {
public:
  LawMaker(const Joint &joint, const Model &model, Log &log)
      : joint(joint), input(model.input), bodies_at(find_bodies(model.mesh, joint.sides)) {
    const Section &section = *joint.section;
    std::vector<std::string> names;
    for (const LawType &known : input.laws.types())
      names.push_back(known.name);
    type = &input.laws.types()[section.choice("Law", names)];
    if (type->needs_surface && joint.roughness->empty())
      section.child("Surface").reject(
          "File", fmt::format("The law \"{}\" needs a surface. Name a scan, or set Resolution to "
                              "generate one.",
                              type->name));
    if (!type->subsection.empty())
      common.parameters = section.child(type->subsection);
    common.micro = read_micro(section, input.tolerance);
    common.friction_coefficient = joint.friction;
    common.wear_coefficient = joint.wear;
    common.conducts = input.conducts[heat] || input.conducts[current];
    common.length = model.size;
    common.length_unit = input.unit;
    common.warn = [&log, title = section.title()](const auto &text) {
      log.warn(title + ": " + text);
    };
    for (const LawType &other : input.laws.types())
      if (&other != type && !other.subsection.empty() &&
          !section.child(other.subsection).changes().empty())
        common.warn(fmt::format("the law is \"{}\", so the subsection {} is not used.", type->name,
                                other.subsection));
    if (type->name == "bem" && common.micro.correction == bem::Correction::fixed_point &&
        input.update == Update::projected)
      log.say(section.title() + ": the fixed-point correction uses the plain Newton update");
  }

  std::shared_ptr<const ContactLaw> operator()(const Vector3 &position) {
    const auto [first, second] = bodies_at(position);
    const bem::Scan *scan = joint.roughness->empty() ? nullptr : &joint.roughness->at(position);
    const Body &a = input.bodies[first], &b = input.bodies[second];
    const double hardness = std::min(a.hardness, b.hardness);
    auto &law = made[{scan, composite(a.elasticity, b.elasticity).modulus,
                      composite(a.elasticity, b.elasticity).shear_modulus, hardness}];
    if (law)
      return law;
    LawInput own = common;
    own.surface = scan != nullptr ? std::optional(scan->surface) : std::nullopt;
    own.first = a.elasticity;
    own.second = b.elasticity;
    // A hardness is the body's. Only a law that solves a surface has micro pressures to cap.
    own.hardness = type->needs_surface || type->takes_hardness ? hardness : HUGE_VAL;
    if (own.hardness != hardness && type->name != "bonded")
      common.warn(fmt::format("the law \"{}\" does not use the bodies' Hardness.", type->name));
    return law = input.laws.create(type->name, own);
  }

private:
  const Joint &joint;
  const Case &input;
  std::function<std::array<int, 2>(const Vector3 &)> bodies_at;
  const LawType *type = nullptr;
  LawInput common;
  std::map<std::tuple<const bem::Scan *, double, double, double>, std::shared_ptr<const ContactLaw>>
      made;
};

void read_interface(Joint &joint, const Model &model, Log &log, InterfaceSettings &settings) {
  const Section &section = *joint.section;
  const Case &input = model.input;
  settings.quadrature = Quadrature(section.choice("Quadrature", {"gauss", "nodal"}));
  settings.conforming = section.flag("Conforming");
  joint.friction = section.not_negative("Friction coefficient");
  joint.wear = section.not_negative("Wear coefficient");
  section.choice("Worn surfaces", {"none", "most worn", "all"});
  const Expression gap(section, "Initial gap", input.constants, "xyz");
  if (section.is_set("Initial gap file"))
    settings.initial_gap = [gap, map = read_gap_map(section, input.dimension, input.unit, log)](
                               const Vector3 &position) { return gap(position) + map(position); };
  else if (gap)
    settings.initial_gap = [gap](const Vector3 &position) { return gap(position); };
  if (const Expression distance(section, "Sliding distance", input.constants); distance) {
    if (joint.wear == 0)
      log.warn(section.title() + ": without a Wear coefficient, Sliding distance is not used.");
    // What has been slid at t = 0 counts in the first step, like any load.
    settings.sliding_distance = [distance](const Vector3 &position, double time) {
      return time > 0 ? distance(position, time) : 0;
    };
  }
  if (!joint.roughness->empty())
    settings.height_scale = [&joint](const Vector3 &at) {
      return joint.roughness->height_scale(at);
    };
  settings.law_at = LawMaker(joint, model, log);

  const double film = section.not_negative("Film resistance");
  const bool has_own = section.is_set("Thermal film resistance");
  joint.conduction[heat] = {0, section.not_negative("Gas conductivity"),
                            has_own ? section.not_negative("Thermal film resistance")
                            : input.conducts[current] ? 0
                                                      : film};
  joint.conduction[current] = {0, 0, film};
  if (film > 0 && !has_own && input.conducts[heat] && input.conducts[current])
    log.warn(section.title() + ": Film resistance acts on the current. For heat, set Thermal film "
                               "resistance.");
}

void check_bolt(const Joint &joint) {
  std::set<Node> first;
  for (const CellFace &entry : joint.sides[0])
    first.insert(entry.face.nodes.begin(), entry.face.nodes.end());
  for (const CellFace &entry : joint.sides[1])
    for (const Node node : entry.face.nodes)
      if (first.contains(node))
        joint.section->reject("Section", "It does not cut the bolt through: the two sides stay "
                                         "joined at its rim. Extend it across the whole shank, and "
                                         "keep the shank's nodes apart from the hole's.");
}

void warn_of_facets(const Joint &joint, Log &log) {
  const auto &points = joint.interface().points();
  double nearest = HUGE_VAL, sag = 0;
  for (const IntegrationPoint &point : points)
    nearest = std::min(nearest, point.initial_gap);
  for (const IntegrationPoint &point : points)
    sag = point.initial_gap - nearest <= 2 * point.sag ? std::max(sag, point.sag) : sag;
  const double sq = joint.roughness->empty() ? 0 : statistics(joint.roughness->main().surface).sq;
  if (sag > 0.2 * sq && (sq > 0 || sag > 0.02 * std::abs(nearest)))
    log.warn(fmt::format("{}: the curved faces sag by about {:.2g} between their nodes{}, and this "
                         "faceting acts as form error. If the true faces conform, set Conforming = "
                         "true and give any gap as Initial gap; otherwise use a finer or a "
                         "second-order mesh.",
                         joint.section->title(), sag,
                         sq > 0 ? fmt::format(", against an Sq of {:.2g}", sq) : ""));
}

/// The machine's memory, or less where a container or ulimit sets a limit.
double available_memory() {
  double bytes = double(sysconf(_SC_PHYS_PAGES)) * double(sysconf(_SC_PAGE_SIZE));
  for (const char *file :
       {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"})
    if (double limit = 0; std::ifstream(file) >> limit)
      bytes = std::min(bytes, limit);
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0)
    bytes = std::min(bytes, double(limit.rlim_cur));
  return bytes;
}

/// A worn cell costs a loss and a contact, each held as history, trial and checkpoint.
void check_wear_memory(const Joint &joint, Log &log) {
  double bytes = 0;
  for (std::size_t k = 0; k < joint.interface().points().size(); ++k)
    if (const auto *solver = joint.interface().law(k).micro_solver())
      bytes += 96.0 * double(solver->surface().grid().cells());
  const double memory = available_memory();
  const std::string need = fmt::format("{} points with surfaces of their own need up to {:.3g} GB",
                                       joint.interface().points().size(), bytes / 1e9);
  if (bytes > memory)
    joint.section->reject("Wear coefficient",
                          fmt::format("With wear, {} of memory, and this machine has {:.3g} GB. "
                                      "Crop the scan, or use fewer points (Quadrature = nodal).",
                                      need, memory / 1e9));
  log.say(fmt::format("{}: {}", joint.section->title(), need));
}

} // namespace

void connect(Joint &joint, const Model &model, Log &log) {
  const auto bodies_at = find_bodies(model.mesh, joint.sides);
  const auto [first, second] = bodies_at(model.mesh.centre(joint.sides[0][0].face));
  const double modulus =
      composite(model.input.bodies[first].elasticity, model.input.bodies[second].elasticity)
          .modulus;
  InterfaceSettings settings;
  settings.update = model.input.update;
  settings.axisymmetric = model.input.idealisation == Idealisation::axisymmetric;
  settings.bulk_stiffness = modulus / model.size;
  if (joint.bolt != nullptr) {
    check_bolt(joint);
    settings.conforming = true;
    settings.law_at = [law = make_bolt_law(*joint.bolt, modulus, model.size, joint.area)](
                          const Vector3 & /*position*/) { return law; };
  } else {
    read_interface(joint, model, log, settings);
    // A tie holds the faces where they are meshed; it does not pull their gap shut.
    settings.conforming = settings.conforming || fold(joint.section->text("Law")) == "bonded";
  }
  try {
    joint.element = model.discretisation->attach(joint.sides, settings);
  } catch (const InputError &error) {
    if (std::string_view(error.what()).find(model.input.file.string()) == 0)
      throw;
    fail("{}: {}: {}", joint.section->start, joint.section->title(), error.what());
  }

  const Interface &interface = joint.interface();
  for (const IntegrationPoint &point : interface.points()) {
    joint.area += point.weight;
    joint.bodies.push_back(bodies_at(point.position));
  }
  const IntegrationPoint &sample = interface.points()[0];
  const auto is_named_first = [&](const IntegrationPoint::Term &term) {
    return std::any_of(joint.sides[0].begin(), joint.sides[0].end(), [&](const CellFace &entry) {
      const auto &nodes = entry.face.nodes;
      return std::count(nodes.begin(), nodes.end(), model.node_of(term)) > 0;
    });
  };
  joint.sense = std::all_of(&sample.row[0], &sample.row[sample.own_terms], is_named_first) ? 1 : -1;
  joint.holds_shear =
      interface.law(0).traits().carries_shear && (joint.wear == 0 || joint.friction > 0);
  if (joint.bolt == nullptr && !settings.conforming)
    warn_of_facets(joint, log);
  if (joint.wear > 0)
    check_wear_memory(joint, log);
}

} // namespace asperity::driver
