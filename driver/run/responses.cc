#include "run/responses.h"

#include "analysis/ladder.h"
#include "fem/gauge.h"
#include "output/file_names.h"

#include <numbers>

namespace asperity::driver {
namespace {

/// A mode is linear below these shares of the amplitude of slip: if its own frequency lies in the
/// range, and if not.
constexpr double linear_in_range = 1e-4, linear_outside = 0.05;

/// A joint's slip may bring a mode down into a range from this far above it.
constexpr double furthest_softening = 1.5;

/// Another mode is close within this share of the frequencies that a peak passes through. It spoils
/// the peak if it then moves by this share as much.
constexpr double close_share = 0.03, spoiling_share = 0.2;

/// A smaller ratio is none.
constexpr double least_damping_ratio = 1e-8;

double frequency_at_rest(const Resonance &resonance) {
  return frequency_of(resonance.at_rest.square);
}

} // namespace

class Responses::One {
public:
  One(Responses &all, std::size_t number)
      : all(all), run(all.run), input(run.input.vibration.responses[number]),
        loads(all.loads[number]), model(all.models[number]) {}

  bool is_in_range(double frequency) const {
    return frequency >= input.lowest_frequency && frequency <= input.highest_frequency;
  }

  [[noreturn]] void refuse_range() const {
    std::vector<double> nearest;
    for (std::size_t m = 0; m < model.true_modes; ++m) {
      const double frequency = frequency_at_rest(model.resonances[m]);
      if (frequency < input.lowest_frequency)
        nearest.clear();
      if (nearest.empty() || nearest.back() < input.lowest_frequency)
        nearest.push_back(frequency);
    }
    input.frequencies_origin.reject(
        fmt::format("No mode lies in that range; the nearest {} at {:.5g}. Widen it, and check "
                    "the unit of the densities.",
                    nearest.size() > 1 ? "are" : "is", fmt::join(nearest, " and ")));
  }

  /// With those that may soften into it, if so wanted.
  bool has_mode_in_range(double reach) const {
    return std::ranges::any_of(
        std::span(model.resonances).first(model.true_modes), [&](const Resonance &resonance) {
          return frequency_at_rest(resonance) >= input.lowest_frequency &&
                 frequency_at_rest(resonance) <= reach * input.highest_frequency;
        });
  }

  void find_curves(BackboneRunner &runner) {
    for (std::size_t m = 0; m < model.true_modes && !input.is_linear; ++m)
      follow_mode(m, runner);
    ResponseResults &results = run.results.vibration.responses.emplace_back(ResponseResults{
        input.heading.name, input.measure_at.text, input.shakes_base(), input.material_damping});
    std::vector<double> forces = input.forces;
    std::ranges::sort(forces); // so that those which have a curve get it
    for (const double force : forces) {
      std::ranges::copy(find_peaks(force), std::back_inserter(results.peaks));
      results.curves.push_back(
          response_curve(model, force, input.lowest_frequency, input.highest_frequency));
      run.folder->write(file_names::response(file_names::stem_for(input.heading.name)),
                        [&](std::ostream &out) { out << tabulate(results).csv(); });
    }
    if (results.peaks.empty() && !has_mode_in_range(1))
      refuse_range();
    if (results.peaks.empty())
      run.log.warn(input.heading.title() +
                   " has no peak in its range: the force drives no mode there, or the "
                   "joints have moved the peaks out of it.");
  }

private:
  /// The most that a linear mode would move within the range.
  double linear_bound(const Resonance &resonance) const {
    const double own = resonance.at_rest.square;
    const double nearest =
        std::pow(2 * std::numbers::pi *
                     std::clamp(frequency_of(own), input.lowest_frequency, input.highest_frequency),
                 2);
    const double detuning = is_in_range(frequency_of(own)) ? 0 : own - nearest;
    return std::ranges::max(input.forces) * std::abs(resonance.at_rest.driven) /
           std::hypot(detuning, 2 * input.material_damping * own);
  }

  /// The amplitude is the mode's greatest displacement, as far as the shape stays.
  void follow_mode(std::size_t m, BackboneRunner &runner) {
    Resonance &resonance = model.resonances[m];
    const double frequency = frequency_at_rest(resonance);
    if (resonance.at_rest.driven == 0 || frequency > furthest_softening * input.highest_frequency)
      return;
    const double per_coordinate =
        greatest_at_a_node(run.model->parts.displacement, all.modes[m].shape);
    Vector gauge = all.modes[m].inertia;
    gauge *= per_coordinate;
    Backbone backbone({m, gauge, input.steps, {loads.drive, loads.gauge, gauge}}, run.model->parts,
                      run.input.solver, run.statics->mechanics, all.vibration, all.modes);
    const double bound = per_coordinate * linear_bound(resonance);
    const double slipping = backbone.slipping_amplitude();
    if (!std::isfinite(slipping) ||
        bound < (is_in_range(frequency) ? linear_in_range : linear_outside) * slipping)
      return;

    const BackboneRunner::Task task{
        input.heading, fmt::format("{}, mode {}, amplitude", input.heading.title(), m + 1),
        fmt::format("response {} {} {} {} {} {} {}", m, input.force_at.text,
                    fmt::join(input.direction, " "), input.has_nodal_forces, input.measure_at.text,
                    fmt::join(input.measured_direction, " "), input.steps),
        input.material_damping};
    const auto run_one = [&](double amplitude) {
      const Activity activity(fmt::format("{} {:g}", task.title, amplitude));
      return runner(backbone, task, amplitude);
    };
    // Rounded, so that a resumed run meets the same amplitudes.
    Ladder &ladder = ladders
                         .try_emplace(m, resonance, std::stod(fmt::format("{:.1e}", slipping)),
                                      backbone.greatest_amplitude())
                         .first->second;
    ladder.cover(input.forces, bound, run_one);
  }

  std::string describe(double force) const {
    return fmt::format("{}: the {} {:g}", input.heading.title(),
                       input.shakes_base() ? "acceleration" : "force", force);
  }

  std::string sliding_joint(std::size_t m, double q) const {
    const std::optional<std::size_t> joint =
        ladders.contains(m) ? ladders.at(m).sliding_joint(q) : std::nullopt;
    return joint ? run.model->parts.joints[*joint].input.heading.title() : "";
  }

  [[noreturn]] void refuse_unbounded(std::size_t m, double force) const {
    const Resonance &resonance = model.resonances[m];
    const std::string mode = fmt::format("mode {} at {:.5g}", m + 1, frequency_at_rest(resonance));
    double most = 0;
    for (const Resonance::Level &level : resonance.levels())
      most = std::max(most, resonance.force_for(level));
    if (const std::string joint = sliding_joint(m, HUGE_VAL); !joint.empty())
      throw ConvergenceError(fmt::format(
          "{} drives {} past gross slip in {}. Friction cannot hold that resonance: it has a "
          "peak only up to about {:.3g}. Lower the force, or raise the preload.",
          describe(force), joint, mode, most));
    if (resonance.damping(resonance.at(HUGE_VAL)) < least_damping_ratio)
      throw ConvergenceError(fmt::format(
          "{}: {} has no damping at all, since it makes no joint slip, so its resonance has "
          "no bounded peak. Set a Material damping, such as 0.001 for steel.",
          input.heading.title(), mode));
    throw ConvergenceError(fmt::format(
        "{} drives {} to over 1 % of the model's size, which is no small vibration. That takes "
        "about {:.3g}. Lower the force, or check the Material damping.",
        describe(force), mode, most));
  }

  /// Linear modes add up exactly, however close they are.
  void check_apart(std::size_t m, double force, const Resonance::Level &peak) const {
    const auto [low, high] =
        std::minmax({frequency_at_rest(model.resonances[m]), frequency_of(peak.square)});
    for (std::size_t other = 0; other < model.true_modes; ++other) {
      const Resonance &neighbour = model.resonances[other];
      const double frequency = frequency_at_rest(neighbour);
      if (other == m || frequency < (1 - close_share) * low || frequency > (1 + close_share) * high)
        continue;
      const double own = neighbour.at_rest.square;
      const double damping = model.resonances[m].damping(peak);
      const double moved = force * std::abs(neighbour.at_rest.driven) /
                           std::hypot(own - peak.square, 2 * damping * own);
      const std::string finding =
          fmt::format("{}: the modes {} and {}, at {:.5g} and {:.5g}, are so close that",
                      input.heading.title(), std::min(m, other) + 1, std::max(m, other) + 1,
                      frequency_at_rest(model.resonances[std::min(m, other)]),
                      frequency_at_rest(model.resonances[std::max(m, other)]));
      if (moved > spoiling_share * peak.q)
        throw ConvergenceError(
            fmt::format("{} both load the joints at once, and one mode's formula fails. Follow the "
                        "motion in a stage with Inertia, or set Linear = true.",
                        finding));
      run.log.warn(
          finding +
          " the joints may pass energy between them, which the curves leave out. Check a peak in a "
          "stage with Inertia.");
    }
  }

  std::vector<ResponsePeak> find_peaks(double force) const {
    std::vector<ResponsePeak> peaks;
    for (std::size_t m = 0; m < model.true_modes; ++m) {
      const Resonance &resonance = model.resonances[m];
      const bool is_linear = resonance.levels().empty();
      if (resonance.at_rest.driven == 0 ||
          (is_linear && !is_in_range(frequency_at_rest(resonance))))
        continue;
      const std::optional<double> q = resonance.peak_under(force);
      if (!q)
        refuse_unbounded(m, force);
      const ResponsePeak peak = response_peak(model, m, force);
      if (!is_in_range(peak.point.frequency))
        continue;
      peaks.push_back(peak);
      if (!is_linear)
        check_apart(m, force, resonance.at(*q));
      if (const std::string joint = sliding_joint(m, *q); !joint.empty())
        run.log.warn(fmt::format("{} drives {} past gross slip at the peak of mode {}. It slides "
                                 "as a whole in each cycle, and "
                                 "would wear and loosen.",
                                 describe(force), joint, m + 1));
    }
    return peaks;
  }

  Responses &all;
  Run &run;
  const ResponseInput &input;
  const ResponseLoads &loads;
  ModalModel &model;
  std::map<std::size_t, Ladder> ladders; // by mode
};

Responses::Responses(Run &run, Vibration &vibration, const std::vector<Eigenpair> &modes)
    : run(run), vibration(vibration), modes(modes) {
  for (const ResponseInput &input : run.input.vibration.responses) {
    loads.push_back(loads_of(input, run.model->parts, vibration));
    models.push_back(make_modal_model(input, loads.back(), vibration, modes,
                                      run.statics->mechanics.inertia_relief()));
    if (const One one(*this, models.size() - 1); !one.has_mode_in_range(furthest_softening))
      one.refuse_range();
  }
}

void Responses::find_curves(BackboneRunner &runner) {
  for (std::size_t k = 0; k < models.size(); ++k)
    One(*this, k).find_curves(runner);
}

} // namespace asperity::driver
