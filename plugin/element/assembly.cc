// With B from the unknowns to the jumps and C from the free unknowns to all, the joint adds
// (BC)' w t to the forces and (BC)' w D (BC) to the matrix. Each rank adds the rows that it owns,
// so it needs the constraints on other ranks' unknowns, and never writes to their rows.
#include "base/archive.h"
#include "plugin/element/state.h"

#include <Eigen/SparseCore>

#include <algorithm>

namespace asperity::detail {
namespace {

using Sparse = Eigen::SparseMatrix<double, Eigen::RowMajor>;
using Entries = std::vector<Eigen::Triplet<double>>;

struct Link {
  std::uint64_t place, master;
  double weight;
};
constexpr std::uint64_t constant = -1; // as a master: the inhomogeneity

Sparse build(std::size_t rows, std::size_t columns, const Entries &entries) {
  Sparse matrix{Eigen::Index(rows), Eigen::Index(columns)};
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

/// Calls visit(direction) for those that a point's law uses.
template <class Visit>
void for_directions(const InterfaceState &state, std::size_t k, Visit visit) {
  for (int c = state.points[k].traits.carries_shear ? 0 : 2; c < 3; ++c)
    if (c != 1 || state.dimension == 3)
      visit(c);
}

Sparse jump_operator(const InterfaceState &state) {
  Entries entries;
  for (std::size_t k = 0; k < state.points.size(); ++k)
    for_directions(state, k, [&](int direction) {
      const IntegrationPoint &point = state.geometry[k];
      for (int c = 0; c < state.dimension; ++c) {
        // A face along the axes then couples one component, whatever its round-off.
        if (std::abs(point.frame[direction][c]) < 1e-13)
          continue;
        for (std::size_t t = 0; t < point.row.size(); ++t)
          entries.emplace_back(3 * k + direction, state.row_dofs[k][t * state.dimension + c],
                               point.row[t].coefficient * point.frame[direction][c]);
      }
    });
  return build(3 * state.points.size(), state.dofs.size(), entries);
}

} // namespace

void InterfaceState::assemble(const Interface::Constraints &constraints,
                              const Interface::RowAdder &matrix, const Interface::Adder &forces,
                              bool pattern_only) const {
  std::vector<Link> own;
  for (std::size_t place = 0; place < dofs.size(); ++place) {
    if (!is_owned(dofs[place]))
      continue;
    const auto line = constraints(dofs[place]);
    own.push_back({place, line ? constant : dofs[place], line ? line->inhomogeneity : 1});
    for (std::size_t k = 0; line && k < line->entries.size(); ++k)
      own.push_back({place, line->entries[k].first, line->entries[k].second});
  }
  std::vector<Link> links;
  ByteWriter out;
  out.put_list(own);
  for (const std::string &bytes : ranks.gather(out.bytes))
    for (const Link &link : ByteReader(bytes, "constraints").get_list<Link>())
      links.push_back(link);
  std::vector<std::uint64_t> masters;
  for (const Link &link : links)
    if (link.master != constant)
      masters.push_back(link.master);
  std::sort(masters.begin(), masters.end());
  masters.erase(std::unique(masters.begin(), masters.end()), masters.end());
  Entries entries;
  Eigen::VectorXd prescribed = Eigen::VectorXd::Zero(Eigen::Index(dofs.size()));
  for (const Link &link : links)
    if (link.master == constant)
      prescribed(Eigen::Index(link.place)) = link.weight;
    else
      entries.emplace_back(link.place,
                           std::lower_bound(masters.begin(), masters.end(), link.master) -
                               masters.begin(),
                           link.weight);
  const Sparse whole = jump_operator(*this);
  const Sparse jump = whole * build(dofs.size(), masters.size(), entries);
  Sparse spread = jump.transpose();
  spread.prune([&](Eigen::Index row, Eigen::Index, double) { return is_owned(masters[row]); });

  entries.clear();
  Eigen::VectorXd tractions = Eigen::VectorXd::Zero(jump.rows());
  for (std::size_t k = 0; k < points.size(); ++k) {
    const Linearisation line = linearise(k);
    for_directions(*this, k, [&](int i) {
      tractions(Eigen::Index(3 * k + i)) = geometry[k].weight * line.traction[i];
      for_directions(*this, k, [&](int j) {
        if (pattern_only || line.tangent[i][j] != 0)
          entries.emplace_back(3 * k + i, 3 * k + j, geometry[k].weight * line.tangent[i][j]);
      });
    });
  }
  if (matrix) {
    const Sparse tangents = build(3 * points.size(), 3 * points.size(), entries);
    tractions += tangents * (whole * prescribed);
    const Sparse stiffness = spread * Sparse(tangents * jump);
    std::vector<std::uint64_t> columns;
    std::vector<double> values;
    for (Eigen::Index row = 0; row < stiffness.rows(); ++row, columns.clear(), values.clear()) {
      for (Sparse::InnerIterator entry(stiffness, row); entry; ++entry) {
        columns.push_back(masters[entry.col()]);
        values.push_back(entry.value());
      }
      if (!columns.empty())
        matrix(masters[row], columns, values);
    }
  }
  const Eigen::VectorXd nodal = spread * tractions;
  for (Eigen::Index row = 0; forces && row < nodal.size(); ++row)
    if (is_owned(masters[row]))
      forces(masters[row], nodal(row));
}

} // namespace asperity::detail
