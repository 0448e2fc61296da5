// The steady answer to a harmonic force.
#include "base/text.h"
#include "cases/calculix.h"
#include "cases/dynamics.h"
#include "cases/whole_deck.h"

#include <complex>

namespace asperity::test {
namespace {

using std::numbers::pi;
using testing::HasSubstr;
using Complex = std::complex<double>;

class Responses : public Moving {
protected:
  static Settings response(const Settings &values) {
    Settings settings;
    for (const std::string &value : values)
      settings.push_back("Response r/" + value);
    return settings;
  }
  const Settings along_rod =
      hold("rod", "y") + response({"Direction=1, 0", "Measure at=rod_x1", "Material damping=0.01"});
  const Settings on_block = block + response({"Force at=upper", "Direction=1, 0",
                                              "Measure at=upper", "Frequencies=0.02, 0.06"});

  /// Of the rod, with its damping.
  static Complex wavenumber(double frequency) {
    return 2 * pi * frequency / (10.0 * std::sqrt(Complex(1, 0.02)));
  }

  void expect_curve(const std::function<Complex(double)> &expected) const {
    const Columns curve = table("r.response.csv");
    ASSERT_GT(curve["force"].size(), 200U);
    for (std::size_t k = 0; k < curve["force"].size(); ++k) {
      const Complex wanted = curve["force"][k] * expected(curve["frequency"][k]);
      EXPECT_LT(
          std::abs(std::polar(curve["amplitude"][k], curve["phase"][k] * pi / 180) / wanted - 1.0),
          0.002)
          << curve["frequency"][k];
    }
  }
};
using RanksResponses = Responses;

TEST_F(RanksResponses, AHeldRodHasItsClosedFormAcrossThreeModes) {
  use_rod(40);
  for (const int ranks : {1, 2}) {
    solve(along_rod + hold("rod_x0", "x") +
              response({"Force at=rod_x1", "Forces=1e-3, 2e-3", "Frequencies=0.05, 1.4"}) +
              Settings{"Mesh/Order=2"},
          ranks);
    expect_curve([](double frequency) {
      return std::tan(10.0 * wavenumber(frequency)) /
             (wavenumber(frequency) * 10.0 * Complex(1, 0.02));
    });
  }
  const Columns modes = table("modes.csv");
  ASSERT_EQ(modes["mode"].size(), 3U);
  for (std::size_t m = 0; m < 3; ++m)
    EXPECT_NEAR(modes["effective_mass_x"][m], 8 / std::pow(pi * double(2 * m + 1), 2), 1e-5);
  EXPECT_THAT(read_file(folder / "out/report.html"), HasSubstr("Frequency of the peak"));
}

TEST_F(Responses, AFreeRodAlsoMovesAsAWhole) {
  use_rod(40);
  solve(along_rod + response({"Force at=rod_x1", "Forces=1e-3", "Frequencies=0.1, 1.2"}) +
        Settings{"Mesh/Order=2", "Solver/Inertia relief=true"});
  expect_curve([](double frequency) {
    return -1.0 / (std::tan(10.0 * wavenumber(frequency)) * wavenumber(frequency) * 10.0 *
                   Complex(1, 0.02));
  });
}

TEST_F(Responses, AShakenBaseIsFeltAtTheEndOfARod) {
  use_rod(40);
  solve(along_rod + hold("rod_x0", "x") +
        response({"Base acceleration=1e-3", "Frequencies=0.05, 0.9"}) + Settings{"Mesh/Order=2"});
  expect_curve([](double frequency) {
    return (1.0 - 1.0 / std::cos(10.0 * wavenumber(frequency))) / std::pow(2 * pi * frequency, 2);
  });
  const Columns curve = table("r.response.csv");
  for (std::size_t k = 0; k < curve["force"].size(); ++k)
    EXPECT_NEAR(curve["acceleration"][k] *
                    std::abs(std::cos(10.0 * wavenumber(curve["frequency"][k]))),
                1e-3, 2e-6);
}

TEST_F(Responses, ALinearCurveIsADirectSolveOfTheExportedMatrices) {
  const Settings python = {"/usr/bin/python3", "-c", R"(import numpy, scipy.io
k, m = (scipy.io.mmread(f"out/matrices/{name}.mtx").toarray() for name in ("stiffness", "mass"))
rows = numpy.genfromtxt("out/matrices/unknowns.csv", delimiter=",", names=True)
corner = (rows["x"] == 10) & (rows["y"] == 0.5) & (rows["component"] == 1)
for row in numpy.genfromtxt("out/r.response.csv", delimiter=",", names=True):
    dynamic = k * (1 + 0.02j) - (2 * numpy.pi * row["frequency"]) ** 2 * m
    answer = numpy.linalg.solve(dynamic, corner * row["force"]) @ corner
    print(abs(row["amplitude"] * numpy.exp(1j * numpy.radians(row["phase"])) / answer - 1), end=" "))"};
  if (run({python[0], "-c", "import scipy"}).status != 0)
    GTEST_SKIP() << "Debian's python3-scipy is absent";
  BlockDeck deck(2);
  deck.add(box("beam", {0, 0, 0}, {10, 0.5, 0}, {10, 1, 1}));
  deck.add_set("corner", [](const Vector3 &place) { return place[0] == 1 && place[1] == 1; });
  use(deck, {"beam"});
  solve(hold("beam_x0", "xy") + Settings{"Mesh/Order=2", "Output/Matrices=true"} +
        response({"Force at=corner", "Measure at=corner", "Direction=0, 1", "Forces=1e-6",
                  "Frequencies=0.002, 0.2", "Material damping=0.01"}));
  EXPECT_LT(table("modes.csv")["frequency"].at(2), 0.2);
  const Outcome outcome = run(python, folder / ".");
  ASSERT_EQ(outcome.status, 0) << outcome.errors;
  ASSERT_GT(words(outcome.output).size(), 200U);
  for (const std::string &error : words(outcome.output))
    EXPECT_LT(std::stod(error), 0.005);
}

TEST_F(Responses, ABlocksPeaksAreThoseOfSteadyRunsInTime) {
  use_block();
  const std::vector<double> forces = {0.015, 0.2, 1.2};
  solve(on_block + response({fmt::format("Forces={}", fmt::join(forces, ", "))}));
  const Columns curves = table("r.response.csv");
  add_stage("shake", 1, 32);
  for (const double force : forces) {
    double peak = 0;
    double frequency = 0;
    for (std::size_t k = 0; k < curves["force"].size(); ++k)
      if (curves["force"][k] == force && curves["amplitude"][k] > peak) {
        peak = curves["amplitude"][k];
        frequency = curves["frequency"][k];
      }
    // The first harmonic of the last cycle; its real part is in phase with the force.
    const auto steady = [&](double at) {
      const std::vector<double> places = solve(
          block +
          Settings{fmt::format("Stage shake/Duration={}", 1 / at),
                   fmt::format("Stage shake/Cycles={}", force < 0.1 ? 60 : 25),
                   fmt::format("Stage shake/Boundary upper/Force x={} * sin(2 * pi * t)", force),
                   "Output/Checkpoints=false"})["upper.displacement_x"];
      Complex sum;
      for (std::size_t k = 1; k <= 32; ++k)
        sum += Complex(0, 1) *
               std::polar(places[places.size() - 33 + k] / 16, -2 * pi * double(k) / 32);
      return sum;
    };
    const Complex below = steady(0.995 * frequency);
    const Complex above = steady(1.005 * frequency);
    EXPECT_GT(below.real(), 0) << force;
    EXPECT_LT(above.real(), 0) << force;
    EXPECT_NEAR(std::abs(steady(frequency)) / peak, 1, 0.02) << force;
  }
}

// The first harmonic of a spring in series with a slider is known. Its damping sets in at once.
TEST_F(Responses, ACoulombJointsCurveBalancesItsFirstHarmonic) {
  use_block();
  const std::string text = read_file(file);
  const std::size_t power = text.find("subsection Power law");
  write_file(file, text.substr(0, power) + text.substr(text.find("end\n", power) + 4));
  solve(on_block + response({"Forces=0.6", "Material damping=0.01"}) +
        Settings{"Interface joint/Law=overclosure", "Interface joint/Overclosure law/Stiffness=1",
                 "Interface joint/Overclosure law/Stick stiffness=2"});
  const Columns curve = table("r.response.csv");
  const double slipping = block_friction / block_stiffness;
  ASSERT_GT(std::ranges::max(curve["amplitude"]), 1.1 * slipping);
  for (std::size_t k = 0; k < curve["force"].size(); ++k) {
    const double amplitude = curve["amplitude"][k];
    const double angle = std::acos(std::max(1 - 2 * slipping / amplitude, -1.0));
    const Complex stiffness = block_stiffness / pi *
                              ((angle - std::sin(2 * angle) / 2) * Complex(1, 0.02) +
                               Complex(0, std::pow(std::sin(angle), 2)));
    const double inertia = block_mass * std::pow(2 * pi * curve["frequency"][k], 2);
    EXPECT_NEAR(amplitude * std::abs(stiffness - inertia) / 0.6, 1, 0.05) << curve["frequency"][k];
  }
}

// A block that bounces on p = g^2 softens, with nothing but the material's damping: the mean
// of p stays, so at the amplitude a the mean closure is sqrt(1 - a^2 / 2).
TEST_F(Responses, ACurveKeepsItsOverhang) {
  use_block();
  solve(hold("lower", "xy") + hold("upper", "x") + linear_theory +
        Settings{"Body upper/Young modulus=1e6", "Body upper/Density=2",
                 "Boundary upper_y1/Pressure=1", "Mesh/Scale=100",
                 "Interface joint/Friction coefficient=0", "Boundary upper_y1/Rigid=true",
                 "Boundary upper_y1/Rotation z=0"} +
        response({"Force at=upper", "Direction=0, 1", "Measure at=upper",
                  "Frequencies=0.004, 0.006", "Forces=4", "Material damping=0.002"}));
  const Columns curve = table("r.response.csv");
  const std::vector<double> &frequencies = curve["frequency"];
  const auto peak = std::ranges::max_element(curve["amplitude"]);
  const double linear = std::sqrt(2000 / 2e6) / (2 * pi);
  EXPECT_NEAR(frequencies[peak - curve["amplitude"].begin()] / linear,
              std::pow(1 - *peak * *peak / 2, 0.25), 0.002);

  EXPECT_FALSE(std::ranges::is_sorted(frequencies));
  EXPECT_EQ(frequencies.front(), 0.004);
  EXPECT_NEAR(frequencies.back(), 0.006, 1e-12);
}

TEST_F(Responses, WhatHasNoCurveIsNamed) {
  use_rod(10);
  const Settings rod = along_rod + hold("rod_x0", "x") +
                       response({"Force at=rod_x1", "Forces=1e-3", "Frequencies=0.2, 0.3"});
  expect_failure(rod + Settings{"Body rod/Density=0"}, {"Body rod has no Density", "Response r"});
  expect_failure(rod + response({"Frequencies=0.3, 0.4"}),
                 {"No mode lies in that range", "0.25", "0.75"});
  expect_failure(rod + response({"Frequencies=0.3, 0.6"}), {"No mode lies in that range"});
  expect_failure(rod + response({"Material damping=0"}), {"Material damping", "no damping at all"});
  expect_failure(rod + response({"Frequencies=0.3, 0.2"}), {"lowest and then the highest"});
  expect_failure(rod + response({"Base acceleration=1"}), {"Keep one of the two"});

  use_block();
  expect_failure(on_block + response({"Forces=0.2, 5"}),
                 {"force 5", "Interface joint past gross slip"}, 3);
  EXPECT_THAT(table("r.response.csv")["force"], testing::Each(0.2));
  solve(on_block + response({"Forces=3", "Frequencies=0.005, 0.06"}));
  EXPECT_THAT(errors, HasSubstr("past gross slip at the peak"));
}

TEST_F(Responses, TwoModesThatShareTheirJointAndTheirFrequencyAreRefused) {
  BlockDeck deck(3);
  deck.add(box("lower", {0, 0, -1}, {10, 10, 0}, {1, 1, 1}));
  deck.add(box("upper", {0, 0, 0}, {10, 10, 1}, {1, 1, 1}));
  use(deck, {"lower", "upper"},
      "subsection Interface joint\nset Faces = lower_z1, upper_z0\nset Law = power\nset Friction "
      "coefficient = 0.3\n"
      "subsection Power law\nset Coefficient = 1\nset Exponent = 2\nend\nend\n");
  const Settings model =
      hold("lower", "xyz") + linear_theory +
      Settings{"Dimension=3", "Model=", "Loading/Steps=1", "Body upper/Young modulus=1e6",
               "Boundary upper/Displacement z=-1"} +
      response({"Force at=upper_a", "Direction=1, 2, 0", "Measure at=upper",
                "Frequencies=0.15, 0.3", "Forces=0.5", "Material damping=0.01"});
  expect_failure(model, {"so close", "one mode's formula fails"}, 3);
  solve(model + response({"Linear=true"}));
}

TEST_F(CalculiX, ASteadyStateDynamicsDeckAgreesAtItsResonance) {
  file = folder / "deck.inp";
  write_file(file, bar_deck("*DENSITY\n1\n") +
                       "*BOUNDARY\nbar_z0, 1, 3\n*STEP\n*FREQUENCY, STORAGE=YES\n30\n*END STEP\n"
                       "*STEP\n*STEADY STATE DYNAMICS\n0.3, 0.5, 5\n*MODAL DAMPING\n1, 30, 0.01\n"
                       "*CLOAD\nbar_z1, 1, 1e-3\n*NODE PRINT, NSET=bar_a\nU\n*END STEP\n");
  ASSERT_EQ(run({program, "deck"}, folder / ".").status, 0);
  solve({"Output/Fields=false"});
  std::vector<double> parts; // real and imaginary, for each frequency
  const std::vector<std::string> lines = words(read_file(folder / "deck.dat"), "\n");
  for (std::size_t k = 0; k + 1 < lines.size(); ++k)
    if (lines[k].find("displacements (vx,vy,vz) for set BAR_A") != std::string::npos)
      parts.push_back(std::stod(words(lines[k + 1]).at(1)));
  ASSERT_GE(parts.size(), 10U);
  const Columns curve = table("step-2.response.csv");
  double peak = 0;
  for (std::size_t k = 0; k < parts.size(); k += 2)
    peak = std::max(peak, std::hypot(parts[k], parts[k + 1]));
  EXPECT_NEAR(std::ranges::max(curve["amplitude"]) / peak, 1, 0.002);
  EXPECT_NEAR(curve["amplitude"].front() / std::hypot(parts[0], parts[1]), 1, 0.005);
}

} // namespace
} // namespace asperity::test
