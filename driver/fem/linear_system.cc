// The two matrices share their pattern. Three loops run over Epetra's own compressed rows, since
// deal.II has no product with absolute values, eliminates no columns of a Trilinos matrix, and
// looks up each entry when it copies one.
#include "fem/linear_system.h"

#include "base/parallel.h"
#include "fem/compressed_rows.h"
#include "fem/field.h"
#include "fem/reduced_matrix.h"

#include <asperity/error.h>

#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/sparsity_tools.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>

namespace asperity::driver {
namespace {

constexpr std::size_t rows_per_task = 4096;

void make_pattern(const Field &field, const Terms &terms, Matrix &matrix) {
  Pattern pattern(field.relevant_unknowns);
  field.add_cell_couplings(pattern);
  for (const auto &term : terms)
    term->add_couplings(pattern);
  dealii::SparsityTools::distribute_sparsity_pattern(
      pattern, field.owned_unknowns, field.ranks.communicator, field.relevant_unknowns);
  matrix.reinit(field.owned_unknowns, field.owned_unknowns, pattern, field.ranks.communicator);
}

} // namespace

LinearSystem::LinearSystem(const Field &field, const Terms &terms, LinearSettings settings)
    : field(field), constant(std::make_unique<Matrix>()), tangent(std::make_unique<Matrix>()),
      settings(settings) {
  make_pattern(field, terms, *constant);
  for (const auto &term : terms) {
    term->add_constant_tangent(*constant);
    is_symmetric = is_symmetric && term->is_symmetric();
  }
  constant->compress(dealii::VectorOperation::add);
  tangent->reinit(*constant);

  double sum = 0;
  for (const double value : CompressedRows(*constant).values)
    sum += std::abs(value);
  scale = field.ranks.sum(sum) / double(constant->m());
}

LinearSystem::~LinearSystem() = default;

double LinearSystem::add_constant_product(const Vector &x, Vector &product) const {
  const CompressedRows rows(*constant);
  const std::vector<double> factors = rows.by_column(x);
  const std::span<double> sums = owned(product);
  const auto [square] =
      sum_chunks<1>(rows.count(), rows_per_task, [&](std::size_t begin, std::size_t end) {
        double part = 0;
        for (std::size_t row = begin; row < end; ++row) {
          if (field.nodes[row / field.components].is_tied)
            continue;
          double sum = 0;
          double size = 0;
          for (int k = rows.starts[row]; k < rows.starts[row + 1]; ++k) {
            const double term = rows.values[k] * factors[rows.columns[k]];
            sum += term;
            size += std::abs(term);
          }
          sums[row] += sum;
          part += size * size;
        }
        return std::array{part};
      });
  return field.ranks.sum(square);
}

Matrix &LinearSystem::start_tangent() {
  const std::span<const double> from = CompressedRows(*constant).values;
  std::copy(from.begin(), from.end(), CompressedRows(*tangent).values.begin());
  return *tangent;
}

/// Moves the fixed values to the right-hand side, keeps the matrix symmetric, and scales it to a
/// diagonal near 1, so that the solvers never see the units.
void LinearSystem::eliminate(Matrix &matrix, const Vector &is_fixed, const Vector &x,
                             Vector &rhs) const {
  const CompressedRows rows(matrix);
  const std::vector<double> column_is_fixed = rows.by_column(is_fixed);
  const std::vector<double> known = rows.by_column(x);
  const std::span<double> loads = owned(rhs);
  for_chunks(rows.count(), rows_per_task, [&](std::size_t begin, std::size_t end) {
    for (std::size_t row = begin; row < end; ++row) {
      const int diagonal = rows.diagonal_column(row);
      const bool row_is_fixed = column_is_fixed[diagonal] != 0;
      for (int k = rows.starts[row]; k < rows.starts[row + 1]; ++k) {
        const int column = rows.columns[k];
        if (column != diagonal && (row_is_fixed || column_is_fixed[column] != 0)) {
          loads[row] -= rows.values[k] * known[column];
          rows.values[k] = 0;
        }
        rows.values[k] /= scale;
      }
      if (row_is_fixed)
        loads[row] = 0;
    }
  });
}

/// The tangent in the wanted unknowns, with a solver for it.
Matrix &LinearSystem::matrix_for(const Substitution &wanted) {
  tangent->compress(dealii::VectorOperation::add);
  if (!solver || wanted != substitution) {
    solver.reset();
    reduced.reset();
    substitution = wanted;
    if (!substitution.is_identity()) {
      reduced = std::make_unique<Matrix>();
      make_reduced_pattern(field, substitution, *tangent, *reduced);
    }
    solver = std::make_unique<LinearSolver>(field, substitution, reduced ? *reduced : *tangent,
                                            is_symmetric, settings);
  }
  if (!reduced)
    return *tangent;
  reduce_matrix(substitution, *tangent, scale, *reduced);
  return *reduced;
}

void LinearSystem::solve(Vector rhs, const Restraint &restraint, const Accuracy &accuracy,
                         Vector &x) {
  std::vector<bool> is_fixed(owned(x).size());
  Vector fixed_flags = field.zero;
  for (std::size_t row = 0; row < is_fixed.size(); ++row) {
    const bool is_tied = field.nodes[row / field.components].is_tied;
    is_fixed[row] = is_tied || restraint.lines.is_constrained(field.first_unknown() + row);
    owned(fixed_flags)[row] = is_fixed[row] ? 1 : 0;
  }
  Matrix &matrix = matrix_for(restraint.substitution);
  substitution.reduce(rhs);
  eliminate(matrix, fixed_flags, x, rhs);

  const double size = rhs.l2_norm();
  if (!std::isfinite(size))
    throw ConvergenceError("the forces are not finite");
  if (size > 0) {
    rhs /= size;
    Vector solution = field.zero;
    solver->solve(rhs, is_fixed, {accuracy.absolute / size, accuracy.reduction}, solution);
    for (std::size_t row = 0; row < is_fixed.size(); ++row)
      if (!is_fixed[row])
        owned(x)[row] = owned(solution)[row] * size / scale;
  }
  substitution.expand(x);
  field.follow_ties(x);
}

} // namespace asperity::driver
