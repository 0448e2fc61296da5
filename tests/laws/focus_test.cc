// The further sliders that resolve a backbone's small cycles.
#include "laws/point.h"
#include "plugin/laws/focus.h"

#include <numbers>

namespace asperity::test {
namespace {

constexpr int steps_per_cycle = 16;

void focus(Point &point, double finest) {
  const laws::FocusedFriction focused =
      laws::focus_friction(*point.law, {point.history, point.context, point.cache}, finest)
          .value_or(laws::FocusedFriction());
  ASSERT_TRUE(focused.law);
  point.law = focused.law;
  point.history.values = focused.values;
}

/// At a step of a cycle about the centre. The closure leads the slip by a quarter of it.
Vector3 jump_at(int step, double centre, double slip, double closing) {
  const double angle = 2 * std::numbers::pi * step / steps_per_cycle;
  return {slip * std::sin(angle), 0, centre + closing * std::cos(angle)};
}

/// Of the third cycle.
double loss_per_cycle(Point point, double slip, double closing = 0) {
  const double centre = point.history.jump[2];
  double before = 0;
  for (int step = 1; step <= 3 * steps_per_cycle; ++step) {
    point.commit(jump_at(step, centre, slip, closing));
    if (step == 2 * steps_per_cycle)
      before = point.history.dissipation;
  }
  return point.history.dissipation - before;
}

/// The same for p = g^3 about the closure 1, from 20,000 even sliders that reach to three times the
/// depth of the slip.
double loss_of_even_sliders(double slip, double closing) {
  constexpr int count = 20000;
  const double lowest = 1 - 3 * (ratio * slip / mu + closing);
  const double width = (1 + closing - lowest) / count;
  double loss = 0;
  for (int k = 0; k < count; ++k) {
    const double start = lowest + (k + 0.5) * width;
    double stretch = 0;
    double last_slip = 0;
    for (int step = 1; step <= 3 * steps_per_cycle; ++step) {
      const Vector3 jump = jump_at(step, 1, slip, closing);
      const double limit = mu / ratio * std::max(jump[2] - start, 0.0);
      const double stuck = stretch + jump[0] - last_slip;
      stretch = std::clamp(stuck, -limit, limit);
      last_slip = jump[0];
      if (step > 2 * steps_per_cycle)
        loss += ratio * 6 * start * width * limit * std::abs(stuck - stretch);
    }
  }
  return loss;
}

TEST(Focus, SmallCyclesDissipateAsAContinuumOfSlidersDoes) {
  LawInput input = with_parameters("power", {{"Coefficient", "1"}, {"Exponent", "3"}});
  input.friction_coefficient = mu;
  const double slipping = mu / (3 * ratio);
  for (const double share : {1e-5, 1e-3, 0.1})
    for (const double closing_per_slip : {0.0, 2.0}) {
      Point point("power", input);
      point.commit({0, 0, 1});
      focus(point, share / 50);
      const double slip = share * slipping;
      EXPECT_CLOSE(loss_per_cycle(point, slip, closing_per_slip * slip),
                   loss_of_even_sliders(slip, closing_per_slip * slip), 0.01)
          << share << " " << closing_per_slip;
    }
}

LawInput rubbing(double hardness) {
  LawInput input = input_for(surface_a());
  input.hardness = hardness;
  input.friction_coefficient = mu;
  return input;
}

TEST(Focus, KeepsTheShearAndTheLargeCycles) {
  for (const char *name : {"bem", "bem table"})
    for (const double hardness : {HUGE_VAL, 0.3}) {
      Point usual(name, rubbing(hardness));
      const Response loaded = usual.commit({0, 0, 1.2});
      const double slipping = mu * loaded.traction[2] / (ratio * loaded.stiffness);
      const double shear = usual.commit({0.3 * slipping, 0, 1.2}).traction[0];
      Point focused = usual;
      focus(focused, 1e-4);
      EXPECT_CLOSE(focused.at(usual.history.jump).traction[0], shear, 1e-3) << name << hardness;
      EXPECT_CLOSE(loss_per_cycle(focused, slipping), loss_per_cycle(usual, slipping), 0.01)
          << name << hardness;
    }
}

// Where the curve of unloading has the curvature c, Masing's loop has the area
// 2 c (G / E)^2 slip^3 / (3 mu). The curvature jumps, so its mean over a range is compared, which
// follows from the slopes at its ends of the law without friction.
TEST(Focus, AFlattenedSurfaceDissipatesByItsCurvature) {
  LawInput input = rubbing(0.3);
  Point loaded("bem table", input);
  input.friction_coefficient = 0;
  Point plain("bem table", input);
  const Response peak = plain.commit({0, 0, 1.2});
  loaded.commit({0, 0, 1.2});
  const double length = peak.traction[2] / peak.stiffness;
  const double low = 1.2 - 0.8 * length;
  const double high = 1.2 - 0.2 * length;
  const auto slope_at = [&](double closure) {
    const double step = 0.02 * length;
    return (plain.pressure(closure + step) - plain.pressure(closure - step)) / (2 * step);
  };
  const double curvature = (slope_at(high) - slope_at(low)) / (high - low);

  constexpr int places = 60;
  for (const double slip : {1e-4 * length, 1e-3 * length}) {
    double mean_loss = 0;
    for (int k = 0; k < places; ++k) {
      Point point = loaded;
      point.commit({0, 0, std::lerp(low, high, (k + 0.5) / places)});
      focus(point, 1e-6);
      mean_loss += loss_per_cycle(point, slip) / places;
    }
    EXPECT_CLOSE(mean_loss, 2 * curvature * ratio * ratio * std::pow(slip, 3) / (3 * mu), 0.05);
  }
}

TEST(Focus, LeavesOpenAndWearingPointsAlone) {
  LawInput input = rubbing(HUGE_VAL);
  input.wear_coefficient = 1e-3;
  Point point("bem", input);
  for (const double closure : {-0.1, 1.2}) {
    point.commit({0, 0, closure});
    EXPECT_EQ(laws::stays_coarse(*point.law, point.history), closure > 0);
    EXPECT_FALSE(
        laws::focus_friction(*point.law, {point.history, point.context, point.cache}, 1e-3));
  }
}

} // namespace
} // namespace asperity::test
