// Materials and single cells, without a mesh. Every tangent is checked against central differences.
#include "helpers/surfaces.h"
#include "mesh/shapes.h"
#include "physics/solid/solid_cell.h"

#include <random>

namespace asperity::test {
namespace {

using driver::Mandel;

driver::Body hardening_steel() {
  return {.elasticity = {200e3, 0.3}, .flow_curve = {{0, 300}, {0.01, 400}, {0.5, 900}}};
}

TEST(VonMises, InPureShearItFollowsItsCurve) {
  const driver::SharedMaterial material = make_von_mises(hardening_steel());
  const std::vector<double> fresh(material->history_size());
  std::vector<double> history = fresh;
  // At the plastic strain 0.206 the flow stress is 600.
  const double shear = 600 / std::numbers::sqrt3;
  const double angle = shear * 2.6 / 200e3 + std::numbers::sqrt3 * 0.206;
  const Mandel strain{0, 0, 0, angle / std::numbers::sqrt2, 0, 0};
  EXPECT_CLOSE(material->respond(strain, fresh, history).stress[3], std::numbers::sqrt2 * shear,
               1e-12);
  EXPECT_CLOSE(material->plastic_strain(history), 0.206, 1e-12);

  std::vector<double> later = fresh;
  EXPECT_TRUE(material->respond(strain, history, later).is_elastic);
  EXPECT_EQ(later, history);
}

TEST(Materials, HaveTheTangentsOfTheirStresses) {
  std::mt19937 engine(1);
  std::uniform_real_distribution<double> uniform(-0.004, 0.004);
  const auto random_strain = [&] {
    return Mandel(Mandel::NullaryExpr([&] { return uniform(engine); }));
  };
  for (const driver::MakeMaterial make : driver::inelastic_materials)
    for (const driver::SharedMaterial &material :
         {make(hardening_steel()), in_plane_stress(make(hardening_steel()))}) {
      std::vector<double> history(material->history_size());
      for (int step = 0; step < 20; ++step) {
        std::vector<double> next = history;
        const Mandel strain = random_strain();
        const Mandel change = 1e-6 * random_strain();
        const Mandel difference = material->respond(strain + change, history, next).stress -
                                  material->respond(strain - change, history, next).stress;
        const Mandel predicted = 2 * material->respond(strain, history, next).tangent * change;
        EXPECT_LT((difference - predicted).norm(), 1e-6 * predicted.norm());
        history = next;
      }
    }
}

struct OneCell {
  int dimension;
  Family family;
  int order;
  driver::Idealisation idealisation = driver::Idealisation::solid;

  friend std::ostream &operator<<(std::ostream &out, const OneCell &cell) {
    return out << cell.dimension << "D, family " << int(cell.family) << ", order " << cell.order
               << ", model " << int(cell.idealisation);
  }
};

class Cells : public testing::TestWithParam<OneCell> {
protected:
  Cells()
      : kind(driver::standard_basis(GetParam().dimension, GetParam().family, GetParam().order)),
        body(hardening_steel(), GetParam().idealisation),
        history(driver::SolidCell::history_size(kind, body)) {
    for (const Vector3 &node : kind.basis.nodes)
      positions.push_back(node + Vector3{2, 0, 0} + random_vector(0.03));
  }

  Vector3 random_vector(double size) {
    std::uniform_real_distribution<double> uniform(-size, size);
    return {uniform(engine), uniform(engine), GetParam().dimension == 3 ? uniform(engine) : 0};
  }

  std::vector<Vector3> forces_under(const driver::Theory &theory,
                                    const std::vector<Vector3> &displacements) {
    trial = history;
    cell.set_up(kind, kind.lean, body, theory, positions);
    EXPECT_TRUE(cell.deform(displacements, {}, history, trial));
    std::vector<Vector3> forces(positions.size());
    cell.get_forces(forces);
    return forces;
  }

  std::mt19937 engine{2};
  driver::CellKind kind;
  driver::SolidBody body;
  driver::SolidCell cell;
  std::vector<Vector3> positions;
  std::vector<double> history, trial;
};

TEST_P(Cells, HaveTheStiffnessOfTheirForcesInEveryTheory) {
  const std::size_t dimension = GetParam().dimension;
  const std::size_t size = dimension * positions.size();
  for (const driver::Theory &theory :
       std::vector<driver::Theory>{{}, {true, false}, {false, true}, {true, true}}) {
    std::vector<Vector3> displacements, more, less, change;
    for (const Vector3 &position : positions) {
      const Vector3 turned =
          displacement_by({0, 0, theory.is_large ? 0.4 : 0}) * (position - positions[0]);
      displacements.push_back(turned + random_vector(0.02));
      change.push_back(random_vector(1e-8));
      more.push_back(displacements.back() + change.back());
      less.push_back(displacements.back() - change.back());
    }
    const std::vector<Vector3> above = forces_under(theory, more);
    const std::vector<Vector3> below = forces_under(theory, less);
    forces_under(theory, displacements);
    std::vector<double> stiffness(size * size);
    cell.get_stiffness(theory.is_large ? driver::Stiffness::whole : driver::Stiffness::material,
                       stiffness);

    double miss = 0;
    double whole = 0;
    for (std::size_t i = 0; i < size; ++i) {
      double predicted = 0;
      for (std::size_t j = 0; j < size; ++j)
        predicted += 2 * stiffness[i * size + j] * change[j / dimension][j % dimension];
      miss += std::abs((above[i / dimension] - below[i / dimension])[i % dimension] - predicted);
      whole += std::abs(predicted);
    }
    EXPECT_LT(miss, 1e-5 * whole) << "large " << theory.is_large << ", yields " << theory.yields;
  }
}

INSTANTIATE_TEST_SUITE_P(
    Solid, Cells,
    testing::Values(OneCell{2, Family::cube, 1, driver::Idealisation::plane_strain},
                    OneCell{2, Family::cube, 1, driver::Idealisation::plane_stress},
                    OneCell{2, Family::cube, 2, driver::Idealisation::axisymmetric},
                    OneCell{2, Family::simplex, 1, driver::Idealisation::axisymmetric},
                    OneCell{2, Family::simplex, 2, driver::Idealisation::plane_strain},
                    OneCell{3, Family::cube, 1}, OneCell{3, Family::cube, 2},
                    OneCell{3, Family::prism, 2}, OneCell{3, Family::simplex, 2}));

} // namespace
} // namespace asperity::test
