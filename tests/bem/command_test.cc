// asperity-bem as a user runs it.
#include "base/text.h"
#include "helpers/process.h"
#include "helpers/surfaces.h"

#include <asperity/bem/synthetic.h>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <numbers>

namespace asperity::test {
namespace {

class Command : public testing::Test {
protected:
  Command() { bem::write_scan(folder / "a.xyz", surface_a()); }

  Outcome run_line(const std::string &line) const {
    return run(words(bem_program + " " + line), folder / ".");
  }
  nlohmann::json json(const std::string &line) const {
    const Outcome outcome = run_line(line + " --json");
    EXPECT_EQ(outcome.status, 0) << outcome.errors;
    return nlohmann::json::parse(outcome.output);
  }
  void expect_refused(const std::string &line, const std::vector<std::string> &parts) const {
    const Outcome outcome = run_line(line);
    EXPECT_EQ(outcome.status, 2) << line;
    EXPECT_THAT(outcome.errors, mentions(parts));
    EXPECT_EQ(outcome.output, "");
  }

  ScratchFolder folder;
  /// The reference values of the surface A are those of a punch, with the heights as they are.
  const std::string reference = "a.xyz --modulus 2 --level none --edges punch ";
};

TEST_F(Command, GeneratesAndInspects) {
  ASSERT_EQ(run_line("generate --resolution 4 --size 1000 --max-height 50 --unit um --output s.xyz")
                .status,
            0);
  const auto facts = json("inspect s.xyz --level none --unit mm --picture s.svg");
  EXPECT_EQ(facts["nx"], 17);
  EXPECT_EQ(facts["unit"], "mm");
  EXPECT_CLOSE(facts["size_y"].get<double>(), 1, 1e-12);
  EXPECT_CLOSE(facts["z_range"].get<double>(), 0.05, 1e-12);
  EXPECT_THAT(read_file(folder / "s.svg"), mentions({"height (mm)", "Power spectrum"}));
  ASSERT_EQ(run_line("generate --points 30,20 --size 3,5 --sq 0.01 --output w.xyz").status, 0);
  EXPECT_CLOSE(json("inspect w.xyz")["sq"].get<double>(), 0.01, 1e-12);
  EXPECT_CLOSE(json("inspect w.xyz")["size_y"].get<double>(), 5, 1e-12);
}

TEST_F(Command, GivesTheFlowAlongAndAcrossGrooves) {
  bem::write_scan(folder / "g.xyz", from_formula({16, 64, 1, 1}, [](int /*ix*/, int iy) {
                    return std::cos(std::numbers::pi * iy / 16);
                  }));
  const std::string grooves = "g.xyz --modulus 1 --level none --flow ";
  for (const char *edges : {"punch", "periodic", "mirrored"}) {
    const auto rows = json(fmt::format("solve {}--closure -1,0.2 --edges {}", grooves, edges));
    EXPECT_CLOSE(rows[0]["transmissivity_x"].get<double>(), 8 + 1.5 * 2, 1e-6);
    EXPECT_CLOSE(rows[0]["transmissivity_y"].get<double>(), 2 * std::pow(3, 2.5) / 9, 1e-6);
    EXPECT_EQ(rows[1]["sealed_x"], false);
    EXPECT_EQ(rows[1]["sealed_y"], true);
  }
  EXPECT_THAT(run_line("solve " + grooves + "--closure 0.2 --channels c.svg").output,
              mentions({"transmissivity_y", "sealed along y at this scan's resolution"}));
  EXPECT_THAT(read_file(folder / "c.svg"), mentions({"narrowest gap", "Along y: sealed"}));

  const auto last = json("curve " + grooves + "--to-closure 0.2")["rows"].back();
  EXPECT_CLOSE(last["transmissivity_x"].get<double>(),
               json("solve " + grooves + "--closure 0.2")[0]["transmissivity_x"].get<double>(),
               1e-4);
  expect_refused("curve " + grooves + "--to-closure 0.2 --format abaqus", {"--flow"});
}

TEST_F(Command, SolvesEachValueInTurn) {
  const auto rows = json("solve " + reference + "--closure 1.2,-1,0.5 --maps m.vti --windows 2");
  EXPECT_CLOSE(rows[0]["pressure"].get<double>(), 0.04150563762, 1e-7);
  EXPECT_EQ(rows[1]["pressure"], 0);
  EXPECT_EQ(rows[2]["contact_cells"], 20);
  EXPECT_LT(rows[2]["window_stiffness_min"], rows[2]["window_stiffness_max"]);
  EXPECT_THAT(read_file(folder / "m.vti"),
              mentions({"0 24 0 16", "\"pressure\"", "\"gap\"", "\"height\""}));
  EXPECT_TRUE(json("solve a.xyz --modulus 2 --pressure 50")[0]["stiffness"].is_null());
}

TEST_F(Command, WritesCurvesAndCards) {
  const std::string start = "curve " + reference + "--to-closure 1.2 ";
  const Outcome csv = run_line(start + "--fit");
  EXPECT_THAT(csv.output,
              mentions({"\nclosure,pressure,stiffness,area_fraction,mean_gap\n0,0,", "# fit"}));
  EXPECT_THAT(csv.errors, mentions({"100 %"}));
  EXPECT_CLOSE(parse_csv(csv.output)["pressure"].back(), 0.04150563762, 1e-7);
  EXPECT_CLOSE(parse_csv(run_line(start + "--conductivity 3").output)["conductance"].back(),
               3 * 0.08567308795, 1e-7);
  for (const std::string format : {"abaqus", "calculix"}) {
    ASSERT_EQ(run_line(start + "--output card.inp --format " += format).status, 0);
    const auto rows = bem::read_curve(folder / "card.inp");
    EXPECT_CLOSE(rows.at(rows.size() - (format == "abaqus" ? 1 : 2)).pressure, 0.04150563762, 1e-7);
    EXPECT_EQ(rows.back().closure > 1000, format == "calculix");
    for (const std::string &field : split(words(read_file(folder / "card.inp"), "\n").back(), ","))
      EXPECT_LE(field.size(), 20U);
  }
}

TEST_F(Command, PoolsSeveralScans) {
  for (const char *seed : {"1", "2"})
    run_line(fmt::format("generate --points 32 --ra 0.8 --seed {0} --output {0}.xyz", seed));
  EXPECT_CLOSE(json("inspect 1.xyz")["sa"].get<double>(), 0.8, 1e-10);
  const std::string options = " --edges mirrored --modulus 1e5 ";
  const auto alone = [&](const std::string &file) {
    return json("solve " + file + options + "--pressure 900")[0]["stiffness"].get<double>();
  };
  const double stiffness = 2 / (1 / alone("1.xyz") + 1 / alone("2.xyz"));
  const auto pooled = json("solve 1.xyz 2.xyz" + options + "--pressure 900")[0];
  EXPECT_CLOSE(pooled["stiffness"].get<double>(), stiffness, 1e-7);
  EXPECT_EQ(pooled["approach"], pooled["closure"]);
  EXPECT_LT(pooled["stiffness_low"].get<double>(),
            stiffness - 2 * pooled["stiffness_error"].get<double>());
  EXPECT_GT(pooled["stiffness_high"].get<double>(),
            stiffness + 2 * pooled["stiffness_error"].get<double>());
  Columns curve = parse_csv(run_line("curve" + options + "1.xyz 2.xyz --to-pressure 900").output);
  EXPECT_CLOSE(curve["stiffness"].back(), stiffness, 1e-7);
  EXPECT_CLOSE(curve["stiffness_error"].back(), pooled["stiffness_error"].get<double>(), 1e-5);
  expect_refused("solve 1.xyz" + options + "--pressure 1 --kernel arcsine", {"--edges punch"});
}

TEST_F(Command, ACardForCalculixHas200RowsAndStatesItsError) {
  run_line("generate --resolution 5 --output s.xyz");
  const std::string start = "curve s.xyz --modulus 1 --to-pressure 0.02 --error 1e-6 ";
  const Columns fine = parse_csv(run_line(start).output);
  ASSERT_GT(fine.at("closure").size(), 300U);
  ASSERT_EQ(run_line(start + "--format calculix --output card.inp").status, 0);
  const auto rows = bem::read_curve(folder / "card.inp");
  EXPECT_LE(rows.size(), 200U);
  const std::string card = read_file(folder / "card.inp");
  const double stated = std::stod(card.substr(card.find("is within ") + 10));
  double greatest = 0;
  for (std::size_t k = 1, right = 1; k < fine.at("closure").size(); ++k) {
    while (rows.at(right).closure < fine.at("closure")[k])
      ++right;
    const double pressure =
        rows[right].pressure - rows[right].tangent * (rows[right].closure - fine.at("closure")[k]);
    greatest = std::max(greatest, std::abs(pressure / fine.at("pressure")[k] - 1));
  }
  EXPECT_LE(greatest, stated);
  EXPECT_GT(greatest, stated / 2);

  run_line("generate --resolution 4 --size 1e-6 --max-height 5e-9 --output metres.xyz");
  const Outcome close =
      run_line("curve metres.xyz --modulus 1 --to-pressure 1e-3 --format calculix");
  EXPECT_EQ(close.status, 2);
  EXPECT_THAT(close.errors, mentions({"1e-10", "--unit mm"}));
}

TEST_F(Command, RefusesBadInputWithTheRemedy) {
  write_file(folder / "ragged.txt", "1 2 3 4\n1 2 3\n");
  write_file(folder / "bare.txt", "1 2 3 4\n4 1 2 3\n");
  run_line("generate --resolution 8 --output big.xyz");
  expect_refused("inspect absent.xyz", {"absent.xyz", "Check the path"});
  expect_refused("inspect ragged.txt", {"ragged.txt:2", "same number"});
  expect_refused("solve bare.txt --modulus 1 --closure 1", {"bare.txt", "--size"});
  expect_refused("solve " + reference + "--closure 0.5,1.9", {"a.xyz", "1.9", "1.8267", "smaller"});
  expect_refused("solve big.xyz --modulus 1 --approach 100 --edges punch --solver nnls",
                 {"big.xyz", "nnls", "memory", "auto"});
  expect_refused("solve a.xyz --modulus 2 --closure 1 --kernel arcsine", {"square", "love"});
  expect_refused("solve a.xyz --modulus 2 --closure 1 --kernel lov", {"Did you mean \"love\""});
  expect_refused("solve a.xyz --modulus -2 --closure 1", {"--modulus", "-2"});
  expect_refused("solve a.xyz --modulus 2 --hardness 0.1 --pressure 0.1", {"hardness", "lower"});
  expect_refused("solve a.xyz --modulus 2 --closure 1 --pressure 1", {"--help"});
  expect_refused("curve a.xyz --modulus 2 --to-closure 1.9 --output law.csv", {"full contact"});
  EXPECT_FALSE(exists(folder / "law.csv"));
}

TEST_F(Command, PreparesAScanAndSaysHow) {
  const bem::Surface rough = generate(bem::SpectralSettings{{48, 48, 1, 1}, 0.7, 0.1, 8});
  const auto raw = [&](int i, int j) { return i == 9 && j == 7 ? NAN : rough(i, j) + 0.05 * i; };
  bem::write_scan(folder / "raw.xyz", from_formula(rough.grid(), raw), "um");
  const std::string solve = "solve raw.xyz --unit um --modulus 1 --pressure 0.005 ";
  EXPECT_THAT(run_line(solve).output,
              mentions({"filled 1", "levelled by a plane", "mirrored edges", "smooth flat"}));
  const auto stiffness = [&](const std::string &options) {
    return json(solve + options)[0]["stiffness"].get<double>();
  };
  EXPECT_EQ(stiffness(""), stiffness("--level plane --fill --outliers 8 --edges mirrored"));
  EXPECT_LT(stiffness("--level none --no-fill --outliers none"), stiffness("") / 2);
  EXPECT_CLOSE(json("inspect raw.xyz --against same")["sq"].get<double>(),
               std::sqrt(2) * json("inspect raw.xyz --picture raw.svg")["sq"].get<double>(), 1e-12);
  EXPECT_THAT(read_file(folder / "raw.svg"), mentions({"as measured", "as prepared"}));
}

TEST_F(Command, AGeneratedFileStaysPeriodic) {
  run_line("generate --points 32 --ra 0.8 --output s.xyz");
  const std::string output = run_line("solve s.xyz --modulus 1e5 --pressure 900").output;
  EXPECT_THAT(output, mentions({"periodic edges"}));
  EXPECT_THAT(output, testing::Not(mentions({"levelled"})));
}

// As a Dektak writes it: each row ends in two commas.
TEST_F(Command, ATraceMayHaveFurtherColumns) {
  std::string trace = "Settings\nTip,2 um\n\nData\nLateral um,Raw um,,\n";
  for (int k = 0; k < 800; ++k)
    trace += fmt::format("{},{:.6f},,\n", 0.5 * k,
                         0.3 * std::sin(k * std::numbers::pi / 20) +
                             0.2 * std::sin(k * std::numbers::pi / 8));
  write_file(folder / "trace.csv", trace);
  const Outcome made =
      run_line("generate --profile trace.csv --unit um --points 256 --output s.xyz --file-unit um");
  ASSERT_EQ(made.status, 0) << made.errors;
  EXPECT_CLOSE(json("inspect s.xyz --unit um")["sq"].get<double>(),
               std::sqrt((0.3 * 0.3 + 0.2 * 0.2) / 2), 0.03);
}

TEST_F(Command, ATraceWithItsHeightsFirstIsRefused) {
  std::string trace = "Height um,Lateral um\n";
  for (int k = 0; k < 800; ++k)
    trace += fmt::format("{:.6f},{}\n", 0.3 * std::sin(k * std::numbers::pi / 20), 0.5 * k);
  write_file(folder / "trace.csv", trace);
  expect_refused("generate --profile trace.csv --points 64 --output s.xyz",
                 {"trace.csv", "before the height"});
}

TEST_F(Command, HasHelpAndAVersion) {
  EXPECT_THAT(run_line("--help").output, mentions({"Examples", "solve"}));
  EXPECT_THAT(run_line("--version").output, testing::ContainsRegex("asperity-bem [0-9]"));
}

} // namespace
} // namespace asperity::test
