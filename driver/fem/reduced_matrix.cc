// T is the identity in all but a few rows, so each row of A is expanded on its own. Trilinos's
// product of matrices would drop the entries that happen to be 0, and so change the pattern.
#include "fem/reduced_matrix.h"

#include "fem/compressed_rows.h"
#include "fem/field.h"

#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/sparsity_tools.h>

namespace asperity::driver {
namespace {

using Unknowns = std::vector<dealii::types::global_dof_index>;

/// Calls add(row, columns, values) for each part of T' A T that this rank's rows of A give.
template <class Add>
void for_reduced_rows(const Substitution &substitution, const Matrix &whole, double filler,
                      const Add &add) {
  const CompressedRows rows(whole);
  std::vector<const std::vector<Substitution::Entry> *> of_column(rows.epetra.NumMyCols());
  for (std::size_t column = 0; column < of_column.size(); ++column)
    of_column[column] = substitution.row(rows.unknown_of_column(int(column)));

  const std::vector<std::uint64_t> &used = substitution.columns();
  Unknowns columns;
  std::vector<double> values;
  std::vector<double> weighted;
  std::map<std::uint64_t, double> substituted;
  for (std::size_t row = 0; row < rows.count(); ++row) {
    columns.clear();
    values.clear();
    substituted.clear();
    for (int k = rows.starts[row]; k < rows.starts[row + 1]; ++k) {
      if (of_column[rows.columns[k]] == nullptr) {
        columns.push_back(rows.unknown_of_column(rows.columns[k]));
        values.push_back(rows.values[k]);
        continue;
      }
      for (const auto &[column, weight] : *of_column[rows.columns[k]])
        substituted[column] += weight * rows.values[k];
    }
    for (const auto &[column, value] : substituted) {
      columns.push_back(column);
      values.push_back(value);
    }

    const std::size_t unknown = rows.unknown_of_row(row);
    const std::vector<Substitution::Entry> *own = substitution.row(unknown);
    if (own == nullptr) {
      add(unknown, columns, values);
      continue;
    }
    for (const auto &[target, weight] : *own) {
      weighted = values;
      for (double &value : weighted)
        value *= weight;
      add(target, columns, weighted);
    }
    if (!std::binary_search(used.begin(), used.end(), unknown))
      add(unknown, Unknowns(1, unknown), std::vector<double>{filler});
  }
}

} // namespace

void make_reduced_pattern(const Field &field, const Substitution &substitution, const Matrix &whole,
                          Matrix &reduced) {
  dealii::IndexSet reached = field.owned_unknowns;
  reached.add_indices(substitution.columns().begin(), substitution.columns().end());
  reached.compress();
  Pattern pattern(reached);
  for_reduced_rows(substitution, whole, 0,
                   [&](std::size_t row, Unknowns columns, const std::vector<double> & /*values*/) {
                     std::sort(columns.begin(), columns.end());
                     pattern.add_entries(row, columns.begin(), columns.end(), true);
                   });
  dealii::SparsityTools::distribute_sparsity_pattern(pattern, field.owned_unknowns,
                                                     field.ranks.communicator, reached);
  reduced.reinit(field.owned_unknowns, field.owned_unknowns, pattern, field.ranks.communicator);
}

void reduce_matrix(const Substitution &substitution, const Matrix &whole, double filler,
                   Matrix &reduced) {
  reduced = 0;
  for_reduced_rows(substitution, whole, filler,
                   [&](std::size_t row, const Unknowns &columns,
                       const std::vector<double> &values) { reduced.add(row, columns, values); });
  reduced.compress(dealii::VectorOperation::add);
}

} // namespace asperity::driver
