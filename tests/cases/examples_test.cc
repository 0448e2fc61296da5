// The examples of each release, with the upgrade steps of CHANGELOG.md at their ends, give the
// numbers that it gave.
#include "base/text.h"
#include "cases/case.h"

#include <numbers>
#include <regex>

namespace asperity::test {
namespace {

const std::filesystem::path first_release = source_folder / "tests/cases/stored/version-1";
const std::filesystem::path second_release = source_folder / "tests/cases/stored/version-2";

/// What CHANGELOG.md says of the examples with a bolt or a fit.
constexpr double moved_by_the_joining = 1e-3;

/// A table's stated error in what follows from the cells that touch.
constexpr double stiffness_error = 0.02;

class Example : public Case, public testing::WithParamInterface<std::string> {
protected:
  void use_from(const std::filesystem::path &release) {
    file = release / "prm" / (GetParam() + ".prm");
  }

  /// Gives each body of the file the element of the first release.
  Settings plain_elements() const {
    Settings settings;
    for (const std::string &line : words(run({driver_program, file, "--validate"}).output, "\n"))
      if (line.starts_with("Groups: "))
        for (const std::string &group : words(line.substr(8), ","))
          if (group.find("(cells") != std::string::npos)
            settings.push_back("Body " + words(group)[0] + "/Formulation=standard");
    return settings;
  }

  /// Compares those columns, and takes them out.
  static void expect_same_touching_cells(Columns &found, Columns &released) {
    const std::regex names("(joint|fit)[.](stiffness|conductance|area_fraction|open.*)");
    Columns own;
    for (const auto &[name, values] : Columns(released))
      if (std::regex_match(name, names))
        own.insert(released.extract(name));
    Columns own_found;
    for (const auto &[name, values] : own)
      own_found.insert(found.extract(name));
    expect_same(own_found, own, stiffness_error);
  }

  void expect_steps_of(const std::filesystem::path &release) const {
    Columns released =
        parse_csv(read_file(release / "examples" / file.filename().replace_extension("csv")));
    Columns found = table("steps.csv");
    // The shrink fit's supports carry no net force, so their released values are round-off.
    for (const char *force : {"on_x_axis.force_y", "on_y_axis.force_x"})
      if (released.erase(force) > 0) {
        EXPECT_NEAR(found[force][0], 0, 1e-9 * released["fit.pressure"][0]);
      }
    std::erase_if(found, [&](const auto &column) { return !released.contains(column.first); });
    if (GetParam() == "bolted_joint")
      expect_same_touching_cells(found, released);
    if (GetParam() != "bolted_joint" && GetParam() != "shrink_fit")
      return expect_same(found, released, 1e-6);
    // The released bolt was a hinge, and the fit's points knew no plane of symmetry. A tie's own
    // spring is no result.
    const auto is_of_a_spring = [](const auto &column) {
      return std::regex_match(
          column.first,
          std::regex("(head|nut)[.](stiffness|conductance|slip_.|closure|loaded_closure)"));
    };
    std::erase_if(released, is_of_a_spring);
    std::erase_if(found, is_of_a_spring);
    expect_same(found, released, moved_by_the_joining);
  }
};

using MetalExample = Example;

TEST_P(MetalExample, OfTheFirstReleaseGivesItsSteps) {
  use_from(first_release);
  solve(plain_elements() + linear_theory);
  expect_steps_of(first_release);
}

TEST_P(MetalExample, OfTheSecondGivesItsStepsFromItsTablesAndTodaysRaisesNoWarning) {
  const std::string joint = GetParam() == "shrink_fit" ? "fit"
                            : GetParam() == "pin_wear" ? "track"
                                                       : "joint";
  const Settings quick = {"Output/Fields=false"};
  if (GetParam() != "pin_wear") // whose points solve their own surfaces
    std::filesystem::copy(second_release / "tables" / GetParam(), folder / "released");
  use_from(second_release);
  solve(quick + linear_theory +
        Settings{"Interface " + joint + "/Table folder=" + (folder / "released").string()});
  expect_steps_of(second_release);

  use_example(GetParam() + ".prm");
  solve(quick);
  EXPECT_THAT(errors, testing::Not(mentions({"warning"})));
  EXPECT_THAT(errors, testing::Not(mentions({"cutting"})));
}

INSTANTIATE_TEST_SUITE_P(Stored, MetalExample,
                         testing::Values("sphere_on_flat", "shrink_fit", "lap_joint",
                                         "lap_joint_damping", "bolted_joint", "pin_wear"));

/// Both releases have the same files for these, and uniform strain, in which all elements agree.
using PapersExample = Example;

TEST_P(PapersExample, GivesTheStepsOfBothReleases) {
  use_from(second_release);
  solve({"Output/Fields=false"});
  expect_steps_of(first_release);
  expect_steps_of(second_release);
}

INSTANTIATE_TEST_SUITE_P(Stored, PapersExample,
                         testing::Values("two_blocks", "paper/qn", "paper/cqn", "paper/san"));

// The hand calculation of docs/examples/vdi-2230.md, for the half.
TEST_F(Example, TheSettlingJointMeetsVdi2230) {
  const double compliance = 1.705e-6 + 0.351e-6;
  const double loss = 8e-3 / compliance / 2;
  use_example("settling.prm");
  solve({"Output/Fields=false"});
  const Columns stages = table("stages.csv");
  EXPECT_NEAR(stages["M8.force_change"][1], -loss, 0.02 * loss);
  EXPECT_NEAR(stages["joint.open"][0], 0.72, 0.03);
  const double margin = 0.2 * (7500 - loss - 2000) / 375;
  EXPECT_NEAR(stages["joint.slip_margin"][3], margin, 0.05 * margin);
}

TEST_F(Example, TheFlangesRoughFacesCarryItsBoltsLessThePressure) {
  use_example("flange.prm");
  const Columns steps = solve({"Output/Fields=false"});
  EXPECT_THAT(errors, testing::Not(mentions({"warning"})));
  const double thrust = 20 * std::numbers::pi * 25 * 25 / 4;
  EXPECT_NEAR(steps["Upper_end.force_z"].back(), thrust, 1e-3 * thrust);
  const double bolts = steps["Bolt-1_section.force"].back() + steps["Bolt-2_section.force"].back();
  EXPECT_NEAR(steps["Faces.normal_force"].back(), bolts - thrust, 1e-3 * thrust);
  EXPECT_GT(steps["Faces.area_fraction"].back(), 0);
}

// A bolt that stays below its shank's yield force, 640 MPa on a radius of 3.4, loses little.
TEST_F(Case, TheMetalSealCarriesItsBoltLessTheGasAndTightensWithIt) {
  use_example("metal_seal.prm");
  const Columns steps = solve({"Interface seal/Surface/Points=48",
                               "Interface seal/Surface/Samples=2", "Stage tighten/Steps=2"});
  const double under_cover = 4.1 * std::numbers::pi * 25 * 25 / 16;
  for (std::size_t row = 0; row < 3; ++row)
    EXPECT_CLOSE(steps["seal.normal_force"][row] + steps["seal.fluid_force"][row],
                 steps["M12.force"][row] - under_cover, 1e-4);
  EXPECT_LT(steps["seal.leak"][2], 0.1 * steps["seal.leak"][0]);
  EXPECT_THAT(errors, testing::Not(testing::ContainsRegex("cutting|taken as tight")));
}

TEST_F(Case, TheBoltThatHasYieldedLosesPreload) {
  use_example("bolt_into_yield.prm");
  const auto share_left = [&](double preload) {
    const Columns steps =
        solve({fmt::format("Stage tighten/Bolt M8/Preload={}", preload), "Stage tighten/Steps=1",
               "Stage pull/Steps=2", "Stage release/Steps=1", "Output/Fields=false"});
    EXPECT_THAT(errors, testing::Not(testing::ContainsRegex("warning|cutting")));
    EXPECT_CLOSE(steps["joint.normal_force"].back(), steps["M8.force"].back(), 1e-4);
    return steps["M8.force"].back() / preload;
  };
  EXPECT_LT(share_left(24e3), 0.95);
  EXPECT_THAT(errors, mentions({"Bolt M8 has yielded"}));
  EXPECT_GT(share_left(19e3), 0.97);
}

TEST_F(Case, TheSlippingLapIsHeldByFrictionAndThenByItsBolt) {
  use_example("slipping_lap.prm");
  const Columns steps = solve({"Stage pull/Steps=2", "Output/Fields=false"});
  EXPECT_THAT(errors, testing::Not(mentions({"warning"})));
  // After 0.7 mm the nut has slid until the bolt met the lower hole. Now the head slides, and the
  // plates do.
  EXPECT_CLOSE(steps["upper_end.force_x"][1], (0.2 + 0.15) * steps["M8.force"][1], 0.03);
  EXPECT_LT(steps["bearing.normal_force"][1], 0.2 * steps["upper_end.force_x"][1]);
  EXPECT_GT(steps["bearing.normal_force"][2], steps["upper_end.force_x"][2]); // in both holes
}

// Each amplitude starts from the same state, so the first stands for all.
TEST_F(Case, TheBrakeReussExampleGivesItsReleasedModesAndBackbone) {
  file = second_release / "prm/brake_reuss.prm";
  solve({"Output/Fields=false", "Backbone first/Amplitudes=1e-3"});
  const Columns modes = parse_csv(read_file(second_release / "examples/brake_reuss.modes.csv"));
  for (std::size_t mode = 0; mode < modes["frequency"].size(); ++mode)
    EXPECT_CLOSE(table("modes.csv")["frequency"].at(mode), modes["frequency"][mode],
                 moved_by_the_joining);
  const Columns released =
      parse_csv(read_file(second_release / "examples/brake_reuss.backbone.csv"));
  const Columns backbone = table("first.backbone.csv");
  EXPECT_CLOSE(backbone["frequency"].at(0), released["frequency"].at(0), moved_by_the_joining);
  EXPECT_CLOSE(backbone["damping_ratio"].at(0), released["damping_ratio"].at(0), 0.01);
}

} // namespace
} // namespace asperity::test
