// Where only the tip of a hat is covered, its mean is a sharper probe than the mesh can answer, and
// gives a false peak. Such a hat is added to its best covered neighbours, and each point gets the
// means over the pools that it has a share in, which keeps the patch test.
#include "plugin/element/hats.h"

#include <algorithm>

namespace asperity::detail {
namespace {

/// A point below this share of the mean weight stands for no area, only for round-off.
constexpr double least_weight = 1e-13;

/// A hat is pooled if the other side does not reach this high up it, as when its node lies outside;
/// or if it covers less than this share of it on the facets that it meets. A mesh with round
/// measures hits neither exactly.
constexpr double least_reach = 0.8499;
constexpr double least_cover = 0.2999;

/// Covers that differ by less than this are equal.
constexpr double same_cover = 1e-3;

/// A step within about 70 degrees of a direction goes on along it.
constexpr double onward_cosine = 0.3456;

/// A row whose couplings are all below this has none.
constexpr double least_coupling = 1e-10;

/// By the hats that head them, a hat's shares in pools.
using Shares = std::map<std::size_t, double>;

class Pooling {
public:
  Pooling(const std::vector<Hat> &hats, const InterfaceSettings &settings)
      : hats(hats), settings(settings), shares(hats.size()) {}

  /// Follows each sliver along ever better covered neighbours. Those are settled first.
  std::vector<Shares> find(bool pools) && {
    std::multimap<double, std::size_t, std::greater<>> by_cover;
    for (std::size_t k = 0; k < hats.size(); ++k)
      by_cover.emplace(hats[k].cover(), k);
    for (const auto &[cover, k] : by_cover) {
      for (const auto &[other, share] : pools &&is_sliver(hats[k]) ? targets_of(hats[k]) : Shares())
        for (const auto &[pool, part] : shares[other])
          shares[k][pool] += share * part;
      if (shares[k].empty())
        shares[k][k] = 1;
    }
    return std::move(shares);
  }

private:
  static bool is_sliver(const Hat &hat) {
    return hat.reach < least_reach || hat.cover() < least_cover;
  }

  /// Whether a whole hat lies further on. If none does, the joint is only that narrow, and pooling
  /// from both its edges would make a hinge of it.
  bool goes_on_beyond(const Hat &target, const Hat &sliver) const {
    const Vector3 way = normalised(target.position - sliver.position);
    for (const auto &[other, area] : target.neighbours) {
      if (is_sliver(hats[other]) || &hats[other] == &target)
        continue;
      std::vector<Vector3> steps = {normalised(hats[other].position - target.position)};
      for (const auto &[point, normal] : settings.symmetry_planes)
        if (const Mirror mirror{point, normal}; mirror.has(target.position, target.size))
          for (const Vector3 &step : std::vector(steps))
            steps.push_back(mirror.image_of_direction(step));
      if (std::ranges::any_of(steps,
                              [&](const Vector3 &step) { return dot(step, way) > onward_cosine; }))
        return true;
    }
    return false;
  }

  /// The best covered neighbours, by the area that each shares with the hat; none if it is as good.
  Shares targets_of(const Hat &hat) const {
    Shares found = hat.neighbours.empty() ? hat.grazing : hat.neighbours;
    double best = 0;
    for (const auto &[other, area] : found)
      best = std::max(best, hats[other].cover());
    const double margin = settings.former_points ? 0 : same_cover;
    if (!(best > hat.cover() + margin))
      return {};
    std::erase_if(found,
                  [&](const auto &entry) { return hats[entry.first].cover() < best - margin; });
    if (settings.former_points)
      return {{found.begin()->first, 1}};
    if (!hat.neighbours.empty())
      std::erase_if(found, [&](const auto &entry) {
        return shares[entry.first].contains(entry.first) && !goes_on_beyond(hats[entry.first], hat);
      });

    double total = 0;
    for (const auto &[other, area] : found)
      total += area;
    for (auto &[other, area] : found)
      area /= total;
    return found;
  }

  const std::vector<Hat> &hats;
  const InterfaceSettings &settings;
  std::vector<Shares> shares;
};

/// Appends one side's terms, scaled to add up to `sign`.
void append_side(const std::map<HatSums::Dofs, HatSums::OfNode> &side, double sign,
                 IntegrationPoint &point) {
  double total = 0;
  for (const auto &[dofs, node] : side)
    total += node.shape;
  for (const auto &[dofs, node] : side) {
    point.row.push_back({dofs, sign * node.shape / total});
    point.couplings.push_back((1 / total) * node.coupling);
  }
}

bool is_negligible(const Matrix3 &coupling) {
  return norm(coupling[0]) + norm(coupling[1]) + norm(coupling[2]) < least_coupling;
}

/// Each side gives half of the mean deformation.
PointMotion motion_of(const HatSums &means) {
  PointMotion motion;
  for (const auto side : {&HatSums::own, &HatSums::other})
    for (const auto &[dofs, node] : means.*side) {
      motion.positions.push_back(node.position);
      motion.gradients.push_back((0.5 / means.weight) * node.gradient);
      motion.mirrored.push_back((1 / means.weight) * node.mirrored);
    }
  return motion;
}

IntegrationPoint make_point(const Hat &hat, const HatSums &means, int dimension) {
  IntegrationPoint point{hat.position,
                         hat.sums.weight,
                         frame_of(normalised(means.normal), dimension),
                         means.gap / means.weight,
                         hat.size,
                         hat.sag};
  point.meshed_gap = means.meshed_gap / means.weight;
  point.has_flat_facets = hat.has_flat_facets;
  point.place = (1 / means.weight) * means.place;
  append_side(means.own, 1, point);
  point.own_terms = point.row.size();
  append_side(means.other, -1, point);
  if (std::ranges::all_of(point.couplings, is_negligible))
    point.couplings = std::vector<Matrix3>();
  return point;
}

/// The row is the node's own jump, so the gap and the place are the node's own too.
void lump(IntegrationPoint &point, const InterfaceSettings &settings) {
  point.initial_gap = contribution(point.position, {}, point.frame[2], 0, settings).gap;
  point.sag = 0;
  point.place = point.position;
  point.couplings.clear();
}

} // namespace

void HatSums::add(const HatSums &more, double factor) {
  weight += factor * more.weight;
  gap += factor * more.gap;
  meshed_gap += factor * more.meshed_gap;
  normal += factor * more.normal;
  place += factor * more.place;
  rotation += factor * more.rotation;
  place_in_mesh += factor * more.place_in_mesh;
  for (const auto side : {&HatSums::own, &HatSums::other})
    for (const auto &[dofs, node] : more.*side) {
      OfNode &sum = (this->*side)[dofs];
      sum.shape += factor * node.shape;
      sum.coupling += factor * node.coupling;
      sum.gradient += factor * node.gradient;
      sum.mirrored += factor * node.mirrored;
      sum.position = node.position;
    }
}

/// The images' jumps across the planes cancel.
void HatSums::mirror(const Mirrors &mirrors) {
  if (mirrors.empty() || weight == 0)
    return;
  const Matrix3 projector = mirrors.projector();
  normal = projector * normal;
  for (Vector3 *sum : {&place, &place_in_mesh})
    *sum = weight * mirrors.project((1 / weight) * *sum);
  const Matrix3 across = unit_matrix - projector;
  rotation = projector * rotation * projector + across * rotation * across;
  for (const auto side : {&HatSums::own, &HatSums::other})
    for (auto &[dofs, node] : this->*side) {
      const double shape = side == &HatSums::own ? node.shape : -node.shape;
      for (Matrix3 *matrix : {&node.coupling, &node.mirrored})
        *matrix = projector * *matrix + shape * projector - shape * unit_matrix;
    }
}

std::vector<PointOnFace> points_of(const std::vector<Hat> &hats, int dimension,
                                   const InterfaceSettings &settings, bool lumped) {
  const std::vector<Shares> shares = Pooling(hats, settings).find(settings.pool_slivers && !lumped);
  std::vector<HatSums> pools(hats.size());
  double mean_weight = 0;
  for (std::size_t k = 0; k < hats.size(); ++k) {
    mean_weight += hats[k].sums.weight / double(hats.size());
    HatSums own = hats[k].sums;
    own.mirror(mirrors_at(hats[k].position, hats[k].size, settings));
    for (const auto &[pool, share] : shares[k])
      pools[pool].add(own, share);
  }
  for (std::size_t k = 0; k < hats.size(); ++k)
    pools[k].mirror(mirrors_at(hats[k].position, hats[k].size, settings));

  std::vector<PointOnFace> found;
  for (std::size_t k = 0; k < hats.size(); ++k) {
    const Hat &hat = hats[k];
    if (hat.sums.weight < least_weight * mean_weight || hat.sums.own.empty())
      continue;
    HatSums of_pools;
    const bool heads_a_pool = shares[k].contains(k);
    for (const auto &[pool, share] : heads_a_pool ? Shares() : shares[k])
      of_pools.add(pools[pool], share / pools[pool].weight);
    of_pools.mirror(mirrors_at(hat.position, hat.size, settings));
    const HatSums &means = heads_a_pool ? pools[k] : of_pools;
    IntegrationPoint point = make_point(hat, means, dimension);
    if (lumped)
      lump(point, settings);
    PointOnFace &placed = found.emplace_back(PointOnFace{std::move(point), hat.first_facet->face});
    if (settings.large_deflection)
      placed.motion = motion_of(means);
    if (!placed.face->has_moved())
      continue;
    placed.rotation = rotation_in((1 / means.weight) * means.rotation);
    placed.place_in_mesh = (1 / means.weight) * means.place_in_mesh;
  }
  return found;
}

} // namespace asperity::detail
