// The modes that are not computed still answer a force, mostly as springs. A few of Wilson's Ritz
// vectors stand for them: the static answer to what the modes leave of the force, that to its
// inertia, and so on. Their own small eigenproblem gives further modes, which match the true sum's
// series in the frequency.
#include "analysis/modal_model.h"

#include "fem/gauge.h"
#include "physics/inertia_relief.h"

#include <Eigen/Eigenvalues>

namespace asperity::driver {
namespace {

/// The modes reach this far beyond a range, and these many Ritz vectors then leave an error of
/// 1e-5.
constexpr double modes_reach = 1.5;
constexpr int ritz_vectors = 5;

constexpr std::size_t first_mode_count = 4, most_modes = 1000;

/// A vector with less than this share left, once the earlier ones are taken out, is round-off.
constexpr double least_new_share = 1e-6;

/// A mode is not driven if the force moves it by less than this share of what it moves the most.
constexpr double least_driven_share = 1e-7;

struct RitzVector {
  Vector shape, inertia, force; ///< x, M x and K x
};

void take_modes_from_load(const std::vector<Eigenpair> &modes, Vector &load) {
  for (const Eigenpair &mode : modes)
    load.add(-(mode.shape * load), mode.inertia);
}

std::vector<RitzVector> find_ritz_vectors(Vector load, Vibration &vibration,
                                          const std::vector<Eigenpair> &modes) {
  const Linearised::Flexibility flexibility = vibration.flexibility();
  std::vector<RitzVector> basis;
  while (basis.size() < ritz_vectors) {
    const double whole_load = load.l2_norm();
    take_modes_from_load(modes, load);
    RitzVector next{flexibility(load), {}, load};
    const double whole = std::sqrt(next.shape * vibration.times_mass(next.shape));
    for (const Eigenpair &mode : modes)
      next.shape.add(-(mode.inertia * next.shape), mode.shape);
    for (const RitzVector &earlier : basis) {
      const double share = earlier.inertia * next.shape;
      next.shape.add(-share, earlier.shape);
      next.force.add(-share, earlier.force);
    }
    next.inertia = vibration.times_mass(next.shape);
    const double size = std::sqrt(next.shape * next.inertia);
    if (!(size > least_new_share * whole) || !(load.l2_norm() > least_new_share * whole_load))
      break;
    for (Vector *vector : {&next.shape, &next.inertia, &next.force})
      *vector /= size;
    load = next.inertia;
    basis.push_back(std::move(next));
  }
  return basis;
}

std::vector<Resonance::Level> higher_modes(const ResponseLoads &loads, Vibration &vibration,
                                           const std::vector<Eigenpair> &modes) {
  const std::vector<RitzVector> basis = find_ritz_vectors(loads.drive, vibration, modes);
  const auto count = std::ssize(basis);
  if (count == 0)
    return {};
  Eigen::MatrixXd stiffness(count, count);
  Eigen::VectorXd driven(count);
  Eigen::VectorXd measured(count);
  for (Eigen::Index i = 0; i < count; ++i) {
    driven[i] = basis[i].shape * loads.drive;
    measured[i] = basis[i].shape * loads.gauge;
    for (Eigen::Index j = 0; j <= i; ++j)
      stiffness(i, j) = basis[i].shape * basis[j].force;
  }
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(
      stiffness); // it reads the lower triangle
  std::vector<Resonance::Level> found;
  for (Eigen::Index k = 0; k < count; ++k)
    if (const auto shape = solver.eigenvectors().col(k);
        solver.eigenvalues()[k] >= modes.back().value / 2)
      found.push_back({0, solver.eigenvalues()[k], 0, shape.dot(driven), shape.dot(measured)});
  return found;
}

Vector on_numbered_nodes(const Region &region, const Field &field, const Vector3 &force,
                         const Origin &origin) {
  double count = 0;
  for (const Region::NumberedNode &node : region.numbered)
    count += node.share;
  count = field.ranks.sum(count);
  if (count == 0)
    origin.reject(
        "Nodal forces need the nodes of a deck, and this group has none. Remove that line.");
  Vector forces = field.zero;
  for (const Region::NumberedNode &node : region.numbered)
    field.add_at(node.node, node.share / count * force, forces);
  return forces;
}

} // namespace

ResponseLoads loads_of(const ResponseInput &input, const Parts &parts, const Vibration &vibration) {
  const Field &field = parts.displacement;
  ResponseLoads loads{.gauge = spread_over(parts.measured_regions.at(input.measure_at.text), field,
                                           input.measured_direction)};
  if (input.shakes_base()) {
    loads.drive = vibration.times_mass(translation(field, -1 * input.direction));
    return loads;
  }
  const Region &region = parts.measured_regions.at(input.force_at.text);
  loads.drive = input.has_nodal_forces
                    ? on_numbered_nodes(region, field, input.direction, input.force_at)
                    : spread_over(region, field, input.direction);
  return loads;
}

std::vector<Eigenpair> find_modes_around(Vibration &vibration, std::size_t least, double frequency,
                                         std::size_t rank) {
  const std::size_t most = std::min(rank - 1, most_modes);
  if (most == 0)
    throw ConvergenceError("the supports leave this mesh only one motion. Refine it.");
  for (std::size_t count = std::min(std::max(least, first_mode_count), most);;
       count = std::min(2 * count, most)) {
    std::vector<Eigenpair> modes = vibration.find_modes(count);
    if (frequency_of(modes.back().value) >= modes_reach * frequency || count + 1 == rank)
      return modes;
    if (count == most)
      throw ConvergenceError(
          fmt::format("over {} modes lie below the frequency {:g}. Check the Frequencies, "
                      "and the unit of the densities.",
                      most, modes_reach * frequency));
  }
}

ModalModel make_modal_model(const ResponseInput &input, const ResponseLoads &loads,
                            Vibration &vibration, const std::vector<Eigenpair> &modes,
                            const InertiaRelief *relief) {
  ModalModel model{.true_modes = modes.size(),
                   .material_damping = input.material_damping,
                   .base_share =
                       input.shakes_base() ? dot(input.direction, input.measured_direction) : 0};
  const double drive_size = loads.drive.l1_norm();
  for (const Eigenpair &mode : modes) {
    const double driven = mode.shape * loads.drive;
    const bool is_driven =
        std::abs(driven) > least_driven_share * drive_size * mode.shape.linfty_norm();
    model.resonances.emplace_back(
        Resonance::Level{0, mode.value, 0, is_driven ? driven : 0, mode.shape * loads.gauge},
        input.material_damping);
  }
  for (const Resonance::Level &level : higher_modes(loads, vibration, modes))
    model.resonances.emplace_back(level, input.material_damping);
  if (relief != nullptr)
    for (const Vector &rigid : relief->modes)
      model.resonances.emplace_back(
          Resonance::Level{0, 0, 0, rigid * loads.drive, rigid * loads.gauge}, 0);
  return model;
}

} // namespace asperity::driver
