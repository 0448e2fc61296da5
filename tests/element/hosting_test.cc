// What hosts do beyond one Newton loop: remeshing, heat, products, hp meshes and mistakes.
#include "element/host.h"

#include <deal.II/fe/fe_nothing.h>
#include <deal.II/hp/fe_collection.h>

#include <boost/archive/text_iarchive.hpp>
#include <boost/archive/text_oarchive.hpp>

namespace asperity::test {
namespace {

Vector3 total_of(const Interface &joint, const std::array<std::string, 3> &names) {
  Vector3 total{};
  for (const PointField &field : joint.fields())
    for (std::size_t c = 0; c < 3; ++c)
      for (std::size_t k = 0; k < field.values.size() && field.name == names[c]; ++k)
        total[c] += joint.points()[k].weight * field.values[k];
  return total;
}

void expect_same_vector(const Vector3 &found, const Vector3 &expected, double tolerance) {
  const double size = std::hypot(expected[0], expected[1], expected[2]);
  EXPECT_GT(size, 0);
  EXPECT_THAT(found, testing::Pointwise(testing::DoubleNear(tolerance * size), expected));
}

// Refining the lower block hands the points to the other side, whose frames are other ones.
TEST(Element, RebuildingWithinACycleKeepsShearWearAndTime) {
  InterfaceSettings settings{Update::plain};
  settings.law_at = [](const Vector3 &) { // a fresh law each time
    LawInput input = input_for(surface_a());
    input.friction_coefficient = 0.3;
    input.wear_coefficient = 2;
    return LawRegistry::standard().create("bem", input);
  };
  const std::array<std::string, 3> shear = {"shear_x", "shear_y", "shear_z"};
  const std::array<std::string, 3> totals = {"worn_depth", "dissipation", "area_fraction"};
  Host<3> kept = serial_host<3>(1, 3), refined = serial_host<3>(1, 3);
  const auto step = [](Host<3> &host, InterfaceElement<3> &joint, double slip) {
    dealii::Vector<double> solution(host.dofs.n_dofs());
    host.displace(solution, [&](const auto &, unsigned int c) {
      return Vector3{slip, 0.4 * slip * slip, -0.5}[c];
    });
    joint.update(solution);
    joint.commit();
  };
  const auto plain = kept.joint(nullptr, settings), rebuilt = refined.joint(nullptr, settings);
  for (const double slip : {0.1, 0.07}) {
    step(kept, *plain, slip);
    step(refined, *rebuilt, slip);
  }
  rebuilt->set_time(7);
  for (const auto &cell : refined.mesh->active_cell_iterators())
    if (cell->material_id() == 0)
      cell->set_refine_flag();
  refined.mesh->execute_coarsening_and_refinement();
  refined.distribute();
  rebuilt->rebuild();
  ASSERT_EQ(rebuilt->sense(), -plain->sense());
  expect_same_vector(total_of(*rebuilt, shear), total_of(*plain, shear), 1e-10);
  expect_same_vector(total_of(*rebuilt, totals), total_of(*plain, totals), 1e-10);
  EXPECT_CLOSE(rebuilt->conductance({3})[0], plain->conductance({3})[0], 1e-7);

  std::stringstream stream;
  boost::archive::text_oarchive(stream) << *rebuilt;
  const auto loaded = refined.joint(nullptr, settings);
  boost::archive::text_iarchive(stream) >> *loaded;
  const auto stored = refined.joint(nullptr, settings);
  std::ifstream version_2 = open_file(source_folder / "tests/cases/stored/history-2.bin");
  stored->load(version_2);

  step(kept, *plain, 0.04);
  for (InterfaceElement<3> *joint : {rebuilt.get(), loaded.get(), stored.get()}) {
    step(refined, *joint, 0.04);
    expect_same_vector(total_of(*joint, shear), total_of(*plain, shear), 1e-7);
    EXPECT_CLOSE(total_of(*joint, totals)[0], total_of(*plain, totals)[0], 1e-7);
  }
  EXPECT_EQ(rebuilt->history(0).time, 7);
}

TEST(Parallel, ProductDiagonalAndConductionAgreeWithTheMatrix) {
  Host<2> host(std::make_unique<dealii::parallel::distributed::Triangulation<2>>(MPI_COMM_WORLD), 2,
               3);
  host.refine_a_corner();
  const dealii::IndexSet &owned = host.dofs.locally_owned_dofs();
  const auto joint = host.joint(law("bem", 0.3));
  dealii::DynamicSparsityPattern pattern(host.relevant);
  joint->add_couplings(pattern, host.constraints);
  joint->add_conduction_couplings({host.dofs, 0}, pattern, host.constraints);
  dealii::TrilinosWrappers::SparseMatrix matrix;
  matrix.reinit(owned, owned, pattern, MPI_COMM_WORLD);
  Distributed solution(owned, MPI_COMM_WORLD), rhs(solution), product(solution), free(solution),
      diagonal(solution);
  host.displace(solution, uneven<2>);
  joint->assemble(solution, host.constraints, matrix, rhs);
  matrix.compress(dealii::VectorOperation::add);
  rhs.compress(dealii::VectorOperation::add);
  matrix.vmult(product, rhs);
  joint->vmult_add(free, rhs, host.constraints);
  joint->add_diagonal(diagonal, host.constraints);
  free.compress(dealii::VectorOperation::add);
  diagonal.compress(dealii::VectorOperation::add);
  free -= product;
  EXPECT_LT(free.l2_norm(), 1e-12 * product.l2_norm());
  for (const auto row : owned)
    EXPECT_NEAR(diagonal[row], matrix.el(row, row), 1e-14);

  // The linear scalar is 2 degrees higher above, and the displacement is quadratic.
  host.displace(
      solution, [](const auto &, unsigned int c) { return -0.5 * c; }, 2);
  joint->update(solution);
  matrix = 0;
  rhs = 0;
  const double flow =
      joint->assemble_conduction({host.dofs, 0}, {3}, solution, host.constraints, matrix, rhs);
  matrix.compress(dealii::VectorOperation::add);
  rhs.compress(dealii::VectorOperation::add);
  EXPECT_CLOSE(flow, -2 * 3 * 0.02295582888, 1e-7);
  EXPECT_CLOSE(rhs * solution, 2 * flow, 1e-10);
  EXPECT_CLOSE(matrix.matrix_norm_square(solution), -2 * flow, 1e-10);
}

TEST(Element, JoinsTwoFieldsOfOneFusedMesh) {
  dealii::Triangulation<2> mesh;
  dealii::GridGenerator::subdivided_hyper_rectangle(mesh, {1, 2}, {0, -1}, {1, 1});
  const dealii::FE_Q<2> linear(1);
  const dealii::FE_Nothing<2> nothing;
  const dealii::hp::FECollection<2> elements(dealii::FESystem<2>(linear, 2, nothing, 2),
                                             dealii::FESystem<2>(nothing, 2, linear, 2));
  dealii::DoFHandler<2> dofs(mesh);
  const auto lower = dofs.begin_active(), upper = std::next(lower);
  upper->set_active_fe_index(1);
  dofs.distribute_dofs(elements);
  const dealii::MappingQ<2> mapping(1);
  InterfaceElement<2> joint(dofs, mapping, {{lower, 3}}, {{upper, 2}}, law("bem"),
                            {.update = Update::plain, .second_component = 2});
  dealii::Vector<double> solution(dofs.n_dofs());
  for (const unsigned int v : upper->vertex_indices())
    solution[upper->vertex_dof_index(v, 1, 1)] = -0.5;
  joint.update(solution);
  EXPECT_CLOSE(joint.results()[0].pressure(), 0.005692460352, 1e-7);
}

TEST(Element, WarnsOfFarSlidingAndTurning) {
  const auto warnings = [](double slip, double angle) {
    Host<2> host = serial_host<2>(1, 3);
    const auto joint = host.joint(law("bem table"));
    dealii::Vector<double> solution(host.dofs.n_dofs());
    host.displace(solution, [&](const auto &x, unsigned int c) {
      return c == 0 ? slip : angle * x[0] - 0.5;
    });
    joint->update(solution);
    joint->commit();
    return testing::PrintToString(joint->warnings());
  };
  EXPECT_EQ(warnings(0.01, 0.05), "{}");
  EXPECT_THAT(warnings(0.5, 0), mentions({"slip", "small-sliding"}));
  EXPECT_THAT(warnings(0, 0.3), mentions({"rotation", "small-sliding"}));
}

TEST(Element, CommitsNoStateThatWasNeverUpdated) {
  Host<2> host = serial_host<2>(1, 2);
  const auto joint = host.joint(law("bem table", 0.3), {});
  EXPECT_REFUSED(joint->commit(), "before the law has seen");
  dealii::Vector<double> solution(host.dofs.n_dofs()), forces(solution);
  joint->add_forces(solution, host.constraints, forces);
  host.displace(solution, uneven<2>);
  joint->add_forces(solution, host.constraints, forces);
  EXPECT_REFUSED(joint->commit(), "update()");
  for (int iteration = 0; iteration < 100 && !joint->converged(1e-9); ++iteration)
    joint->update(solution);
  joint->commit();
  EXPECT_GT(joint->history(0).traction[2], 0);
  joint->set_time(1);
  EXPECT_REFUSED(joint->commit(), "at this time");
}

TEST(Element, VerticesMayFollowTheDisplacement) {
  Host<2> host = serial_host<2>(1, 2);
  const auto joint = host.joint(law("bem"));
  std::set<unsigned int> moved;
  for (const auto &cell : host.mesh->active_cell_iterators())
    for (const unsigned int v : cell->vertex_indices())
      if (cell->material_id() == 1 && moved.insert(cell->vertex_index(v)).second)
        cell->vertex(v)[1] -= 0.5;
  dealii::Vector<double> total(host.dofs.n_dofs());
  host.displace(total, [](const auto &, unsigned int c) { return -0.5 * c; });
  joint->update(total);
  EXPECT_CLOSE(joint->results()[0].pressure(), 0.005692460352, 1e-7);
}

} // namespace
} // namespace asperity::test
