// Bad input, failures, and what is left in the output folder.
#include "base/text.h"
#include "cases/case.h"

#include <unistd.h>

namespace asperity::test {
namespace {

class Input : public Case {
protected:
  Input() { mesh(Blocks{}); }

  void edit(const std::string &from, const std::string &to) const {
    std::string text = read_file(file);
    write_file(file, text.replace(text.find(from), from.size(), to));
  }
  const Settings load = supports() + Settings{"Boundary top/Displacement y=-50*t"};
};

TEST_F(Input, MistakesInTheFileNameTheirLine) {
  const std::string good = read_file(file);
  write_file(folder / "ragged.txt", "1 2 3 4\n1 2 3\n");
  write_file(folder / "bare.txt", "1 2 3 4\n4 1 2 3\n");
  for (const auto &[from, to, parts] : std::vector<std::tuple<std::string, std::string, Settings>>{
           {"mesh.msh", "mess.msh", {"case.prm:2", "mess.msh", "Check the path"}},
           {"Young modulus", "Yong modulus", {"case.prm:5", "Did you mean \"Young modulus\""}},
           {"Body lower", "Bdy lower", {"case.prm:4", "Did you mean \"Body lower\""}},
           {"Body lower", "Body lowr", {"case.prm:4", "mesh.msh", "Did you mean \"lower\""}},
           {"upper_face", "uper_face", {"case.prm:15", "mesh.msh", "Did you mean \"upper_face\""}},
           {"0.3", "0.5", {"case.prm:6", "Poisson ratio", "below 0.5"}},
           {"0.3", "0,3", {"case.prm:6", "decimal point"}},
           {"0.3\n", "0.3\nset Poisson ratio = 0.2\n", {"case.prm:7", "already set", "case.prm:6"}},
           {"b.xyz", "ragged.txt", {"case.prm:21", "ragged.txt:2", "same number"}},
           {"b.xyz", "bare.txt", {"case.prm:21", "bare.txt", "Set Size"}},
           {"Law = bem", "Law = bem tabel", {"case.prm:16", "Did you mean \"bem table\""}},
           {"upper_face", "top", {"Interface joint", "do not face each other"}},
           {"lower_face, upper_face", "bottom, top", {"do not face each other"}},
           {"subsection Body upper\n  set Young modulus = 1\n  set Poisson ratio = 0.3\n  set "
            "Hardness = none\nend",
            "",
            {"\"upper\"", "no material"}},
           {"subsection Mesh", "include case.prm\nsubsection Mesh", {"includes itself"}},
           {"set Steps = 1\nend", "set Steps = 1", {"never closed"}}}) {
    write_file(file, good);
    edit(from, to);
    expect_failure(load, parts);
    EXPECT_FALSE(exists(folder / "out")) << to;
  }
  file = folder / "absent.prm";
  expect_failure({}, {"absent.prm", "Check the path"});
}

TEST_F(Input, MistakesInTheModelNameTheirCause) {
  expect_failure({"Boundary bottom/Displacement y=0", "Boundary a/Displacement x=0"},
                 {"nothing holds the body \"upper\"", "along x"});
  expect_failure(load + Settings{"Boundary top/Displacement y=-1,5*t"}, {"decimal point"});
  expect_failure(load + Settings{"Boundary top/Displacement y=Sq_jiont"},
                 {"Did you mean \"Sq_joint\""});
  expect_failure(load + Settings{"Boundary top/Displacement z=1"}, {"no z"});
  expect_failure(load + Settings{"Boundary d/Displacement y=0"}, {"\"top\"", "agree"});
  expect_failure(load + Settings{"Boundary d/Pressure=1"}, {"outer faces"});
  expect_failure(load + Settings{"Interface joint/Friction coefficient=-0.1"},
                 {"Friction coefficient", "negative"});
  expect_failure(
      load + Settings{"Interface joint/Wear coefficient=1", "Interface joint/Law=bem table"},
      {"cannot model wear"});
  expect_failure(
      load + Settings{"Interface joint/Surface/File=", "Interface joint/Surface/Resolution=8",
                      "Interface joint/Micro problem/Solver=nnls",
                      "Boundary top/Displacement y=-3000"},
      {"case.prm", "nnls", "memory"});
}

TEST_F(Input, BadMeshesAreRefusedAndNeverRun) {
  const std::string good = read_file(folder / "mesh.msh"),
                    script = "System \"touch " + (folder / "ran").string() + "\";\n";
  write_file(folder / "mesh.msh.opt", script);
  solve(load);
  write_file(folder / "mesh.msh", script);
  expect_failure(load, {"not a Gmsh mesh"});
  EXPECT_FALSE(exists(folder / "ran"));
  std::filesystem::remove(folder / "mesh.msh.opt");
  for (const std::size_t length : {good.size() / 2, good.size() - 30}) {
    write_file(folder / "mesh.msh", good.substr(0, length));
    expect_failure(load, {"mesh.msh", "truncated"});
  }
  write_file(
      folder / "mesh.msh",
      "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n3\n1 0 0 0\n2 1 0 0\n3 2 0 0\n$EndNodes\n"
      "$Elements\n1\n7 2 2 1 1 1 2 3\n$EndElements\n");
  expect_failure(load, {"cell 7", "degenerate"});
  mesh(Blocks{3});
  expect_failure(load, {"3D mesh", "Dimension = 3"});
}

TEST_F(Input, AFailedStepKeepsTheEarlierOnes) {
  expect_failure(supports() + Settings{"Boundary top/Pressure=0.01*(0.6-t)", "Loading/Steps=4"},
                 {"step 3", "nothing holds the body \"upper\""}, 3);
  EXPECT_EQ(table("steps.csv")["step"], (std::vector<double>{1, 2}));
  EXPECT_THAT(read_file(folder / "out/report.html"), mentions({"ended early"}));
}

TEST_F(Input, ACutBackStepEndsOnTheSameAnswer) {
  EXPECT_CLOSE(solve(load + Settings{"Solver/Newton update=plain", "Boundary top/Displacement y=-5",
                                     "Solver/Maximum iterations=2",
                                     "Solver/Maximum cutbacks=20"})["joint.closure"][0],
               0.1632232697, 1e-8);
  EXPECT_THAT(errors, mentions({"cutting the step back"}));
}

TEST_F(Input, TakesAnyEncodingCaseAndSpacing) {
  edit("set Young modulus", "SET  young\tMODULUS ");
  edit("subsection Micro problem", "Subsection micro  Problem # a comment");
  edit("lower_face, ", "lower_face, \\\n");
  write_file(file,
             "\xEF\xBB\xBF" + fmt::format("{}", fmt::join(split(read_file(file), "\n"), "\r\n")));
  EXPECT_CLOSE(solve(load)["joint.closure"][0], 0.5024055975, 1e-8);
}

TEST_F(Input, ValidatesWithoutSolvingAndWarnsOfSlip) {
  const Outcome outcome =
      attempt(load + Settings{"--validate", "Interface joint/Initial gap=x<5000 ? 2 : 3"});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.output, mentions({"Unknowns: 36", "upper_face (edges: 2)",
                                        "paired area 10000", "from 2 to 3"}));
  EXPECT_FALSE(exists(folder / "out"));
  solve({"Boundary bottom/Displacement y=0", "Boundary a/Displacement x=0",
         "Boundary top/Displacement y=-50", "Boundary d/Displacement x=2000", linear_theory[0]});
  EXPECT_THAT(errors, mentions({"small-sliding"}));
}

TEST_F(Input, OutputRerunsAndKeepsNamesAsText) {
  edit("Interface joint", "Interface =../<b>a,\"b\"");
  ASSERT_EQ(attempt(load + Settings{"Loading/Steps=2"}).status, 0);
  const std::string steps = read_file(folder / "out/steps.csv"),
                    page = read_file(folder / "out/report.html");
  EXPECT_THAT(steps, mentions({",\"'=../<b>a,\"\"b\"\".closure\","}));
  EXPECT_THAT(page, testing::Not(mentions({"<b>a"})));
  EXPECT_TRUE(exists(folder / "out/=..%2F%3Cb%3Ea,%22b%22.points.csv"));
  EXPECT_THAT(read_file(folder / "out/solution.pvd"),
              mentions({"timestep=\"0.5\" file=\"fields/solution-0001.vtu\""}));
  EXPECT_THAT(read_file(folder / "out/fields/solution-0002.vtu"),
              mentions({"\"displacement\"", "\"stress\""}));
  EXPECT_LT(table("newton.csv")["residual"].back(), 1e-9);
  ASSERT_EQ(run({driver_program, folder / "out/parameters.prm", "--output", folder / "again"}, "/")
                .status,
            0);
  const auto last_value = [](const std::string &text) {
    return std::stod(words(text, ",").back());
  };
  EXPECT_CLOSE(last_value(read_file(folder / "again/steps.csv")), last_value(steps), 1e-9);
}

TEST_F(Input, ParameterReferenceIsCurrent) {
  EXPECT_EQ(run({driver_program, "--print-parameters", "--markdown"}).output,
            read_file(source_folder / "docs/parameters.md"))
      << "Run: build/bin/asperity --print-parameters --markdown > docs/parameters.md";
  EXPECT_THAT(run({driver_program, "--print-parameters"}).output,
              mentions({"set Newton tolerance = 1e-9"}));
}

TEST_F(Input, ReportRendersInABrowserWithoutANetwork) {
  use_example("two_blocks.prm");
  solve({});
  const std::string page = read_file(folder / "out/report.html");
  EXPECT_THAT(page, testing::Not(testing::ContainsRegex(
                        "(src|href)=\"[^d]|<script|<link|url\\(|[\" ,]-?(nan|inf)")));
  // A script that the test adds reports what the browser has laid out and decoded.
  write_file(folder / "page.html", page + R"(<script>onload = async () => {
  const charts = [...document.querySelectorAll('svg')], box = e => e.getBoundingClientRect();
  const inside = t => { const a = box(t), b = box(t.ownerSVGElement);
    return a.left >= b.left && a.right <= b.right && a.top >= b.top && a.bottom <= b.bottom; };
  const pictures = await Promise.all([...document.querySelectorAll('image')].map(e => new Promise(done => {
    const i = new Image(); i.onload = () => done(1); i.onerror = () => done(0); i.src = e.href.baseVal; })));
  document.body.textContent = `charts=${charts.filter(c => box(c).height > 200).length} ` +
    `decoded=${pictures.reduce((a, b) => a + b)} ` +
    `clipped=${[...document.querySelectorAll('text')].filter(t => !inside(t)).length}.`; }</script>)");
  auto browser = words("chromium --headless --disable-gpu --disable-quic --no-first-run "
                       "--disable-background-networking "
                       "--disable-component-update --disable-sync --window-size=1280,900 "
                       "--virtual-time-budget=5000 --dump-dom");
  browser = browser + Settings{"--user-data-dir=" + (folder / "profile").string(),
                               "file://" + (folder / "page.html").string()};
  if (geteuid() == 0)
    browser.emplace_back("--no-sandbox");
  const Outcome outcome = run(browser);
  if (outcome.status == 127)
    GTEST_SKIP() << "chromium is absent";
  EXPECT_THAT(outcome.output, mentions({"charts=20 decoded=19 clipped=0."}));
  EXPECT_THAT(page, mentions({"Load against separation", "Stiffness against separation",
                              "Free volume", "height (\u00B5m)"}));
}

TEST_F(Input, StoredTablesSpareASecondRunItsSolves) {
  const Settings stored =
      load + Settings{"Interface joint/Law=bem table", "Interface joint/Table folder=tables"};
  auto first = solve(stored), second = solve(stored);
  EXPECT_GT(first["bem_solves"][0], 0);
  EXPECT_EQ(second["bem_solves"][0], 0);
  EXPECT_EQ(second["joint.closure"], first["joint.closure"]);
  write_file(std::filesystem::directory_iterator(folder / "tables")->path(), "damaged");
  EXPECT_EQ(solve(stored)["bem_solves"], first["bem_solves"]);
  EXPECT_THAT(errors, mentions({"rebuilt"}));
}

} // namespace
} // namespace asperity::test
