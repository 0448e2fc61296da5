// Two ways through Trilinos: sparse LU by Amesos, or conjugate gradients (GMRES for an unsymmetric
// matrix) with ML's smoothed aggregation. Between Newton's iterations only the joints' rows change,
// so each first tries what it has set up for an earlier matrix.
#include "fem/linear_solver.h"

#include "fem/field.h"
#include "fem/substitution.h"

#include <asperity/error.h>

#include <Amesos.h>
#include <Epetra_LinearProblem.h>
#include <deal.II/lac/solver_cg.h>
#include <deal.II/lac/solver_gmres.h>
#include <deal.II/lac/trilinos_precondition.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>

namespace asperity::driver {
namespace {

/// Below this many unknowns KLU beats MUMPS, and new factors cost less than iterating with old
/// ones.
constexpr std::size_t small_system = 3000;

/// Old factors are given up after this many iterations, which cost about as much as new ones.
constexpr unsigned int iterations_on_old_factors = 12;

/// A direct solve that leaves a relative residual above this has met a singular matrix.
constexpr double singular_residual = 1e-3;

/// The smoother's eigenvalue bounds hold only while no diagonal entry has moved by this share.
constexpr double stale_diagonal = 0.1;

constexpr unsigned int iterations_on_old_multigrid = 300;
constexpr unsigned int iterations_before_switch = 600;
constexpr unsigned int most_iterations = 5000;
constexpr unsigned int gmres_vectors = 102;

/// Every solve gains at least this factor.
constexpr double roughest_goal = 0.1;

/// With the factors of a symmetric matrix, more digits are cheap, and spare Newton an iteration.
constexpr double direct_surplus = 1e-3;

enum class Krylov { conjugate_gradients, gmres };

/// Whether it reaches the goal in at most this many iterations.
template <class Preconditioner>
bool iterate(Krylov method, const Matrix &matrix, const Preconditioner &preconditioner,
             const Vector &rhs, double goal, unsigned int most, Vector &solution) {
  dealii::SolverControl control(most, goal, false, false);
  solution = 0;
  try {
    if (method == Krylov::conjugate_gradients) {
      dealii::SolverCG<Vector>(control).solve(matrix, solution, rhs, preconditioner);
    } else {
      constexpr bool from_the_right = true; // so that the goal is on the true residual
      const dealii::SolverGMRES<Vector>::AdditionalData data(gmres_vectors, from_the_right);
      dealii::SolverGMRES<Vector>(control, data).solve(matrix, solution, rhs, preconditioner);
    }
  } catch (const dealii::SolverControl::NoConvergence &) {
    return false;
  }
  return true;
}

/// The motions that cost no energy, which the coarse levels must represent: the rigid ones, or for
/// a scalar the constant. One after another, each with an entry for every owned unknown.
std::vector<double> rigid_modes(const Field &field, const Substitution &substitution,
                                const std::vector<bool> &is_fixed, int count) {
  Box box;
  for (const FieldNode &node : field.nodes)
    box.add(node.position);
  for (std::size_t c = 0; c < 3; ++c) {
    box.low[c] = field.ranks.min(box.low[c]);
    box.high[c] = field.ranks.max(box.high[c]);
  }

  const std::size_t rows = is_fixed.size();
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

  Vector mode = field.zero;
  for (int m = 0; m < count; ++m) {
    std::copy_n(&modes[m * rows], rows, mode.begin());
    substitution.reduce(mode);
    for (std::size_t row = 0; row < rows; ++row)
      modes[m * rows + row] = is_fixed[row] ? 0 : owned(mode)[row];
  }
  return modes;
}

} // namespace

/// deal.II's SolverDirect finds the ordering anew each time, and cannot serve as a preconditioner.
class LinearSolver::Direct {
public:
  Direct(const Matrix &matrix, const Ranks &ranks) : matrix(matrix), ranks(ranks) {
    problem.SetOperator(const_cast<Epetra_CrsMatrix *>(&matrix.trilinos_matrix()));
    const bool uses_mumps = matrix.m() >= small_system && Amesos().Query("Amesos_Mumps");
    solver.reset(Amesos().Create(uses_mumps ? "Amesos_Mumps" : "Amesos_Klu", problem));
    constexpr int percent_for_pivoting = 60;
    constexpr int all_ranks = -3;
    Teuchos::ParameterList options;
    options.sublist("mumps").set("ICNTL(14)", percent_for_pivoting);
    options.set("MaxProcs", all_ranks);
    solver->SetParameters(options);
    solver->SymbolicFactorization();
  }

  /// False if the matrix is singular.
  bool solve(const Vector &rhs, double goal, Vector &solution) {
    if (has_factors && matrix.m() > small_system &&
        iterate(Krylov::gmres, matrix, *this, rhs, goal, iterations_on_old_factors, solution))
      return true;
    has_factors = !ranks.any(solver->NumericFactorization() != 0);
    if (!has_factors)
      return false;
    vmult(solution, rhs);
    // A singular matrix can give garbage without any error, so the true residual decides.
    Vector residual(rhs);
    return matrix.residual(residual, solution, rhs) < singular_residual;
  }

  void vmult(Vector &solution, const Vector &rhs) const {
    problem.SetLHS(&solution.trilinos_vector());
    problem.SetRHS(const_cast<Epetra_MultiVector *>(&rhs.trilinos_vector()));
    solver->Solve();
  }

private:
  const Matrix &matrix;
  Ranks ranks;
  mutable Epetra_LinearProblem problem;
  std::unique_ptr<Amesos_BaseSolver> solver;
  bool has_factors = false;
};

class LinearSolver::Iterative {
public:
  Iterative(const Field &field, const Substitution &substitution, const Matrix &matrix,
            Krylov method)
      : field(field), substitution(substitution), matrix(matrix), method(method) {}

  /// False if it does not converge in this many iterations.
  bool solve(const Vector &rhs, const std::vector<bool> &is_fixed, double goal, unsigned int most,
             Vector &solution) {
    if (multigrid && !is_stale() &&
        iterate(method, matrix, *multigrid, rhs, goal, iterations_on_old_multigrid, solution))
      return true;
    set_up(is_fixed);
    return iterate(method, matrix, *multigrid, rhs, goal, most, solution);
  }

private:
  std::vector<double> diagonal() const {
    Epetra_Vector entries(matrix.trilinos_matrix().RowMap());
    matrix.trilinos_matrix().ExtractDiagonalCopy(entries);
    return {entries.Values(), entries.Values() + entries.MyLength()};
  }

  bool is_stale() const {
    const std::vector<double> now = diagonal();
    const auto is_close = [](double a, double b) { return std::abs(a / b - 1) <= stale_diagonal; };
    return field.ranks.any(!std::equal(now.begin(), now.end(), old_diagonal.begin(), is_close));
  }

  void set_up(const std::vector<bool> &is_fixed) {
    constexpr int coarsest_size = 1000;
    const int mode_count = field.components * (field.components + 1) / 2;
    multigrid.reset();
    modes = rigid_modes(field, substitution, is_fixed, mode_count);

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
    old_diagonal = diagonal();
  }

  const Field &field;
  const Substitution &substitution;
  const Matrix &matrix;
  Krylov method;
  std::vector<double> modes, old_diagonal;
  std::unique_ptr<dealii::TrilinosWrappers::PreconditionAMG> multigrid;
};

LinearSolver::LinearSolver(const Field &field, const Substitution &substitution,
                           const Matrix &matrix, bool is_symmetric, LinearSettings settings)
    : field(field), matrix(matrix), is_symmetric(is_symmetric), settings(settings) {
  if (!settings.is_direct)
    iterative = std::make_unique<Iterative>(
        field, substitution, matrix, is_symmetric ? Krylov::conjugate_gradients : Krylov::gmres);
}

LinearSolver::~LinearSolver() = default;

void LinearSolver::solve(const Vector &rhs, const std::vector<bool> &is_fixed,
                         const Accuracy &accuracy, Vector &solution) {
  const double rough_goal = std::clamp(accuracy.absolute, accuracy.reduction, roughest_goal);
  if (iterative) {
    const unsigned int most = settings.may_switch ? iterations_before_switch : most_iterations;
    if (iterative->solve(rhs, is_fixed, rough_goal, most, solution))
      return;
    if (!settings.may_switch)
      throw SingularMatrix("the iterative linear solver failed; try Linear solver = direct");
    iterative.reset();
  }

  // Sliders change the matrix in every iteration, so with them old factors serve only for rough
  // solves.
  const double fine_goal =
      direct_surplus * std::clamp(accuracy.absolute, Accuracy().reduction, roughest_goal);
  if (!direct)
    direct = std::make_unique<Direct>(matrix, field.ranks);
  if (direct->solve(rhs, is_symmetric ? fine_goal : rough_goal, solution))
    return;
  direct.reset();
  throw SingularMatrix("the matrix is singular");
}

} // namespace asperity::driver
