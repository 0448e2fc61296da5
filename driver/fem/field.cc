#include "fem/field.h"

#include "base/archive.h"

namespace asperity::driver {

std::span<double> owned(Vector &vector) { return {vector.begin(), vector.end()}; }
std::span<const double> owned(const Vector &vector) { return {vector.begin(), vector.end()}; }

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
  if (has_ties)
    ties.distribute(vector);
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
