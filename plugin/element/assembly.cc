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

/// A frame's component below this is round-off. Without it, a face along the axes couples one
/// component of the displacement alone.
constexpr double frame_round_off = 1e-13;

/// One entry of C: the unknown at `place` in the element's list has `weight` times `master`.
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
  if (state.points[k].traits.carries_shear)
    for (int tangent = 0; tangent < state.dimension - 1; ++tangent)
      visit(tangent);
  visit(2);
}

/// B, with three rows for each point.
Sparse jump_operator(const InterfaceState &state) {
  Entries entries;
  for (std::size_t k = 0; k < state.points.size(); ++k)
    for_directions(state, k, [&](int direction) {
      const IntegrationPoint &point = state.geometry[k];
      for (int c = 0; c < state.dimension; ++c) {
        if (std::abs(point.frame[direction][c]) < frame_round_off)
          continue;
        for (std::size_t t = 0; t < point.row.size(); ++t)
          entries.emplace_back(3 * k + direction, state.row_dofs[k][t * state.dimension + c],
                               point.row[t].coefficient * point.frame[direction][c]);
      }
    });
  return build(3 * state.points.size(), state.dofs.size(), entries);
}

/// Every rank's links, each from the rank that owns its unknown.
std::vector<Link> gather_links(const InterfaceState &state,
                               const InterfaceState::Constraints &constraints) {
  std::vector<Link> own;
  for (std::size_t place = 0; place < state.dofs.size(); ++place) {
    const std::uint64_t dof = state.dofs[place];
    if (!state.is_owned(dof))
      continue;
    const auto line = constraints(dof);
    if (!line) {
      own.push_back({place, dof, 1});
      continue;
    }
    own.push_back({place, constant, line->inhomogeneity});
    for (const auto &[master, weight] : line->entries)
      own.push_back({place, master, weight});
  }
  ByteWriter out;
  out.put_list(own);
  std::vector<Link> links;
  for (const std::string &bytes : state.ranks.gather(out.bytes))
    for (const Link &link : ByteReader(bytes, "constraints").get_list<Link>())
      links.push_back(link);
  return links;
}

/// The element's unknowns as C times the free ones, plus the prescribed values.
struct Expansion {
  std::vector<std::uint64_t> masters; ///< the free unknowns, sorted
  Sparse matrix;
  Eigen::VectorXd prescribed;
};

Expansion expand(const std::vector<Link> &links, std::size_t unknowns) {
  Expansion expansion;
  std::vector<std::uint64_t> &masters = expansion.masters;
  for (const Link &link : links)
    if (link.master != constant)
      masters.push_back(link.master);
  std::sort(masters.begin(), masters.end());
  masters.erase(std::unique(masters.begin(), masters.end()), masters.end());

  Entries entries;
  expansion.prescribed = Eigen::VectorXd::Zero(Eigen::Index(unknowns));
  for (const Link &link : links) {
    if (link.master == constant) {
      expansion.prescribed(Eigen::Index(link.place)) = link.weight;
      continue;
    }
    const auto column =
        std::lower_bound(masters.begin(), masters.end(), link.master) - masters.begin();
    entries.emplace_back(link.place, column, link.weight);
  }
  expansion.matrix = build(unknowns, masters.size(), entries);
  return expansion;
}

/// w t and w D of all points.
struct Weighted {
  Eigen::VectorXd tractions;
  Entries tangents;
};

Weighted weigh_points(const InterfaceState &state, bool keep_zeros) {
  Weighted weighted{Eigen::VectorXd::Zero(Eigen::Index(3 * state.points.size()))};
  for (std::size_t k = 0; k < state.points.size(); ++k) {
    const InterfaceState::Linearisation line = state.linearise(k);
    const double weight = state.geometry[k].weight;
    for_directions(state, k, [&](int i) {
      weighted.tractions(Eigen::Index(3 * k + i)) = weight * line.traction[i];
      for_directions(state, k, [&](int j) {
        if (keep_zeros || line.tangent[i][j] != 0)
          weighted.tangents.emplace_back(3 * k + i, 3 * k + j, weight * line.tangent[i][j]);
      });
    });
  }
  return weighted;
}

void add_rows(const Sparse &stiffness, const std::vector<std::uint64_t> &masters,
              const InterfaceState::RowAdder &add) {
  std::vector<std::uint64_t> columns;
  std::vector<double> values;
  for (Eigen::Index row = 0; row < stiffness.rows(); ++row) {
    columns.clear();
    values.clear();
    for (Sparse::InnerIterator entry(stiffness, row); entry; ++entry) {
      columns.push_back(masters[entry.col()]);
      values.push_back(entry.value());
    }
    if (!columns.empty())
      add(masters[row], columns, values);
  }
}

/// The forces alone need no matrix: each point's traction goes straight to its nodes.
void add_nodal_forces(const InterfaceState &state, const std::vector<Link> &links,
                      const InterfaceState::Adder &add) {
  std::vector<double> nodal(state.dofs.size());
  for (std::size_t k = 0; k < state.points.size(); ++k) {
    const IntegrationPoint &point = state.geometry[k];
    const Vector3 traction = state.linearise(k).traction;
    Vector3 force{};
    for_directions(state, k, [&](int direction) {
      for (int c = 0; c < state.dimension; ++c)
        if (std::abs(point.frame[direction][c]) >= frame_round_off)
          force[c] += point.weight * traction[direction] * point.frame[direction][c];
    });
    for (std::size_t t = 0; t < point.row.size(); ++t)
      for (int c = 0; c < state.dimension; ++c)
        nodal[state.row_dofs[k][t * state.dimension + c]] += point.row[t].coefficient * force[c];
  }
  for (const auto &[place, master, weight] : links)
    if (master != constant && state.is_owned(master))
      add(master, weight * nodal[place]);
}

} // namespace

void InterfaceState::assemble(const Constraints &constraints, const RowAdder &matrix,
                              const Interface::Adder &forces, bool pattern_only) const {
  const std::vector<Link> links = gather_links(*this, constraints);
  if (!matrix)
    return add_nodal_forces(*this, links, forces);

  const Expansion expansion = expand(links, dofs.size());
  const std::vector<std::uint64_t> &masters = expansion.masters;
  const Sparse whole_jump = jump_operator(*this);
  const Sparse jump = whole_jump * expansion.matrix;
  Sparse spread = jump.transpose();
  spread.prune([&](Eigen::Index row, Eigen::Index, double) { return is_owned(masters[row]); });

  Weighted weighted = weigh_points(*this, pattern_only);
  const Sparse tangents = build(3 * points.size(), 3 * points.size(), weighted.tangents);
  weighted.tractions += tangents * (whole_jump * expansion.prescribed);
  add_rows(spread * Sparse(tangents * jump), masters, matrix);
  if (forces) {
    const Eigen::VectorXd nodal = spread * weighted.tractions;
    for (Eigen::Index row = 0; row < nodal.size(); ++row)
      if (is_owned(masters[row]))
        forces(masters[row], nodal(row));
  }
}

} // namespace asperity::detail
