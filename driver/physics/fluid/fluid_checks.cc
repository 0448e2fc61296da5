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

/// A gap with one opening may only lie in the drain, as that under a bolt's head does, or in one
/// fluid all round.
void check_drains(const FlowMesh &mesh, const Case &input) {
  const std::vector<double> peaks = peak_pressures(mesh, input);
  const bool any_passes = std::ranges::any_of(mesh.patches, &FlowMesh::Patch::passes_fluid);
  const auto is_lowest = [&](std::size_t boundary) {
    return std::ranges::none_of(peaks, [&](double other) {
      return other < peaks[boundary] && pressures_differ(other, peaks[boundary]);
    });
  };
  const FlowMesh::Patch *stopped = nullptr;
  const auto pressure_in = [&](const FlowMesh::Patch &patch) {
    return peaks[*patch.boundaries.begin()];
  };
  for (const FlowMesh::Patch &patch : mesh.patches) {
    if (patch.boundaries.empty())
      continue;
    const bool has_one_pressure = std::ranges::none_of(patch.boundaries, [&](std::size_t b) {
      return pressures_differ(peaks[b], pressure_in(patch));
    });
    const bool is_dead_end =
        has_one_pressure && patch.has_tight_edge && !is_lowest(*patch.boundaries.begin());
    if ((is_dead_end || !any_passes) &&
        (stopped == nullptr || pressure_in(patch) > pressure_in(*stopped)))
      stopped = &patch;
  }
  if (stopped != nullptr)
    fail("{} has no drain: the fluid of {} enters its gap around ({:.4g}), and all its other edges "
         "are tight. Give the faces at which it would come out a Fluid pressure of their own, such "
         "as {}.",
         title_of(*stopped, input), input.boundaries[*stopped->boundaries.begin()].heading.title(),
         fmt::join(stopped->box.centre(), ", "), input.fluid->is_gas ? "the atmosphere's" : "0");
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
  check_drains(mesh, input);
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
