#include "fem/field.h"

#include "base/archive.h"

namespace asperity::driver {

namespace {

/// Trilinos's own look-up is slow, so it serves only for the ghosts.
double entry_of(const Field &field, const Vector &vector, const Vector &ghosted,
                std::size_t unknown) {
  return field.owns(unknown / field.components) ? vector.begin()[unknown - field.first_unknown()]
                                                : ghosted(unknown);
}

} // namespace

std::span<double> owned(Vector &vector) { return {vector.begin(), vector.end()}; }
std::span<const double> owned(const Vector &vector) { return {vector.begin(), vector.end()}; }

double sum_of(const Vector &vector) { return vector.mean_value() * double(vector.size()); }

double distance(Vector first, const Vector &second) {
  first -= second;
  return first.linfty_norm();
}

Vector3 Field::value_at(std::size_t node, const Vector &vector) const {
  Vector3 value{};
  std::copy_n(vector.begin() + unknown(node - first_node), components, value.begin());
  return value;
}

void Field::add_at(std::size_t node, const Vector3 &amount, Vector &vector) const {
  for (int c = 0; c < components; ++c)
    vector.begin()[unknown(node - first_node, c)] += amount.at(c);
}

Vector Field::with_ghosts(const Vector &vector) const {
  if (ranks.size == 1)
    return vector;
  Vector ghosted(owned_unknowns, relevant_unknowns, ranks.communicator);
  ghosted = vector;
  return ghosted;
}

void Field::follow_ties(Vector &vector) const {
  if (followers != nullptr) {
    const Vector ghosted = with_ghosts(vector);
    for (const auto &[node, leaders] : followers->all())
      for (int c = 0; c < components && owns(node); ++c) {
        double &value = owned(vector)[unknown(node - first_node, c)];
        value = 0;
        for (const auto &[leader, weight] : leaders)
          value += weight * entry_of(*this, vector, ghosted, unknown(leader, c));
      }
  }
  if (has_ties)
    ties.distribute(vector);
}

void Field::condense(Vector &forces) const {
  if (followers == nullptr)
    return;
  const Vector ghosted = with_ghosts(forces);
  for (const auto &[node, leaders] : followers->all()) {
    Vector3 force{};
    for (int c = 0; c < components; ++c)
      force.at(c) = entry_of(*this, forces, ghosted, unknown(node, c));
    for (const auto &[leader, weight] : leaders)
      if (owns(leader))
        add_at(leader, weight * force, forces);
    if (owns(node))
      add_at(node, -1 * force, forces);
  }
}

std::vector<double> Field::in_mesh_order(const Vector &vector) const {
  ByteWriter out;
  for (std::size_t k = 0; k < nodes.size(); ++k) {
    out.put(nodes[k].in_mesh);
    for (const double value : owned(vector).subspan(k * components, components))
      out.put(value);
  }
  std::vector<double> values(ranks.rank == 0 ? mesh_nodes * components : 0);
  for (const std::string &bytes : ranks.gather_on_first(std::move(out.bytes)))
    for (ByteReader in(bytes, "nodal values"); in.remaining() > 0;) {
      const auto node = in.get<std::uint32_t>();
      for (int c = 0; c < components; ++c)
        values[unknown(node, c)] = in.get<double>();
    }
  return values;
}

Vector Field::from_mesh_order(const std::vector<double> &values) const {
  Vector vector = zero;
  for (std::size_t k = 0; k < nodes.size(); ++k)
    for (int c = 0; c < components; ++c)
      owned(vector)[unknown(k, c)] = values.at(unknown(nodes[k].in_mesh, c));
  return vector;
}

} // namespace asperity::driver
