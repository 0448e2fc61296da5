// Quasi-static modal analysis (Festjens, Chevallier and Dion, 2013; Lacayo and Allen, 2019). The
// load alpha M x is added to the preload, and q = x . M (u - u0) follows peak * cos(angle). Then
//
//     omega^2 = 1 / (pi peak) * the integral of alpha cos(angle) over a cycle,
//     damping ratio = dissipation / (2 pi omega^2 peak^2).
//
// The cycles are real ones, since Masing's rule fails where the pressure changes. After each, the
// shape x becomes the difference between the two ends (Balaji and Brake, 2020), less the lower
// modes, which a static solve would magnify. Inertia has no mean, so the middle of q then moves to
// where alpha has none, as a joint that is stiffer in closing than in opening needs.
#include "analysis/backbone.h"

#include "base/progress.h"
#include "fem/gauge.h"

#include <numbers>

namespace asperity::driver {
namespace {

using std::numbers::pi;

/// A group that moves by less than this share of the mode's greatest displacement is at rest.
constexpr double least_measured_share = 1e-3;

/// The default amplitudes lie between these multiples of the one at which the joint would slip.
constexpr int default_count = 8;
constexpr double least_in_slips = 0.04, most_in_slips = 10;
/// None passes this share of the model's size, as it would where the mode leaves the joints alone.
constexpr double greatest_share_of_size = 1e-2;

/// The friction laws' usual sliders start to slip at steps of about this multiple.
constexpr double usual_step_in_slips = 0.03;
/// Further ones make so many steps within the amplitude.
constexpr double steps_in_an_amplitude = 50;

/// Two cycles agree if the frequency differs by the first share of itself plus the second of its
/// shift, and the damping ratio by the third share of itself plus the floor.
constexpr double frequency_repeats = 1e-4, shift_repeats = 0.005;
constexpr double damping_repeats = 0.02, damping_floor = 1e-7;
constexpr int most_cycles = 12;

/// A step is halved, up to so many times, if its angle times the load's miss of a straight line
/// passes this share of the first harmonic.
constexpr double sharp_turn = 0.03;
constexpr int most_halvings = 4;

/// A mean load below this share of the first harmonic moves the frequency by under 0.01 %.
constexpr double noticed_mean = 0.005;

/// The integral of the load, where it is linear in cos(angle) between two angles.
double sum_between(double from, double to, double first_load, double last_load) {
  const double slope = (last_load - first_load) / (std::cos(to) - std::cos(from));
  return (first_load - slope * std::cos(from)) * (to - from) +
         slope * (std::sin(to) - std::sin(from));
}

/// The integral of the load times cos(angle), where it is linear in that between two angles.
double harmonic_between(double from, double to, double first_load, double last_load) {
  const double slope = (last_load - first_load) / (std::cos(to) - std::cos(from));
  const double of_square = (to - from) / 2 + (std::sin(2 * to) - std::sin(2 * from)) / 4;
  return (first_load - slope * std::cos(from)) * (std::sin(to) - std::sin(from)) +
         slope * of_square;
}

} // namespace

/// The cycles at one amplitude.
class Backbone::Cycles {
public:
  Cycles(const Backbone &backbone, double amplitude)
      : backbone(backbone), mechanics(backbone.mechanics), amplitude(amplitude),
        centre(mechanics.problem->solution()),
        stuck_slope(backbone.modes[backbone.input.mode].value), slope(stuck_slope) {
    // A mode's sign is arbitrary, so a force says which way the first swing goes.
    Vector shape = backbone.modes[backbone.input.mode].shape;
    if (!backbone.input.probes.empty() && backbone.input.probes[0] * shape < 0)
      shape *= -1;
    take_shape(std::move(shape));
  }

  BackbonePoint run() {
    Activity activity("loading");
    const int steps = backbone.input.steps;
    sweep(-pi / 2, 0, steps / 4);
    Vector top = mechanics.problem->solution();
    sweep(0, pi, steps / 2);
    harmonic = std::abs(control.amount);

    BackbonePoint last;
    double shift = 0; // of the middle, after the last cycle

    for (int cycle = 1;; ++cycle) {
      activity.set(fmt::format("cycle {}", cycle));
      top -= mechanics.problem->solution();
      take_shape(std::move(top));
      solve_at(pi);
      mechanics.commit();
      if (shift > 0) { // the slip on the way to a new top belongs to no cycle
        sweep(pi, 2 * pi, steps / 4);
        sweep(2 * pi, 3 * pi, steps / 4);
      }

      point = {.amplitude = amplitude,
               .participations = participations,
               .sliding = std::vector<double>(backbone.parts.joints.size())};
      integral = 0;
      mean_load = 0;
      mean_slope = 0;
      const std::vector<std::vector<double>> before = dissipated();
      record(pi);
      sweep(pi, 2 * pi, steps / 2);
      top = mechanics.problem->solution();
      sweep(2 * pi, 3 * pi, steps / 2);
      evaluate(before, last);
      if (point.drift <= 1 || cycle == most_cycles)
        return point;
      last = point;
      const bool is_off_centre = std::abs(mean_load) > noticed_mean * harmonic;
      shift = is_off_centre ? -mean_load / std::max(mean_slope, harmonic / peak) : 0;
      offset += shift;
    }
  }

private:
  void take_shape(Vector shape) {
    for (std::size_t m = 0; m < backbone.input.mode; ++m)
      shape.add(-(backbone.modes[m].inertia * shape), backbone.modes[m].shape);
    control.pattern = backbone.vibration.times_mass(shape);
    const double size = std::sqrt(control.pattern * shape);
    control.pattern /= size;
    per_coordinate = std::abs(backbone.measure(shape)) / size;
    participations.clear();
    for (const Vector &probe : backbone.input.probes)
      participations.push_back(probe * shape / size);
    peak = amplitude / per_coordinate;
    middle = control.pattern * centre + offset;
  }

  void solve_at(double angle) {
    control.position = middle + peak * std::cos(angle);
    std::vector<double> residuals;
    mechanics.balance(residuals, &control);
  }

  /// In one direction, from a state whose sliders stick.
  void sweep(double from, double to, int steps) {
    slope = stuck_slope;
    for (int k = 0; k < steps; ++k)
      advance(std::lerp(from, to, double(k) / steps), std::lerp(from, to, double(k + 1) / steps),
              0);
  }

  void advance(double from, double to, int halvings) {
    const double first_load = control.amount;
    const double move = peak * (std::cos(to) - std::cos(from));
    try {
      solve_at(to);
      const double miss = std::abs(control.amount - first_load - slope * move);
      if (halvings >= most_halvings || miss * (to - from) <= sharp_turn * harmonic) {
        mechanics.commit();
        slope = (control.amount - first_load) / move;
        integral += harmonic_between(from, to, first_load, control.amount);
        mean_load += sum_between(from, to, first_load, control.amount) / (2 * pi);
        mean_slope += slope * (to - from) / (2 * pi);
        return record(to);
      }
    } catch (const ConvergenceError &) {
      if (halvings >= backbone.most_cutbacks)
        throw;
    }
    mechanics.revert();
    control.amount = first_load;
    advance(from, (from + to) / 2, halvings + 1);
    advance((from + to) / 2, to, halvings + 1);
  }

  void record(double angle) {
    point.displacements.push_back(amplitude * std::cos(angle));
    point.forces.push_back(control.amount / per_coordinate);
    for (std::size_t j = 0; j < point.sliding.size(); ++j)
      if (const Joint &joint = backbone.parts.joints[j]; joint.input.has_friction())
        point.sliding[j] = std::fmax(
            point.sliding[j], share_of_normal_force(joint.interface(), sliding_points(joint)));
  }

  /// So far, per area at each point of each joint.
  std::vector<std::vector<double>> dissipated() const {
    std::vector<std::vector<double>> all;
    for (const Joint &joint : backbone.parts.joints) {
      std::vector<double> &own = all.emplace_back();
      for (const PointResult &result : joint.interface().results())
        own.push_back(result.dissipation);
    }
    return all;
  }

  void evaluate(const std::vector<std::vector<double>> &before, const BackbonePoint &last) {
    point.dissipation_maps = dissipated();
    double total = 0;
    for (std::size_t j = 0; j < before.size(); ++j) {
      const std::vector<IntegrationPoint> &places = backbone.parts.joints[j].interface().points();
      double &sum = point.dissipation.emplace_back();
      for (std::size_t k = 0; k < places.size(); ++k) {
        point.dissipation_maps[j][k] -= before[j][k];
        sum += places[k].weight * point.dissipation_maps[j][k];
      }
      total += sum;
    }

    harmonic = integral / pi;
    if (!(harmonic > 0))
      throw ConvergenceError("the joints have no stiffness left");
    point.frequency = frequency_of(harmonic / peak);
    point.damping_ratio = total / (2 * pi * harmonic * peak);

    const double shift = std::abs(point.frequency - frequency_of(stuck_slope));
    point.drift = std::max(std::abs(point.frequency - last.frequency) /
                               (frequency_repeats * point.frequency +
                                shift_repeats * std::min(shift, point.frequency)),
                           std::abs(point.damping_ratio - last.damping_ratio) /
                               (damping_repeats * point.damping_ratio + damping_floor));
  }

  const Backbone &backbone;
  Mechanics &mechanics;
  double amplitude;
  Vector centre;
  double stuck_slope, slope; // of alpha over q
  DisplacementControl control;
  std::vector<double> participations;
  double per_coordinate = 0;            // the measured displacement for q = 1
  double peak = 0, middle = 0;          // of q, and the position at which it is 0
  double harmonic = HUGE_VAL;           // of alpha in the last cycle
  double integral = 0;                  // towards the next
  double mean_load = 0, mean_slope = 0; // over this cycle
  double offset = 0;                    // of the middle from the preloaded state
  BackbonePoint point;
};

BackbonePlan plan_backbone(const BackboneInput &input, const Parts &parts,
                           const std::vector<Eigenpair> &modes) {
  const Region &region = parts.measured_regions.at(input.measure_at.text);
  const Vector &shape = modes[input.mode].shape;
  const Vector3 moved = mean_over(region, parts.displacement, shape);
  const Vector3 direction = input.direction.value_or(normalised(moved));
  if (!(std::abs(dot(moved, direction)) > least_measured_share * shape.linfty_norm()))
    input.measure_at.reject(fmt::format("Its mean does not move{} in mode {}. Look at the shape in "
                                        "the report, and choose another {}.",
                                        input.direction ? " along the Direction" : "",
                                        input.mode + 1,
                                        input.direction ? "group or Direction" : "group"));
  return {input.mode, spread_over(region, parts.displacement, direction), input.steps};
}

Backbone::Backbone(BackbonePlan plan, const Parts &parts, const SolverSettings &solver,
                   Mechanics &mechanics, const Vibration &vibration,
                   const std::vector<Eigenpair> &modes)
    : parts(parts), input(std::move(plan)), mechanics(mechanics), vibration(vibration),
      modes(modes), most_cutbacks(solver.maximum_cutbacks),
      preloaded(mechanics.problem->solution()) {
  for (const auto &connection : parts.connections())
    histories.push_back(connection->save());
}

/// A stuck point reaches its friction limit at the stretch mu p / K, and opens at about p / K. The
/// amplitude that counts gives the points as much energy as those stretches would.
double Backbone::slipping_amplitude() const {
  const Vector &shape = modes[input.mode].shape;
  double fullest = 0; // the greatest share of any joint's limit that q = 1 takes
  for (std::size_t j = 0; j < parts.joints.size(); ++j) {
    const Joint &joint = parts.joints[j];
    const StuckSprings &springs = vibration.springs[j];
    const std::vector<Vector3> stretches = springs.connection.jump_changes(shape);
    const double friction = joint.input.law_input.friction_coefficient;
    double used = 0;
    double limit = 0;
    for (std::size_t k = 0; k < stretches.size() && !joint.input.is_tie; ++k) {
      const double force =
          joint.interface().points()[k].weight * joint.interface().results()[k].pressure();
      const auto [shear, also_shear, normal] = springs.stiffness[k];
      if (!(force > 0 && normal > 0))
        continue;
      const double slip = std::hypot(stretches[k][0], stretches[k][1]);
      const double of_slip = friction > 0 ? shear * slip / friction : 0;
      used += (of_slip * of_slip + std::pow(normal * stretches[k][2], 2)) / normal;
      limit += force * force / normal;
    }
    if (limit > 0)
      fullest = std::max(fullest, std::sqrt(used / limit));
  }
  return std::abs(measure(shape)) / fullest;
}

double Backbone::least_resolved_amplitude() const {
  const bool is_coarse = std::ranges::any_of(
      parts.joints, [](const Joint &joint) { return joint.interface().has_coarse_friction(); });
  return is_coarse ? usual_step_in_slips * slipping_amplitude() : 0;
}

double Backbone::greatest_amplitude() const {
  const Vector &shape = modes[input.mode].shape;
  return std::abs(measure(shape)) * greatest_share_of_size * parts.size / shape.linfty_norm();
}

std::vector<double> Backbone::default_amplitudes() const {
  const double slipping =
      std::min(slipping_amplitude(), greatest_share_of_size * parts.size / most_in_slips);
  std::vector<double> found(default_count);
  for (int k = 0; k < default_count; ++k) {
    const double exact = slipping * least_in_slips *
                         std::pow(most_in_slips / least_in_slips, k / (default_count - 1.0));
    found[k] = std::stod(fmt::format("{:.1e}", exact));
  }
  return found;
}

void Backbone::restore_histories() {
  mechanics.start_from(preloaded, mechanics.peak_force());
  auto history = histories.begin();
  for (const auto &connection : parts.connections()) {
    connection->load(*history);
    ++history;
    connection->revert();
  }
}

void Backbone::settle() {
  std::vector<double> residuals;
  mechanics.balance(residuals);
}

BackbonePoint Backbone::run(double amplitude) {
  for (const auto &bolt : parts.bolts)
    bolt->lock();
  const double finest = std::min(amplitude / slipping_amplitude(), 1.0) / steps_in_an_amplitude;
  restore_histories();
  for (const Joint &joint : parts.joints)
    joint.interface().refine_friction(finest);
  settle();
  mechanics.commit();
  BackbonePoint point = Cycles(*this, amplitude).run();
  restore_histories();
  settle();
  return point;
}

} // namespace asperity::driver
