#include "physics/fluid/fluid_checks.h"

#include "physics/fluid/given_pressures.h"

#include <algorithm>

namespace asperity::driver {
namespace {

/// The flow's mesh and the joint's points may differ so much in area, where a rim cuts cells.
constexpr double tolerated_unpaired = 0.05;

std::string title_of(const FlowMesh::Patch &patch, const Case &input) {
  return input.interfaces[*patch.joints.begin()].heading.subject();
}

void check_wet_faces(const FlowMesh &mesh, const Case &input) {
  for (std::size_t b = 0; b < input.boundaries.size(); ++b)
    if (const Boundary &boundary = input.boundaries[b];
        boundary.fluid_pressure &&
        std::ranges::count(mesh.openings, b, &FlowMesh::Opening::boundary) == 0)
      boundary.fluid_pressure.origin().reject(fmt::format(
          "No joint's edge touches the faces of {}, so no fluid would enter or leave there. Name "
          "the faces next to the joint, which must not be bonded; or, for the load alone, use "
          "Pressure.",
          boundary.heading.title()));
}

std::string describe_dead_end(const FlowMesh::Patch &patch, const Case &input) {
  return fmt::format("{} has no drain: the fluid of {} enters its gap around ({:.4g}), and all its "
                     "other edges are tight.",
                     title_of(patch, input),
                     input.boundaries[*patch.boundaries.begin()].heading.title(),
                     fmt::join(patch.box.centre(), ", "));
}

/// A gap that only lies in the drain, as that under a bolt's head does, needs none of its own.
void check_drains(const FlowMesh &mesh, const Case &input, Log &log) {
  const std::vector<double> peaks = peak_pressures(mesh, input);
  const auto pressure_in = [&](const FlowMesh::Patch &patch) {
    return patch.boundaries.empty() ? -HUGE_VAL : peaks[*patch.boundaries.begin()];
  };
  if (std::ranges::none_of(mesh.patches, &FlowMesh::Patch::passes_fluid))
    fail("{} Give the faces at which it would come out a Fluid pressure of their own, such as {}.",
         describe_dead_end(*std::ranges::max_element(mesh.patches, {}, pressure_in), input),
         input.fluid->is_gas ? "the atmosphere's" : "0");

  for (const FlowMesh::Patch &patch : mesh.patches) {
    const auto is_lower = [&](double other) {
      return other < pressure_in(patch) && pressures_differ(other, pressure_in(patch));
    };
    if (!patch.passes_fluid && patch.has_tight_edge && std::ranges::any_of(peaks, is_lower))
      log.warn(describe_dead_end(patch, input) +
               " So it only fills. If it can leak, give its other edge a Fluid pressure.");
    if (patch.passes_fluid && patch.loose_edge)
      log.warn(
          fmt::format("{}: its edge at ({:.4g}) is taken as tight, since no Fluid pressure "
                      "touches it. If fluid can leave there, as through a bolt's hole, give those "
                      "faces one, or the leak is too low.",
                      title_of(patch, input), fmt::join(*patch.loose_edge, ", ")));
  }
}

/// A joint that is taken out has no gap to speak of.
void check_active(const FlowMesh &mesh, const Case &input) {
  for (int step = 1; step <= input.loading.steps; ++step) {
    const Instant instant = input.loading.end_of(step);
    const std::vector<bool> is_driven =
        driven_patches(mesh, pressures_at_openings(mesh, input, instant));
    for (std::size_t patch = 0; patch < is_driven.size(); ++patch)
      for (const std::size_t number : mesh.patches[patch].joints)
        if (const InterfaceInput &joint = input.interfaces[number];
            is_driven[patch] && joint.stages.changes() && !joint.stages.is_active[instant.stage])
          fail("{} is not Active in {}, where a fluid would pass it. Keep it active, or give both "
               "of its edges one Fluid pressure there.",
               joint.heading.subject(), input.loading.stages[instant.stage].heading.title());
  }
}

void check_surfaces(const Joint &joint, Log &log) {
  const InterfaceInput &input = joint.input;
  const ContactLaw &law = joint.interface().law(0);
  if (law.micro_solver() == nullptr && !law.flow(0, law.initial_history(), {}, false))
    fail("{}: a fluid passes it, and the law \"{}\" has no surface whose gap it could flow "
         "through. Use the law \"bem table\", and give the Surface a scan or an Ra.",
         input.heading.subject(), input.law);
  for (const Roughness::Listed &listed : input.roughness.surfaces()) {
    const std::vector<bem::Surface> scans = listed.set.surfaces();
    const bem::Lay lay = lay_of(scans);
    if (lay.ratio >= bem::marked_lay && input.lay.origin.text.empty())
      fail("{}: its surface has a lay, with slopes {:.3g} times as steep across it as along it, so "
           "the leak depends on how that lies. Set Lay direction to the direction of the surface's "
           "x axis in the model: z for grooves round an axisymmetric face, or -y, x, 0 round the z "
           "axis in 3D. The lay runs at {:.0f} degrees to that x axis.",
           input.heading.subject(), lay.ratio, std::abs(lay.angle));
    for (const std::string &warning : flow_warnings(scans))
      log.warn(input.heading.title() + ": " + warning);
  }
}

void check_area(const FlowMesh &mesh, const Joint &joint, std::size_t number, Log &log) {
  double area = 0;
  for (const FlowMesh::Cell &cell : mesh.cells)
    area += cell.joint == number ? cell.area : 0;
  if (std::abs(area - joint.connection->area) > tolerated_unpaired * area)
    log.warn(fmt::format("{}: its faces lie opposite each other over an area of {:.4g}, but {:.4g} "
                         "is paired, and the fluid pushes only there. Check its Faces and its "
                         "Search distance.",
                         joint.input.heading.title(), area, joint.connection->area));
}

} // namespace

void check_fluid(const FlowMesh &mesh, const Case &input, const std::vector<Joint> &joints,
                 Log &log) {
  check_wet_faces(mesh, input);
  check_drains(mesh, input, log);
  check_active(mesh, input);
  for (std::size_t number = 0; number < joints.size(); ++number) {
    const Joint &joint = joints[number];
    if (mesh.passes_fluid(number)) {
      check_surfaces(joint, log);
      check_area(mesh, joint, number, log);
    } else if (!joint.input.is_tie) {
      log.note("Fluid in " + joint.name(), mesh.wets(number)
                                               ? "it fills the gap, and has no way through"
                                               : "none, since no Fluid pressure touches its edges");
    }
  }
}

} // namespace asperity::driver
