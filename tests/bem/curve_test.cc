#include "base/files.h"
#include "helpers/surfaces.h"

#include <random>

namespace asperity::test {
namespace {

using namespace bem;

TEST(Table, StaysWithinItsErrorBetweenItsNodes) {
  for (unsigned seed = 0; seed < 6; ++seed) {
    const ContactSolver solver(random_surface(seed), {3});
    const double error = seed % 2 == 0 ? 1e-2 : 1e-4,
                 end = 0.9 * std::min(solver.full_closure(), solver.solve({}).mean_gap);
    const Table table(solver, {error});
    const std::vector<CurvePoint> rows = table.rows(Control::closure, end);
    std::mt19937 random(seed);
    for (int k = 0; k < 100; ++k) {
      const double g = end * std::pow(double(random() % 9999 + 1) / 1e4, 2);
      const double exact = solver.solve({Control::closure, g}).pressure;
      EXPECT_CLOSE(table.at(g).pressure, exact, error);
      const auto right =
          std::find_if(rows.begin(), rows.end(), [&](auto &row) { return row.closure >= g; });
      EXPECT_CLOSE(std::lerp(right[-1].pressure, right->pressure,
                             (g - right[-1].closure) / (right->closure - right[-1].closure)),
                   exact, error);
      EXPECT_CLOSE(table.at(g + 50 * table.at(g).pressure, 50).closure, g, 1e-12);
    }
  }
}

TEST(Table, SlopeIsContinuousAndRises) {
  const Table table(ContactSolver(generate(MidpointSettings{6}), {.tolerance = 1e-12}), {});
  double slope = 0;
  for (int k = 1; k < 2000; ++k) {
    const double g = 0.01 * k, h = 1e-7;
    EXPECT_GE(table.at(g).stiffness, slope * (1 - 1e-7));
    slope = table.at(g).stiffness;
    EXPECT_CLOSE((table.at(g + h).pressure - table.at(g - h).pressure) / (2 * h), slope, 1e-4);
  }
}

TEST(Table, ResolvesTheStiffnessOnRequest) {
  const ContactSolver solver(generate(MidpointSettings{6}), {});
  const Table table(solver, {0.1, 0.02});
  for (int k = 0; k < 40; ++k)
    EXPECT_CLOSE(table.at(15 + 0.11 * k).stiffness,
                 solver.solve({Control::closure, 15 + 0.11 * k}).stiffness, 0.025);
}

TEST(Table, DoesNotDependOnTheOrderOfQueries) {
  const ContactSolver solver(surface_a(), {2});
  const Table first(solver, {}), second(solver, {});
  first.at(1.7);
  first.at(0.1);
  EXPECT_EQ(first.at(0.777).pressure, second.at(0.777).pressure);
  EXPECT_LT(second.solves(), first.solves());
}

TEST(Table, GoesOnPastFullContact) {
  const Table table(ContactSolver(surface_a(), punch(2)), {});
  EXPECT_CLOSE(table.last_closure(), 1.826745658, 2e-6);
  EXPECT_GT(table.at(1.9).pressure, 1000 * table.at(1.7).pressure);
  EXPECT_REFUSED(table.rows(Control::pressure, 100), "full contact");
}

TEST(Table, WithHardnessIsWithinOneCellsForce) {
  const ContactSolver solver(surface_a(), {2, 0.1});
  const Table table(solver, {});
  for (int k = 1; k < 300; ++k)
    EXPECT_NEAR(table.at(0.013 * k).pressure, solver.solve({Control::closure, 0.013 * k}).pressure,
                0.1 / (24 * 16));
}

TEST(Table, IsStoredForEveryModulusAndRebuiltIfDamaged) {
  const ScratchFolder folder;
  const Table first(ContactSolver(surface_a(), {2}), {});
  const double pressure = first.at(0.9).pressure;
  first.store(folder / "tables");
  const Table stiffer(ContactSolver(surface_a(), {4}), {}),
      other(ContactSolver(surface_a(true), {2}), {});
  EXPECT_FALSE(stiffer.load(folder / "tables"));
  EXPECT_EQ(stiffer.at(0.9).pressure, 2 * pressure);
  EXPECT_EQ(stiffer.solves(), 0U);
  EXPECT_FALSE(other.load(folder / "tables"));
  EXPECT_NE(other.at(0.9).pressure, pressure);

  const auto file = std::filesystem::directory_iterator(folder / "tables")->path();
  std::string bytes = read_file(file);
  bytes[100] ^= 1;
  write_file(file, bytes);
  const Table rebuilt(ContactSolver(surface_a(), {2}), {});
  EXPECT_THAT(rebuilt.load(folder / "tables").value_or(""), mentions({"rebuilt", "damaged"}));
  EXPECT_EQ(rebuilt.at(0.9).pressure, pressure);
}

TEST(PowerFit, MinimisesTheErrorOfThePressureItself) {
  std::vector<double> x, exact, noisy;
  for (int k = 1; k <= 50; ++k) {
    x.push_back(1e-6 * k);
    exact.push_back(7e20 * std::pow(x.back(), 2.83));
    noisy.push_back(exact.back() + 1e7 * (1 + std::sin(k)));
  }
  EXPECT_CLOSE(fit_power(x, exact).exponent, 2.83, 1e-10);
  EXPECT_CLOSE(fit_power(x, exact).coefficient, 7e20, 1e-8);
  const PowerFit fit = fit_power(x, noisy);
  const auto squares = [&](double factor, double shift) {
    double sum = 0;
    for (std::size_t k = 0; k < x.size(); ++k)
      sum += std::pow(noisy[k] - factor * fit.coefficient * std::pow(x[k], fit.exponent) *
                                     std::pow(x[k] / 4e-5, shift),
                      2);
    return sum;
  };
  EXPECT_CLOSE(squares(1, 0), fit.sse, 1e-10);
  EXPECT_CLOSE(fit.r_squared, 1 - fit.sse / fit.sst, 1e-12);
  for (const double nudge : {-1e-4, 1e-4}) {
    EXPECT_GT(squares(1 + nudge, 0), fit.sse);
    EXPECT_GT(squares(1, nudge), fit.sse);
  }
}

TEST(ReadCurve, ConvertsAStatedUnitOfLength) {
  const ScratchFolder folder;
  for (const char *header :
       {"closure (um),pressure (MPa)\n", "# lengths in um; pressures in MPa\nclosure,pressure\n"}) {
    write_file(folder / "law.csv", header + std::string("0,0\n2,30\n"));
    const CurvePoint end = read_curve(folder / "law.csv", Decimal::automatic, "mm").back();
    EXPECT_CLOSE(end.closure, 0.002, 1e-15);
    EXPECT_CLOSE(end.stiffness, 15000, 1e-15);
    EXPECT_EQ(read_curve(folder / "law.csv").back().closure, 2);
  }
}

TEST(ReadCurve, TakesTablesAsPeopleSaveThem) {
  const ScratchFolder folder;
  const auto read = [&](const std::string &text) {
    write_file(folder / "law.csv", text);
    return read_curve(folder / "law.csv");
  };
  for (const char *text :
       {"0 0\n0.5 2\n1 6\n",
        "\xEF\xBB\xBFMy law\r\nPressure (MPa);Closure (mm)\r\n6;1\r\n\r\n0;0\r\n2;0,5\r\n;\r\n",
        "*SURFACE BEHAVIOR, PRESSURE-OVERCLOSURE=TABULAR\n0, 0\n2.0D0, 0.5\n6, 1\n"}) {
    const auto rows = read(text);
    ASSERT_EQ(rows.size(), 3U) << text;
    EXPECT_EQ(rows[1].closure, 0.5);
    EXPECT_EQ(rows[2].stiffness, 8);
  }
  EXPECT_REFUSED(read("0 0\n1 5\n2 4\n"), "law.csv:3", "never let it fall");
  EXPECT_REFUSED(read("1 1\n2 4\n"), "law.csv:1", "0, 0");
  EXPECT_REFUSED(read("0 0 0\n2 4 1\n"), "header");
}

} // namespace
} // namespace asperity::test
