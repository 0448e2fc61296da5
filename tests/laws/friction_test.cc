#include "laws/point.h"

#include <numbers>
#include <random>

namespace asperity::test {
namespace {

LawInput rubbing(const bem::Surface &surface = surface_a()) {
  LawInput input = input_for(surface);
  input.friction_coefficient = mu;
  return input;
}

/// Ciavarella and Jäger's shear at the closure 1.2, from direct solves.
double closed_form(double slip) {
  static const bem::ContactSolver solver(surface_a(), punch(2));
  return mu *
         (0.04150563762 - solver.solve({bem::Control::closure, 1.2 - ratio * slip / mu}).pressure);
}

TEST(Friction, FollowsTheClosedForm) {
  for (const char *name : {"bem", "bem table"}) {
    Point point(name, rubbing());
    const double limit = mu * point.commit({0, 0, 1.2}).traction[2];
    EXPECT_CLOSE(point.at({1e-9, 0, 1.2}).traction[0] / 1e-9, ratio * 0.08567308795, 0.02);
    for (int k = 1; k <= 40; ++k)
      EXPECT_NEAR(point.commit({0.02 * k, 0, 1.2}).traction[0], closed_form(0.02 * k),
                  0.005 * limit);
    EXPECT_CLOSE(point.history.traction[0], limit, 1e-9);
    EXPECT_CLOSE(point.at({1, 0, 1.2}).slipping, 1, 1e-12);
  }
}

TEST(Friction, ASphereGivesMindlinsCurve) {
  const double radius = 20, a = 0.3, force = 4 * 2 * a * a * a / (3 * radius),
               approach = a * a / radius;
  Point point("bem table", rubbing(sphere(101, radius)));
  const double c = point.law->micro_solver()->punch_compliance(), closure = approach - c * force;
  point.commit({0, 0, closure});
  for (int k = 1; k < 10; ++k) {
    const double slip = 0.1 * k * mu * closure / ratio,
                 shear = point.commit({slip, 0, closure}).traction[0];
    const double total = slip + c * shear / ratio;
    EXPECT_NEAR(shear, mu * force * (1 - std::pow(1 - ratio * total / (mu * approach), 1.5)),
                0.005 * mu * force);
  }
}

TEST(Friction, ACycleDissipatesItsAreaAndMasingsValue) {
  const double amplitude = 0.3;
  const int n = 400;
  Point point("bem table", rubbing());
  point.commit({0, 0, 1.2});
  point.commit({amplitude, 0, 1.2});
  const double before = point.history.dissipation;
  double area = 0, integral = 0;
  for (int k = 1; k <= 4 * n; ++k) {
    const PointHistory last = point.history;
    point.commit({amplitude * (std::abs(k - 2.0 * n) / n - 1), 0, 1.2});
    area +=
        (last.traction[0] + point.history.traction[0]) / 2 * (point.history.jump[0] - last.jump[0]);
  }
  for (int k = 0; k < 100; ++k)
    integral += closed_form(amplitude * (k + 0.5) / 100) * amplitude / 100;
  EXPECT_CLOSE(point.history.dissipation - before, area, 1e-4);
  EXPECT_CLOSE(area, 8 * integral - 4 * amplitude * closed_form(amplitude), 5e-3);
}

TEST(Friction, DoesNotDependOnTheDirection) {
  Point along("bem table", rubbing()), turned = along;
  const auto turn = [](const Vector3 &v) {
    return Vector3{0.6 * v[0] - 0.8 * v[1], 0.8 * v[0] + 0.6 * v[1], v[2]};
  };
  for (const Vector3 &jump : {Vector3{0, 0, 1}, {0.2, 0, 1}, {0.2, 0.3, 0.8}, {-0.1, 0.1, 1.1}})
    EXPECT_THAT(turned.commit(turn(jump)).traction,
                testing::Pointwise(testing::DoubleNear(1e-15), turn(along.commit(jump).traction)));
}

TEST(Friction, RandomPathsCreateNoEnergyAndNeverPassTheLimit) {
  for (unsigned seed = 0; seed < 12; ++seed) {
    LawInput input = rubbing();
    input.hardness = seed == 0 ? 0.1 : HUGE_VAL;
    input.wear_coefficient = seed == 1 ? 0.1 : 0;
    Point point(seed < 2 ? "bem" : "bem table", input);
    std::mt19937 random(seed);
    const auto between = [&](double low, double high) {
      return low + (high - low) * double(random() % 1000) / 1000;
    };
    double work = 0;
    for (int leg = 0; leg < 8; ++leg) {
      const Vector3 from = point.history.jump, to{between(-0.3, 0.3), between(-0.3, 0.3),
                                                  leg == 7 ? -0.1 : between(-0.2, 1.5)};
      const int steps = seed < 2 ? 150 : 400; // work by trapezoids needs short steps
      for (int k = 1; k <= steps; ++k) {
        const PointHistory last = point.history;
        Vector3 jump{};
        for (std::size_t c = 0; c < 3; ++c)
          jump[c] = std::lerp(from[c], to[c], double(k) / steps);
        const Vector3 t = point.commit(jump).traction;
        ASSERT_LE(std::hypot(t[0], t[1]), mu * t[2] * (1 + 1e-12));
        ASSERT_GE(point.history.dissipation, last.dissipation);
        for (std::size_t c = 0; c < 2; ++c)
          work += (t[c] + last.traction[c]) / 2 * (jump[c] - last.jump[c]);
        ASSERT_GE(work, 0) << seed;
      }
    }
    // With the joint open again, all the work of the shear has been dissipated.
    EXPECT_CLOSE(point.history.dissipation, work, seed < 2 ? 0.1 : 0.05) << seed;
  }
}

TEST(Friction, TangentIsConsistentWithHardnessAndWearToo) {
  for (int kind = 0; kind < 3; ++kind) {
    LawInput input = rubbing();
    input.hardness = kind == 1 ? 0.2 : HUGE_VAL;
    input.wear_coefficient = kind == 2 ? 0.5 : 0;
    Point point("bem", input);
    point.commit({0.05, 0, 1});
    for (const Vector3 &jump : {Vector3{0.1234, 0.0567, 1.0891}, {-0.0712, 0.0233, 0.9321}})
      EXPECT_LT(tangent_error(*point.law, jump, 1e-6, point.history, point.context), 1e-4) << kind;
  }
}

TEST(Friction, AFlattenedSurfaceGivesItsOwnStiffness) {
  LawInput input = rubbing();
  input.hardness = 0.1;
  Point point("bem", input);
  point.commit({0, 0, 1.2});
  EXPECT_CLOSE(point.at({1e-9, 0, 1.2}).traction[0] / 1e-9, ratio * 0.08667217995, 0.02);
}

TEST(Friction, ProjectionFindsTheStateFromFarInGrossSlip) {
  LawInput input = input_for(surface_a());
  input.friction_coefficient = 0.3;
  Point point("bem table", input);
  point.commit({0.05, -0.02, 0.7});
  for (const Vector3 &jump : {Vector3{0.01, 0.04, 0.8}, {0.06, -0.02, 0.5}, {-0.9, 0.4, 0.7}}) {
    // Any other jump and traction with the same sum lead back to it.
    const Vector3 traction = point.at(jump).traction, far{7, -3, 40};
    const double compliance = 1e4;
    Vector3 predicted{};
    for (std::size_t c = 0; c < 3; ++c)
      predicted[c] = traction[c] + (jump[c] - far[c]) / compliance;
    const LawState found =
        point.law->project(far, predicted, compliance, {point.history, point.context, point.cache});
    EXPECT_THAT(found.jump, testing::Pointwise(testing::DoubleNear(1e-4), jump));
  }
}

/// Slides at a constant pressure, and returns the closure.
double run_in(Point &point, double distance, int steps) {
  for (int step = 1; step <= steps; ++step) {
    point.context.sliding_distance = distance * step / steps;

    const Response response =
        point.law->project({}, {0, 0, 0.02}, 1e14, {point.history, point.context, point.cache})
            .response;
    point.history = response.history.value_or(point.history);
  }
  return point.law->micro_solver()
      ->solve({bem::Control::pressure, 0.02, 0, 0, point.history.losses})
      .closure;
}

TEST(Wear, RemovesArchardsVolumeAndConvergesWithTheStep) {
  LawInput input = input_for(surface_a());
  input.wear_coefficient = 1e-3;
  std::vector<double> closures;
  for (const auto &[distance, steps] : {std::pair{5e3, 8}, {5e3, 16}, {5e3, 32}, {1e7, 1}}) {
    Point point("bem", input);
    closures.push_back(run_in(point, distance, steps));
    double depth = 0;
    for (const bem::HeightLoss &lost : point.history.losses)
      depth += lost.loss / (24 * 16);
    EXPECT_CLOSE(depth, 1e-3 * 0.02 * distance, 1e-8);
    EXPECT_CLOSE(point.history.worn_depth, depth, 1e-8);
  }
  EXPECT_NEAR((closures[0] - closures[1]) / (closures[1] - closures[2]), 2, 0.5); // first order
  EXPECT_NEAR(closures[3], 200 + 1.83, 0.5); // worn flat, at about the mean depth below the peak
}

} // namespace
} // namespace asperity::test
