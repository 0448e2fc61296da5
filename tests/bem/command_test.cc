// asperity-bem as a user runs it.
#include "base/text.h"
#include "helpers/process.h"
#include "helpers/surfaces.h"

#include <nlohmann/json.hpp>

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
};

TEST_F(Command, GeneratesAndInspects) {
  ASSERT_EQ(run_line("generate --resolution 4 --size 1000 --max-height 50 --unit um --output s.xyz")
                .status,
            0);
  const auto facts = json("inspect s.xyz --unit mm --picture s.svg");
  EXPECT_EQ(facts["nx"], 17);
  EXPECT_EQ(facts["unit"], "mm");
  EXPECT_CLOSE(facts["size_y"].get<double>(), 1, 1e-12);
  EXPECT_CLOSE(facts["z_range"].get<double>(), 0.05, 1e-12);
  EXPECT_THAT(read_file(folder / "s.svg"), mentions({"height (mm)", "Power spectrum"}));
  ASSERT_EQ(run_line("generate --points 30,20 --size 3,5 --sq 0.01 --output w.xyz").status, 0);
  EXPECT_CLOSE(json("inspect w.xyz")["sq"].get<double>(), 0.01, 1e-12);
  EXPECT_CLOSE(json("inspect w.xyz")["size_y"].get<double>(), 5, 1e-12);
}

TEST_F(Command, SolvesEachValueInTurn) {
  const auto rows = json("solve a.xyz --modulus 2 --closure 1.2,-1,0.5 --maps m.vti --windows 2");
  EXPECT_CLOSE(rows[0]["pressure"].get<double>(), 0.04150563762, 1e-7);
  EXPECT_EQ(rows[1]["pressure"], 0);
  EXPECT_EQ(rows[2]["contact_cells"], 20);
  EXPECT_LT(rows[2]["window_stiffness_min"], rows[2]["window_stiffness_max"]);
  EXPECT_THAT(read_file(folder / "m.vti"),
              mentions({"0 24 0 16", "\"pressure\"", "\"gap\"", "\"height\""}));
  EXPECT_TRUE(json("solve a.xyz --modulus 2 --pressure 50")[0]["stiffness"].is_null());
}

TEST_F(Command, WritesCurvesAndCards) {
  const std::string start = "curve a.xyz --modulus 2 --to-closure 1.2 ";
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

TEST_F(Command, RefusesBadInputWithTheRemedy) {
  write_file(folder / "ragged.txt", "1 2 3 4\n1 2 3\n");
  write_file(folder / "bare.txt", "1 2 3 4\n4 1 2 3\n");
  run_line("generate --resolution 8 --output big.xyz");
  expect_refused("inspect absent.xyz", {"absent.xyz", "Check the path"});
  expect_refused("inspect ragged.txt", {"ragged.txt:2", "same number"});
  expect_refused("solve bare.txt --modulus 1 --closure 1", {"bare.txt", "--size"});
  expect_refused("solve a.xyz --modulus 2 --closure 0.5,1.9",
                 {"a.xyz", "1.9", "1.8267", "smaller"});
  expect_refused("solve big.xyz --modulus 1 --approach 100 --solver nnls",
                 {"big.xyz", "nnls", "memory", "auto"});
  expect_refused("solve a.xyz --modulus 2 --closure 1 --kernel arcsine", {"square", "love"});
  expect_refused("solve a.xyz --modulus 2 --closure 1 --kernel lov", {"Did you mean \"love\""});
  expect_refused("solve a.xyz --modulus -2 --closure 1", {"--modulus", "-2"});
  expect_refused("solve a.xyz --modulus 2 --hardness 0.1 --pressure 0.1", {"hardness", "lower"});
  expect_refused("solve a.xyz --modulus 2 --closure 1 --pressure 1", {"--help"});
  expect_refused("curve a.xyz --modulus 2 --to-closure 1.9 --output law.csv", {"full contact"});
  EXPECT_FALSE(exists(folder / "law.csv"));
}

TEST_F(Command, HasHelpAndAVersion) {
  EXPECT_THAT(run_line("--help").output, mentions({"Examples", "solve"}));
  EXPECT_THAT(run_line("--version").output, testing::ContainsRegex("asperity-bem [0-9]"));
}

} // namespace
} // namespace asperity::test
