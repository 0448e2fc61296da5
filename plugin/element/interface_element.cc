// The one file of the plugin that knows deal.II: it reads the host's faces into plain data.
#include "base/archive.h"
#include "base/fail.h"
#include "plugin/element/state.h"

#include <asperity/plugin/interface_element.h>

#include <deal.II/fe/fe_values.h>

#include <map>
#include <set>

namespace asperity {
namespace {

/// Reference coordinates that differ by less than this are equal.
constexpr double reference_round_off = 1e-9;

template <int dim> Vector3 to_vector(const dealii::Point<dim> &point) {
  Vector3 vector{};
  for (int c = 0; c < dim; ++c)
    vector[c] = point[c];
  return vector;
}

/// The displacement's nodes on the reference cell, and their unknowns' places in a cell.
template <int dim> struct CellNodes {
  CellNodes(const dealii::FiniteElement<dim> &element, unsigned int first) {
    if (first + dim > element.n_components())
      fail("The displacement is to start at component {}, and the element has {} in all. Set "
           "first_component so that {} follow.",
           first, element.n_components(), dim);
    std::map<Vector3, std::size_t> known;
    std::size_t count = 0;
    for (unsigned int i = 0; i < element.n_dofs_per_cell(); ++i) {
      if (!element.is_primitive(i))
        continue;
      const unsigned int component = element.system_to_component_index(i).first;
      if (component < first || component >= first + dim)
        continue;
      const dealii::Point<dim> point = element.unit_support_point(i);
      const std::size_t node = known.emplace(to_vector(point), points.size()).first->second;
      if (node == points.size()) {
        points.push_back(point);
        places.emplace_back();
      }
      places[node][component - first] = i;
      ++count;
    }
    if (points.size() <= dim || count != dim * points.size())
      fail("The element {} has no Lagrange displacement from component {}. Use FE_Q or FE_SimplexP "
           "of one degree for all {} components.",
           element.get_name(), first, dim);
  }

  std::vector<dealii::Point<dim>> points;
  std::vector<std::array<unsigned int, dim>> places;
};

/// The unknown that this one is constrained to equal, or else itself.
dealii::types::global_dof_index master_of(dealii::types::global_dof_index dof,
                                          const dealii::AffineConstraints<double> *ties) {
  if (ties == nullptr || !ties->is_identity_constrained(dof) || ties->get_inhomogeneity(dof) != 0)
    return dof;
  return ties->get_constraint_entries(dof)->front().first;
}

/// Reads faces of the cells that have one element and mapping.
template <int dim> class FaceReader {
public:
  using Cell = typename dealii::DoFHandler<dim>::active_cell_iterator;

  FaceReader(const dealii::Mapping<dim> &mapping, const dealii::FiniteElement<dim> &element,
             unsigned int first_component, const dealii::AffineConstraints<double> *ties)
      : nodes(element, first_component), ties(ties),
        values(mapping, element, dealii::Quadrature<dim>(nodes.points),
               dealii::update_quadrature_points) {}

  detail::Face read(const Cell &cell, unsigned int number) {
    // On the reference cell the face is origin + s * first_edge + t * second_edge.
    const Vector3 origin = corner(cell, number, 0);
    const Vector3 first_edge = corner(cell, number, 1) - origin;
    const Vector3 second_edge = dim == 3 ? corner(cell, number, 2) - origin : Vector3{0, 0, 1};
    const Vector3 normal = cross(first_edge, second_edge);

    std::vector<dealii::types::global_dof_index> dofs(cell->get_fe().n_dofs_per_cell());
    cell->get_dof_indices(dofs);
    values.reinit(cell);
    detail::Face face;
    face.family = cell->face(number)->n_vertices() == 3 ? Family::simplex : Family::cube;
    for (unsigned int a = 0; a < nodes.points.size(); ++a) {
      const Vector3 position = to_vector(values.quadrature_point(a));
      face.cell.push_back(position);
      const Vector3 offset = to_vector(nodes.points[a]) - origin;
      if (std::abs(dot(offset, normal)) > reference_round_off)
        continue;
      const double s = dot(cross(offset, second_edge), normal) / dot(normal, normal);
      const double t = dot(cross(first_edge, offset), normal) / dot(normal, normal);
      detail::Face::Node node{{s, t, 0}, position};
      for (int c = 0; c < dim; ++c)
        node.dofs[c] = master_of(dofs[nodes.places[a][c]], ties);
      face.nodes.push_back(node);
    }

    std::sort(face.nodes.begin(), face.nodes.end(), [](const auto &a, const auto &b) {
      const Vector3 step = b.reference - a.reference;
      const bool same_row = std::abs(step[1]) <= reference_round_off;
      return same_row ? step[0] > 0 : step[1] > 0;
    });
    return face;
  }

private:
  /// A face's vertex on the reference cell.
  static Vector3 corner(const Cell &cell, unsigned int face, unsigned int vertex) {
    unsigned int own = 0;
    while (cell->vertex_index(own) != cell->face(face)->vertex_index(vertex))
      ++own;
    return to_vector(cell->reference_cell().template vertex<dim>(own));
  }

  CellNodes<dim> nodes;
  const dealii::AffineConstraints<double> *ties;
  dealii::FEValues<dim> values;
};

} // namespace

template <int dim> struct InterfaceElement<dim>::Host {
  Host(const dealii::DoFHandler<dim> &dofs, std::shared_ptr<const ContactLaw> law,
       InterfaceSettings settings)
      : dofs(dofs), law(std::move(law)), settings(std::move(settings)) {
    if (!dofs.has_active_dofs())
      fail("The DoFHandler has no unknowns. Call distribute_dofs() before making the element.");
    if (this->settings.axisymmetric && dim != 2)
      fail("An axisymmetric interface is two-dimensional. Unset axisymmetric, or use dim = 2.");
    ranks = Ranks(dofs.get_communicator());
    watch = dofs.get_triangulation().signals.any_change.connect([this] { mesh_changed = true; });
  }

  /// Changes whenever the numbering of the faces' cells does.
  std::uint64_t numbering() const {
    std::vector<Dof> indices;
    std::uint64_t hash = dofs.n_dofs();
    for (const auto &[cell, number] : faces) {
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

  std::vector<detail::Face> gather(const Faces &side, const char *name) {
    std::vector<detail::Face> own;
    ranks.together([&] {
      std::map<unsigned int, FaceReader<dim>> readers; // by the element's place in the collection
      for (const auto &[cell, number] : std::set(side.begin(), side.end())) {
        if (&cell->get_dof_handler() != &dofs || number >= cell->n_faces())
          fail("A face of the {} side is not of this DoFHandler's cells. List (cell, face number) "
               "pairs from it.",
               name);
        if (!cell->is_locally_owned())
          continue;
        const unsigned int kind = cell->active_fe_index();
        const auto reader = readers
                                .try_emplace(kind, mapping_for(kind), cell->get_fe(),
                                             settings.first_component, ties)
                                .first;
        own.push_back(reader->second.read(cell, number));
        faces.emplace_back(cell, number);
      }
    });
    auto all = detail::unpack_faces(ranks.gather(pack_faces(own)), dim);
    if (all.empty())
      fail("The {} side has no faces. List at least one, on some rank.", name);
    return all;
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
  Faces faces;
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
  host->faces.clear();
  const auto a = host->gather(first, "first"), b = host->gather(second, "second");
  auto fresh = std::make_unique<detail::InterfaceState>(
      dim, host->ranks, make_points(a, b, dim, host->settings), host->law, host->settings,
      host->size(), [owned = host->dofs.locally_owned_dofs()](std::uint64_t dof) {
        return owned.is_element(Dof(dof));
      });
  if (state)
    fresh->adopt_nearest(*state);
  state = std::move(fresh);
  host->known_numbering = host->numbering();
  host->mesh_changed = false;
  checked_matrix = {};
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

template <int dim> void InterfaceElement<dim>::check_size(std::size_t size) const {
  if (size != host->dofs.n_dofs())
    fail("A vector or matrix has the size {}, and the DoFHandler {} unknowns. Reinitialise it.",
         size, host->dofs.n_dofs());
}

template <int dim> void InterfaceElement<dim>::require_couplings(bool complete) const {
  if (host->ranks.any(!complete))
    fail("The matrix's sparsity pattern lacks the joint's couplings. Call add_couplings() with the "
         "same constraints before the matrix is made from the pattern.");
}

template class InterfaceElement<2>;
template class InterfaceElement<3>;

} // namespace asperity
