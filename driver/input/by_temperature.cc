#include "input/by_temperature.h"

#include "input/section.h"

#include <algorithm>
#include <asperity/error.h>
#include <cmath>
#include <set>

namespace asperity::driver {
namespace {

double stress_at(const FlowCurve &curve, double plastic_strain) {
  std::vector<std::array<double, 2>> pairs;
  pairs.reserve(curve.size());
  for (const FlowPoint &point : curve)
    pairs.push_back({point.plastic_strain, point.stress});
  return interpolate(pairs, plastic_strain);
}

} // namespace

double ThermalValue::operator()(double temperature) const {
  if (!formula)
    return table(temperature);
  const double value = formula.at_temperature(temperature);
  if (!(value > 0) || std::isinf(value))
    throw ConvergenceError(fmt::format("{} gives {:g} at T = {:g}. Keep it above 0 at all the "
                                       "temperatures that the model reaches.",
                                       formula.origin.subject(), value, temperature));
  return value;
}

/// Simpson's rule for a formula, and exact for a table, which may hide a latent heat in a narrow
/// peak.
double ThermalValue::mean(double first, double second) const {
  const auto [low, high] = std::minmax(first, second);
  const ThermalValue &value = *this;
  if (formula)
    return (value(low) + 4 * value((low + high) / 2) + value(high)) / 6;
  if (low == high)
    return value(low);
  double integral = 0;
  double reached = low;
  for (const auto &row : table.rows)
    if (row[0] > low && row[0] < high) {
      integral += (row[0] - reached) * value((reached + row[0]) / 2);
      reached = row[0];
    }
  integral += (high - reached) * value((reached + high) / 2);
  return integral / (high - low);
}

FlowCurve FlowCurves::operator()(double temperature) const {
  if (rows.empty())
    return {};
  const auto warmer =
      std::ranges::partition_point(rows, [&](const auto &row) { return row.first < temperature; });
  if (warmer == rows.begin() || warmer == rows.end())
    return warmer == rows.begin() ? rows.front().second : rows.back().second;
  const auto colder = warmer - 1;
  const double share = (temperature - colder->first) / (warmer->first - colder->first);

  std::set<double> strains;
  for (const FlowCurve *curve : {&colder->second, &warmer->second})
    for (const FlowPoint &point : *curve)
      strains.insert(point.plastic_strain);
  FlowCurve between;
  for (const double strain : strains)
    between.push_back({strain, std::lerp(stress_at(colder->second, strain),
                                         stress_at(warmer->second, strain), share)});
  return between;
}

ByTemperature read_by_temperature(const Section &section, const NumberKey &key, double stand_in) {
  const Origin origin = section.origin(key);
  if (origin.text.find(':') == std::string::npos)
    return {{{0, section.find(key).value_or(stand_in)}}};
  ByTemperature table{read_pairs(origin, ':')};
  for (const auto &[temperature, value] : table.rows)
    if (key.range == Range::positive && value <= 0)
      origin.reject(fmt::format("It is {:g} at the temperature {:g}. Give numbers above 0.", value,
                                temperature));
  return table;
}

} // namespace asperity::driver
