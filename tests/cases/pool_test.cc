// Several scans, and none, in the driver. The blocks are under a uniform pressure.
#include "base/text.h"
#include "cases/case.h"

#include <asperity/bem/synthetic.h>

namespace asperity::test {
namespace {

using bem::Control;

constexpr double blocks_modulus = 1 / 1.82, load = 0.004;

class Pooled : public Case {
protected:
  Pooled() {
    mesh(Blocks{});
    const std::array names = {"scan 1.xyz", "scan 2, \"b\".xyz", "scan 3.xyz"};
    for (std::uint64_t k = 0; k < names.size(); ++k) {
      scans.push_back(
          generate(bem::SpectralSettings{{32, 32, 1, 1}, 0.7, 0.1 + 0.01 * double(k), 8, 0, k}));
      write_scan(folder / names[k], scans.back());
    }
  }

  static std::string surface(const std::string &setting) {
    return "Interface joint/Surface/" + setting;
  }

  bem::Pool pool(double hardness = HUGE_VAL) const {
    return {scans, {blocks_modulus, hardness, bem::Kernel::mirrored}};
  }

  std::vector<bem::Surface> scans;
  const Settings pressed =
      supports() + Settings{fmt::format("Boundary top/Pressure={}", load), surface("File="),
                            "Interface joint/Micro problem/Kernel=love",
                            "Interface joint/Micro problem/Edges=mirrored"};
  const Settings pooled = pressed + Settings{surface("Files=" + (folder / "scan*.xyz").string()),
                                             "Interface joint/Law=bem table"};
};

TEST_F(Pooled, TheLawIsThatOfThePoolAndItsRecordReruns) {
  const Columns steps = solve(pooled);
  const bem::Solution expected = pool().solve(Control::pressure, load).mean;
  EXPECT_CLOSE(steps.at("joint.closure")[0], expected.closure, 1e-3);
  EXPECT_CLOSE(steps.at("joint.mean_gap")[0], expected.mean_gap, 1e-2);
  EXPECT_THAT(read_file(folder / "out/report.html"),
              mentions({"3 scans", "95 % interval", "scan 3.xyz"}));
  EXPECT_CLOSE(solve(pooled + Settings{"Interface joint/Law=bem power fit"})["joint.closure"][0],
               expected.closure, 0.05);

  solve(pooled);
  std::filesystem::copy(folder / "out/parameters.prm", folder / "again.prm");
  file = folder / "again.prm";
  expect_same(solve({}), steps);
  write_scan(folder / "scan 3.xyz", scans[0]);
  expect_failure({"--resume"}, {"the scan of", "changed"});
}

TEST_F(Pooled, ScatterHasARowForEachScanAlone) {
  const Settings vibrating = pooled + Settings{"Output/Scatter=true", "Modes/Number=1",
                                               "Body lower/Density=1", "Body upper/Density=1"};
  solve(vibrating);
  const std::string text = read_file(folder / "out/scatter.csv");
  EXPECT_THAT(text, testing::StartsWith("scan,step,time,"));
  EXPECT_THAT(text, mentions({"scan 2, \"\"b\"\".xyz\",1,"}));
  EXPECT_THAT(read_file(folder / "out/report.html"), mentions({"<h3>Scatter", "mode_1.frequency"}));
  Columns scatter = parse_csv(replace_all(text, "2, ", "2"));
  ASSERT_EQ(scatter["joint.closure"].size(), 3U);
  for (std::size_t k = 0; k < 3; ++k)
    EXPECT_CLOSE(scatter["joint.closure"][k],
                 pool().solvers()[k].solve({Control::pressure, load}).closure, 1e-3);
  solve(vibrating +
        Settings{surface("Files=" + (folder / "scan 3.xyz").string()), "Output/Scatter=false"});
  EXPECT_CLOSE(scatter["mode_1.frequency"][2], table("modes.csv")["frequency"][0], 1e-7);
  EXPECT_FALSE(exists(folder / "out/scatter.csv"));
}

TEST_F(Pooled, AMetalUnloadsAsItsScansDo) {
  const double closure =
      solve(pooled + Settings{"Body lower/Hardness=0.03", "Loading/Steps=2",
                              "Interface joint/Friction coefficient=0.2",
                              fmt::format("Boundary top/Pressure=t < 1 ? {} : {}", load,
                                          load / 4)})["joint.closure"][1];
  double expected = 0, loaded = 0;
  const bem::Pool metal = pool(0.03);
  for (const bem::ContactSolver &solver : metal.solvers()) {
    const bem::Solution top = solver.solve({Control::pressure, load});
    loaded += top.closure / 3;
    expected += solver.solve({Control::pressure, load / 4, 0, 0, top.losses}).closure / 3;
  }
  EXPECT_NEAR(closure, expected, 0.03 * (loaded - expected));
}

using RanksPooled = Pooled;

TEST_F(RanksPooled, TheLawBemDealsTheScansOutInTurn) {
  mesh(Blocks{.cells = {3, 3}});
  const Settings dealt = pooled + Settings{"Interface joint/Law=bem", "Output/Scatter=true"};
  const Columns alone = solve(dealt);
  Columns points = table("joint.points.csv");
  ASSERT_EQ(points["closure"].size(), 6U);
  for (std::size_t k = 0; k < 6; ++k)
    EXPECT_CLOSE(points["pressure"][k],
                 pool().solvers()[k % 3].solve({Control::closure, points["closure"][k]}).pressure,
                 1e-6);
  expect_same(solve(dealt, 2), alone, 1e-7);
}

TEST_F(Pooled, ARaIsEnoughAndTheReportSaysWhatWasAssumed) {
  const Settings finish = pressed + Settings{"Length unit=um", surface("Ra=0.1 um, 0"),
                                             surface("Points=32"), surface("Samples=1")};
  const auto closure_with = [&](double longest) {
    const bem::Surface sample =
        generate(bem::Finish{.ra = 0.1, .longest_wavelength = longest}, {32, 32}).surface;
    return bem::ContactSolver(sample, pool().settings()).solve({Control::pressure, load}).closure;
  };
  EXPECT_CLOSE(solve(finish)["joint.closure"][0], closure_with(0), 1e-3);
  solve(finish + Settings{surface("Longest wavelength=10"), "Output/Scatter=true"});
  const std::string report = read_file(folder / "out/report.html");
  EXPECT_THAT(report, mentions({"assumed", "Hurst exponent 0.7", "Wavelengths halved",
                                "joint.loaded_closure"}));
  for (const double longest : {5, 20})
    EXPECT_THAT(
        report,
        mentions({fmt::format("{:+.1f} %", 100 * (closure_with(longest) / closure_with(10) - 1))}));
}

TEST_F(Pooled, SummitsNeedAllThreeNumbers) {
  const Settings summits = pressed + Settings{surface("Summit radius=100"), surface("Points=64"),
                                              surface("Samples=1"), surface("Summit density=0.01")};
  const bem::Surface sample = generate(bem::Summits{100, 0.01, 0.1}, {64, 64}).surface;
  EXPECT_CLOSE(
      solve(summits + Settings{surface("Summit deviation=0.1")})["joint.closure"][0],
      bem::ContactSolver(sample, pool().settings()).solve({Control::pressure, load}).closure, 1e-3);
  EXPECT_THAT(read_file(folder / "out/report.html"), mentions({"assumed", "square lattice"}));
  expect_failure(summits, {"Summit radius", "Give a Summit deviation"});
  expect_failure(pressed +
                     Settings{"Length unit=um", surface("Ra=0.1 um"), surface("Summit density=1")},
                 {"Summit density", "applies to a Summit radius"});
}

TEST_F(Pooled, AProfileMakesSamplesAndIsNoScan) {
  const bem::Surface known = generate(bem::SpectralSettings{{512, 64, 1, 1}, 0.7, 0.1, 16, 4});
  std::string trace;
  for (int i = 0; i < 512; ++i)
    trace += fmt::format("{} {}\n", i, known(i, 0));
  const std::string name = folder / "trace.txt";
  write_file(name, trace);
  const double truth =
      bem::ContactSolver(known, pool().settings()).solve({Control::pressure, load}).mean_gap;
  EXPECT_CLOSE(solve(pressed + Settings{surface("Profile=" + name), surface("Points=64"),
                                        surface("Samples=3")})["joint.mean_gap"][0],
               truth, 0.25);
  expect_failure(pressed + Settings{surface("File=" + name)},
                 {"line profile", "Profile in a parameter file"});
}

TEST_F(Pooled, MistakesAreNamed) {
  expect_failure(pressed + Settings{surface("Files=absent*.xyz")}, {"Files", "No file fits"});
  expect_failure(pooled + Settings{surface("Ra=1")}, {"Ra", "Files", "Keep one"});
  expect_failure(pooled + Settings{surface("Samples=3")}, {"Samples", "Remove it"});
  expect_failure(pooled + Settings{surface("Mirror=y")}, {"mirror", "Against"});
  expect_failure(pooled + Settings{"Interface joint/Micro problem/Kernel=arcsine"},
                 {"Kernel", "Edges = punch"});
}

} // namespace
} // namespace asperity::test
