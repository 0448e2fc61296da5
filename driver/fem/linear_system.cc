#include "fem/linear_system.h"

#include "base/archive.h"
#include "base/progress.h"
#include "fem/field.h"
#include "fem/solvers/linear_solver.h"
#include "fem/solvers/subspace.h"

namespace asperity::driver {
namespace {

Springs springs_of(const Field &field, const Terms &terms,
                   std::map<const Term *, std::size_t> &first_points) {
  std::vector<SpringRows> all;
  std::size_t points = 0;
  for (const auto &term : terms) {
    const SpringRows &own = all.emplace_back(term->springs());
    first_points[term.get()] = points;
    points += own.rows.size() / own.directions;
  }
  return {all, field.first_unknown(), owned(field.zero).size(), field.ranks};
}

double mean_diagonal(const BulkMatrix &matrix, const Field &field) {
  const std::vector<double> blocks = matrix.diagonal_blocks();
  const std::size_t n = field.components;
  double sum = 0;
  for (std::size_t row = 0; row < blocks.size() / n; ++row)
    sum += blocks[n * row + row % n];
  return field.ranks.sum(sum) / double(field.zero.size());
}

Eigen::Map<Entries> entries_of(Vector &vector) {
  return {owned(vector).data(), Eigen::Index(owned(vector).size())};
}

Eigen::Map<const Entries> entries_of(const Vector &vector) {
  return {owned(vector).data(), Eigen::Index(owned(vector).size())};
}

} // namespace

std::vector<std::size_t> held_by(const Restraint &restraint, const Field &field) {
  std::vector<std::size_t> held;
  for (const auto &line : restraint.lines.get_lines())
    held.push_back(line.index - field.first_unknown());
  for (std::size_t row = 0; field.has_ties && row < owned(field.zero).size(); ++row)
    if (field.nodes[row / field.components].is_tied)
      held.push_back(row);
  std::sort(held.begin(), held.end());
  held.erase(std::unique(held.begin(), held.end()), held.end());
  return held;
}

struct LinearSystem::Parts {
  Parts(const Field &field, const Terms &terms)
      : graph(field.make_graph()), halo(field, graph), bulk(graph, halo, field.components),
        springs(springs_of(field, terms, first_points)), tangent{field, bulk, springs,
                                                                 field.ranks} {
    for (const auto &term : terms)
      term->add_constant_tangent(bulk);
    tangent.scale = mean_diagonal(bulk, field);
  }

  NodeGraph graph;
  Halo halo;
  BulkMatrix bulk;
  std::map<const Term *, std::size_t> first_points;
  Springs springs;
  Tangent tangent;
  std::unique_ptr<LinearSolver> solver; ///< kept for as long as the same unknowns are held
};

LinearSystem::LinearSystem(const Field &field, const Terms &terms, LinearSettings settings)
    : field(field), settings(std::move(settings)) {
  const Activity activity("assembling");
  parts = std::make_unique<Parts>(field, terms);
}

LinearSystem::~LinearSystem() = default;

double LinearSystem::add_constant_product(const Vector &x, Vector &product) const {
  Entries sums(parts->tangent.owned());
  Entries sizes(sums.size());
  parts->bulk.multiply(owned(x), span_of(sums), span_of(sizes));
  entries_of(product) += sums;
  return field.ranks.sum(sizes.squaredNorm());
}

void LinearSystem::set_stiffnesses(const Term &term, const std::vector<Matrix3> &stiffnesses) {
  parts->springs.set_stiffnesses(parts->first_points.at(&term), stiffnesses);
}

void LinearSystem::solve(const Vector &rhs, const Restraint &restraint, const Accuracy &accuracy,
                         Vector &x) {
  Tangent &tangent = parts->tangent;
  std::vector<std::size_t> held = held_by(restraint, field);
  if (field.ranks.any(held != tangent.held) || restraint.substitution != tangent.substitution) {
    parts->solver.reset();
    tangent.held = std::move(held);
    tangent.substitution = restraint.substitution;
  }

  tangent.substitution.expand(owned(x));
  Entries loads = entries_of(rhs);
  tangent.project(loads);
  if (x.linfty_norm() > 0) {
    Entries of_supports(loads.size());
    tangent.multiply(entries_of(x), of_supports);
    loads -= of_supports;
  }

  const double size = std::sqrt(field.ranks.sum(loads.squaredNorm()));
  if (!std::isfinite(size))
    throw ConvergenceError("the forces are not finite");
  if (size > 0) {
    if (!parts->solver)
      parts->solver = std::make_unique<LinearSolver>(tangent, settings);
    entries_of(x) +=
        size * parts->solver->solve(loads / size, {accuracy.absolute / size, accuracy.reduction,
                                                   accuracy.greatest_error});
  }
  field.follow_ties(x);
}

std::vector<MatrixEntry> LinearSystem::gather_entries(const Restraint &restraint) const {
  Tangent tangent = parts->tangent;
  tangent.held = held_by(restraint, field);
  tangent.substitution = restraint.substitution;
  const Subspace whole(tangent, Subspace::Kind::whole);
  const SparseRows matrix = whole.bulk_matrix + whole.spring_matrix(tangent.springs.stiffnesses);
  ByteWriter out;
  for (Eigen::Index row = 0; row < matrix.rows(); ++row)
    for (SparseRows::InnerIterator entry(matrix, row); entry && entry.col() <= row; ++entry)
      if (entry.value() != 0)
        out.put(MatrixEntry{whole.unknowns[row], whole.unknowns[entry.col()], entry.value()});

  std::vector<MatrixEntry> entries;
  for (const std::string &bytes : field.ranks.gather_on_first(std::move(out.bytes)))
    for (ByteReader in(bytes, "matrix"); in.remaining() > 0;)
      entries.push_back(in.get<MatrixEntry>());
  return entries;
}

} // namespace asperity::driver
