#pragma once

#include <asperity/plugin/interface.h>

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/mapping.h>
#include <deal.II/hp/mapping_collection.h>
#include <deal.II/lac/affine_constraints.h>

#include <algorithm>

namespace asperity {

/// A rough joint between two sets of faces of a host's mesh. The host keeps its unknowns, matrix
/// and Newton loop. Small strain and small sliding; Lagrange elements of any degree.
///
/// Vectors and matrices are deal.II's own or its Trilinos wrappers. Only locally owned entries are
/// read and written, so a solution needs no ghosts; compress() is left to the host. Under MPI every
/// member declared here is collective. Misuse throws InputError, in release builds too.
template <int dim> class InterfaceElement : public Interface {
public:
  /// Active cells, each with the number of a face. Those that are not locally owned are skipped.
  using Faces =
      std::vector<std::pair<typename dealii::DoFHandler<dim>::active_cell_iterator, unsigned int>>;
  using Dof = dealii::types::global_dof_index;

  /// The DoFHandler and the mapping must outlive the element. The finer side carries the points.
  /// `law` may be null if the settings have `law_at`.
  InterfaceElement(const dealii::DoFHandler<dim> &dof_handler, const dealii::Mapping<dim> &mapping,
                   const Faces &first, const Faces &second, std::shared_ptr<const ContactLaw> law,
                   InterfaceSettings settings = {});

  InterfaceElement(const dealii::DoFHandler<dim> &dof_handler, const dealii::Mapping<dim> &mapping,
                   dealii::types::boundary_id first, dealii::types::boundary_id second,
                   std::shared_ptr<const ContactLaw> law, InterfaceSettings settings = {});

  /// For a mesh with several kinds of cell, each with its own mapping. Where `ties` constrains an
  /// unknown to equal another, as between cells that have vertices of their own, the two count as
  /// one node. It must know the unknowns of the locally owned cells, and outlive the element too.
  InterfaceElement(const dealii::DoFHandler<dim> &dof_handler,
                   const dealii::hp::MappingCollection<dim> &mappings,
                   const dealii::AffineConstraints<double> &ties, const Faces &first,
                   const Faces &second, std::shared_ptr<const ContactLaw> law,
                   InterfaceSettings settings = {});

  /// Call after the mesh or its numbering changed. Each new point takes the committed history of
  /// the nearest old one. The first form needs an element that was built from boundary ids.
  void rebuild();
  void rebuild(const Faces &first, const Faces &second);

  /// Adds the joint's couplings to a pattern that is still being filled.
  template <class Pattern>
  void add_couplings(Pattern &pattern, const dealii::AffineConstraints<double> &constraints) const {
    check_host();
    visit_couplings(lines(constraints), [&](auto row, const auto &columns, const auto &) {
      std::vector<Dof> indices(columns.begin(), columns.end());
      pattern.add_entries(Dof(row), indices.begin(), indices.end(), true);
    });
  }

  /// Adds the tangent to `matrix`, and subtracts the joint's internal forces from `rhs`, as
  /// AffineConstraints::distribute_local_to_global would for Newton's update.
  template <class Solution, class Matrix, class Vector>
  void assemble(const Solution &solution, const dealii::AffineConstraints<double> &constraints,
                Matrix &matrix, Vector &rhs) {
    check_host();
    check_pattern(constraints, matrix);
    move_to(reader(solution), false);
    add_to(
        lines(constraints),
        [&](auto row, const auto &columns, const auto &values) {
          matrix.add(Dof(row), std::vector<Dof>(columns.begin(), columns.end()), values, false);
        },
        [&](auto row, double force) { rhs(Dof(row)) += -force; });
  }

  /// Adds only the joint's internal forces to `residual`. Inhomogeneities play no part.
  template <class Solution, class Vector>
  void add_forces(const Solution &solution, const dealii::AffineConstraints<double> &constraints,
                  Vector &residual) {
    check_host();
    move_to(reader(solution), false);
    add_to(lines(constraints), {}, [&](auto row, double force) { residual(Dof(row)) += force; });
  }

  /// Call with the new solution after each linear solve. Update::plain does not need it.
  template <class Solution> void update(const Solution &solution) {
    check_host();
    move_to(reader(solution), true);
  }

  /// For Update::plain: the share of an increment to the last assembled solution, at most 1, that
  /// uses no more than 80 % of any point's way to full contact.
  template <class Solution> double step_length(const Solution &increment) const {
    check_host();
    return limit_step(reader(increment));
  }

private:
  template <class Solution> Reader reader(const Solution &solution) const {
    check_size(solution.size());
    return [&solution](std::uint64_t dof) { return double(solution(Dof(dof))); };
  }

  template <class Matrix>
  static std::vector<std::uint64_t> columns_of(const Matrix &matrix, Dof row) {
    if constexpr (requires { matrix.trilinos_matrix().NumGlobalEntries(0); }) {
      // For each row, deal.II 9.4's iterator would clear a buffer as long as the whole matrix.
      using Index = dealii::TrilinosWrappers::types::int_type;
      const auto &epetra = matrix.trilinos_matrix();
      int count = epetra.NumGlobalEntries(row);
      std::vector<Index> columns(count);
      std::vector<double> values(count);
      epetra.ExtractGlobalRowCopy(Index(row), count, count, values.data(), columns.data());
      return {columns.begin(), columns.end()};
    } else {
      std::vector<std::uint64_t> columns;
      for (auto entry = matrix.begin(row), end = matrix.end(row); entry != end; ++entry)
        columns.push_back(entry->column());
      return columns;
    }
  }

  /// deal.II drops an entry outside the pattern without a word, in release builds.
  template <class Matrix>
  void check_pattern(const dealii::AffineConstraints<double> &constraints, const Matrix &matrix) {
    check_size(matrix.m());
    const std::pair<const void *, std::size_t> identity(&matrix, matrix.n_nonzero_elements());
    if (identity == checked_matrix)
      return;
    bool complete = true;
    visit_couplings(lines(constraints), [&](auto row, const auto &columns, const auto &) {
      std::vector<std::uint64_t> present = columns_of(matrix, Dof(row));
      std::sort(present.begin(), present.end());
      complete =
          complete && std::includes(present.begin(), present.end(), columns.begin(), columns.end());
    });
    require_couplings(complete);
    checked_matrix = identity;
  }

  static Constraints lines(const dealii::AffineConstraints<double> &constraints);
  Faces faces_with(dealii::types::boundary_id id) const;
  void check_host() const;
  void check_size(std::size_t size) const;
  void require_couplings(bool complete) const;

  struct Host;
  std::shared_ptr<Host> host;
  std::pair<const void *, std::size_t> checked_matrix;
};

extern template class InterfaceElement<2>;
extern template class InterfaceElement<3>;

} // namespace asperity
