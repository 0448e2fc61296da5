#include "measure/micro_scale.h"

#include "bem/cli/channels.h"

namespace asperity::driver {
namespace {

/// Enough for a picture, a warning or a stiffness of three digits.
constexpr double picture_tolerance = 5e-5;

/// No surface carries the whole of its hardness, so a picture stops at this share.
constexpr double nearly_all = 0.999;

constexpr std::size_t pictured_loads = 3;

/// One slider stands for all below the first rung, and may carry this share of a joint's pressure.
constexpr double greatest_lumped_share = 0.02;

/// A step's highest pressure, and where it was.
struct Peak {
  double pressure = 0;
  std::size_t point = 0;
};

/// By rising pressure, each pressure once.
std::vector<Peak> peaks_of(const Joint &joint, const StepHistory &history) {
  const std::vector<double> pressures = history.steps[joint.name() + ".peak_pressure"];
  const std::vector<double> points = history.peak_points[joint.name()];
  std::map<double, std::size_t> by_pressure;
  const std::size_t last_point =
      joint.interface().points().size() - 1; // sliding changes their number
  for (std::size_t step = 0; step < pressures.size(); ++step)
    if (pressures[step] > 0)
      by_pressure.emplace(pressures[step], std::min(std::size_t(points[step]), last_point));
  std::vector<Peak> peaks;
  peaks.reserve(by_pressure.size());
  for (const auto &[pressure, point] : by_pressure)
    peaks.push_back({pressure, point});
  return peaks;
}

/// Loads spread over the steps. With too few of those, parts of the highest load stand in.
std::vector<Peak> choose_loads(const std::vector<Peak> &peaks) {
  std::vector<Peak> chosen;
  for (std::size_t k = 1; k <= pictured_loads && !peaks.empty(); ++k) {
    const double share = double(k) / pictured_loads;
    if (peaks.size() >= pictured_loads)
      chosen.push_back(peaks[peaks.size() * k / pictured_loads - 1]);
    else
      chosen.push_back({share * share * peaks.back().pressure, peaks.back().point});
  }
  return chosen;
}

bem::SolverSettings rough_settings(const bem::ContactSolver &solver) {
  bem::SolverSettings settings = solver.settings();
  settings.algorithm = bem::Algorithm::automatic;
  settings.correction = bem::Correction::exact;
  settings.tolerance = picture_tolerance;
  return settings;
}

bem::PooledSolution first_loading(const bem::Pool &pool, double pressure,
                                  const bem::PooledSolution *start = nullptr) {
  return pool.solve(bem::Control::pressure, std::min(pressure, nearly_all * pool.pressure_limit()),
                    start);
}

/// Over the loaded area, in the step in which that is greatest.
double typical_pressure(const Joint &joint, const StepHistory &history) {
  const std::vector<double> means = history.steps[joint.name() + ".pressure"];
  const std::vector<double> open = history.steps[joint.name() + ".open"];
  double greatest = 0;
  for (std::size_t step = 0; step < means.size(); ++step)
    if (open[step] < 1)
      greatest = std::max(greatest, means[step] / (1 - open[step]));
  return greatest;
}

/// Waves that are s times as long give the same contact as a modulus that is s times as small.
LawTrust assess(const SurfaceSet &set, const bem::Pool &pool, double pressure, double height_scale,
                const bem::PooledSolution &start) {
  const bem::PooledSolution solution = first_loading(pool, pressure / height_scale, &start);
  LawTrust trust{.scans = set.scans.size(),
                 .pressure = pressure,
                 .stiffness = solution.mean.stiffness,
                 .stiffness_interval = pool.stiffness_interval(solution)};
  if (set.source != SurfaceSet::Source::scans)
    trust.assumptions =
        fmt::format("{}; {}", set.scans[0].format, fmt::join(set.scans[0].preparation, "; "));
  if (set.source != SurfaceSet::Source::statistics)
    return trust;
  const auto with_waves_times = [&](double factor) {
    bem::SolverSettings settings = pool.settings();
    settings.modulus /= factor;
    return to_point(first_loading(pool.with(settings), pressure / height_scale, &solution).mean);
  };
  trust.by_wavelength = {with_waves_times(0.5), to_point(solution.mean), with_waves_times(2)};
  for (bem::CurvePoint &point : trust.by_wavelength) {
    point.closure *= height_scale;
    point.mean_gap *= height_scale;
  }
  return trust;
}

/// At the most loaded point. `solution` is that of its own solver.
void examine_surfaces(const Joint &joint, const Peak &load, const bem::Solution &solution,
                      const StepHistory &history, InterfaceResults &results, Log &log) {
  const Interface &interface = joint.interface();
  const bem::ContactSolver &solver = *interface.law(load.point).micro_solver();
  const double scale = interface.height_scale(load.point);
  std::vector<std::string> warnings = solver.warnings(solution);
  const SurfaceSet *set = joint.input.roughness.empty()
                              ? nullptr
                              : &joint.input.roughness.at(interface.points()[load.point].position);
  if (set != nullptr && set->source != SurfaceSet::Source::midpoint_displacement) {
    const bem::Pool pool(set->surfaces(), rough_settings(solver));
    const bool is_measured = set->source == SurfaceSet::Source::scans;
    const bool is_single = set->scans.size() == 1;
    const bem::PooledSolution at_peak = is_single ? bem::PooledSolution{solution, NAN, {solution}}
                                                  : first_loading(pool, load.pressure / scale);
    warnings = pool.warnings(at_peak, is_measured ? set->names : std::vector<std::string>());
    results.trust = is_single && is_measured
                        ? LawTrust{.scans = 1}
                        : assess(*set, pool, typical_pressure(joint, history), scale, at_peak);
  }
  for (const std::string &warning : warnings)
    log.warn(joint.input.heading.title() + ": " + warning);
}

/// A modulus that is made huge, to stand for a rigid body, lifts the least pressure of a power law.
void check_coarse_friction(const Joint &joint, double peak_pressure, Log &log) {
  const LawTraits traits = joint.interface().law(0).traits();
  const double allowed = greatest_lumped_share * peak_pressure;
  if (traits.least_resolved_pressure > allowed)
    log.warn(fmt::format(
        "{}: the highest pressure, {:.3g}, is so far below the composite modulus, {:.3g}, that the "
        "law's friction is coarse, and its damping wrong. Keep the modulus below {:.1g}, or use "
        "the "
        "law tabulated.",
        joint.input.heading.title(), peak_pressure, traits.modulus,
        traits.modulus * allowed / traits.least_resolved_pressure));
}

NamedSurface first_of(const Roughness::Listed &listed) {
  const bem::Scan &scan = listed.set.scans.front();
  NamedSurface named{listed.heading.name, scan.surface, scan.measured, listed.set.names.front()};
  if (listed.set.source == SurfaceSet::Source::scans)
    named.preparation = scan.preparation;
  return named;
}

MicroContact picture_of(const bem::ContactSolver &solver, const bem::Solution &solution,
                        double pressure, double height_scale) {
  bem::Maps maps = solver.maps(solution);
  for (double &value : maps.pressure)
    value = value == 0 ? std::nan("") : height_scale * value;
  for (double &value : maps.gap)
    value *= height_scale;
  const bem::Grid &grid = solver.surface().grid();
  return {pressure, solution.area_fraction, grid, plot::thin(grid.nx, grid.ny, maps.pressure),
          plot::thin(grid.nx, grid.ny, maps.gap)};
}

} // namespace

InterfaceResults examine_interface(const Joint &joint, const StepHistory &history, Log &log) {
  const Interface &interface = joint.interface();
  InterfaceResults results{joint.name(), joint.input.has_friction(), joint.input.is_tie};
  for (const Roughness::Listed &listed : joint.input.roughness.surfaces())
    results.surfaces.push_back(first_of(listed));
  results.modulus = interface.law(0).traits().modulus;
  results.height_scale = interface.height_scale(0);
  for (const auto &[name, value] : interface.law(0).facts())
    results.law_facts.push_back({name, value});

  const std::vector<Peak> loads = choose_loads(peaks_of(joint, history));
  if (!loads.empty())
    check_coarse_friction(joint, loads.back().pressure, log);
  for (const Peak &load : loads) {
    const bem::ContactSolver *solver = interface.law(load.point).micro_solver();
    if (solver == nullptr)
      break;
    const double scale = interface.height_scale(load.point);
    const bem::Pool alone = bem::Pool(*solver).with(rough_settings(*solver));
    const bem::Solution solution = first_loading(alone, load.pressure / scale).scans.front();
    results.contacts.push_back(picture_of(*solver, solution, load.pressure, scale));
    if (&load == &loads.back())
      examine_surfaces(joint, load, solution, history, results, log);
  }
  return results;
}

std::vector<plot::Channels> view_channels(const Joint &joint, double pressure) {
  const bem::ContactSolver *solver = joint.interface().law(0).micro_solver();
  if (solver == nullptr || !(pressure > 0))
    return {};
  const double scale = joint.interface().height_scale(0);
  const bem::Pool alone = bem::Pool(*solver).with(rough_settings(*solver));
  bem::Gap gap = gap_of(*solver, first_loading(alone, pressure / scale).scans.front());
  for (double &height : gap.heights)
    height *= scale;
  return channels_through(gap);
}

bool wears_surfaces(const Joint &joint) {
  const ContactLaw &law = joint.interface().law(0);
  return joint.input.has_wear() && law.micro_solver() != nullptr && law.initial_history().surface;
}

std::size_t most_worn_point(const Joint &joint) {
  const std::vector<PointResult> &results = joint.interface().results();
  const auto is_less_worn = [](const PointResult &a, const PointResult &b) {
    return a.worn_depth < b.worn_depth;
  };
  return std::max_element(results.begin(), results.end(), is_less_worn) - results.begin();
}

WornSurface worn_surface(const Joint &joint, std::size_t point) {
  const PointHistory history = joint.interface().history(point);
  const bem::Surface &unworn = history.surface.value();
  const double scale = joint.interface().height_scale(point);
  std::vector<double> before(unworn.heights().begin(), unworn.heights().end());
  for (double &height : before)
    height *= scale;
  std::vector<double> after = before;
  for (const bem::HeightLoss &lost : history.losses)
    after[lost.cell] -= scale * lost.loss;
  return {point,
          {unworn.grid(), before, unworn.repetition()},
          {unworn.grid(), after, unworn.repetition()}};
}

void store_tables(const std::vector<Joint> &joints, const Ranks &ranks, Log &log) {
  std::set<const ContactLaw *> laws;
  for (const Joint &joint : joints)
    for (std::size_t k = 0; k < joint.interface().points().size(); ++k)
      laws.insert(&joint.interface().law(k));
  // The ranks take turns, as each adds its own nodes to the same files.
  for (int turn = 0; turn < ranks.size; ++turn)
    ranks.together([&] {
      if (turn != ranks.rank)
        return;
      try {
        for (const ContactLaw *law : laws)
          law->store();
      } catch (const InputError &error) { // the results must not be lost over it
        log.warn(fmt::format("The next run will solve its tables again. {}", error.what()));
      }
    });
}

} // namespace asperity::driver
