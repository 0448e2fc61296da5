// The micro solver against independent values and closed forms.
#include "helpers/surfaces.h"

#include <numbers>

namespace asperity::test {
namespace {

using namespace bem;
using std::numbers::pi;

const SolverSettings for_a = punch(2), for_b{1 / 1.82, HUGE_VAL, Kernel::arcsine};

TEST(Reference, FlatPunch) {
  const std::array<std::array<double, 8>, 2> alpha = {
      {{0.9613892, 0.9247153, 0.8998375, 0.8849768, 0.8767538, 0.8723980, 0.8701463, 0.8689983},
       {0.7789585, 0.8055134, 0.8261269, 0.8413692, 0.8517330, 0.8583422, 0.8623682, 0.8647416}}};
  const std::array paper = {0.778, 0.806, 0.826, 0.841, 0.852, 0.858, 0.862, 0.865};
  for (int n = 1; n <= 8; ++n)
    for (const Kernel kernel : {Kernel::love, Kernel::arcsine}) {
      const ContactSolver solver(generate(MidpointSettings{n, 0.7, 7}), {3, HUGE_VAL, kernel});
      EXPECT_NEAR(solver.punch_compliance() * 3 * 7, alpha.at(int(kernel)).at(n - 1), 6e-8);
      if (kernel == Kernel::arcsine) {
        EXPECT_NEAR(solver.punch_compliance() * 3 * 7, paper.at(n - 1), 1e-3);
      }
    }
}

TEST(Reference, SurfaceConstants) {
  EXPECT_CLOSE(statistics(surface_a()).sq, 0.8530779679, 1e-9);
  EXPECT_CLOSE(statistics(surface_b()).sq, 0.8527034502, 1e-9);
  EXPECT_EQ(statistics(surface_a(true)).missing_points, 39U);
  EXPECT_CLOSE(ContactSolver(surface_a(), for_a).punch_compliance(), 0.004932670517, 1e-9);
  EXPECT_CLOSE(ContactSolver(surface_a(), for_a).full_closure(), 1.826745658, 1e-9);
  EXPECT_CLOSE(ContactSolver(surface_b(), for_b).full_closure(), 1.817432556, 1e-9);
  const CompositeModuli moduli = composite(Elasticity{1, 0.3}, {1, 0.3});
  EXPECT_NEAR(moduli.modulus, 0.5495, 5e-5);
  EXPECT_NEAR(moduli.poisson_ratio, -0.3929, 5e-5);
}

struct Row {
  double closure, approach, pressure, stiffness;
  std::size_t cells;
  double mean_gap;
};

void check(const Surface &surface, SolverSettings settings, const std::vector<Row> &rows) {
  for (const Algorithm algorithm : {Algorithm::automatic, Algorithm::nnls}) {
    settings.algorithm = std::isinf(settings.hardness) ? algorithm : Algorithm::automatic;
    const ContactSolver solver(surface, settings);
    for (const Row &row : rows)
      for (const Load &load :
           {Load{Control::closure, row.closure}, Load{Control::approach, row.approach},
            Load{Control::pressure, row.pressure}}) {
        SCOPED_TRACE(testing::Message() << row.closure << " by control " << int(load.control));
        const Solution found = solver.solve(load);
        EXPECT_CLOSE(found.closure, row.closure, 1e-7);
        EXPECT_CLOSE(found.approach, row.approach, 1e-7);
        EXPECT_CLOSE(found.pressure, row.pressure, 1e-7);
        EXPECT_CLOSE(found.stiffness, row.stiffness, 1e-7);
        EXPECT_CLOSE(found.mean_gap, row.mean_gap, 1e-7);
        EXPECT_EQ(found.contact.size(), row.cells);
      }
  }
}

TEST(Reference, ElasticSolutions) {
  check(surface_a(), for_a,
        {{0.05, 0.05302358957, 7.981407991e-05, 0.00334758283, 3, 1.796034518},
         {0.5, 0.7156469607, 0.005692460352, 0.02295582888, 20, 1.352994349},
         {1.2, 2.772354317, 0.04150563762, 0.08567308795, 83, 0.6963654644},
         {1.7, 8.752685076, 0.1861706283, 0.9246766755, 236, 0.1773549092}});
  check(surface_a(true), for_a,
        {{1.2, 2.407601431, 0.03187720913, 0.0599136638, 66, 0.7614870933}});
  check(surface_b(), for_b,
        {{0.5, 0.9145398287, 0.002697550224, 0.009186000363, 17, 1.367979063},
         {1.2, 3.645397247, 0.01591302315, 0.03724223789, 71, 0.7315603704}});
}

TEST(Reference, Hardness) {
  check(surface_a(), punch(2, 0.1),
        {{0.5, 0.6429243965, 0.00377279354, 0.02387036013, 21, 1.354865995},
         {1.2, 1.967631202, 0.02026325884, 0.08667217995, 87, 0.7416547848}});
  for (const auto &[closure, capped, tangent] :
       {std::tuple{0.5, 9, 0.011512}, {1.2, 67, 0.022431}}) {
    const Solution found =
        ContactSolver(surface_a(), punch(2, 0.1)).solve({Control::closure, closure});
    EXPECT_EQ(std::count_if(found.contact.begin(), found.contact.end(),
                            [](const ContactCell &cell) { return cell.pressure == 0.1; }),
              capped);
    EXPECT_NEAR(found.tangent, tangent, 1e-6);
  }
}

TEST(Reference, FixedPoint) {
  SolverSettings settings = for_b;
  settings.correction = Correction::fixed_point;
  for (const auto &[closure, pressure, passes] :
       {std::tuple{0.5, 0.002661421874, 8}, {1.2, 0.01519749887, 16}})
    for (const Algorithm algorithm : {Algorithm::automatic, Algorithm::nnls}) {
      settings.algorithm = algorithm;
      const Solution found =
          ContactSolver(surface_b(), settings).solve({Control::closure, closure});
      EXPECT_CLOSE(found.pressure, pressure, 1e-7);
      EXPECT_EQ(found.passes, passes);
    }
}

TEST(Reference, Mirco) {
  if (public_scans().empty())
    GTEST_SKIP() << "the public scans are absent";
  for (const auto &[file, closure, fixed, exact, cells] :
       {std::tuple{"sup2.dat", 15.0, 0.006069099831253, 0.006099801302, 4U},
        {"sup5.dat", 10.0, 0.000869089587483, 0.000871655739, 9U},
        {"supN6.dat", 40.0, 0.031654205890673, 0.032098168493, 7U}}) {
    const Surface surface =
        read_scan(public_scans() / file, ScanOptions{"", "", "", 1000}.as_measured()).surface;
    SolverSettings settings = for_b;
    const Solution found = ContactSolver(surface, settings).solve({Control::closure, closure});
    EXPECT_CLOSE(found.pressure, exact, 1e-7);
    EXPECT_EQ(found.contact.size(), cells);
    settings.correction = Correction::fixed_point;
    EXPECT_CLOSE(ContactSolver(surface, settings).solve({Control::closure, closure}).pressure,
                 fixed, 1e-7);
  }
}

TEST(ClosedForm, HertzSphere) {
  const double radius = 20, modulus = 3, a = 0.3, force = 4 * modulus * a * a * a / (3 * radius);
  const ContactSolver solver(sphere(129, radius), punch(modulus));
  const Solution found = solver.solve({Control::pressure, force});
  const Maps maps = solver.maps(found);
  EXPECT_CLOSE(found.approach, a * a / radius, 1e-3);
  EXPECT_CLOSE(found.area_fraction, pi * a * a, 1e-2);
  EXPECT_CLOSE(maps.pressure[64 * 129 + 64], 3 * force / (2 * pi * a * a), 1e-3);
  EXPECT_CLOSE(1 / (1 / found.stiffness + solver.punch_compliance()), 2 * a * modulus, 5e-3);
}

TEST(ClosedForm, CircularPunchAndItsResistance) {
  const double a = 0.25, modulus = 3, k = 7;
  const ContactSolver solver(
      from_formula({200, 200, 0.005, 0.005},
                   [](int i, int j) { return std::hypot(i - 99.5, j - 99.5) < 50 ? 0.0 : -1.0; }),
      punch(modulus));
  const Solution found = solver.solve({Control::approach, 0.01});
  EXPECT_CLOSE(found.pressure, 2 * a * modulus * 0.01, 5e-3);
  EXPECT_NEAR(modulus / (2 * k * found.stiffness),
              1 / (4 * a * k) - solver.punch_compliance() * modulus / (2 * k), 5e-3 / (4 * a * k));
}

} // namespace
} // namespace asperity::test
