// Loads and supports against statics.
#include "cases/bar.h"

#include <numbers>

namespace asperity::test {
namespace {

class Loads : public Bar {
protected:
  /// A rotation about a skew axis.
  static Vector3 turned(const Vector3 &v) {
    return (1.0 / 9) * Vector3{dot({1, -4, 8}, v), dot({8, 4, 1}, v), dot({-4, 7, 4}, v)};
  }
  static std::string listed(const Vector3 &v) { return fmt::format("{}", fmt::join(v, ", ")); }
  static Settings components(const std::string &name, const Vector3 &v) {
    return {fmt::format("{} x={}", name, v[0]), fmt::format("{} y={}", name, v[1]),
            fmt::format("{} z={}", name, v[2])};
  }

  /// On three rollers, with a rigid end that has a force off its middle and a moment, under
  /// gravity.
  Columns solve_on_rollers(const Map &turn, const Settings &more = {}, int ranks = 1) {
    make(3, {4, 3, 3}, [&](const Vector3 &at) { return turn(distorted({6, 2, 3})(at)); });
    return solve(one_step + more + components("Boundary bar_x1/Force", turn({1, 2, -3})) +
                     components("Boundary bar_x1/Moment", turn({-4, 5, 6})) +
                     Settings{"Boundary bar_x0/Displacement normal=0",
                              "Boundary bar_y0/Displacement normal=1e-3",
                              "Boundary bar_z0/Displacement normal=0", "Boundary bar_x1/Rigid=true",
                              "Boundary bar_x1/Reference point=" + listed(turn({7, 1, 0})),
                              "Body bar/Density=0.5", "Gravity=" + listed(turn({0, -0.1, 0.2}))},
                 ranks);
  }

  void expect_turned_answer(const Settings &more, int ranks) {
    const Columns plain = solve_on_rollers([](const Vector3 &v) { return v; });
    const Columns found = solve_on_rollers(turned, more, ranks);
    for (const char *column :
         {"bar_x1.displacement", "bar_x1.force", "bar_x1.moment", "bar_y0.force", "bar_z0.force",
          "bar_z0.moment", "bar_x0.displacement"})
      EXPECT_SAME_VECTOR(vector(found, column), turned(vector(plain, column)), 1e-7) << column;

    Vector3 force = 18 * Vector3{0, -0.1, 0.2};
    Vector3 moment = cross({3, 1, 1.5}, force);
    for (const auto &[name, point] : std::map<std::string, Vector3>{{"bar_x0", {0, 1, 1.5}},
                                                                    {"bar_y0", {3, 0, 1.5}},
                                                                    {"bar_z0", {3, 1, 0}},
                                                                    {"bar_x1", {7, 1, 0}}}) {
      force += vector(plain, name + ".force");
      moment += vector(plain, name + ".moment") + cross(point, vector(plain, name + ".force"));
    }
    EXPECT_LT(norm(force), 1e-8);
    EXPECT_LT(norm(moment), 1e-8);
    EXPECT_SAME_VECTOR(vector(plain, "bar_x1.moment"), (Vector3{-4, 5, 6}), 1e-10);
  }
};

TEST_F(Loads, AModelTurnedInSpaceGivesTheTurnedAnswer) { expect_turned_answer({}, 1); }

using RanksLoads = Loads;

TEST_F(RanksLoads, WithRollersAndARigidGroup) {
  expect_turned_answer({"Solver/Linear solver=iterative"}, 3);
}

TEST_F(Loads, WeightAndBodyForcesMeetStatics) {
  make(3, {3, 2, 2}, distorted({6, 2, 3}));
  const Settings clamped =
      one_step + held("bar_x0", "xyz") + Settings{"Boundary bar_x0/Reference point=0, 0, 0"};
  Columns steps = solve(clamped + Settings{"Body bar/Density=2", "Gravity=1, -2, max(3, t)"});
  const Vector3 weight = 72 * Vector3{1, -2, 3};
  EXPECT_SAME_VECTOR(vector(steps, "bar_x0.force"), -1 * weight, 1e-9);
  EXPECT_SAME_VECTOR(vector(steps, "bar_x0.moment"), cross(weight, {3, 1, 1.5}), 1e-9);

  make(3, {3, 2, 2}, box({6, 2, 3}));
  steps = solve(clamped + Settings{"Body bar/Body force y=x"});
  EXPECT_SAME_VECTOR(vector(steps, "bar_x0.force"), (Vector3{0, -108, 0}), 1e-9);
  EXPECT_CLOSE(steps["bar_x0.moment_z"][0], -432, 1e-9);

  make(2, {3, 2, 1}, box({6, 2, 0}));
  steps = solve(one_step + held("bar_y0", "y") +
                Settings{"Model=axisymmetric", "Body bar/Density=2", "Gravity=0, -1"});
  EXPECT_CLOSE(steps["bar_y0.force_y"][0], 2 * 72 * std::numbers::pi, 1e-9);
}

TEST_F(Loads, AMomentAndARigidRotationBendAlike) {
  make(2, {5, 2, 1}, box({20, 2, 0}));
  const Settings root = one_step + held("bar_x0", "x") + held("bar_a", "y") +
                        Settings{"Model=plane stress", "Body bar/Poisson ratio=0"};
  const double rotation = 3 * 20 / (1000 * 8.0 / 12); // M L / E I
  auto steps = solve(root + Settings{"Boundary bar_x1/Moment z=3"});
  EXPECT_CLOSE(steps["bar_x1.rotation_z"][0], rotation, 1e-9);
  EXPECT_CLOSE(steps["bar_x0.moment_z"][0], -3, 1e-9);
  EXPECT_FALSE(steps.contains("bar_x1.moment_x"));
  EXPECT_TRUE(std::isnan(steps["bar_a.rotation_z"][0]));

  steps =
      solve(root + Settings{"Boundary bar_x1/Rigid=true", "Boundary bar_x1/Reference point=30, 1",
                            fmt::format("Boundary bar_x1/Rotation z={}", rotation)});
  EXPECT_CLOSE(steps["bar_x1.moment_z"][0], 3, 1e-9);
  EXPECT_CLOSE(steps["bar_x1.displacement_y"][0], rotation * (10 + 10), 1e-9);
}

TEST_F(Loads, ARollerOnACurvedFaceLetsItTurn) {
  const auto sector = [](const Vector3 &at) {
    const double angle = 0.3 + at[1] * (0.7 + 0.3 * at[1]);
    return Vector3{(10 + 10 * at[0]) * std::cos(angle), (10 + 10 * at[0]) * std::sin(angle), 0};
  };
  make(2, {12, 24, 1}, sector);
  const Settings bore =
      one_step + Settings{"Model=plane stress", "Boundary bar_x0/Displacement normal=-0.01"};
  expect_failure(bore, {"nothing holds", "\"bar\""});
  auto steps = solve(bore + Settings{"Boundary bar_y0/Displacement normal=0",
                                     "Boundary bar_y1/Displacement normal=0"});
  const double pressure = 0.01 * 1000 / 10 / (500.0 / 300 + 0.25); // Lamé
  EXPECT_CLOSE(norm(vector(steps, "bar_y0.force")), pressure * 10, 0.005);
}

TEST_F(Loads, InertiaReliefBalancesAFreeBar) {
  make(3, {8, 1, 1}, box({8, 1, 1}));
  const Settings free =
      one_step + Settings{"Solver/Inertia relief=true", "Body bar/Density=3",
                          "Body bar/Poisson ratio=0", "Boundary bar_x0/Force x=0", "Mesh/Order=2"};
  // The force falls linearly along the bar, and the centre of mass stays.
  auto steps = solve(free + Settings{"Boundary bar_x1/Force x=5"});
  EXPECT_CLOSE(steps["bar_x1.displacement_x"][0], 5 * 8 / 1000.0 / 3, 1e-8);
  EXPECT_CLOSE(steps["bar_x0.displacement_x"][0], -5 * 8 / 1000.0 / 6, 1e-8);
  // Free fall strains nothing.
  steps = solve(free + Settings{"Gravity=1, 2, 3"});
  EXPECT_LT(norm(vector(steps, "bar_x0.displacement")), 1e-10);
  // On a hinge, a force at the end is met by half of it at the hinge, in the same direction.
  make(2, {8, 1, 1}, box({8, 0.1, 0}));
  steps = solve(one_step + held("bar_x0", "xy") +
                Settings{"Solver/Inertia relief=true", "Body bar/Density=3",
                         "Boundary bar_x0/Rigid=true", "Boundary bar_x1/Force y=1e-9"});
  const double inertia_ratio = 64 / (64.0 / 3 + 0.01 / 12);
  EXPECT_CLOSE(steps["bar_x0.force_y"][0], 1e-9 * (inertia_ratio / 2 - 1), 1e-5);
}

TEST_F(Loads, WhatCannotActIsRefusedWithItsCause) {
  make(3, {2, 1, 1}, box({6, 2, 3}));
  const Settings root = held("bar_x0", "xyz");
  expect_failure(root + Settings{"Gravity=0, 0, -1", "Body bar/Density=0"},
                 {"Gravity", "no body has a Density"});
  expect_failure({"Solver/Inertia relief=true", "Body bar/Density=0"},
                 {"Inertia relief", "no body has a Density"});
  expect_failure(root + Settings{"Boundary bar_b/Moment x=1"}, {"Moment x", "single point"});
  expect_failure(root +
                     Settings{"Boundary bar_b/Force x=1", "Boundary bar_b/Reference point=0, 0, 0"},
                 {"Reference point", "single point"});
  expect_failure(root + Settings{"Boundary bar_b/Rigid=true"}, {"Rigid", "single point"});
  expect_failure(root + Settings{"Boundary bar_x1/Rotation x=1"}, {"Rotation x", "Rigid = true"});
  expect_failure(root + Settings{"Boundary bar/Displacement normal=0"}, {"outer faces"});
  expect_failure(root + Settings{"Boundary bar_x1/Rigid=true", "Boundary bar_y1/Rigid=true"},
                 {"shares nodes"});
  expect_failure(held("bar_x0", "xy"),
                 {"nothing holds the body \"bar\" against moving along z", "Prescribe"});
  expect_failure(held("bar_x0", "xyz") + Settings{"Boundary bar_x0/Rigid=true"},
                 {"nothing holds", "rotating about"});
  expect_failure(root + Settings{"Boundary bar_y0/Displacement normal=1"},
                 {"agree where they meet"});
}

} // namespace
} // namespace asperity::test
