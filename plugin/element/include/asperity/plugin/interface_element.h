#pragma once

#include <asperity/plugin/interface.h>

#include <deal.II/base/mpi.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/mapping.h>
#include <deal.II/hp/mapping_collection.h>
#include <deal.II/lac/affine_constraints.h>

#include <boost/serialization/nvp.hpp>
#include <boost/serialization/vector.hpp>

#include <algorithm>
#include <sstream>

namespace asperity {

/// A rough joint between two sets of faces of a host's mesh. The host keeps its unknowns, matrix
/// and Newton loop. Lagrange elements of any degree; small sliding, unless the settings have
/// `large_deflection`.
///
/// Vectors and matrices are deal.II's own, or its wrappers of Trilinos and PETSc. Only locally
/// owned entries are read and written, so a solution needs no ghosts; compress() is left to the
/// host. Under MPI every member declared here is collective. Misuse throws InputError, in release
/// builds too.
template <int dim> class InterfaceElement : public Interface {
public:
  /// Active cells, each with the number of a face. Those that are not locally owned are skipped,
  /// and so are those whose displacement is an FE_Nothing.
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

  /// With a mapping for each element of an hp::FECollection, or one for all.
  InterfaceElement(const dealii::DoFHandler<dim> &dof_handler,
                   const dealii::hp::MappingCollection<dim> &mappings,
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
  /// the nearest old one, and the directions of its tangents. The time is kept. The first form
  /// needs an element that was built from boundary ids.
  void rebuild();
  void rebuild(const Faces &first, const Faces &second);

  /// Adds the joint's couplings to a pattern that is still being filled.
  template <class Pattern>
  void add_couplings(Pattern &pattern, const dealii::AffineConstraints<double> &constraints) const {
    check_host();
    visit_couplings(lines(constraints), pattern_adder(pattern));
  }

  /// Adds the tangent to `matrix`, and subtracts the joint's internal forces from `rhs`, as
  /// AffineConstraints::distribute_local_to_global would for Newton's update.
  template <class Solution, class Matrix, class Vector>
  void assemble(const Solution &solution, const dealii::AffineConstraints<double> &constraints,
                Matrix &matrix, Vector &rhs) {
    check_host();
    const Ownership rows = ownership(rhs);
    check_size(matrix.m());
    check_pattern(matrix, rows, checked_matrix,
                  [&](const RowAdder &visit) { visit_couplings(lines(constraints), visit); });
    move_to(reader(solution), false);
    add_to(lines(constraints), matrix_adder(matrix, rows), vector_adder(rhs, -1));
  }

  /// Adds only the joint's internal forces to `residual`. Inhomogeneities play no part.
  template <class Solution, class Vector>
  void add_forces(const Solution &solution, const dealii::AffineConstraints<double> &constraints,
                  Vector &residual) {
    check_host();
    move_to(reader(solution), false);
    add_to(lines(constraints), {}, vector_adder(residual, 1));
  }

  /// For a matrix-free solver: adds to `result` what the matrix of assemble() would give for
  /// `source`. It holds from add_forces() to the next update(). Constrained entries are neither
  /// read nor written.
  template <class Vector>
  void vmult_add(Vector &result, const Vector &source,
                 const dealii::AffineConstraints<double> &constraints) const {
    check_host();
    check_size(source.size());
    if (ownership(source).owns)
      refuse_split_product();
    multiply(entries(source), lines(constraints), vector_adder(result, 1));
  }

  /// Adds that matrix's diagonal, for a preconditioner.
  template <class Vector>
  void add_diagonal(Vector &diagonal, const dealii::AffineConstraints<double> &constraints) const {
    check_host();
    const Adder add = vector_adder(diagonal, 1);
    const auto pick = [&](auto row, const auto &columns, const auto &values) {
      const auto own = std::find(columns.begin(), columns.end(), row);
      if (own != columns.end())
        add(row, values[own - columns.begin()]);
    };
    add_to(lines(constraints), pick, {});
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

  /// Each point's jump under a solution, in its frame. No state changes.
  template <class Solution> std::vector<Vector3> jumps_at(const Solution &solution) const {
    return read_jumps(reader(solution));
  }

  /// What the points' rows give for an increment of the solution.
  template <class Solution> std::vector<Vector3> jump_changes(const Solution &increment) const {
    return read_changes(reader(increment));
  }

  /// With `large_deflection`: pairs the faces as they lie under `solution`. Each new point takes
  /// the committed history of the nearest old one, and counts its slip on from the solution of that
  /// commit. The couplings change, so make the pattern again, and go on with Newton's method.
  template <class Solution> void pair_again(const Solution &solution, const Solution &committed) {
    check_host();
    check_size(solution.size());
    check_size(committed.size());
    const std::vector<std::uint64_t> dofs = unknowns_of_faces();
    pair_moved_faces(gather(entries(solution), dofs, ownership(solution)),
                     gather(entries(committed), dofs, ownership(committed)));
    checked_matrix = {};
    checked_conduction = {};
  }

  /// With `large_deflection`: keeps the frames and the rows of this solution, so that the jumps are
  /// linear in what is added to it.
  template <class Solution> void linearise_at(const Solution &solution) {
    hold_frames(reader(solution));
  }

  /// A temperature or a potential: a Lagrange component of any DoFHandler on the same mesh.
  struct Scalar {
    const dealii::DoFHandler<dim> &dof_handler;
    unsigned int component = 0;
  };

  /// Like add_couplings(), for the conduction of that field across the joint.
  template <class Pattern>
  void add_conduction_couplings(const Scalar &scalar, Pattern &pattern,
                                const dealii::AffineConstraints<double> &constraints) const {
    conduct(locate(scalar), {}, {}, lines(constraints), pattern_adder(pattern), {});
  }

  /// Like assemble(), for that conduction at the current contact. The conductance counts as a
  /// constant. Returns the flow from the first side to the second.
  template <class Solution, class Matrix, class Vector>
  double assemble_conduction(const Scalar &scalar, const Conduction &conduction,
                             const Solution &solution,
                             const dealii::AffineConstraints<double> &constraints, Matrix &matrix,
                             Vector &rhs) {
    const ScalarField field = locate(scalar);
    for (const std::size_t size : {std::size_t(solution.size()), std::size_t(matrix.m())})
      check_size(size, &scalar.dof_handler);
    const Ownership rows = ownership(rhs);
    check_pattern(matrix, rows, checked_conduction, [&](const RowAdder &visit) {
      conduct(field, {}, {}, lines(constraints), visit, {});
    });
    std::vector<std::uint64_t> dofs;
    dofs.reserve(field.links.size());
    for (const ScalarLink &link : field.links)
      dofs.push_back(link.dof);
    return conduct(field, conduction, gather(entries(solution), dofs, ownership(solution)),
                   lines(constraints), matrix_adder(matrix, rows), vector_adder(rhs, -1));
  }

  /// save() and load() for a Boost archive: `archive & element`.
  template <class Archive> void serialize(Archive &archive, unsigned int /*version*/) {
    std::stringstream stream;
    if constexpr (Archive::is_saving::value)
      save(stream);
    const std::string saved = stream.str();
    std::vector<unsigned char> bytes(saved.begin(), saved.end());
    archive &boost::serialization::make_nvp("history", bytes);
    if constexpr (Archive::is_loading::value) {
      stream.str(std::string(bytes.begin(), bytes.end()));
      load(stream);
    }
  }

private:
  using Identity = std::pair<const void *, std::size_t>;

  /// Set only where every rank has the whole mesh, and a part of this vector.
  template <class Vector> Ownership ownership(const Vector &vector) const {
    if constexpr (requires { vector.block(0).get_mpi_communicator(); })
      return ownership(vector, vector.block(0).get_mpi_communicator());
    else if constexpr (requires { vector.get_mpi_communicator(); })
      return ownership(vector, vector.get_mpi_communicator());
    else
      return {};
  }

  template <class Vector> Ownership ownership(const Vector &vector, MPI_Comm communicator) const {
    if (!has_whole_mesh() || dealii::Utilities::MPI::n_mpi_processes(communicator) == 1)
      return {};
    const dealii::IndexSet owned = vector.locally_owned_elements();
    if (owned.size() == 0) // a copy that has only ghosts
      return {};
    return {[owned](std::uint64_t dof) { return owned.is_element(Dof(dof)); },
            [communicator](std::vector<double> &values) {
              dealii::Utilities::MPI::sum(std::vector<double>(values), communicator, values);
            }};
  }

  template <class Vector> static Reader entries(const Vector &vector) {
    return [&vector](std::uint64_t dof) { return double(vector(Dof(dof))); };
  }

  template <class Solution> Reader reader(const Solution &solution) const {
    check_size(solution.size());
    const Ownership owner = ownership(solution);
    return owner.owns ? gather(entries(solution), unknowns(), owner) : entries(solution);
  }

  template <class Vector> Adder vector_adder(Vector &vector, double factor) const {
    return [&vector, factor, rows = ownership(vector)](std::uint64_t row, double value) {
      if (!rows.owns || rows.owns(row))
        vector(Dof(row)) += factor * value;
    };
  }

  template <class Pattern> static RowAdder pattern_adder(Pattern &pattern) {
    return [&pattern](auto row, const auto &columns, const auto &) {
      std::vector<Dof> indices(columns.begin(), columns.end());
      pattern.add_entries(Dof(row), indices.begin(), indices.end(), true);
    };
  }

  /// PETSc's rows cannot be read before compress(), but it refuses a new entry itself.
  template <class Matrix> static constexpr bool guards_its_pattern = requires(Matrix &matrix) {
    matrix.petsc_matrix();
  }
  || requires(Matrix &matrix) { matrix.block(0, 0).petsc_matrix(); };

  template <class Matrix> RowAdder matrix_adder(Matrix &matrix, const Ownership &rows) const {
    return [&matrix, &rows](auto row, const auto &columns, const auto &values) {
      if (rows.owns && !rows.owns(row))
        return;
      try {
        matrix.add(Dof(row), std::vector<Dof>(columns.begin(), columns.end()), values, false);
      } catch (const dealii::ExceptionBase &) {
        if constexpr (guards_its_pattern<Matrix>)
          refuse_pattern();
        throw;
      }
    };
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
  template <class Matrix, class Visit>
  void check_pattern(const Matrix &matrix, const Ownership &rows, Identity &checked,
                     const Visit &visit_rows) const {
    if constexpr (!guards_its_pattern<Matrix>) {
      const Identity identity(&matrix, matrix.n_nonzero_elements());
      if (identity == checked)
        return;
      std::vector<double> lacking = {0};
      visit_rows([&](auto row, const auto &columns, const auto &) {
        if (rows.owns && !rows.owns(row))
          return;
        std::vector<std::uint64_t> present = columns_of(matrix, Dof(row));
        std::sort(present.begin(), present.end());
        if (!std::includes(present.begin(), present.end(), columns.begin(), columns.end()))
          lacking[0] = 1;
      });
      if (rows.sum)
        rows.sum(lacking);
      require_couplings(lacking[0] == 0);
      checked = identity;
    }
  }

  static Constraints lines(const dealii::AffineConstraints<double> &constraints);
  Faces faces_with(dealii::types::boundary_id id) const;
  void check_host() const;
  bool has_whole_mesh() const;
  ScalarField locate(const Scalar &scalar) const;
  void check_size(std::size_t size, const dealii::DoFHandler<dim> *dofs = nullptr) const;
  void require_couplings(bool complete) const;
  [[noreturn]] static void refuse_pattern();
  [[noreturn]] static void refuse_split_product();

  struct Host;
  std::shared_ptr<Host> host;
  Identity checked_matrix, checked_conduction;
};

extern template class InterfaceElement<2>;
extern template class InterfaceElement<3>;

} // namespace asperity
