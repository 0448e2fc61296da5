#include "output/stage_section.h"

#include "output/html.h"
#include "output/numbers.h"

namespace asperity::driver {
namespace {

using Cells = std::vector<std::string>;

constexpr std::size_t stages_in_a_table = 6;

struct StageLine {
  std::string column, label;
  bool is_share = false;
  double least = 0; ///< that is more than round-off
};

/// Of all steps, in the columns whose names have one of these parts.
double greatest_of(const Table &steps, const std::vector<std::string> &parts) {
  double greatest = 0;
  for (const auto &[name, values] : steps.columns())
    for (const std::string &part : parts)
      if (name.find(part, name.rfind('.')) != std::string::npos)
        for (const double value : values)
          greatest = std::fmax(greatest, std::abs(value));
  return greatest;
}

std::vector<StageLine> stage_lines(const RunResults &results, const Units &units) {
  const Table &steps = results.history.steps;
  const double least_force = table_round_off * greatest_of(steps, {"force"});
  const double least_move = table_round_off * greatest_of(steps, {"displacement", "closure"});
  const double least_moment = table_round_off * greatest_of(steps, {"moment", "force"});
  std::vector<StageLine> lines;
  for (const InterfaceResults &joint : results.interfaces) {
    if (joint.is_tie)
      continue;
    const std::string &name = joint.name;
    lines.push_back({name + ".sliding", name + ": sliding", true});

    lines.push_back(
        {name + ".normal_force", units.force(name + ": normal force"), false, least_force});
    lines.push_back({name + ".peak_pressure", units.stress(name + ": peak pressure")});
    lines.push_back({name + ".resistance", name + ": resistance (Ω)"});
    lines.push_back({name + ".power", units.power(name + ": power")});
    lines.push_back({name + ".spot_temperature", units.temperature(name + ": contact spots")});
  }

  for (const BodyResults &body : results.bodies) {
    lines.push_back({body.name + ".peak_stress", units.stress(body.name + ": peak stress"), false,
                     table_round_off * greatest_of(steps, {"peak_stress"})});
    lines.push_back({body.name + ".plastic_strain", body.name + ": plastic strain"});
    lines.push_back(
        {body.name + ".peak_temperature", units.temperature(body.name + ": peak temperature")});
  }
  for (const std::string &name : results.boundaries) {
    for (const char axis : {'x', 'y', 'z'}) {
      const auto column = [&](const char *kind) {
        return fmt::format("{}.{}_{}", name, kind, axis);
      };
      const auto label = [&](const char *kind) {
        return fmt::format("{}: {} {}", name, kind, axis);
      };
      lines.push_back({column("force"), units.force(label("force")), false, least_force});
      lines.push_back(
          {column("moment"),
           fmt::format("{} ({} · {})", label("moment"), units.length_unit, units.force_unit), false,
           least_moment});
      lines.push_back(
          {column("displacement"), units.length(label("displacement")), false, least_move});
    }
    lines.push_back({name + ".temperature", name + ": temperature"});
  }
  return lines;
}

} // namespace

std::string stage_section(const RunResults &results, const Units &units) {
  const Table &steps = results.history.steps;
  std::vector<std::size_t> ends = results.last_rows_of_stages;
  std::erase_if(ends, [&](std::size_t row) { return row >= steps.rows(); });
  if (results.stages.size() < 2 || ends.empty())
    return "";
  std::vector<Cells> rows;
  for (const StageLine &line : stage_lines(results, units)) {
    const std::vector<double> values = steps[line.column];
    Cells row = {line.label};
    bool is_all_round_off = true;
    for (const std::size_t end : ends) {
      const bool is_round_off = std::abs(values[end]) <= line.least;
      is_all_round_off = is_all_round_off && is_round_off;
      row.push_back(line.is_share ? as_percent(values[end])
                                  : shown(is_round_off ? 0 : values[end]));
    }
    if (steps.has(line.column) && (line.is_share || !is_all_round_off))
      rows.push_back(std::move(row));
  }

  std::string html = "<h2>At the end of each stage</h2>\n";
  for (std::size_t first = 0; first < ends.size(); first += stages_in_a_table) {
    const auto from = std::ptrdiff_t(first);
    const auto to = std::ptrdiff_t(std::min(first + stages_in_a_table, ends.size()));
    Cells headings = {""};
    headings.insert(headings.end(), results.stages.begin() + from, results.stages.begin() + to);
    std::vector<Cells> part;
    for (const Cells &row : rows) {
      Cells &cells = part.emplace_back(Cells{row[0]});
      cells.insert(cells.end(), row.begin() + 1 + from, row.begin() + 1 + to);
    }
    html += as_grid(headings, part);
  }
  return html;
}

} // namespace asperity::driver
