// With B from the unknowns to the jumps and C from the free unknowns to all, the joint adds
// (BC)' w t to the forces and (BC)' w D (BC) to the matrix. Each rank adds the rows that it owns,
// so it needs the constraints on other ranks' unknowns, and never writes to their rows.
#include "base/archive.h"
#include "base/fail.h"
#include "plugin/element/state.h"

#include <Eigen/SparseCore>

#include <algorithm>
#include <map>

namespace asperity::detail {
namespace {

using Sparse = Eigen::SparseMatrix<double, Eigen::RowMajor>;
using Entries = std::vector<Eigen::Triplet<double>>;

/// A direction's tiny components are round-off. Without them, a face along the axes couples one
/// component of the displacement alone.
Vector3 without_round_off(Vector3 direction) {
  constexpr double round_off = 1e-13;
  const double least = round_off * std::max({std::abs(direction[0]), std::abs(direction[1]),
                                             std::abs(direction[2])});
  for (double &component : direction)
    component = std::abs(component) < least ? 0 : component;
  return direction;
}

/// One entry of C: the unknown at `place` in the element's list has `weight` times `master`.
struct ConstraintEntry {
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

/// Calls visit(place in `dofs`, weight) for one row of B. A row that turns keeps its zeros, and so
/// its pattern.
template <class Visit>
void for_row(const InterfaceState &state, std::size_t k, std::size_t direction, Visit visit) {
  const IntegrationPoint &point = state.geometry[k];
  for (std::size_t t = 0; t < point.row.size(); ++t) {
    const Vector3 weights = point.influence(t, point.frame[direction]);
    for (int c = 0; c < state.dimension; ++c)
      if (weights[c] != 0 || state.settings.large_deflection)
        visit(state.row_dofs[k][t * state.dimension + c], weights[c]);
  }
}

/// B, with three rows for each point.
Sparse jump_operator(const InterfaceState &state) {
  Entries entries;
  for (std::size_t k = 0; k < state.points.size(); ++k)
    for_directions(state, k, [&](int direction) {
      for_row(state, k, direction, [&](std::uint32_t place, double weight) {
        entries.emplace_back(3 * k + direction, place, weight);
      });
    });
  return build(3 * state.points.size(), state.dofs.size(), entries);
}

/// Every rank's links, each from the rank that owns its unknown.
std::vector<ConstraintEntry> gather_links(const Ranks &ranks,
                                          const std::vector<std::uint64_t> &dofs,
                                          const std::function<bool(std::uint64_t)> &is_owned,
                                          const InterfaceState::Constraints &constraints) {
  std::vector<ConstraintEntry> own;
  for (std::size_t place = 0; place < dofs.size(); ++place) {
    const std::uint64_t dof = dofs[place];
    if (!is_owned(dof))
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
  std::vector<ConstraintEntry> links;
  for (const std::string &bytes : ranks.gather(out.bytes))
    for (const ConstraintEntry &link : ByteReader(bytes, "constraints").get_list<ConstraintEntry>())
      links.push_back(link);
  return links;
}

/// The element's unknowns as C times the free ones, plus the prescribed values.
struct Expansion {
  std::vector<std::uint64_t> masters; ///< the free unknowns, sorted
  Sparse matrix;
  Eigen::VectorXd prescribed;
};

Expansion expand(const std::vector<ConstraintEntry> &links, std::size_t unknowns) {
  Expansion expansion;
  std::vector<std::uint64_t> &masters = expansion.masters;
  for (const ConstraintEntry &link : links)
    if (link.master != constant)
      masters.push_back(link.master);
  std::sort(masters.begin(), masters.end());
  masters.erase(std::unique(masters.begin(), masters.end()), masters.end());

  Entries entries;
  expansion.prescribed = Eigen::VectorXd::Zero(Eigen::Index(unknowns));
  for (const ConstraintEntry &link : links) {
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
void add_nodal_forces(const InterfaceState &state, const std::vector<ConstraintEntry> &links,
                      const std::function<Vector3(std::size_t)> &traction_at,
                      const InterfaceState::Adder &add) {
  std::vector<double> nodal(state.dofs.size());
  for (std::size_t k = 0; k < state.points.size(); ++k) {
    const IntegrationPoint &point = state.geometry[k];
    const Vector3 traction = traction_at(k);
    Vector3 force{};
    for_directions(state, k, [&](int direction) {
      force += point.weight * traction[direction] * without_round_off(point.frame[direction]);
    });
    for (std::size_t t = 0; t < point.row.size(); ++t) {
      Vector3 on_node = point.row[t].coefficient * force;
      if (!point.couplings.empty())
        on_node += force * point.couplings[t];
      for (int c = 0; c < state.dimension; ++c)
        nodal[state.row_dofs[k][t * state.dimension + c]] += on_node[c];
    }
  }
  for (const auto &[place, master, weight] : links)
    if (master != constant && state.is_owned(master))
      add(master, weight * nodal[place]);
}

/// The points' share of a system, for rows B of one or three jumps a point.
struct PointSystem {
  Sparse jump, tangents;
  Eigen::VectorXd tractions;
};

void add_system(PointSystem system, const std::vector<ConstraintEntry> &links,
                const std::function<bool(std::uint64_t)> &is_owned,
                const InterfaceState::RowAdder &matrix, const InterfaceState::Adder &forces) {
  const Expansion expansion = expand(links, system.jump.cols());
  const std::vector<std::uint64_t> &masters = expansion.masters;
  const Sparse jump = system.jump * expansion.matrix;
  Sparse spread = jump.transpose();
  spread.prune([&](Eigen::Index row, Eigen::Index, double) { return is_owned(masters[row]); });

  add_rows(spread * Sparse(system.tangents * jump), masters, matrix);
  if (!forces)
    return;
  system.tractions += system.tangents * (system.jump * expansion.prescribed);
  const Eigen::VectorXd nodal = spread * system.tractions;
  for (Eigen::Index row = 0; row < nodal.size(); ++row)
    if (is_owned(masters[row]))
      forces(masters[row], nodal(row));
}

/// B for a scalar field, whose unknowns go to `dofs`. Cells that share a node repeat its links.
Sparse scalar_jump_operator(const InterfaceState &state, const InterfaceState::ScalarField &field,
                            std::vector<std::uint64_t> &dofs) {
  std::map<std::uint64_t, std::map<std::uint64_t, double>> at_node;
  for (const auto &link : field.links)
    if (std::binary_search(state.dofs.begin(), state.dofs.end(), link.node)) {
      at_node[link.node][link.dof] = link.weight;
      dofs.push_back(link.dof);
    }
  std::sort(dofs.begin(), dofs.end());
  dofs.erase(std::unique(dofs.begin(), dofs.end()), dofs.end());

  constexpr double round_off = 1e-9;
  Entries entries;
  for (std::size_t k = 0; k < state.points.size(); ++k)
    for (const IntegrationPoint::Term &term : state.geometry[k].row) {
      double sum = 0;
      for (const auto &[dof, weight] : at_node[term.dofs[0]]) {
        entries.emplace_back(k, std::lower_bound(dofs.begin(), dofs.end(), dof) - dofs.begin(),
                             term.coefficient * weight);
        sum += weight;
      }
      if (std::abs(sum - 1) > round_off)
        fail("The temperature is not continuous along the joint near ({:g}). Use FE_Q or "
             "FE_SimplexP of one degree for it.",
             fmt::join(state.geometry[k].position, ", "));
    }
  return build(state.points.size(), dofs.size(), entries);
}

} // namespace

void InterfaceState::assemble(const Constraints &constraints, const RowAdder &matrix,
                              const Interface::Adder &forces, bool pattern_only) const {
  const std::vector<ConstraintEntry> links = gather_links(ranks, dofs, is_owned, constraints);
  if (!matrix)
    return add_nodal_forces(
        *this, links, [&](std::size_t k) { return linearise(k).traction; }, forces);
  const Weighted weighted = weigh_points(*this, pattern_only);
  add_system({jump_operator(*this), build(3 * points.size(), 3 * points.size(), weighted.tangents),
              weighted.tractions},
             links, is_owned, matrix, forces);
}

void InterfaceState::multiply(const Reader &source, const Constraints &constraints,
                              const Adder &result) const {
  const std::vector<ConstraintEntry> links = gather_links(ranks, dofs, is_owned, constraints);
  std::vector<double> values(dofs.size());
  for (const auto &[place, master, weight] : links)
    if (master != constant && is_owned(master))
      values[place] += weight * source(master);
  ranks.sum(values);

  const std::vector<Vector3> moves = jumps(values);
  const auto traction_at = [&](std::size_t k) {
    const Matrix3 tangent = linearise(k).tangent;
    Vector3 traction{};
    for_directions(*this, k, [&](int j) {
      for (std::size_t i = 0; i < 3; ++i)
        traction[i] += tangent[i][j] * moves[k][j];
    });
    return traction;
  };
  add_nodal_forces(*this, links, traction_at, result);
}

double InterfaceState::conduct(const ScalarField &field, const std::vector<double> &conductances,
                               const Reader &level, const Constraints &constraints,
                               const RowAdder &matrix, const Adder &flows) const {
  std::vector<std::uint64_t> unknowns;
  PointSystem system{scalar_jump_operator(*this, field, unknowns)};
  Entries diagonal;
  diagonal.reserve(points.size());
  for (std::size_t k = 0; k < points.size(); ++k)
    diagonal.emplace_back(k, k, geometry[k].weight * conductances[k]);
  system.tangents = build(points.size(), points.size(), diagonal);

  std::vector<double> values(unknowns.size());
  for (std::size_t k = 0; k < values.size() && level; ++k)
    values[k] = field.is_owned(unknowns[k]) ? level(unknowns[k]) : 0;
  ranks.sum(values);
  system.tractions =
      system.tangents *
      (system.jump * Eigen::Map<Eigen::VectorXd>(values.data(), Eigen::Index(values.size())));
  const double flow = sense * system.tractions.sum();
  add_system(std::move(system), gather_links(ranks, unknowns, field.is_owned, constraints),
             field.is_owned, matrix, flows);
  return flow;
}

} // namespace asperity::detail

auto asperity::Interface::jump_row(std::size_t point, std::size_t direction) const
    -> std::vector<RowEntry> {
  std::vector<RowEntry> row;
  detail::for_row(*state, point, direction, [&](std::uint32_t place, double weight) {
    row.push_back({state->dofs[place], weight});
  });
  return row;
}

asperity::Vector3 asperity::IntegrationPoint::influence(std::size_t term,
                                                        const Vector3 &direction) const {
  const Vector3 along = detail::without_round_off(direction);
  const Vector3 plain = row[term].coefficient * along;
  return couplings.empty() ? plain : plain + along * couplings[term];
}
