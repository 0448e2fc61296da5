// The one source file of the plugin that knows deal.II. It is compiled for each of deal.II's two
// libraries.
#include "base/archive.h"
#include "base/fail.h"
#include "plugin/element/face_reader.h"
#include "plugin/element/state.h"

#include <asperity/plugin/interface_element.h>

#include <map>
#include <set>

namespace asperity {
namespace {

using detail::FaceReader;
using detail::to_vector;

/// deal.II has renamed this member.
template <class Dofs> MPI_Comm communicator_of(const Dofs &dofs) {
  if constexpr (requires { dofs.get_mpi_communicator(); })
    return dofs.get_mpi_communicator();
  else
    return dofs.get_communicator();
}

} // namespace

template <int dim> struct InterfaceElement<dim>::Host {
  Host(const dealii::DoFHandler<dim> &dofs, std::shared_ptr<const ContactLaw> law,
       InterfaceSettings settings)
      : dofs(dofs), law(std::move(law)), settings(std::move(settings)) {
    if (!dofs.has_active_dofs())
      fail("The DoFHandler has no unknowns. Call distribute_dofs() before making the element.");
    if (this->settings.axisymmetric && dim != 2)
      fail("An axisymmetric interface is two-dimensional. Unset axisymmetric, or use dim = 2.");
    if (this->law && this->law->traits().is_tie)
      this->settings.is_tie = true;
    ranks = Ranks(communicator_of(dofs));
    watch = dofs.get_triangulation().signals.any_change.connect([this] { mesh_changed = true; });
  }

  /// Changes whenever the numbering of the faces' cells does.
  std::uint64_t numbering() const {
    std::vector<Dof> indices;
    std::uint64_t hash = dofs.n_dofs();
    for (const Faces &side : faces)
      for (const auto &[cell, number] : side) {
        indices.resize(cell->get_fe().n_dofs_per_cell());
        cell->get_dof_indices(indices);
        for (const Dof index : indices)
          hash = (hash ^ index) * fingerprint_prime;
      }
    return hash;
  }

  const dealii::Mapping<dim> &mapping_for(unsigned int kind) const {
    if (mappings.size() == 1)
      return *mappings[0];
    if (kind >= mappings.size())
      fail("The DoFHandler has {} elements, and there are {} mappings. Give one, or one for each.",
           dofs.get_fe_collection().size(), mappings.size());
    return *mappings[kind];
  }

  unsigned int component_of(std::size_t side) const {
    return side == 0 ? settings.first_component
                     : settings.second_component.value_or(settings.first_component);
  }

  std::vector<detail::Face> gather(const Faces &side, std::size_t side_number) {
    const char *name = side_number == 0 ? "first" : "second";
    const unsigned int component = component_of(side_number);
    std::vector<detail::Face> own;
    ranks.together([&] {
      std::map<unsigned int, FaceReader<dim>> readers; // by the element's place in the collection
      for (const auto &[cell, number] : std::set(side.begin(), side.end())) {
        if (&cell->get_dof_handler() != &dofs || number >= cell->n_faces())
          fail("A face of the {} side is not of this DoFHandler's cells. List (cell, face number) "
               "pairs from it.",
               name);
        if (!cell->is_locally_owned() || !detail::has_unknowns(cell->get_fe(), component))
          continue;
        const unsigned int kind = cell->active_fe_index();
        const auto reader =
            readers.try_emplace(kind, mapping_for(kind), cell->get_fe(), component, ties).first;
        own.push_back(reader->second.read(cell, number));
        faces[side_number].emplace_back(cell, number);
      }
    });
    auto all = detail::unpack_faces(ranks.gather(pack_faces(own)), dim);
    if (all.empty())
      fail("The {} side has no faces with a displacement. List at least one, on some rank.", name);
    return all;
  }

  /// Collective.
  std::unique_ptr<detail::InterfaceState> make_state(const std::array<Faces, 2> &sides) {
    faces = {};
    const auto meshed = std::make_shared<const detail::Sides>(
        detail::Sides{gather(sides[0], 0), gather(sides[1], 1)});
    const auto is_owned = [owned = dofs.locally_owned_dofs()](std::uint64_t dof) {
      return owned.is_element(Dof(dof));
    };
    return std::make_unique<detail::InterfaceState>(
        detail::JointSetting{dim, ranks, settings, meshed, law, size(), is_owned},
        make_points(*meshed, dim, settings));
  }

  /// The scalar's shape functions at the displacement's nodes of one cell.
  void link_cell(const typename Faces::value_type::first_type &cell, unsigned int component,
                 const Scalar &scalar, std::vector<ScalarLink> &links) const {
    const typename dealii::DoFHandler<dim>::active_cell_iterator twin(
        &dofs.get_triangulation(), cell->level(), cell->index(), &scalar.dof_handler);
    const dealii::FiniteElement<dim> &element = twin->get_fe();
    if (scalar.component >= element.n_components() ||
        !detail::has_unknowns(element, scalar.component))
      fail("The element {} has no component {} on a cell of the joint. Name that of the "
           "temperature.",
           element.get_name(), scalar.component);
    std::vector<Dof> displacements(cell->get_fe().n_dofs_per_cell()),
        levels(element.n_dofs_per_cell());
    cell->get_dof_indices(displacements);
    twin->get_dof_indices(levels);
    const detail::CellNodes<dim> nodes(cell->get_fe(), component);
    for (std::size_t node = 0; node < nodes.points.size(); ++node)
      for (unsigned int i = 0; i < levels.size(); ++i) {
        const double weight =
            element.shape_value_component(i, nodes.points[node], scalar.component);
        if (std::abs(weight) > detail::reference_round_off)
          links.push_back(
              {detail::master_of(displacements[nodes.places[node][0]], ties), levels[i], weight});
      }
  }

  double size() const {
    if (settings.model_size > 0)
      return settings.model_size;
    Box box;
    for (const auto &cell : dofs.active_cell_iterators())
      if (cell->is_locally_owned())
        for (const unsigned int v : cell->vertex_indices())
          box.add(to_vector(cell->vertex(v)));
    for (std::size_t c = 0; c < 3; ++c) {
      box.low[c] = ranks.min(box.low[c]);
      box.high[c] = ranks.max(box.high[c]);
    }
    return box.diagonal();
  }

  const dealii::DoFHandler<dim> &dofs;
  std::vector<const dealii::Mapping<dim> *> mappings;
  const dealii::AffineConstraints<double> *ties = nullptr;
  std::shared_ptr<const ContactLaw> law;
  InterfaceSettings settings;
  Ranks ranks;
  std::optional<std::array<dealii::types::boundary_id, 2>> ids;
  std::array<Faces, 2> faces;
  std::uint64_t known_numbering = 0;
  bool mesh_changed = false;
  boost::signals2::scoped_connection watch;
};

template <int dim>
InterfaceElement<dim>::InterfaceElement(const dealii::DoFHandler<dim> &dof_handler,
                                        const dealii::Mapping<dim> &mapping, const Faces &first,
                                        const Faces &second, std::shared_ptr<const ContactLaw> law,
                                        InterfaceSettings settings)
    : host(std::make_shared<Host>(dof_handler, std::move(law), std::move(settings))) {
  host->mappings = {&mapping};
  rebuild(first, second);
}

template <int dim>
InterfaceElement<dim>::InterfaceElement(const dealii::DoFHandler<dim> &dof_handler,
                                        const dealii::Mapping<dim> &mapping,
                                        dealii::types::boundary_id first,
                                        dealii::types::boundary_id second,
                                        std::shared_ptr<const ContactLaw> law,
                                        InterfaceSettings settings)
    : host(std::make_shared<Host>(dof_handler, std::move(law), std::move(settings))) {
  host->mappings = {&mapping};
  host->ids = {first, second};
  rebuild();
}

template <int dim>
InterfaceElement<dim>::InterfaceElement(const dealii::DoFHandler<dim> &dof_handler,
                                        const dealii::hp::MappingCollection<dim> &mappings,
                                        const dealii::AffineConstraints<double> &ties,
                                        const Faces &first, const Faces &second,
                                        std::shared_ptr<const ContactLaw> law,
                                        InterfaceSettings settings)
    : host(std::make_shared<Host>(dof_handler, std::move(law), std::move(settings))) {
  for (unsigned int kind = 0; kind < mappings.size(); ++kind)
    host->mappings.push_back(&mappings[kind]);
  host->ties = &ties;
  rebuild(first, second);
}

template <int dim>
InterfaceElement<dim>::InterfaceElement(const dealii::DoFHandler<dim> &dof_handler,
                                        const dealii::hp::MappingCollection<dim> &mappings,
                                        dealii::types::boundary_id first,
                                        dealii::types::boundary_id second,
                                        std::shared_ptr<const ContactLaw> law,
                                        InterfaceSettings settings)
    : host(std::make_shared<Host>(dof_handler, std::move(law), std::move(settings))) {
  for (unsigned int kind = 0; kind < mappings.size(); ++kind)
    host->mappings.push_back(&mappings[kind]);
  host->ids = {first, second};
  rebuild();
}

template <int dim> auto InterfaceElement<dim>::locate(const Scalar &scalar) const -> ScalarField {
  check_host();
  const dealii::DoFHandler<dim> &dofs = scalar.dof_handler;
  if (&dofs.get_triangulation() != &host->dofs.get_triangulation() || !dofs.has_active_dofs())
    fail("The temperature's DoFHandler has another mesh, or no unknowns. Give one on the joint's "
         "own triangulation, after distribute_dofs().");
  std::vector<ScalarLink> own;
  host->ranks.together([&] {
    for (std::size_t side = 0; side < host->faces.size(); ++side)
      for (const auto &face : host->faces[side])
        host->link_cell(face.first, host->component_of(side), scalar, own);
  });

  ByteWriter out;
  out.put_list(own);
  ScalarField field{{}, [owned = dofs.locally_owned_dofs()](std::uint64_t dof) {
                      return owned.is_element(Dof(dof));
                    }};
  for (const std::string &bytes : host->ranks.gather(out.bytes))
    for (const ScalarLink &link : ByteReader(bytes, "links").get_list<ScalarLink>())
      field.links.push_back(link);
  return field;
}

template <int dim>
auto InterfaceElement<dim>::faces_with(dealii::types::boundary_id id) const -> Faces {
  Faces found;
  for (const auto &cell : host->dofs.active_cell_iterators())
    for (const unsigned int f : cell->face_indices())
      if (cell->is_locally_owned() && cell->at_boundary(f) && cell->face(f)->boundary_id() == id)
        found.emplace_back(cell, f);
  if (host->ranks.sum(double(found.size())) == 0)
    fail("No face has the boundary id {}. Set it on the joint's faces, or use one of: {}.", id,
         fmt::join(host->dofs.get_triangulation().get_boundary_ids(), ", "));
  return found;
}

template <int dim> void InterfaceElement<dim>::rebuild() {
  const auto ids = host->ids;
  if (!ids)
    fail("This element was built from lists of faces. Pass the new lists to rebuild().");
  rebuild(faces_with((*ids)[0]), faces_with((*ids)[1]));
}

template <int dim> void InterfaceElement<dim>::rebuild(const Faces &first, const Faces &second) {
  host->mesh_changed = true;
  if (state)
    host->settings.large_deflection = follows_faces();
  auto fresh = host->make_state({first, second});
  if (state) {
    state->turn_frames_back();
    fresh->adopt_nearest(*state, detail::Kept::means);
  }
  replace_state(std::move(fresh));
  host->known_numbering = host->numbering();
  host->mesh_changed = false;
  checked_matrix = {};
  checked_conduction = {};
}

template <int dim>
auto InterfaceElement<dim>::lines(const dealii::AffineConstraints<double> &constraints)
    -> Constraints {
  return [&constraints](std::uint64_t dof) -> std::optional<ConstraintLine> {
    const auto *entries = constraints.get_constraint_entries(Dof(dof));
    if (entries == nullptr)
      return std::nullopt;
    return ConstraintLine{{entries->begin(), entries->end()},
                          constraints.get_inhomogeneity(Dof(dof))};
  };
}

template <int dim> void InterfaceElement<dim>::check_host() const {
  const bool changed = host->mesh_changed || !host->dofs.has_active_dofs() ||
                       host->numbering() != host->known_numbering;
  if (host->ranks.any(changed))
    fail("The mesh or the DoFHandler has changed since the interface element was built. Call "
         "rebuild() after distribute_dofs() and any renumbering.");
}

template <int dim> bool InterfaceElement<dim>::has_whole_mesh() const {
  return host->ranks.size == 1;
}

template <int dim>
void InterfaceElement<dim>::check_size(std::size_t size,
                                       const dealii::DoFHandler<dim> *dofs) const {
  const std::size_t count = (dofs != nullptr ? *dofs : host->dofs).n_dofs();
  if (size != count)
    fail("A vector or matrix has the size {}, and the DoFHandler {} unknowns. Reinitialise it.",
         size, count);
}

template <int dim> void InterfaceElement<dim>::require_couplings(bool complete) const {
  if (host->ranks.any(!complete))
    refuse_pattern();
}

template <int dim> void InterfaceElement<dim>::refuse_pattern() {
  fail("The matrix's sparsity pattern lacks the joint's couplings. Call add_couplings(), or "
       "add_conduction_couplings(), with the same constraints before the matrix is made from the "
       "pattern.");
}

template <int dim> void InterfaceElement<dim>::refuse_split_product() {
  fail("The vectors are distributed and the triangulation is not. Use a parallel triangulation, or "
       "assemble() the joint into a matrix.");
}

template class InterfaceElement<2>;
template class InterfaceElement<3>;

} // namespace asperity
