// A joint's leak is the sum of what enters it, from each boundary and from each other joint. A
// sealed place keeps a token gap, so a patch is sealed if the pressure falls across such places.
#include "measure/leaks.h"

#include "physics/fluid/given_pressures.h"

namespace asperity::driver {
namespace {

/// A gas of which this share passes by slip has a mean free path as long as its gap.
constexpr double rarefied_share = 6.0 / 7;

/// Beyond this ratio along and across a lay, cells that do not follow it leak by their own error.
constexpr double steepest_lay = 300;

/// Where the pressure falls, the hydraulic gaps within a face should differ by less than this
/// factor.
constexpr double steepest_gaps = 2.5;

/// What enters a joint, or all joints, from each source. A groove that only hands the fluid on is
/// none.
class Intake {
public:
  void add(std::size_t source, double flow) { flows[source] += flow; }
  double total() const {
    double sum = 0;
    for (const auto &[source, flow] : flows)
      sum += std::max(flow, 0.0);
    return sum;
  }

private:
  std::map<std::size_t, double> flows;
};

struct Balance {
  Balance(const Fluid &fluid, const Case &input, const std::vector<Passage> &passages);

  Seepage seepage;
  std::vector<bool> is_driven, is_sealed; ///< of each patch
  std::map<std::size_t, Intake> of_joints;
  Intake of_all;
  std::vector<double> of_boundaries;
};

Balance::Balance(const Fluid &fluid, const Case &input, const std::vector<Passage> &passages)
    : seepage(solve_seepage(fluid.wet.mesh, *input.fluid, passages, fluid.given_pressures(),
                            fluid.wet.pressures())),
      is_driven(driven_patches(fluid.wet.mesh, fluid.given_pressures())),
      of_boundaries(input.boundaries.size()) {
  const FlowMesh &mesh = fluid.wet.mesh;
  std::vector<Seepage::Loss> losses(mesh.patches.size());
  for (std::size_t k = 0; k < mesh.cells.size(); ++k) {
    losses[mesh.cells[k].patch].all += seepage.losses[k].all;
    losses[mesh.cells[k].patch].in_sealed += seepage.losses[k].in_sealed;
  }
  for (std::size_t patch = 0; patch < losses.size(); ++patch)
    is_sealed.push_back(is_driven[patch] && losses[patch].in_sealed > losses[patch].all / 2);

  const auto flows = [&](std::size_t patch) { return is_driven[patch] && !is_sealed[patch]; };
  for (std::size_t k = 0; k < mesh.openings.size(); ++k) {
    const FlowMesh::Opening &opening = mesh.openings[k];
    const double flow = flows(opening.patch) ? seepage.inflows[k] : 0;
    of_joints[opening.joint].add(opening.boundary, flow);
    of_all.add(opening.boundary, flow);
    of_boundaries[opening.boundary] += flow;
  }
  for (std::size_t k = 0; k < mesh.splices.size(); ++k) {
    const FlowMesh::Splice &splice = mesh.splices[k];
    const auto [from, to] = splice.joints;
    const double flow = flows(splice.patch) && from != to ? seepage.spliced[k] : 0;
    of_joints[from].add(input.boundaries.size() + to, -flow);
    of_joints[to].add(input.boundaries.size() + from, flow);
  }
  for (std::size_t k = 0; k < mesh.cells.size(); ++k)
    seepage.fluxes[k] = flows(mesh.cells[k].patch) ? seepage.fluxes[k] : 0;
}

/// NaN while nothing drives the fluid through it.
double sealing_of(const FlowMesh &mesh, const Balance &balance, std::size_t joint) {
  double sealed = NAN;
  for (std::size_t patch = 0; patch < mesh.patches.size(); ++patch)
    if (balance.is_driven[patch] && mesh.patches[patch].joints.contains(joint))
      sealed = std::fmin(sealed, balance.is_sealed[patch] ? 1 : 0);
  return sealed;
}

std::vector<double> means_at_nodes(const FlowMesh &mesh, const std::vector<double> &of_cells) {
  std::vector<double> means(mesh.nodes.size());
  std::vector<double> areas(mesh.nodes.size());
  for (std::size_t k = 0; k < mesh.cells.size(); ++k)
    for (const std::uint32_t node : std::span(mesh.cells[k].nodes).first(mesh.corners)) {
      means[node] += mesh.cells[k].area * of_cells[k];
      areas[node] += mesh.cells[k].area;
    }
  for (std::size_t node = 0; node < means.size(); ++node)
    means[node] /= areas[node];
  return means;
}

std::vector<PointField> flow_at_points(WetJoints &wet, std::size_t joint, bool has_lay,
                                       const Passages &passages, const Seepage &seepage) {
  const std::vector<double> alignments =
      wet.at_points(joint, means_at_nodes(wet.mesh, seepage.alignments));
  std::vector<PointField> fields = {{"transmissivity"}, {"transmissivity_x"}, {"transmissivity_y"}};
  for (std::size_t k = 0; k < alignments.size(); ++k) {
    const auto [along, across] = passages.at(joint, k).viscous;
    fields[0].values.push_back(std::lerp(across, along, std::clamp(alignments[k], 0.0, 1.0)));
    fields[1].values.push_back(along);
    fields[2].values.push_back(across);
  }
  fields.resize(has_lay ? fields.size() : 1);
  fields.push_back({"fluid_flux", wet.at_points(joint, means_at_nodes(wet.mesh, seepage.fluxes))});
  return fields;
}

/// Of the places in a joint where the pressure falls.
void examine_losses(WetJoints &wet, const Joint &joint, std::size_t number,
                    const Passages &passages, const std::vector<Passage> &cells,
                    const Balance &balance, Leaks &leaks) {
  const Seepage &seepage = balance.seepage;
  double all = 0;
  double by_slip = 0;
  double in_steep_lay = 0;
  double evenness = 0;
  double pressure = 0;
  for (std::size_t k = 0; k < cells.size(); ++k) {
    if (wet.mesh.cells[k].joint != number || !balance.is_driven[wet.mesh.cells[k].patch])
      continue;
    const Seepage::Loss &loss = seepage.losses[k];
    const auto [less, more] = std::ranges::minmax(cells[k].viscous);
    const bool follows_the_lay = (seepage.alignments[k] > 0.5) == (cells[k].viscous[0] == more);
    all += loss.all;
    evenness += loss.all * passages.evenness(k, seepage.alignments[k] > 0.5 ? 0 : 1);
    by_slip += loss.by_slip;
    in_steep_lay += more > steepest_lay * less && !follows_the_lay ? loss.all : 0;
    for (const auto &[point, weight] : wet.stencils()[k])
      pressure += loss.all * weight * joint.interface().results()[point].pressure();
  }
  if (!(all > 0))
    return;
  leaks.sealing_pressures[number] = std::max(pressure / all, 0.0);
  const std::string title = joint.input.heading.title();
  if (steepest_gaps * evenness < all)
    leaks.warnings.push_back(
        title +
        ": its mesh is too coarse for the leak. Where the fluid's pressure "
        "falls, the gap changes severalfold within one face, so the leak may be severalfold "
        "wrong, and so may a verdict of sealed. Refine the mesh across that band.");
  if (!(balance.of_joints.at(number).total() > 0))
    return;
  if (by_slip > rarefied_share * all)
    leaks.warnings.push_back(title + ": the gas's mean free path is longer than the gap, where the "
                                     "law of slip gives a leak that may be half of the true one.");
  if (wet.mesh.corners == 3 && in_steep_lay > all / 2)
    leaks.warnings.push_back(fmt::format(
        "{}: the fluid crosses a lay that passes over {:g} times as much along it. Unless the mesh "
        "follows a straight lay, its error may be most of the leak, which is then too high. Refine "
        "it, or use an axisymmetric model.",
        title, steepest_lay));
}

} // namespace

Leaks measure_leaks(const Fluid *fluid, const Parts &parts, const Case &input) {
  Leaks leaks;
  if (fluid == nullptr)
    return leaks;
  const FlowMesh &mesh = fluid->wet.mesh;
  const Passages passages = fluid->passages();
  const std::vector<Passage> cells = passages.sharp(Passages::Bound::none);
  Balance best(*fluid, input, cells);
  bool any_has_interval = false;
  for (std::size_t number = 0; number < parts.joints.size(); ++number)
    if (mesh.passes_fluid(number) && passages.has_interval(number))
      any_has_interval = true;
  const auto balance_at = [&](Passages::Bound bound) {
    return any_has_interval ? Balance(*fluid, input, passages.sharp(bound)) : best;
  };
  Balance low = balance_at(Passages::Bound::low);
  Balance high = balance_at(Passages::Bound::high);
  const auto add_leak = [&](const std::string &prefix, bool has_interval, const auto &intake_of) {
    leaks.columns.push_back({prefix + "leak", intake_of(best).total()});
    leaks.columns.push_back({prefix + "leak_low", has_interval ? intake_of(low).total() : NAN});
    leaks.columns.push_back({prefix + "leak_high", has_interval ? intake_of(high).total() : NAN});
  };

  bool all_have_intervals = true;
  for (std::size_t number = 0; number < parts.joints.size(); ++number) {
    const Joint &joint = parts.joints[number];
    if (mesh.wets(number))
      leaks.points[number] = {
          {"fluid_pressure", fluid->wet.at_points(number, fluid->wet.pressures())}};
    if (!mesh.passes_fluid(number))
      continue;
    const std::string prefix = joint.name() + ".";
    all_have_intervals = all_have_intervals && passages.has_interval(number);
    add_leak(prefix, passages.has_interval(number),
             [&](Balance &balance) { return balance.of_joints[number]; });
    leaks.columns.push_back({prefix + "sealed", sealing_of(mesh, best, number)});
    leaks.columns.push_back({prefix + "blow_off_pressure", fluid->blow_off_pressure(number)});
    std::ranges::move(
        flow_at_points(fluid->wet, number, bool(joint.input.lay), passages, best.seepage),
        std::back_inserter(leaks.points[number]));
    examine_losses(fluid->wet, joint, number, passages, cells, best, leaks);
  }
  add_leak("", all_have_intervals, [](const Balance &balance) { return balance.of_all; });

  const std::vector<double> pressures =
      pressures_of_boundaries(mesh, input, fluid->given_pressures());
  for (std::size_t b = 0; b < input.boundaries.size(); ++b)
    if (const Boundary &boundary = input.boundaries[b]; boundary.fluid_pressure) {
      leaks.columns.push_back({boundary.heading.name + ".fluid_pressure", pressures[b]});
      leaks.columns.push_back({boundary.heading.name + ".fluid_flow", best.of_boundaries[b]});
    }
  return leaks;
}

} // namespace asperity::driver
