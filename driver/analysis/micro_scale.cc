#include "analysis/micro_scale.h"

namespace asperity::driver {
namespace {

/// Enough for a picture or a warning.
constexpr double picture_tolerance = 1e-6;

/// No surface carries the whole of its hardness, so a picture stops at this share.
constexpr double nearly_all = 0.999;

constexpr std::size_t pictured_loads = 3;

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
  for (std::size_t step = 0; step < pressures.size(); ++step)
    if (pressures[step] > 0)
      by_pressure.emplace(pressures[step], std::size_t(points[step]));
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

bem::Solution first_loading(const bem::ContactSolver &solver, double pressure) {
  bem::SolverSettings settings = solver.settings();
  settings.algorithm = bem::Algorithm::automatic;
  settings.tolerance = picture_tolerance;
  const double missing = double(statistics(solver.surface()).missing_points);
  const double measured_share = 1 - missing / double(solver.surface().grid().cells());
  const double bearable = nearly_all * measured_share * settings.hardness;
  return bem::ContactSolver(solver.surface(), settings)
      .solve({bem::Control::pressure, std::min(pressure, bearable)});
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
    results.surfaces.push_back({listed.heading.name, listed.scan.surface});
  results.modulus = interface.law(0).traits().modulus;
  results.height_scale = interface.height_scale(0);
  for (const auto &[name, value] : interface.law(0).facts())
    results.law_facts.push_back({name, value});

  const std::vector<Peak> loads = choose_loads(peaks_of(joint, history));
  for (const Peak &load : loads) {
    const bem::ContactSolver *solver = interface.law(load.point).micro_solver();
    if (solver == nullptr)
      break;
    const double scale = interface.height_scale(load.point);
    const bem::Solution solution = first_loading(*solver, load.pressure / scale);
    results.contacts.push_back(picture_of(*solver, solution, load.pressure, scale));
    if (&load == &loads.back())
      for (const std::string &warning : solver->warnings(solution))
        log.warn(joint.input.heading.title() + ": " + warning);
  }
  return results;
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
  return {point, {unworn.grid(), before}, {unworn.grid(), after}};
}

void store_tables(const std::vector<Joint> &joints, const Ranks &ranks) {
  std::set<const ContactLaw *> laws;
  for (const Joint &joint : joints)
    for (std::size_t k = 0; k < joint.interface().points().size(); ++k)
      laws.insert(&joint.interface().law(k));
  // The ranks take turns, as each adds its own nodes to the same files.
  for (int turn = 0; turn < ranks.size; ++turn)
    ranks.together([&] {
      if (turn != ranks.rank)
        return;
      for (const ContactLaw *law : laws)
        law->store();
    });
}

} // namespace asperity::driver
