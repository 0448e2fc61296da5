// DataOut evaluates the fields at each cell's nodes. Its own writer would give every cell separate
// points, and has no symmetric tensor. So the patches are joined here: each body gets one point for
// each of its nodes, with the mean of its cells' stresses there. Ghost cells count in those means,
// so that they do not depend on the partition.
#include "analysis/cell_fields.h"

#include "analysis/nodal_stress.h"

#include <deal.II/numerics/data_out.h>

namespace asperity::driver {
namespace {

/// Within this share of the model's size of the axis, u_r / r is replaced by its limit.
constexpr double on_the_axis = 1e-8;

/// Where the Jacobian is below this share of that in the cell's middle, as at a corner of 180
/// degrees, a cell has no stress to give.
constexpr double singular_jacobian = 1e-3;

// Both postprocessors size their results: on a mixed mesh deal.II 9.4 hands over empty ones.
template <int dim> class MechanicalStress : public dealii::DataPostprocessor<dim> {
public:
  /// `least_radius` is absent in a model without a hoop strain.
  MechanicalStress(const std::vector<Material> &materials, std::optional<double> least_radius)
      : materials(materials), least_radius(least_radius) {}

  std::vector<std::string> get_names() const override {
    return {"xx", "yy", "zz", "xy", "yz", "xz"};
  }

  dealii::UpdateFlags get_needed_update_flags() const override {
    return dealii::update_values | dealii::update_gradients | dealii::update_quadrature_points;
  }

  void evaluate_vector_field(const dealii::DataPostprocessorInputs::Vector<dim> &inputs,
                             std::vector<dealii::Vector<double>> &stresses) const override {
    const Material &material = materials[inputs.template get_cell<dim>()->material_id()];
    for (std::size_t q = 0; q < stresses.size(); ++q) {
      Matrix3 gradient{};
      for (int i = 0; i < dim; ++i)
        gradient[i] = to_vector(inputs.solution_gradients[q][i]);
      const double radius = inputs.evaluation_points[q][0];
      if (least_radius)
        gradient[2][2] =
            radius > *least_radius ? inputs.solution_values[q][0] / radius : gradient[0][0];
      const Symmetric stress = material.stress(strain_of(gradient));
      stresses[q].reinit(stress.size());
      std::copy(stress.begin(), stress.end(), stresses[q].begin());
    }
  }

private:
  const std::vector<Material> &materials;
  std::optional<double> least_radius;
};

template <int dim> class ThermalStress : public dealii::DataPostprocessorScalar<dim> {
public:
  explicit ThermalStress(const std::vector<Material> &materials)
      : dealii::DataPostprocessorScalar<dim>("thermal_stress", dealii::update_values),
        materials(materials) {}

  void evaluate_scalar_field(const dealii::DataPostprocessorInputs::Scalar<dim> &inputs,
                             std::vector<dealii::Vector<double>> &stresses) const override {
    const Material &material = materials[inputs.template get_cell<dim>()->material_id()];
    for (std::size_t q = 0; q < stresses.size(); ++q) {
      stresses[q].reinit(1);
      stresses[q][0] = material.thermal_stress(inputs.solution_values[q]);
    }
  }

private:
  const std::vector<Material> &materials;
};

std::uint8_t vtk_type(const Basis &basis) {
  struct Type {
    int dimension;
    Family family;
    std::array<std::uint8_t, 2> by_order;
  };
  constexpr std::array<Type, 5> types = {{{2, Family::simplex, {5, 22}},
                                          {2, Family::cube, {9, 28}},
                                          {3, Family::simplex, {10, 24}},
                                          {3, Family::prism, {13, 32}},
                                          {3, Family::cube, {12, 29}}}};
  const auto is_its = [&](const Type &type) {
    return type.dimension == basis.dimension && type.family == basis.family;
  };
  return std::find_if(types.begin(), types.end(), is_its)->by_order.at(basis.degree - 1);
}

/// How one kind of cell is drawn: for each of VTK's nodes, where deal.II has it.
struct DrawnKind {
  const Basis *basis;
  std::vector<unsigned int> support_points, patch_points;
};

/// DataOut counts a cube's points along x first, and any other cell's like its element.
template <int dim>
DrawnKind draw_kind(const Basis &basis, const dealii::FiniteElement<dim> &element) {
  const std::vector<dealii::Point<dim>> &supports = element.get_unit_support_points();
  DrawnKind kind{&basis, std::vector<unsigned int>(basis.nodes.size())};
  for (unsigned int i = 0; i < supports.size(); ++i) {
    const std::size_t node = node_at(basis, to_vector(supports[i]));
    if (node < basis.nodes.size())
      kind.support_points[node] = i;
  }
  kind.patch_points = kind.support_points;
  const double side = basis.degree + 1;
  if (basis.family == Family::cube)
    for (std::size_t a = 0; a < basis.nodes.size(); ++a)
      kind.patch_points[a] =
          std::lround(basis.degree * dot(basis.nodes[a], {1, side, side * side}));
  return kind;
}

/// A running mean of stresses.
struct Mean {
  Symmetric value{};
  double count = 0;

  void add(const Symmetric &stress) {
    ++count;
    for (std::size_t c = 0; c < value.size(); ++c)
      value[c] += (stress[c] - value[c]) / count;
  }
};

template <int dim> class FieldWriter {
public:
  FieldWriter(const Discretisation<dim> &discretisation, std::vector<Material> materials,
              double model_size);

  CellFields operator()(const Solutions &solutions) const;

private:
  using Patch = dealii::DataOutBase::Patch<dim, dim>;
  using CellIterator = typename dealii::Triangulation<dim>::cell_iterator;

  /// Where a field starts among a patch's rows.
  struct Rows {
    static constexpr unsigned int displacement = 0;
    static constexpr unsigned int stress = dim;
    std::optional<unsigned int> thermal_stress;
    ByFlow<std::optional<unsigned int>> levels;
  };

  using PointNumbers =
      std::vector<std::unordered_map<std::uint32_t, std::int32_t>>; ///< by body and node

  /// One node of one cell.
  struct Corner {
    std::int32_t point = -1; ///< in the file; -1 if only ghost cells have it
    bool is_regular = true;
  };

  void add_cell(const CellIterator &cell, PointNumbers &points);
  std::vector<bool> find_regular(const LocalCell &cell) const;
  Rows evaluate(const Solutions &solutions, dealii::DataOut<dim> &data_out) const;
  vtk::Field copy_rows(const std::string &name, const std::vector<Patch> &patches,
                       unsigned int first, unsigned int count, int components) const;
  std::vector<Symmetric> stresses_in(const Patch &patch, std::size_t cell, const Rows &rows,
                                     EnhancedStress<dim> &enhanced) const;
  void add_stresses(const std::vector<Patch> &patches, const Rows &rows,
                    EnhancedStress<dim> &enhanced, CellFields &fields) const;

  const Discretisation<dim> &discretisation;
  const DistributedMesh<dim> &mesh;
  std::vector<Material> materials;
  MechanicalStress<dim> mechanical_stress;
  ThermalStress<dim> thermal_stress;
  int order = 1;
  std::vector<DrawnKind> kinds;             // as they are drawn
  std::vector<DrawnKind> exact_kinds;       // with all their nodes
  std::vector<std::vector<Corner>> corners; // by cell, in VTK's order
  vtk::Cells geometry;
};

template <int dim>
FieldWriter<dim>::FieldWriter(const Discretisation<dim> &discretisation,
                              std::vector<Material> given, double model_size)
    : discretisation(discretisation), mesh(discretisation.mesh), materials(std::move(given)),
      mechanical_stress(materials, discretisation.is_axisymmetric
                                       ? std::optional(on_the_axis * model_size)
                                       : std::nullopt),
      thermal_stress(materials), corners(mesh.cells.size()) {
  // DataOut cannot divide a prism, and divides all cells alike.
  const auto is_prism = [](const Basis *kind) { return kind->family == Family::prism; };
  if (std::none_of(mesh.kinds.begin(), mesh.kinds.end(), is_prism))
    order = mesh.kinds[0]->degree;
  for (unsigned int kind = 0; kind < mesh.kinds.size(); ++kind) {
    kinds.push_back(
        draw_kind(standard_basis(dim, mesh.kinds[kind]->family, order), mesh.elements[kind]));
    exact_kinds.push_back(draw_kind(*mesh.kinds[kind], mesh.elements[kind]));
  }

  geometry.cell_fields = {{"body"}};
  PointNumbers points(materials.size());
  for (const bool is_ghost : {false, true})
    for (const int index : mesh.in_mesh_order)
      if (const CellIterator cell(&mesh.triangulation, 0, index); cell->is_ghost() == is_ghost)
        add_cell(cell, points);
}

template <int dim> std::vector<bool> FieldWriter<dim>::find_regular(const LocalCell &cell) const {
  const Basis &exact = *mesh.kinds[cell.kind];
  std::vector<Vector3> positions;
  for (const unsigned int i : exact_kinds[cell.kind].support_points)
    positions.push_back(mesh.nodes[cell.nodes[i]].position);
  const std::vector<Vector3> shape = exact.fit(positions);
  const double in_middle = exact.sample(exact.middle(), shape).measure(dim);
  std::vector<bool> is_regular;
  for (const Vector3 &node : kinds[cell.kind].basis->nodes)
    is_regular.push_back(exact.sample(node, shape).measure(dim) > singular_jacobian * in_middle);
  return is_regular;
}

template <int dim> void FieldWriter<dim>::add_cell(const CellIterator &cell, PointNumbers &points) {
  const LocalCell &local = mesh.cells[cell->index()];
  const DrawnKind &kind = kinds[local.kind];
  const std::vector<bool> is_regular = find_regular(local);
  auto &points_of_body = points[cell->material_id()];
  for (std::size_t a = 0; a < kind.support_points.size(); ++a) {
    const std::uint32_t node = local.nodes[kind.support_points[a]];
    if (cell->is_locally_owned() && !points_of_body.contains(node)) {
      points_of_body[node] = geometry.points.size() / 3;
      const Vector3 &position = mesh.nodes[node].position;
      geometry.points.insert(geometry.points.end(), position.begin(), position.end());
    }
    corners[cell->index()].push_back(
        {points_of_body.contains(node) ? points_of_body[node] : -1, is_regular[a]});
  }
  if (!cell->is_locally_owned())
    return;
  for (const Corner &corner : corners[cell->index()])
    geometry.connectivity.push_back(corner.point);
  geometry.offsets.push_back(std::int64_t(geometry.connectivity.size()));
  geometry.types.push_back(vtk_type(*kind.basis));
  geometry.cell_fields[0].values.push_back(cell->material_id());
}

template <int dim>
auto FieldWriter<dim>::evaluate(const Solutions &solutions, dealii::DataOut<dim> &data_out) const
    -> Rows {
  data_out.attach_triangulation(mesh.triangulation);
  data_out.set_cell_selection([](const CellIterator &cell) { return !cell->is_artificial(); });
  data_out.add_data_vector(discretisation.vector_dofs, solutions.displacement, "displacement");
  data_out.add_data_vector(discretisation.vector_dofs, solutions.displacement, mechanical_stress);
  Rows rows;
  unsigned int next_row = Rows::stress + Symmetric().size();
  for (const Flow flow : all_flows)
    if (solutions.levels[flow] != nullptr) {
      data_out.add_data_vector(discretisation.scalar_dofs, *solutions.levels[flow],
                               flow_words[flow].level);
      rows.levels[flow] = next_row;
      ++next_row;
    }
  if (solutions.levels.heat != nullptr) {
    data_out.add_data_vector(discretisation.scalar_dofs, *solutions.levels.heat, thermal_stress);
    rows.thermal_stress = next_row;
  }
  data_out.build_patches(mesh.mappings, order, dealii::DataOut<dim>::no_curved_cells);
  return rows;
}

/// A continuous field, from `count` rows, padded with zeros.
template <int dim>
vtk::Field FieldWriter<dim>::copy_rows(const std::string &name, const std::vector<Patch> &patches,
                                       unsigned int first, unsigned int count,
                                       int components) const {
  vtk::Field field{name, components, std::vector<double>(geometry.points.size() / 3 * components)};
  for (std::size_t cell = 0; cell < corners.size(); ++cell)
    for (std::size_t a = 0; a < corners[cell].size(); ++a) {
      const std::int32_t point = corners[cell][a].point;
      const unsigned int in_patch = kinds[mesh.cells[cell].kind].patch_points[a];
      for (unsigned int c = 0; c < count && point >= 0; ++c)
        field.values[std::size_t(point) * components + c] = patches[cell].data(first + c, in_patch);
    }
  return field;
}

/// In VTK's order. At a singular corner a plain cell gives the mean of its other nodes.
template <int dim>
std::vector<Symmetric> FieldWriter<dim>::stresses_in(const Patch &patch, std::size_t cell,
                                                     const Rows &rows,
                                                     EnhancedStress<dim> &enhanced) const {
  const DrawnKind &kind = kinds[mesh.cells[cell].kind];
  std::vector<Symmetric> stresses(corners[cell].size());
  if (const std::vector<Symmetric> own = enhanced.in_cell(int(cell)); !own.empty()) {
    for (std::size_t a = 0; a < stresses.size(); ++a)
      stresses[a] = own[kind.support_points[a]];
    return stresses;
  }

  Mean of_regular;
  for (std::size_t a = 0; a < stresses.size(); ++a) {
    for (unsigned int c = 0; c < stresses[a].size(); ++c)
      stresses[a][c] = patch.data(Rows::stress + c, kind.patch_points[a]);
    for (int c = 0; c < materials[0].normal_stresses && rows.thermal_stress; ++c)
      stresses[a][c] -= patch.data(*rows.thermal_stress, kind.patch_points[a]);
    if (corners[cell][a].is_regular)
      of_regular.add(stresses[a]);
  }
  for (std::size_t a = 0; a < stresses.size(); ++a)
    if (!corners[cell][a].is_regular)
      stresses[a] = of_regular.value;
  return stresses;
}

template <int dim>
void FieldWriter<dim>::add_stresses(const std::vector<Patch> &patches, const Rows &rows,
                                    EnhancedStress<dim> &enhanced, CellFields &fields) const {
  std::vector<Mean> at_points(geometry.points.size() / 3);
  for (const int cell : mesh.in_mesh_order) {
    const std::vector<Symmetric> stresses = stresses_in(patches[cell], cell, rows, enhanced);
    for (std::size_t a = 0; a < stresses.size(); ++a)
      if (corners[cell][a].point >= 0)
        at_points[corners[cell][a].point].add(stresses[a]);
    if (CellIterator(&mesh.triangulation, 0, cell)->is_ghost())
      continue;
    fields.bases.push_back(kinds[mesh.cells[cell].kind].basis);
    fields.own_stresses.insert(fields.own_stresses.end(), stresses.begin(), stresses.end());
  }

  vtk::Field &field =
      fields.cells.point_fields.emplace_back(vtk::Field{"stress", int(Symmetric().size())});
  for (const Mean &mean : at_points)
    field.values.insert(field.values.end(), mean.value.begin(), mean.value.end());
}

vtk::Field equivalent_stress(const vtk::Field &stresses) {
  vtk::Field field{"von_mises"};
  Symmetric stress{};
  for (std::size_t at = 0; at < stresses.values.size(); at += stress.size()) {
    std::copy_n(&stresses.values[at], stress.size(), stress.begin());
    field.values.push_back(von_mises(stress));
  }
  return field;
}

template <int dim> CellFields FieldWriter<dim>::operator()(const Solutions &solutions) const {
  dealii::DataOut<dim> data_out;
  const Rows rows = evaluate(solutions, data_out);
  EnhancedStress<dim> enhanced(discretisation, materials, solutions.displacement,
                               solutions.levels.heat);
  if (geometry.types.empty())
    return {};

  CellFields fields{geometry};
  std::vector<vtk::Field> &at_points = fields.cells.point_fields;
  const std::vector<Patch> &patches = data_out.get_patches();
  at_points.push_back(copy_rows("displacement", patches, Rows::displacement, dim, 3));
  add_stresses(patches, rows, enhanced, fields);
  at_points.push_back(equivalent_stress(at_points.back()));
  for (const Flow flow : all_flows)
    if (const std::optional<unsigned int> row = rows.levels[flow])
      at_points.push_back(copy_rows(flow_words[flow].level, patches, *row, 1, 1));
  return fields;
}

} // namespace

template <int dim>
EvaluateCells make_cell_evaluator(const Discretisation<dim> &discretisation,
                                  std::vector<Material> materials, double model_size) {
  const auto writer = std::make_shared<std::optional<FieldWriter<dim>>>(); // made when first needed
  return [&discretisation, materials = std::move(materials), model_size,
          writer](const Solutions &solutions) {
    if (!*writer)
      writer->emplace(discretisation, materials, model_size);
    return (**writer)(solutions);
  };
}

template EvaluateCells make_cell_evaluator(const Discretisation<2> &, std::vector<Material>,
                                           double);
template EvaluateCells make_cell_evaluator(const Discretisation<3> &, std::vector<Material>,
                                           double);

} // namespace asperity::driver
