#pragma once

#include "fem/algebra.h"

#include <Epetra_Import.h>
#include <Epetra_Vector.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>

namespace asperity::driver {

/// This rank's rows. Row r has the entries from starts[r] up to starts[r + 1].
struct CompressedRows {
  explicit CompressedRows(const Matrix &matrix) : epetra(matrix.trilinos_matrix()) {
    double *first_value = nullptr;
    if (epetra.ExtractCrsDataPointers(starts, columns, first_value) != 0)
      throw std::logic_error("The matrix has not been compressed.");
    values = {first_value, std::size_t(epetra.NumMyNonzeros())};
  }

  std::size_t count() const { return epetra.NumMyRows(); }

  /// A vector's entries by the numbers in `columns`, those of other ranks too.
  std::vector<double> by_column(const Vector &vector) const {
    if (epetra.Importer() == nullptr)
      return {vector.begin(), vector.end()};
    Epetra_Vector imported(epetra.ColMap());
    imported.Import(vector.trilinos_vector(), *epetra.Importer(), Insert);
    return {imported.Values(), imported.Values() + imported.MyLength()};
  }

  int diagonal_column(std::size_t row) const { return epetra.LCID(int(epetra.GRID64(int(row)))); }

  std::size_t unknown_of_row(std::size_t row) const { return epetra.GRID64(int(row)); }
  std::size_t unknown_of_column(int column) const { return epetra.GCID64(column); }

  const Epetra_CrsMatrix &epetra;
  int *starts = nullptr;
  int *columns = nullptr;
  std::span<double> values;
};

} // namespace asperity::driver
