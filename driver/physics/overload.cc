// Limit analysis on the rigid motions that supports and ties leave free. Each point of a joint can
// push, and shear within its friction cone. The nearest that such forces come to the loads is found
// by Lawson and Hanson's non-negative least squares. What is then left over is a motion that no
// point resists and along which the loads do work, which proves that there is no balance.
#include "physics/overload.h"

#include "fem/field.h"

#include <numeric>

namespace asperity::driver {
namespace {

using Amounts = std::vector<double>; ///< of each free motion; or of forces, their work along each

/// A friction coefficient that stands for faces which cannot slide at all.
constexpr double no_sliding = 1e3;
/// Loads count as out of balance if this share of them is left over.
constexpr double least_left_over = 1e-5;
/// A force is no help against what is left if the cosine between the two is below this.
constexpr double least_help = 1e-7;
constexpr int most_additions = 500;
/// The normal equations of forces that are nearly alike lose their digits below this share.
constexpr double least_pivot = 1e-14;
/// A motion closes no point if the squares of its closures add up to less than this.
constexpr double least_closing = 1e-8;
/// A joint that carries this share of the most that its friction can is at its limit.
constexpr double nearly_at_limit = 0.9;
/// The normal forces still change a little as it starts to slide, so a load from here on passes it.
constexpr double at_limit = 0.99;

double work(const Amounts &a, const Amounts &b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

void add_times(Amounts &sum, double factor, const Amounts &more) {
  for (std::size_t m = 0; m < sum.size(); ++m)
    sum[m] += factor * more[m];
}

struct Resisting {
  const Joint *joint;
  std::size_t point;
  std::array<Amounts, 3> jumps; ///< along its frame, under each free motion

  double friction() const { return joint->input.law_input.friction_coefficient; }
  double slip(const Amounts &motion) const {
    return std::hypot(work(jumps[0], motion), work(jumps[1], motion));
  }

  /// The force on the rim of its cone that resists a motion the most, at the length 1.
  Amounts best_against(const Amounts &motion, double mu) const {
    Amounts force = jumps[2];
    for (std::size_t c = 0; c < 2 && slip(motion) > 0; ++c)
      add_times(force, mu * work(jumps[c], motion) / slip(motion), jumps[c]);
    const double length = std::sqrt(work(force, force));
    for (double &entry : force)
      entry /= length > 0 ? length : 1;
    return force;
  }
};

/// Moves the amounts of some forces to those that fit the loads best, and drops any that reach 0.
void fit_forces(const Amounts &loads, std::vector<Amounts> &forces, std::vector<double> &amounts) {
  for (;;) {
    Gram gram(forces.size());
    std::vector<double> rhs;
    for (std::size_t i = 0; i < forces.size(); ++i) {
      rhs.push_back(work(forces[i], loads));
      for (std::size_t j = 0; j < forces.size(); ++j)
        gram.entries[i * forces.size() + j] = work(forces[i], forces[j]);
    }
    const std::vector<double> best = solve_along(gram.axes_above(least_pivot), rhs);
    double share = 1;
    std::optional<std::size_t> dropped;
    for (std::size_t i = 0; i < forces.size(); ++i)
      if (best[i] < 0 && amounts[i] / (amounts[i] - best[i]) <= share) {
        share = amounts[i] / (amounts[i] - best[i]);
        dropped = i;
      }
    for (std::size_t i = 0; i < forces.size(); ++i)
      amounts[i] = std::lerp(amounts[i], best[i], share);
    if (!dropped)
      return;
    forces.erase(forces.begin() + std::ptrdiff_t(*dropped));
    amounts.erase(amounts.begin() + std::ptrdiff_t(*dropped));
  }
}

/// A motion that proves an overload, if one is found.
std::optional<Amounts> unresisted_motion(const Amounts &loads, double load_size,
                                         const std::vector<Resisting> &points, bool may_slide) {
  std::vector<Amounts> forces;
  std::vector<double> amounts;
  for (int addition = 0; addition < most_additions; ++addition) {
    Amounts left = loads;
    for (std::size_t i = 0; i < forces.size(); ++i)
      add_times(left, -amounts[i], forces[i]);
    const double length = std::sqrt(work(left, left));
    if (length <= least_left_over * load_size)
      return std::nullopt;

    Amounts best(loads.size());
    for (const Resisting &point : points) {
      const double mu = may_slide || point.friction() == 0 ? point.friction() : no_sliding;
      const Amounts force = point.best_against(left, mu);
      if (work(force, left) > work(best, left))
        best = force;
    }
    if (work(best, left) <= least_help * length)
      return left;
    forces.push_back(best);
    amounts.push_back(0);
    fit_forces(loads, forces, amounts);
  }
  return std::nullopt;
}

class Mechanisms {
public:
  Mechanisms(const RigidMotions &rigid_motions, const std::vector<Joint> &joints,
             const std::vector<std::shared_ptr<BoltSection>> &bolts)
      : motions(rigid_motions.numbering()) {
    StoppedMotions stopped = rigid_motions.stopped_by_supports();
    for (const auto &bolt : bolts)
      rigid_motions.stop_at(*bolt, stopped);
    for (const Joint &joint : joints)
      if (!joint.input.only_pushes)
        rigid_motions.stop_at(*joint.connection, stopped);
    free = stopped.free_combinations();

    for (const Joint &joint : joints)
      for (std::size_t k = 0; k < joint.connection->points.size() && joint.input.only_pushes; ++k)
        points.push_back({&joint, k, jumps_at(*joint.connection, k)});
  }

  std::array<Amounts, 3> jumps_at(const Connection &connection, std::size_t point) const {
    std::array<Amounts, 3> jumps;
    for (std::size_t direction = 0; direction < jumps.size(); ++direction)
      jumps[direction] = along_free(
          motions.at_point(connection, point, connection.points[point].frame[direction]));
    return jumps;
  }

  Amounts preload_of(const BoltSection &bolt) const {
    Amounts found(free.size());
    add_times(found, bolt.applied_force().value_or(0),
              along_free(motions.at_point(*bolt.connection, 0, bolt.axis())));
    return found;
  }

  Amounts along_free(const StoppedMotions::Row &row) const {
    Amounts found(free.size());
    for (std::size_t m = 0; m < free.size(); ++m)
      for (const auto &[motion, coefficient] : row)
        found[m] += coefficient * free[m][motion];
    return found;
  }

  /// By its greatest part, and a translation rather than a rotation.
  std::string describe(const Amounts &amounts) const {
    Amounts whole(free[0].size());
    for (std::size_t m = 0; m < free.size(); ++m)
      add_times(whole, amounts[m], free[m]);
    const auto is_smaller = [](double a, double b) { return std::abs(a) < std::abs(b); };
    return motions.describe(std::max_element(whole.begin(), whole.end(), is_smaller) -
                            whole.begin());
  }

  const PieceMotions &motions;
  std::vector<Amounts> free;
  std::vector<Resisting> points;
};

double hardness_at(const Resisting &point) {
  const bem::ContactSolver *solver = point.joint->interface().law(point.point).micro_solver();
  return solver != nullptr ? solver->settings().hardness : HUGE_VAL;
}

/// Whether the loads do more work along a motion than the points can at their hardness.
bool passes_hardness(const Amounts &motion, const Amounts &loads,
                     const std::vector<Resisting> &points) {
  double most = 0;
  for (const Resisting &point : points) {
    const double rate = work(point.jumps[2], motion) + point.friction() * point.slip(motion);
    if (rate > 0)
      most += point.joint->interface().points()[point.point].weight * hardness_at(point) * rate;
  }
  return work(loads, motion) > most;
}

/// A clamp that comes from the parts' own strain does not grow with the load, though the limit
/// analysis would let it. So the loads are also set against the normal forces as they are.
std::optional<Amounts> sliding_under_clamp(const Amounts &loads,
                                           const std::vector<Resisting> &points) {
  Gram closing(loads.size());
  for (const Resisting &point : points)
    if (point.joint->interface().results()[point.point].pressure() > 0)
      closing.add(point.jumps[2]);
  Amounts motion = loads;
  for (const Gram::Axis &axis : closing.principal_axes())
    if (axis.value > least_closing)
      add_times(motion, -work(axis.direction, loads), axis.direction);

  double most = 0;
  double carried = 0;
  for (const Resisting &point : points) {
    const Interface &interface = point.joint->interface();
    const PointResult &result = interface.results()[point.point];
    const double weight = interface.points()[point.point].weight;
    most += weight * point.friction() * result.pressure() * point.slip(motion);
    for (std::size_t c = 0; c < 2; ++c)
      carried += weight * result.traction[c] * work(point.jumps[c], motion);
  }
  if (most > 0 && carried > nearly_at_limit * most && work(loads, motion) > at_limit * most)
    return motion;
  return std::nullopt;
}

/// The joint that slips the most under a motion, if its slips mostly cancel, as those of a turn do.
const Joint *twisted_by(const Amounts &motion, const std::vector<Resisting> &points) {
  struct Slips {
    Vector3 net{};
    double all = 0;
  };
  std::map<const Joint *, Slips> by_joint;
  for (const Resisting &point : points) {
    const IntegrationPoint &geometry = point.joint->interface().points()[point.point];
    const double force =
        geometry.weight * point.joint->interface().results()[point.point].pressure();
    const Vector3 slip = {work(point.jumps[0], motion), work(point.jumps[1], motion), 0};
    by_joint[point.joint].net +=
        force * (slip * point.joint->connection->points[point.point].frame);
    by_joint[point.joint].all += force * norm(slip);
  }
  const auto most =
      std::ranges::max_element(by_joint, {}, [](const auto &entry) { return entry.second.all; });
  constexpr double net_share_of_a_turn = 0.5;
  const bool turns =
      most != by_joint.end() && norm(most->second.net) < net_share_of_a_turn * most->second.all;
  return turns ? most->first : nullptr;
}

} // namespace

std::optional<Overload> find_overload(const Field &field, const RigidMotions &rigid_motions,
                                      const std::vector<Joint> &joints,
                                      const std::vector<std::shared_ptr<BoltSection>> &bolts,
                                      const Vector &nodal_loads) {
  const Mechanisms mechanisms(rigid_motions, joints, bolts);
  if (mechanisms.free.empty())
    return std::nullopt;

  StoppedMotions::Row on_pieces;
  for (std::size_t node = field.first_node; field.owns(node); ++node)
    mechanisms.motions.add(field.nodes[node - field.first_node].piece, field.position_of(node),
                           field.value_at(node, nodal_loads), on_pieces);
  Amounts loads = mechanisms.along_free(on_pieces);
  field.ranks.sum(loads);
  double size = nodal_loads.l1_norm();
  for (const auto &bolt : bolts) {
    add_times(loads, 1, mechanisms.preload_of(*bolt));
    size += std::abs(bolt->applied_force().value_or(0));
  }

  const std::vector<Resisting> &points = mechanisms.points;
  const std::optional<Amounts> opening = unresisted_motion(loads, size, points, false);
  for (const auto &bolt : bolts)
    if (opening && work(mechanisms.preload_of(*bolt), *opening) > work(loads, *opening) / 2)
      return Overload{
          fmt::format("{} clamps nothing: as it shortens, nothing holds {}. Tie its head and its "
                      "nut to the parts, or hold both its ends.",
                      bolt->bolt.heading.title(), mechanisms.describe(*opening))};
  if (const std::optional<Amounts> &motion = opening)
    return Overload{
        fmt::format("The loads open a joint, and then nothing holds {}. Check their signs and "
                    "where they act, or prescribe a displacement.",
                    mechanisms.describe(*motion)),
        true};
  std::optional<Amounts> motion = unresisted_motion(loads, size, points, true);
  if (!motion)
    motion = sliding_under_clamp(loads, points);
  if (const Joint *twisted = motion ? twisted_by(*motion, points) : nullptr)
    return Overload{
        fmt::format("The joint {} slips in torsion: the torque passes the friction coefficient "
                    "times its normal force and its radius, and nothing else holds {}. Lower the "
                    "torque, or prescribe a rotation instead.",
                    quote(twisted->name()), mechanisms.describe(*motion))};
  if (motion)
    return Overload{
        fmt::format("A joint slips as a whole: the loads pass the friction coefficient times its "
                    "normal load, and nothing else holds {}. Lower the shear, or prescribe a "
                    "displacement instead.",
                    mechanisms.describe(*motion))};
  if (passes_hardness(loads, loads, points))
    return Overload{
        "The pressure reaches the hardness, which is the most that the joint can carry. Lower "
        "the load, or check Hardness and its unit."};
  return std::nullopt;
}

} // namespace asperity::driver
