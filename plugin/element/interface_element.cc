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
      const unsigned int component =
          element.is_primitive(i) ? element.system_to_component_index(i).first : -1;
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

template <int dim, class Cell>
detail::Face read_face(const Cell &cell, unsigned int number, const CellNodes<dim> &nodes,
                       dealii::FEValues<dim> &values) {
  const auto corner = [&](unsigned int v) {
    unsigned int own = 0;
    while (cell->vertex_index(own) != cell->face(number)->vertex_index(v))
      ++own;
    return to_vector(cell->reference_cell().template vertex<dim>(own));
  };
  const Vector3 origin = corner(0), s = corner(1) - origin;
  const Vector3 t = dim == 3 ? corner(2) - origin : Vector3{0, 0, 1}, n = cross(s, t);
  std::vector<dealii::types::global_dof_index> dofs(cell->get_fe().n_dofs_per_cell());
  cell->get_dof_indices(dofs);
  values.reinit(cell);
  detail::Face face;
  face.simplex = cell->face(number)->n_vertices() == 3;
  for (unsigned int a = 0; a < nodes.points.size(); ++a) {
    const Vector3 offset = to_vector(nodes.points[a]) - origin;
    face.cell.push_back(to_vector(values.quadrature_point(a)));
    if (std::abs(dot(offset, n)) > 1e-9)
      continue;
    detail::Face::Node node{
        {dot(cross(offset, t), n) / dot(n, n), dot(cross(s, offset), n) / dot(n, n), 0},
        face.cell.back()};
    for (int c = 0; c < dim; ++c)
      node.dofs[c] = dofs[nodes.places[a][c]];
    face.nodes.push_back(node);
  }
  std::sort(face.nodes.begin(), face.nodes.end(), [](const auto &a, const auto &b) {
    const Vector3 step = b.reference - a.reference;
    return std::abs(step[1]) > 1e-9 ? step[1] > 0 : step[0] > 0;
  });
  return face;
}

} // namespace

template <int dim> struct InterfaceElement<dim>::Host {
  Host(const dealii::DoFHandler<dim> &dofs, const dealii::Mapping<dim> &mapping,
       std::shared_ptr<const ContactLaw> law, InterfaceSettings settings)
      : dofs(dofs), mapping(mapping), law(std::move(law)), settings(std::move(settings)) {
    if (!dofs.has_active_dofs())
      fail("The DoFHandler has no unknowns. Call distribute_dofs() before making the element.");
    if (dofs.get_fe_collection().size() > 1)
      fail("The DoFHandler has several elements. Use one element on the whole mesh.");
    if (this->settings.axisymmetric && dim != 2)
      fail("An axisymmetric interface is two-dimensional. Unset axisymmetric, or use dim = 2.");
    ranks = Ranks(dofs.get_communicator());
    watch = dofs.get_triangulation().signals.any_change.connect([this] { mesh_changed = true; });
  }

  /// Changes whenever the numbering of the faces' cells does.
  std::uint64_t numbering() const {
    std::vector<Dof> indices(dofs.get_fe().n_dofs_per_cell());
    std::uint64_t hash = dofs.n_dofs();
    for (const auto &[cell, number] : faces) {
      cell->get_dof_indices(indices);
      for (const Dof index : indices)
        hash = (hash ^ index) * 0x100000001B3;
    }
    return hash;
  }

  std::vector<detail::Face> gather(const Faces &side, const char *name) {
    std::vector<detail::Face> own;
    ranks.together([&] {
      const CellNodes<dim> nodes(dofs.get_fe(), settings.first_component);
      dealii::FEValues<dim> values(mapping, dofs.get_fe(), dealii::Quadrature<dim>(nodes.points),
                                   dealii::update_quadrature_points);
      for (const auto &[cell, number] : std::set(side.begin(), side.end())) {
        if (&cell->get_dof_handler() != &dofs || number >= cell->n_faces())
          fail("A face of the {} side is not of this DoFHandler's cells. List (cell, face number) "
               "pairs from it.",
               name);
        if (cell->is_locally_owned()) {
          own.push_back(read_face(cell, number, nodes, values));
          faces.emplace_back(cell, number);
        }
      }
    });
    auto all = detail::unpack_faces(ranks.gather(pack_faces(own)), dim);
    if (all.empty())
      fail("The {} side has no faces. List at least one, on some rank.", name);
    return all;
  }

  double size() const {
    Box box;
    for (const auto &cell : dofs.active_cell_iterators())
      for (unsigned int v = 0; cell->is_locally_owned() && v < cell->n_vertices(); ++v)
        box.add(to_vector(cell->vertex(v)));
    ByteWriter out;
    out.put(box);
    for (const std::string &bytes : ranks.gather(out.bytes))
      if (const auto other = ByteReader(bytes, "box").get<Box>(); other.low[0] <= other.high[0]) {
        box.add(other.low);
        box.add(other.high);
      }
    return box.diagonal();
  }

  const dealii::DoFHandler<dim> &dofs;
  const dealii::Mapping<dim> &mapping;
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
    : host(std::make_shared<Host>(dof_handler, mapping, std::move(law), std::move(settings))) {
  rebuild(first, second);
}

template <int dim>
InterfaceElement<dim>::InterfaceElement(const dealii::DoFHandler<dim> &dof_handler,
                                        const dealii::Mapping<dim> &mapping,
                                        dealii::types::boundary_id first,
                                        dealii::types::boundary_id second,
                                        std::shared_ptr<const ContactLaw> law,
                                        InterfaceSettings settings)
    : host(std::make_shared<Host>(dof_handler, mapping, std::move(law), std::move(settings))) {
  host->ids = {first, second};
  rebuild();
}

template <int dim>
auto InterfaceElement<dim>::faces_with(dealii::types::boundary_id id) const -> Faces {
  Faces found;
  for (const auto &cell : host->dofs.active_cell_iterators())
    for (unsigned int f = 0; cell->is_locally_owned() && f < cell->n_faces(); ++f)
      if (cell->at_boundary(f) && cell->face(f)->boundary_id() == id)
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
  if (host->ranks.sum(changed ? 1 : 0) > 0)
    fail("The mesh or the DoFHandler has changed since the interface element was built. Call "
         "rebuild() after distribute_dofs() and any renumbering.");
}

template <int dim> void InterfaceElement<dim>::check_size(std::size_t size) const {
  if (size != host->dofs.n_dofs())
    fail("A vector or matrix has the size {}, and the DoFHandler {} unknowns. Reinitialise it.",
         size, host->dofs.n_dofs());
}

template <int dim> void InterfaceElement<dim>::require_couplings(bool complete) const {
  if (host->ranks.sum(complete ? 0 : 1) > 0)
    fail("The matrix's sparsity pattern lacks the joint's couplings. Call add_couplings() with the "
         "same constraints before the matrix is made from the pattern.");
}

template class InterfaceElement<2>;
template class InterfaceElement<3>;

} // namespace asperity
