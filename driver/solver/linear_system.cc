#include "solver/linear_system.h"

#include "base/parallel.h"

#include <asperity/error.h>

#include <Amesos.h>
#include <Epetra_LinearProblem.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/solver_cg.h>
#include <deal.II/lac/solver_gmres.h>
#include <deal.II/lac/trilinos_precondition.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>

namespace asperity::driver {
namespace {

using Vector = dealii::TrilinosWrappers::MPI::Vector;

/// Sparse LU through Amesos. The ordering is found once.
class Factorisation {
public:
  explicit Factorisation(Epetra_CrsMatrix &matrix) {
    problem.SetOperator(&matrix);
    const bool small = matrix.NumGlobalRows64() < 3000 || !Amesos().Query("Amesos_Mumps");
    solver.reset(Amesos().Create(small ? "Amesos_Klu" : "Amesos_Mumps", problem));
    Teuchos::ParameterList options;
    options.sublist("mumps").set("ICNTL(14)", 60); // room for pivoting, in per cent
    options.set("MaxProcs", -3);                   // all ranks
    solver->SetParameters(options);
    solver->SymbolicFactorization();
  }

  bool factorise() { return solver->NumericFactorization() == 0; }

  void vmult(Vector &x, const Vector &b) const {
    problem.SetLHS(&x.trilinos_vector());
    problem.SetRHS(const_cast<Epetra_MultiVector *>(&b.trilinos_vector()));
    solver->Solve();
  }

private:
  mutable Epetra_LinearProblem problem;
  std::unique_ptr<Amesos_BaseSolver> solver;
};

} // namespace

struct LinearSystem::Implementation {
  Implementation(const Mesh &mesh, const Ranks &ranks, NodeRange owned, const Settings &settings);

  Epetra_CrsMatrix &epetra() const {
    return const_cast<Epetra_CrsMatrix &>(matrix.trilinos_matrix());
  }
  void eliminate(const std::vector<bool> &fixed, const Values &x, Vector &rhs);
  void set_up_multigrid(const std::vector<bool> &fixed);
  bool solve_iteratively(const std::vector<bool> &fixed, Vector &x, const Vector &b, double goal);
  void solve_directly(Vector &x, const Vector &b, double goal);

  template <class Preconditioner>
  bool iterate(bool by_cg, const Preconditioner &preconditioner, Vector &x, const Vector &b,
               double goal, unsigned int most);

  const Mesh &mesh;
  Ranks ranks;
  NodeRange owned;
  Settings settings;
  dealii::IndexSet rows;
  std::size_t first_row, row_count;
  SparseMatrix matrix;
  int *starts = nullptr, *columns = nullptr; // Epetra's own compressed rows
  double *values = nullptr;
  std::vector<std::size_t> global_column;
  std::vector<double> bulk, diagonal, set_up_diagonal;
  std::unique_ptr<Factorisation> factors;
  std::unique_ptr<dealii::TrilinosWrappers::PreconditionAMG> multigrid;
  std::vector<double> modes;
  double scale = 0;
};

LinearSystem::Implementation::Implementation(const Mesh &mesh, const Ranks &ranks, NodeRange owned,
                                             const Settings &settings)
    : mesh(mesh), ranks(ranks), owned(owned), settings(settings),
      rows(settings.block * mesh.nodes.size()), first_row(settings.block * owned.begin),
      row_count(settings.block * (owned.end - owned.begin)) {
  const std::size_t block = settings.block;
  rows.add_range(first_row, first_row + row_count);
  std::vector<std::vector<Node>> neighbours(owned.end - owned.begin);
  const auto connect = [&](const std::vector<Node> &nodes) {
    for (const Node node : nodes)
      if (owned.contains(node)) {
        auto &list = neighbours[node - owned.begin];
        list.insert(list.end(), nodes.begin(), nodes.end());
      }
  };
  for (const Element &cell : mesh.cells)
    connect(cell.nodes);
  std::for_each(settings.cliques.begin(), settings.cliques.end(), connect);
  Pattern pattern(rows.size(), rows.size(), rows);
  std::vector<dealii::types::global_dof_index> row;
  for (std::size_t k = 0; k < neighbours.size(); ++k, row.clear()) {
    std::vector<Node> list = std::move(neighbours[k]);
    std::sort(list.begin(), list.end());
    list.erase(std::unique(list.begin(), list.end()), list.end());
    for (const Node node : list)
      for (std::size_t c = 0; c < block; ++c)
        row.push_back(block * node + c);
    for (std::size_t c = 0; c < block; ++c)
      pattern.add_entries(first_row + block * k + c, row.begin(), row.end(), true);
  }
  if (settings.couple)
    settings.couple(pattern);
  matrix.reinit(rows, rows, pattern, MPI_COMM_WORLD, false);
  epetra().OptimizeStorage();
  epetra().ExtractCrsDataPointers(starts, columns, values);
  for (int k = 0; k < epetra().NumMyCols(); ++k)
    global_column.push_back(epetra().GCID64(k));
}

/// Moves the fixed values to the right-hand side, keeps the matrix symmetric, and scales it to a
/// diagonal near 1, so that the solvers never see the units.
void LinearSystem::Implementation::eliminate(const std::vector<bool> &fixed, const Values &x,
                                             Vector &rhs) {
  diagonal.resize(row_count);
  double *b = rhs.begin();
  for_chunks(row_count, 4096, [&](std::size_t begin, std::size_t end) {
    for (std::size_t row = begin; row < end; ++row) {
      const bool row_fixed = fixed[first_row + row];
      for (int k = starts[row]; k < starts[row + 1]; ++k) {
        const std::size_t column = global_column[columns[k]];
        if (column == first_row + row)
          diagonal[row] = values[k];
        else if (row_fixed || fixed[column]) {
          b[row] -= fixed[column] ? values[k] * x[column] : 0;
          values[k] = 0;
        }
        values[k] /= scale;
      }
      b[row] = row_fixed ? 0 : b[row];
    }
  });
}

template <class Preconditioner>
bool LinearSystem::Implementation::iterate(bool by_cg, const Preconditioner &preconditioner,
                                           Vector &x, const Vector &b, double goal,
                                           unsigned int most) {
  dealii::SolverControl control(most, goal, false, false);
  bool converged = true;
  x = 0;
  try {
    if (by_cg)
      dealii::SolverCG<Vector>(control).solve(matrix, x, b, preconditioner);
    else
      dealii::SolverGMRES<Vector>(control, dealii::SolverGMRES<Vector>::AdditionalData(102, true))
          .solve(matrix, x, b, preconditioner);
  } catch (const dealii::SolverControl::NoConvergence &) {
    converged = false;
  }
  return converged;
}

void LinearSystem::Implementation::set_up_multigrid(const std::vector<bool> &fixed) {
  const std::size_t block = settings.block;
  const std::size_t count = block * (block + 1) / 2; // the rigid motions, or the constant
  modes.assign(count * row_count + 1, 0);
  const double size = mesh.size();
  for (std::size_t row = 0; row < row_count; ++row) {
    if (fixed[first_row + row])
      continue;
    const Vector3 arm = (1 / size) * (mesh.nodes[owned.begin + row / block] - mesh.nodes[0]);
    modes[row % block * row_count + row] = 1;
    for (std::size_t turn = 0; block + turn < count; ++turn) {
      Vector3 axis{};
      axis.at(2 - turn) = 1;
      modes[(block + turn) * row_count + row] = cross(axis, arm).at(row % block);
    }
  }
  Teuchos::ParameterList options;
  std::unique_ptr<Epetra_MultiVector> unused;
  dealii::TrilinosWrappers::PreconditionAMG::AdditionalData data;
  data.aggregation_threshold = 0;
  data.set_parameters(options, unused, matrix);
  options.set("PDE equations", int(block));
  options.set("null space: type", "pre-computed");
  options.set("null space: dimension", int(count));
  options.set("null space: vectors", modes.data());
  options.set("coarse: max size", 1000);
  multigrid = std::make_unique<dealii::TrilinosWrappers::PreconditionAMG>();
  multigrid->initialize(matrix, options);
  set_up_diagonal = diagonal;
}

bool LinearSystem::Implementation::solve_iteratively(const std::vector<bool> &fixed, Vector &x,
                                                     const Vector &b, double goal) {
  // The smoother's eigenvalue bounds hold only while the diagonal stays close to the old one.
  double moved = multigrid ? 0 : 1;
  for (std::size_t row = 0; multigrid && row < row_count; ++row)
    moved += std::abs(diagonal[row] / set_up_diagonal[row] - 1) > 0.1 ? 1 : 0;
  if (ranks.sum(moved) == 0 && iterate(settings.symmetric, *multigrid, x, b, goal, 300))
    return true;
  set_up_multigrid(fixed);
  return iterate(settings.symmetric, *multigrid, x, b, goal, settings.may_switch ? 600 : 5000);
}

void LinearSystem::Implementation::solve_directly(Vector &x, const Vector &b, double goal) {
  // Old factors are a fine preconditioner, where factorising costs more than a few solves.
  if (factors && rows.size() > 3000 && iterate(false, *factors, x, b, goal, 12))
    return;
  if (!factors)
    factors = std::make_unique<Factorisation>(epetra());
  // A singular matrix can give garbage without any error, so the true residual decides.
  Vector residual(b);
  const bool factorised = ranks.sum(factors->factorise() ? 0 : 1) == 0;
  if (factorised)
    factors->vmult(x, b);
  if (!factorised || !(matrix.residual(residual, x, b) < 1e-3)) {
    factors.reset();
    throw ConvergenceError("the matrix is singular");
  }
}

LinearSystem::LinearSystem(const Mesh &mesh, const Ranks &ranks, NodeRange owned,
                           const Settings &settings)
    : self(std::make_shared<Implementation>(mesh, ranks, owned, settings)) {}

void LinearSystem::add(std::span<const Node> nodes, std::span<const double> dense) {
  const std::size_t block = self->settings.block, n = block * nodes.size();
  std::vector<int> local(n);
  for (std::size_t j = 0; j < n; ++j)
    local[j] = self->epetra().LCID(int(block * nodes[j / block] + j % block));
  for (std::size_t i = 0; i < n; ++i) {
    if (!self->owned.contains(nodes[i / block]))
      continue;
    const std::size_t row = block * nodes[i / block] + i % block - self->first_row;
    const int *begin = self->columns + self->starts[row],
              *end = self->columns + self->starts[row + 1];
    const int *at = begin;
    for (std::size_t j = 0; j < n; ++j) {
      if (dense[i * n + j] == 0)
        continue;
      if (at == end || *at != local[j])
        at = std::lower_bound(begin, end, local[j]);
      self->values[at++ - self->columns] += dense[i * n + j];
    }
  }
}

void LinearSystem::add_outer(std::span<const Node> nodes, std::span<const double> row,
                             double factor) {
  std::vector<double> dense;
  dense.reserve(row.size() * row.size());
  for (const double a : row)
    for (const double b : row)
      dense.push_back(factor * a * b);
  add(nodes, dense);
}

void LinearSystem::keep_as_bulk() {
  self->bulk.assign(self->values, self->values + self->epetra().NumMyNonzeros());
  double sum = 0;
  for (const double value : self->bulk)
    sum += std::abs(value);
  self->scale = self->ranks.sum(sum) / double(self->rows.size());
}

SparseMatrix &LinearSystem::reset() {
  std::copy(self->bulk.begin(), self->bulk.end(), self->values);
  return self->matrix;
}

double LinearSystem::add_bulk_product(const Values &x, Values &product) const {
  return sum_chunks<1>(self->row_count, 4096, [&](std::size_t begin, std::size_t end) {
    double square = 0;
    for (std::size_t row = begin; row < end; ++row) {
      double sum = 0, size = 0;
      for (int k = self->starts[row]; k < self->starts[row + 1]; ++k) {
        const double term = self->bulk[k] * x[self->global_column[self->columns[k]]];
        sum += term;
        size += std::abs(term);
      }
      product[self->first_row + row] += sum;
      square += size * size;
    }
    return std::array{square};
  })[0];
}

void LinearSystem::solve(const Values &rhs, const std::vector<bool> &fixed, double accuracy,
                         Values &x, double reduction) {
  Vector b(self->rows, MPI_COMM_WORLD), solution(b);
  std::copy_n(rhs.data() + self->first_row, self->row_count, b.begin());
  self->eliminate(fixed, x, b);
  const double size = b.l2_norm();
  if (size > 0) {
    b /= size;
    // Sliders change the matrix in every iteration, so old factors serve only for rough solves.
    const bool exact = self->settings.direct && self->settings.symmetric;
    const double goal = exact ? 1e-3 * std::clamp(accuracy / size, 1e-6, 0.1)
                              : std::clamp(accuracy / size, reduction, 0.1);
    Settings &settings = self->settings;
    if (!settings.direct && !self->solve_iteratively(fixed, solution, b, goal)) {
      if (!settings.may_switch)
        throw ConvergenceError("the iterative linear solver failed; try Linear solver = direct");
      settings.direct = true;
    }
    if (settings.direct)
      self->solve_directly(solution, b, goal);
  }
  Values gathered(x.size());
  std::copy_n(solution.begin(), self->row_count, gathered.data() + self->first_row);
  self->ranks.sum(gathered);
  for (std::size_t k = 0; k < x.size(); ++k)
    x[k] = fixed[k] ? x[k] : gathered[k] * size / self->scale;
}

} // namespace asperity::driver
