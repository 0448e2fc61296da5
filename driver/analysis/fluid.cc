// The contact sets the gaps, the gaps set the fluid's pressure, and that pushes the faces apart.
// The three are solved in turn. Anderson's method mixes the last rounds, since a gap answers to its
// pressure so strongly that plain ones would swing or creep.
#include "analysis/fluid.h"

#include "base/disjoint_sets.h"
#include "base/progress.h"
#include "physics/fluid/fluid_checks.h"
#include "physics/fluid/given_pressures.h"

#include <Eigen/QR>

namespace asperity::driver {
namespace {

/// The pressure has settled within this many times Newton's tolerance, as a share of the highest.
constexpr double pressure_tolerances = 100, roughest_pressure = 1e-3;

constexpr std::size_t mixed_rounds = 8;
constexpr int most_rounds = 60;
constexpr double least_independence = 1e-8;

/// The pressure that blows a joint open is found to this share.
constexpr double blow_off_accuracy = 0.01;

double greatest_size(const std::vector<double> &values) {
  const auto [lowest, highest] = std::ranges::minmax(values);
  return std::max(highest, -lowest);
}

Eigen::Map<const Eigen::VectorXd> as_column(const std::vector<double> &values) {
  return {values.data(), Eigen::Index(values.size())};
}

} // namespace

Fluid::Fluid(const Parts &parts, const Case &input, Log &log)
    : wet(*parts.wet_joints), parts(parts), input(input), log(log), committed(wet.pressures()),
      blow_offs(parts.joints.size(), NAN) {
  check_fluid(wet.mesh, input, parts.joints, log);
  peaks = peak_pressures(wet.mesh, input);
}

void Fluid::set_time(const Instant &instant) {
  now = instant;
  given = pressures_at_openings(wet.mesh, input, instant);
}

Passages Fluid::passages() const {
  const Activity activity("the flow through the joints' surfaces");
  return {wet, parts.joints, input.fluid->has_slip(), parts.size};
}

double Fluid::wet_length(std::size_t joint) const {
  double length = 0;
  for (const FlowMesh::Opening &opening : wet.mesh.openings) {
    const FlowMesh::Patch &patch = wet.mesh.patches[opening.patch];
    const auto is_lower = [&](std::size_t other) {
      return peaks[other] < peaks[opening.boundary] &&
             pressures_differ(peaks[other], peaks[opening.boundary]);
    };
    if (patch.joints.contains(joint) && std::ranges::any_of(patch.boundaries, is_lower))
      length += opening.length;
  }
  return length;
}

/// While all openings have one pressure, the gaps do not matter.
std::vector<double> Fluid::pressures_in_contact() const {
  const auto [lowest, highest] = std::ranges::minmax(given);
  const std::vector<Passage> cells =
      lowest < highest ? passages().smooth()
                       : std::vector<Passage>(wet.mesh.cells.size(), {.slip = {1, 1}});
  return solve_seepage(wet.mesh, *input.fluid, cells, given, wet.pressures()).pressures;
}

void Fluid::begin_attempt() {
  open_before = open_joints();
  rounds.clear();
  round_count = 0;
  wet.push(pressures_in_contact());
}

void Fluid::solve(std::vector<double> & /*residuals*/) { found = pressures_in_contact(); }

std::vector<double> Fluid::mixed(const std::vector<double> &change) {
  const std::vector<double> &pushed = wet.pressures();
  Eigen::VectorXd next = as_column(found);
  Eigen::MatrixXd turns(change.size(), rounds.size());
  Eigen::MatrixXd moves = turns;
  for (Eigen::Index k = 0; k < turns.cols(); ++k) {
    turns.col(k) = as_column(change) - as_column(rounds[k].change);
    moves.col(k) = as_column(pushed) - as_column(rounds[k].pushed) + turns.col(k);
  }
  if (!rounds.empty()) {
    Eigen::CompleteOrthogonalDecomposition<Eigen::MatrixXd> fit;
    fit.setThreshold(least_independence);
    next -= moves * fit.compute(turns).solve(as_column(change));
  }
  rounds.push_back({pushed, change});
  if (rounds.size() > mixed_rounds)
    rounds.pop_front();
  const auto [lowest, highest] = std::ranges::minmax(found);
  next = next.cwiseMax(lowest).cwiseMin(highest);
  return {next.begin(), next.end()};
}

bool Fluid::settle() {
  std::vector<double> change = found;
  for (std::size_t node = 0; node < change.size(); ++node)
    change[node] -= wet.pressures()[node];
  const double tolerance =
      std::min(pressure_tolerances * input.solver.tolerance, roughest_pressure);
  if (greatest_size(change) <= tolerance * greatest_size(given)) {
    rounds.clear();
    round_count = 0;
    return true;
  }
  if (++round_count == most_rounds)
    throw ConvergenceError(fmt::format(
        "the contact and the fluid's pressure of {:.4g} do not settle. The joint may be about to "
        "blow open. Otherwise take more Steps, or refine its mesh across the seal.",
        std::ranges::max(given)));
  wet.push(mixed(change));
  return false;
}

/// Those with a path from one pressure to another along which nothing touches.
std::set<std::size_t> Fluid::open_joints() const {
  const FlowMesh &mesh = wet.mesh;
  const std::vector<WetJoints::Stencil> &stencils = wet.stencils();
  DisjointSets joined(mesh.nodes.size());
  std::vector<const FlowMesh::Cell *> open_cells;
  for (std::size_t k = 0; k < mesh.cells.size(); ++k) {
    const FlowMesh::Cell &cell = mesh.cells[k];
    const std::vector<PointResult> &results = parts.joints[cell.joint].interface().results();
    if (!holds_mostly(stencils[k],
                      [&](std::size_t point) { return results[point].pressure() <= 0; }))
      continue;
    open_cells.push_back(&cell);
    for (const std::uint32_t node : cell.nodes)
      joined.join(node, cell.nodes[0]);
  }
  for (const FlowMesh::Splice &splice : mesh.splices)
    joined.join(splice.node, splice.ends.at(std::lround(splice.share)));

  std::map<std::size_t, double> pressure_of_set;
  std::set<std::size_t> paths;
  for (const FlowMesh::Opening &opening : mesh.openings) {
    const std::size_t set = joined.root(opening.node);
    const double pressure = peaks[opening.boundary];
    if (pressures_differ(pressure_of_set.try_emplace(set, pressure).first->second, pressure))
      paths.insert(set);
  }
  std::set<std::size_t> joints;
  for (const FlowMesh::Cell *cell : open_cells)
    if (paths.contains(joined.root(cell->nodes[0])))
      joints.insert(cell->joint);
  return joints;
}

bool Fluid::has_passed_event() const {
  return std::ranges::any_of(open_joints(), [&](std::size_t joint) {
    return !open_before.contains(joint) && std::isnan(blow_offs[joint]);
  });
}

bool Fluid::is_too_far_for_event(const Instant &instant) const {
  const double highest = std::ranges::max(pressures_at_openings(wet.mesh, input, instant));
  return highest - committed_highest > blow_off_accuracy * std::abs(highest);
}

void Fluid::tell_of_opening(std::size_t joint) {
  const std::string title = parts.joints[joint].input.heading.title();
  const double highest = std::ranges::max(given);
  const std::string limit = "The leak is that of a creeping flow through the open gap, which is "
                            "too high once that flow is fast.";
  if (!open_before.contains(joint) && std::isnan(blow_offs[joint])) {
    blow_offs[joint] = highest;
    log.warn(fmt::format("{} blows open at a fluid pressure of {:.4g}, at t = {:.4g}: nothing "
                         "touches from its wet edge to its drain. {}",
                         title, highest, now.time, limit));
  } else if (std::isnan(blow_offs[joint]) && !told_of.contains(joint)) {
    log.warn(fmt::format("{} lies open from its wet edge to its drain, at a fluid pressure of "
                         "{:.4g}. If that has blown it open, clamp it in an earlier Stage to find "
                         "when. {}",
                         title, highest, limit));
  }
  told_of.insert(joint);
}

void Fluid::commit() {
  const auto [lowest, highest] = std::ranges::minmax(given);
  for (const std::size_t joint : open_joints())
    if (pressures_differ(lowest, highest))
      tell_of_opening(joint);
  for (std::size_t joint = 0; joint < parts.joints.size(); ++joint)
    if (wet.mesh.passes_fluid(joint) && parts.joints[joint].interface().is_paired_anew())
      log.warn(parts.joints[joint].input.heading.title() +
               " slides, and its leak is that over the faces where they lie opposite each other as "
               "they are meshed.");
  committed = wet.pressures();
  committed_highest = highest;
}

void Fluid::revert() { wet.push(committed); }

std::optional<std::string> Fluid::describe_blow_off(const Instant &failed) const {
  const double highest = std::ranges::max(pressures_at_openings(wet.mesh, input, failed));
  std::vector<std::string> titles;
  for (std::size_t joint = 0; joint < parts.joints.size(); ++joint)
    if (wet.mesh.passes_fluid(joint))
      titles.push_back(parts.joints[joint].input.heading.title());
  if (!(highest > 0))
    return std::nullopt;
  const std::string last = committed_highest > 0
                               ? fmt::format("the last balance was at {:.4g}", committed_highest)
                               : "there was no balance at a lower one either";
  return fmt::format("{} blows open at a fluid pressure of {:.4g}; {}.", fmt::join(titles, " or "),
                     highest, last);
}

void Fluid::save(State &state) const {
  state.lists["highest fluid pressure"] = {committed_highest};
  for (std::size_t joint = 0; joint < blow_offs.size(); ++joint)
    if (told_of.contains(joint))
      state.lists["blow-off of " + parts.joints[joint].name()] = {blow_offs[joint]};
}

/// The fluid's pressure follows from the contact, so the next attempt finds it.
void Fluid::restore(const State &state) {
  if (const auto highest = state.lists.find("highest fluid pressure"); highest != state.lists.end())
    committed_highest = highest->second.at(0);
  for (std::size_t joint = 0; joint < blow_offs.size(); ++joint)
    if (const auto stored = state.lists.find("blow-off of " + parts.joints[joint].name());
        stored != state.lists.end()) {
      blow_offs[joint] = stored->second.at(0);
      told_of.insert(joint);
    }
}

} // namespace asperity::driver
