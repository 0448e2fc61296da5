#include "output/loops.h"

#include "measure/cycles.h"
#include "plot/chart.h"

namespace asperity::driver {
namespace {

/// Of more cycles than twice this, a chart has the first and the last ones.
constexpr std::size_t loops_at_each_end = 3;
constexpr std::size_t most_shaking_stages = 12;

/// A stage turns the slip back if its path is this many times as long as its net move.
constexpr double winding_path = 1.5;
/// A path below this share of the closure is round-off.
constexpr double least_path = 1e-6;

/// So is a mean shear that varies by less than this share of the greatest mean pressure.
constexpr double least_shear = 1e-6;

/// A joint's slip and shear along the axis on which the shear varies the most.
struct ShearPath {
  ShearPath(const std::string &joint, const Table &steps, std::size_t first_row,
            std::size_t end_row) {
    double widest = -1;
    for (const char other : {'x', 'y', 'z'}) {
      std::vector<double> values = steps[fmt::format("{}.shear_{}", joint, other)];
      values.insert(values.begin(), 0); // so each row has the one that it starts from before it
      const auto [low, high] = std::minmax_element(values.begin() + std::ptrdiff_t(first_row),
                                                   values.begin() + std::ptrdiff_t(end_row) + 1);
      const double range = *high - *low;
      if (range > widest) {
        widest = range;
        axis = other;
      }
    }
    const std::vector<double> pressures = steps[joint + ".pressure"];
    is_round_off = !(widest > least_shear * std::ranges::max(pressures));
    shear = steps[fmt::format("{}.shear_{}", joint, axis)];
    slip = steps[fmt::format("{}.loaded_slip_{}", joint, axis)];
  }

  /// With the step before them, from which they start.
  plot::Series over(const std::string &name, std::size_t first, std::size_t end) const {
    plot::Series series{name};
    if (first == 0)
      series = {name, {0}, {0}};
    for (std::size_t row = std::max<std::size_t>(first, 1) - 1; row < end; ++row) {
      series.x.push_back(slip[row]);
      series.y.push_back(shear[row]);
    }
    return series;
  }

  plot::Chart chart(const std::string &title, const Units &units) const {
    return {title, units.length(fmt::format("slip under the load, in {}", axis)),
            units.stress(fmt::format("mean shear in {}", axis))};
  }

  char axis = 'x';
  bool is_round_off = false;
  std::vector<double> slip, shear;
};

bool turns_back(const plot::Series &path, double least) {
  double length = 0;
  for (std::size_t k = 1; k < path.x.size(); ++k)
    length += std::abs(path.x[k] - path.x[k - 1]);
  return length > least && length > winding_path * std::abs(path.x.back() - path.x.front());
}

} // namespace

std::set<std::size_t> shaking_stages(const RunResults &results) {
  const Table &steps = results.history.steps;
  const std::vector<CycleRows> cycles = whole_cycles(steps);
  std::set<std::size_t> stages;
  for (const InterfaceResults &joint : results.interfaces) {
    if (!joint.has_friction || cycles.empty())
      continue;
    const ShearPath path(joint.name, steps, 0, steps.rows());
    const double least = least_path * std::abs(steps.last(joint.name + ".closure"));
    for (const auto &[stage, cycle, first, end] : cycles)
      if (cycle > 1 || (!path.is_round_off && turns_back(path.over("", first, end), least)))
        stages.insert(stage);
  }
  return stages;
}

Figures loop_figures(const RunResults &results, const std::set<std::size_t> &stages,
                     const Units &units) {
  const Table &steps = results.history.steps;
  std::map<std::size_t, std::vector<CycleRows>> by_stage;
  for (const CycleRows &cycle : whole_cycles(steps))
    if (stages.contains(cycle.stage) && (by_stage.size() < most_shaking_stages || cycle.cycle > 1))
      by_stage[cycle.stage].push_back(cycle);

  Figures figures;
  for (const InterfaceResults &joint : results.interfaces) {
    if (!joint.has_friction)
      continue;
    if (const ShearPath path(joint.name, steps, 0, steps.rows());
        by_stage.empty() && !path.is_round_off) {
      plot::Chart chart = path.chart("Hysteresis loop of " + joint.name, units);
      chart.series = {path.over("", 0, steps.rows())};
      figures.push_back(plot::draw(chart));
    }
    for (const auto &[stage, cycles] : by_stage) {
      const ShearPath path(joint.name, steps, cycles[0].first, cycles.back().end);
      if (path.is_round_off)
        continue;
      plot::Chart chart = path.chart(
          fmt::format("Hysteresis loops of {}: {}", joint.name, results.stages[stage]), units);
      for (std::size_t k = 0; k < cycles.size(); ++k)
        if (k < loops_at_each_end || k + loops_at_each_end >= cycles.size())
          chart.series.push_back(
              path.over(fmt::format("cycle {}", cycles[k].cycle), cycles[k].first, cycles[k].end));
      figures.push_back(plot::draw(chart));
    }
  }
  return figures;
}

} // namespace asperity::driver
