#include "fem/rigid_group.h"

#include "base/archive.h"
#include "fem/field.h"

namespace asperity::driver {
namespace {

/// A motion that moves the nodes by less than the root of this share of another moves none.
constexpr double least_visible_motion = 1e-10;

/// The unknowns of the lowest nodes of all ranks.
std::vector<std::size_t> first_unknowns(const Field &field, const Region &region,
                                        std::size_t count) {
  std::vector<std::size_t> own;
  for (const std::size_t node : region.owned_nodes)
    for (int c = 0; c < field.components && own.size() < count; ++c)
      own.push_back(field.unknown(node, c));
  ByteWriter out;
  out.put_list(own);
  std::vector<std::size_t> all;
  for (const std::string &bytes : field.ranks.gather(out.bytes))
    for (const std::size_t unknown : ByteReader(bytes, "unknowns").get_list<std::size_t>())
      all.push_back(unknown);
  all.resize(count);
  return all;
}

} // namespace

std::vector<RigidMotion> rigid_motions_in(const Space &space) {
  if (space.is_axisymmetric())
    return {{true, 1}};
  if (space.dimension == 2)
    return {{true, 0}, {true, 1}, {false, 2}};
  return {{true, 0}, {true, 1}, {true, 2}, {false, 0}, {false, 1}, {false, 2}};
}

RigidGroup::RigidGroup(const Field &field, const Space &space, const Region &region,
                       std::string name, Origin given)
    : region(&region), name(std::move(name)), origin(std::move(given)),
      radius(region.box.diagonal() > 0 ? region.box.diagonal() / 2 : 1),
      motions(field.components == 1 ? std::vector<RigidMotion>{{true, 0}}
                                    : rigid_motions_in(space)) {
  Gram gram(motions.size());
  for (const std::size_t node : region.owned_nodes) {
    const Vector3 arm = (1 / radius) * (field.position_of(node) - region.centroid);
    for (int c = 0; c < field.components; ++c) {
      Coordinates row{};
      for (std::size_t m = 0; m < motions.size(); ++m)
        row[m] = motions[m].at(arm)[c];
      gram.add(row);
    }
  }
  field.ranks.sum(gram.entries);
  axes = gram.axes_above(least_visible_motion);
  if (axes.size() < motions.size())
    origin.reject("The group is a single point or a straight line, so a rotation would not move "
                  "it. Make a face or a body rigid.");
  slots = first_unknowns(field, region, motions.size());
}

RigidGroup::Coordinates RigidGroup::combined(const Coordinates &of_motions) const {
  Coordinates row{};
  for (std::size_t i = 0; i < axes.size(); ++i)
    for (std::size_t m = 0; m < motions.size(); ++m)
      row[i] += axes[i].direction[m] * of_motions[m] / std::sqrt(axes[i].value);
  return row;
}

RigidGroup::Coordinates RigidGroup::moving(const Vector3 &position,
                                           const Vector3 &direction) const {
  Coordinates of_motions{};
  for (std::size_t m = 0; m < motions.size(); ++m)
    of_motions[m] = dot(direction, motions[m].at((1 / radius) * (position - region->centroid)));
  return combined(of_motions);
}

RigidGroup::Coordinates RigidGroup::turning(const Vector3 &axis) const {
  Coordinates of_motions{};
  for (std::size_t m = 0; m < motions.size(); ++m)
    if (!motions[m].is_translation)
      of_motions[m] = axis.at(motions[m].axis);
  return combined(of_motions);
}

} // namespace asperity::driver
