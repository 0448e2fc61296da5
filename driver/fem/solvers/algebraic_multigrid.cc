// ML needs every component of every node, so a held unknown gets a row of the identity. The matrix
// is scaled to a diagonal near 1, so that ML never sees the units.
#include "fem/solvers/algebraic_multigrid.h"

#include "fem/field.h"

#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/petsc_vector.h> // or clang-tidy takes its Vector for ours
#include <deal.II/lac/sparsity_tools.h>
#include <deal.II/lac/trilinos_precondition.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>

namespace asperity::driver {
namespace {

constexpr int coarsest_size = 1000;

using Unknowns = std::vector<dealii::types::global_dof_index>;

/// The motions that cost no energy, which the coarse levels must represent: the rigid ones, or for
/// a scalar the constant. One after another, each with an entry for every owned unknown.
std::vector<double> rigid_modes(const Tangent &tangent, int count) {
  const Field &field = tangent.field;
  Box box;
  for (const FieldNode &node : field.nodes)
    box.add(node.position);
  for (std::size_t c = 0; c < 3; ++c) {
    box.low[c] = field.ranks.min(box.low[c]);
    box.high[c] = field.ranks.max(box.high[c]);
  }

  const std::size_t rows = tangent.owned();
  std::vector<double> modes(count * rows + 1); // never empty, since ML refuses a null pointer
  for (std::size_t row = 0; row < rows; ++row) {
    const std::size_t component = row % field.components;
    const Vector3 arm =
        (1 / box.diagonal()) * (field.nodes[row / field.components].position - box.centre());
    modes[component * rows + row] = 1;
    for (int turn = 0; field.components + turn < count; ++turn) {
      Vector3 axis{};
      axis.at(2 - turn) = 1;
      modes[(field.components + turn) * rows + row] = cross(axis, arm).at(component);
    }
  }

  for (int m = 0; m < count; ++m) {
    const std::span<double> mode(&modes[m * rows], rows);
    tangent.substitution.reduce(mode);
    for (const std::size_t row : tangent.held)
      mode[row] = 0;
  }
  return modes;
}

class AlgebraicMultigrid : public Preconditioner {
public:
  AlgebraicMultigrid(const Tangent &tangent, std::shared_ptr<const Subspace> given)
      : tangent(tangent), field(tangent.field), whole(std::move(given)),
        mode_count(field.components * (field.components + 1) / 2),
        modes(rigid_modes(tangent, mode_count)), loads(field.zero), motion(field.zero) {
    dealii::IndexSet reached = field.owned_unknowns;
    reached.add_indices(whole->unknowns.begin(), whole->unknowns.end());
    reached.compress();
    dealii::DynamicSparsityPattern pattern(reached);
    for_rows(tangent.springs.stiffnesses,
             [&](std::size_t row, const Unknowns &columns, const std::vector<double> & /*values*/) {
               pattern.add_entries(row, columns.begin(), columns.end(), true);
             });
    dealii::SparsityTools::distribute_sparsity_pattern(pattern, field.owned_unknowns,
                                                       field.ranks.communicator, reached);
    matrix.reinit(field.owned_unknowns, field.owned_unknowns, pattern, field.ranks.communicator);
  }

  bool update(const std::vector<Matrix3> &stiffnesses) override {
    multigrid.reset();
    keep_current(whole, tangent);
    matrix = 0;
    for_rows(stiffnesses,
             [&](std::size_t row, const Unknowns &columns, const std::vector<double> &values) {
               matrix.add(row, columns, values);
             });
    matrix.compress(dealii::VectorOperation::add);

    Teuchos::ParameterList options;
    std::unique_ptr<Epetra_MultiVector> unused;
    dealii::TrilinosWrappers::PreconditionAMG::AdditionalData data;
    data.aggregation_threshold = 0;
    data.set_parameters(options, unused, matrix);
    options.set("PDE equations", field.components);
    options.set("null space: type", "pre-computed");
    options.set("null space: dimension", mode_count);
    options.set("null space: vectors", modes.data());
    options.set("coarse: max size", coarsest_size);
    multigrid = std::make_unique<dealii::TrilinosWrappers::PreconditionAMG>();
    multigrid->initialize(matrix, options);
    return true;
  }

  void apply(const LocalVector &residual, LocalVector &correction) override {
    std::copy(residual.begin(), residual.end(), loads.begin());
    tangent.substitution.reduce(owned(loads));
    multigrid->vmult(motion, loads);
    correction = Eigen::Map<LocalVector>(motion.begin(), residual.size()) / tangent.scale;
    for (const std::size_t row : tangent.held)
      correction[Eigen::Index(row)] = 0;
    tangent.substitution.expand(span_of(correction));
  }

private:
  /// Calls add(row, columns, values) for each of this rank's parts of a row.
  template <class Add>
  void for_rows(const std::vector<Matrix3> &stiffnesses, const Add &add) const {
    const SparseRows of_springs = whole->spring_matrix(stiffnesses);
    Unknowns columns;
    std::vector<double> values;
    for (const SparseRows *part : {&whole->bulk_matrix, &of_springs})
      for (Eigen::Index row = 0; row < part->rows(); ++row) {
        columns.clear();
        values.clear();
        for (SparseRows::InnerIterator entry(*part, row); entry; ++entry) {
          columns.push_back(whole->unknowns[entry.col()]);
          values.push_back(entry.value() / tangent.scale);
        }
        if (!columns.empty())
          add(whole->unknowns[row], columns, values);
      }
    for (const std::size_t row : tangent.held) {
      const std::size_t unknown = field.first_unknown() + row;
      add(unknown, Unknowns(1, unknown), std::vector<double>{1});
    }
  }

  const Tangent &tangent;
  const Field &field;
  std::shared_ptr<const Subspace> whole;
  int mode_count;
  std::vector<double> modes;
  Vector loads, motion;
  dealii::TrilinosWrappers::SparseMatrix matrix;
  std::unique_ptr<dealii::TrilinosWrappers::PreconditionAMG> multigrid;
};

} // namespace

std::unique_ptr<Preconditioner> make_algebraic_multigrid(const Tangent &tangent,
                                                         std::shared_ptr<const Subspace> whole) {
  return std::make_unique<AlgebraicMultigrid>(tangent, std::move(whole));
}

} // namespace asperity::driver
