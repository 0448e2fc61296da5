// Periodic and mirrored windows, against sums of waves that share no code with the solver.
#include "helpers/surfaces.h"

#include <numbers>
#include <numeric>

namespace asperity::test {
namespace {

using namespace bem;
using std::numbers::pi;
using Values = std::vector<double>;

/// The displacement under a pressure on one cell, for a modulus of 1, by its definition.
class WaveSum {
public:
  WaveSum(const Grid &grid, Kernel kernel)
      : grid(grid), copies(kernel == Kernel::mirrored ? 2 : 1), px(copies * grid.nx),
        py(copies * grid.ny), table(std::size_t(px) * py) {
    Values along_x(table.size());
    for (int l = 0; l < py; ++l)
      for (int k = l == 0 ? 1 : 0; k < px; ++k) {
        const double q =
            2 * pi *
            std::hypot(std::min(k, px - k) / (px * grid.dx), std::min(l, py - l) / (py * grid.dy));
        for (int i = 0; i < px; ++i)
          along_x[l * px + i] += 2 / q * std::cos(2 * pi * k * i / px) / (px * py);
      }
    for (int j = 0; j < py; ++j)
      for (int l = 0; l < py; ++l) {
        const double cosine = std::cos(2 * pi * l * j / py);
        for (int i = 0; i < px; ++i)
          table[j * px + i] += along_x[l * px + i] * cosine;
      }
  }

  double operator()(int first, int second) const {
    double sum = 0;
    for (int image = 0; image < copies * copies; ++image) {
      const int x = image % 2 == 0 ? second % grid.nx : px - 1 - second % grid.nx;
      const int y = image / 2 == 0 ? second / grid.nx : py - 1 - second / grid.nx;
      sum += table[std::abs(y - first / grid.nx) * px + std::abs(x - first % grid.nx)];
    }
    return sum;
  }

private:
  Grid grid;
  int copies, px, py;
  Values table;
};

struct Dense {
  double pressure = 0, stiffness = 0;
  std::size_t cells = 0;
};

/// Projected Gauss-Seidel, until nothing changes. Without `is_bounded` no force is clipped.
Values relax(const WaveSum &waves, const std::vector<int> &cells, const Values &overlaps,
             bool is_bounded) {
  const std::size_t n = cells.size();
  Values matrix, forces(n);
  for (const int row : cells)
    for (const int column : cells)
      matrix.push_back(waves(row, column));
  for (double change = 1, size = 0; change > 1e-12 * size;) {
    change = 0;
    for (std::size_t a = 0; a < n; ++a) {
      const double gap =
          std::inner_product(forces.begin(), forces.end(), &matrix[a * n], -overlaps[a]);
      const double wish = forces[a] - gap / matrix[a * n + a];
      const double force = is_bounded ? std::max(wish, 0.0) : wish;
      change = std::max(change, std::abs(force - forces[a]));
      size = std::max(size, std::abs(force));
      forces[a] = force;
    }
  }
  return forces;
}

Dense solve_densely(const Surface &surface, Kernel kernel, double closure) {
  const WaveSum waves(surface.grid(), kernel);
  const auto all = double(surface.grid().cells());
  const double top = statistics(surface).maximum;
  std::vector<int> measured, touching;
  Values overlaps;
  for (int cell = 0; cell < int(all); ++cell)
    if (!std::isnan(surface.heights()[cell])) {
      measured.push_back(cell);
      overlaps.push_back(closure - top + surface.heights()[cell]);
    }
  const Values forces = relax(waves, measured, overlaps, true);
  for (std::size_t k = 0; k < forces.size(); ++k)
    if (forces[k] > 0)
      touching.push_back(measured[k]);
  const Values rates = relax(waves, touching, Values(touching.size(), 1), false);
  return {std::reduce(forces.begin(), forces.end()) / all,
          std::reduce(rates.begin(), rates.end()) / all, touching.size()};
}

constexpr std::array both_edges = {Kernel::periodic, Kernel::mirrored};

TEST(Edges, MeetADenseSolver) {
  for (unsigned seed = 0; seed < 9; ++seed)
    for (const Kernel kernel : both_edges)
      for (const Algorithm algorithm : {Algorithm::automatic, Algorithm::nnls}) {
        SCOPED_TRACE(testing::Message() << seed << " " << int(kernel) << " " << int(algorithm));
        const Surface surface =
            seed % 4 == 1 ? generate(SpectralSettings{{16, 12, 1, 1.5}, 0.7, 0.3, 6, 0, seed})
                          : random_surface(seed, 12);
        const ContactSolver solver(surface, {.kernel = kernel, .algorithm = algorithm});
        const double closure = (0.2 + 0.08 * seed) * solver.solve({}).mean_gap;
        const Dense dense = solve_densely(surface, kernel, closure);
        const Solution found = solver.solve({Control::closure, closure});
        EXPECT_CLOSE(found.pressure, dense.pressure, 1e-6);
        EXPECT_CLOSE(found.stiffness, dense.stiffness, 1e-6);
        EXPECT_EQ(found.contact.size(), dense.cells);
        EXPECT_EQ(found.approach, closure);
        EXPECT_CLOSE(solver.solve({Control::pressure, dense.pressure}).closure, closure, 1e-6);
        EXPECT_CLOSE(solver.solve({Control::approach, closure}).pressure, dense.pressure, 1e-6);
      }
}

/// At every so many cells, the gap is 0 under pressure and not below it elsewhere.
void check_gaps(const ContactSolver &solver, const WaveSum &waves, const Solution &solution) {
  const Maps maps = solver.maps(solution);
  Values lost(maps.gap.size());
  for (const HeightLoss &loss : solution.losses)
    lost[loss.cell] = loss.loss;
  const double top = statistics(solver.surface()).maximum;
  for (int k = 0; k < int(lost.size()); k += 7) {
    double gap = top - solver.surface().heights()[k] + lost[k] - solution.closure;
    for (const ContactCell &cell : solution.contact)
      gap += cell.pressure * waves(k, int(cell.cell));
    ASSERT_NEAR(gap, maps.pressure[k] > 0 ? 0 : std::max(gap, 0.0), 1e-6 * solution.closure) << k;
    ASSERT_NEAR(gap, maps.gap[k], 1e-6 * solution.closure) << k;
  }
  EXPECT_CLOSE(std::reduce(maps.gap.begin(), maps.gap.end()) / double(lost.size()),
               solution.mean_gap, 1e-6);
}

// The grids take every product: with and without padding, split and whole.
TEST(Edges, LargerGridsMeetTheirConditionsUnderHardnessAndWear) {
  for (const Grid &grid :
       {Grid{128, 96, 1, 1}, Grid{101, 86, 1, 1}, Grid{96, 64, 1, 3}, Grid{90, 7, 1, 9}})
    for (const Kernel kernel : both_edges) {
      SCOPED_TRACE(testing::Message() << grid.nx << " " << int(kernel));
      const Surface whole = generate(SpectralSettings{{140, 140, grid.dx, grid.dy}, 0.7, 1, 40});
      const Surface surface = crop(whole, 0, 0, grid.nx, grid.ny);
      const WaveSum waves(grid, kernel);
      for (const double pressure : {0.002, 0.03})
        for (const double hardness : {HUGE_VAL, 0.15}) {
          const ContactSolver solver(surface, {1, hardness, kernel});
          const double wear = hardness < 1 && pressure < 0.01 ? 2 : 0;
          const Solution found = solver.solve({Control::pressure, pressure, 0, wear});
          check_gaps(solver, waves, found);
          EXPECT_LT(found.iterations, 400) << "an approximate product is poor";
        }
    }
}

TEST(Edges, ASineMeetsWestergaard) {
  constexpr int cells = 1024;
  constexpr double amplitude = 1e-3, modulus = 7;
  // A mirror doubles half a wave.
  for (const auto &[kernel, wavelength] :
       {std::pair{Kernel::periodic, 1.0}, {Kernel::mirrored, 2.0}}) {
    const double per_cell = 2 * pi / (wavelength * cells);
    const ContactSolver solver(
        from_formula({cells, 4, 1.0 / cells, 1.0 / cells},
                     [&](int i, int) { return amplitude * std::cos(per_cell * (i + 0.5)); }),
        {modulus, HUGE_VAL, kernel});
    EXPECT_EQ(solver.punch_compliance(), 0);
    EXPECT_CLOSE(solver.full_closure(), amplitude, 1e-5);
    for (const double share : {0.1, 0.5, 0.9}) {
      const double sine = std::pow(std::sin(pi * share / 2), 2);
      const Solution found =
          solver.solve({Control::pressure, pi * modulus * amplitude / wavelength * sine});
      EXPECT_NEAR(found.area_fraction, share, 2.0 / cells);
      EXPECT_CLOSE(found.closure, amplitude * sine * (1 - std::log(sine)), 2e-4);
    }
  }
}

TEST(Edges, ATableRunsUpToFullContact) {
  for (const Kernel kernel : both_edges) {
    const ContactSolver solver(generate(MidpointSettings{5}), {.kernel = kernel});
    const Statistics heights = statistics(solver.surface());
    EXPECT_CLOSE(solver.closure_limit(), heights.maximum - heights.mean, 1e-10);
    const Table table(solver, {});
    for (const double share : {0.01, 0.3, 0.7, 0.99, 0.99999}) {
      const Solution solved = solver.solve({Control::closure, share * solver.closure_limit()});
      EXPECT_CLOSE(table.at(solved.closure).pressure, solved.pressure, 1e-3);
      EXPECT_NEAR(solved.mean_gap, (1 - share) * solver.closure_limit(),
                  1e-7 * solver.closure_limit());
    }
  }
}

TEST(Edges, OnlyAPunchWarnsOfItsRim) {
  const Surface surface = generate(SpectralSettings{{48, 48, 1, 1}, 0.7, 0.01, 8});
  const auto warnings = [&](Kernel kernel, double pressure) {
    const ContactSolver solver(surface, {.kernel = kernel});
    return testing::PrintToString(solver.warnings(solver.solve({Control::pressure, pressure})));
  };
  EXPECT_THAT(warnings(Kernel::love, 3e-3), mentions({"25 %", "--edges mirrored"}));
  EXPECT_EQ(warnings(Kernel::love, 5e-4), "{}");
  EXPECT_EQ(warnings(Kernel::mirrored, 3e-3), "{}");
}

} // namespace
} // namespace asperity::test
