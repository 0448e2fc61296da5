#include "base/fail.h"
#include "base/files.h"
#include "base/text.h"
#include "commands.h"

#include <asperity/version.h>

#include <nlohmann/json.hpp>
#include <unistd.h>

namespace asperity::cli {
namespace {

using Rows = std::vector<bem::CurvePoint>;

/// The relative error of the stiffness between rows, where a conductance rests on it.
constexpr double stiffness_error = 0.02;

constexpr int fit_steps = 100;

/// Redraws itself on a terminal, and only grows in a log.
class ProgressBar {
public:
  void operator()(double share) {
    const int filled = int(share * length);
    if (filled <= shown)
      return;
    if (isatty(STDERR_FILENO) != 0)
      fmt::print(stderr, "\rsolving [{:<{}}] {:3.0f} %", std::string(filled, '#'), length,
                 100 * share);
    else
      fmt::print(stderr, "{}{}{}", shown == 0 ? "solving [" : "", std::string(filled - shown, '#'),
                 filled == length ? "] 100 %" : "");
    fmt::print(stderr, "{}", filled == length ? "\n" : "");
    shown = filled;
  }

private:
  static constexpr int length = 40;
  int shown = 0;
};

/// A law's columns, by name.
using Columns = std::vector<std::pair<std::string, std::vector<double>>>;

Columns columns_of(const Rows &rows, const bem::Pool &pool, double conductivity) {
  Columns columns;
  const auto add = [&](const char *name, const auto &value_at) {
    std::vector<double> &values = columns.emplace_back(name, std::vector<double>()).second;
    for (const bem::CurvePoint &row : rows)
      values.push_back(std::invoke(value_at, row));
  };
  add("closure", &bem::CurvePoint::closure);
  add("pressure", &bem::CurvePoint::pressure);
  add("stiffness", &bem::CurvePoint::stiffness);
  add("area_fraction", &bem::CurvePoint::area_fraction);
  add("mean_gap", &bem::CurvePoint::mean_gap);
  const double conductance_per_stiffness = 2 * conductivity / pool.settings().modulus;
  if (conductivity > 0)
    add("conductance",
        [&](const bem::CurvePoint &row) { return conductance_per_stiffness * row.stiffness; });
  bem::PooledSolution solution;
  if (pool.solvers().size() > 1)
    add("stiffness_error", [&](const bem::CurvePoint &row) {
      solution.mean.pressure = row.pressure; // where the search starts
      solution = pool.solve(bem::Control::closure, row.closure, &solution);
      return solution.stiffness_error;
    });
  return columns;
}

/// Each row is solved, since the table's own interpolation knows nothing of the flow.
void add_flows(const Rows &rows, const bem::Pool &pool, Columns &columns,
               std::vector<std::string> &notes) {
  const std::size_t first = columns.size();
  bem::PooledSolution solution;
  std::size_t sealed_axes = 0;
  for (const bem::CurvePoint &row : rows) {
    solution.mean.pressure = row.pressure; // where the search starts
    solution = pool.solve(bem::Control::closure, row.closure, &solution);
    const bem::Transmissivity flow = solve_gap_flow(pool, solution, false).viscous;
    const auto found = flow_columns(flow, pool.solvers().size() > 1);
    columns.resize(first + found.size());
    for (std::size_t k = 0; k < found.size(); ++k) {
      columns[first + k].first = found[k].first;
      columns[first + k].second.push_back(found[k].second);
    }
    const auto sealed = std::size_t(std::ranges::count(std::array{flow.x.value, flow.y.value}, 0));
    if (sealed > sealed_axes)
      notes.push_back(describe_sealing(flow, row.pressure));
    sealed_axes = sealed;
  }
}

std::string as_csv(const Columns &columns) {
  std::string text;
  for (const auto &[name, values] : columns)
    text += name + ",";
  text.back() = '\n';
  for (std::size_t row = 0; row < columns[0].second.size(); ++row) {
    for (const auto &[name, values] : columns)
      text += fmt::format("{},", values[row]);
    text.back() = '\n';
  }
  return text;
}

std::string as_json(const Columns &columns, const std::vector<std::string> &notes,
                    const std::optional<bem::PowerFit> &fit) {
  nlohmann::ordered_json all = {{"notes", notes}};
  if (fit)
    all["fit"] = {{"a", fit->coefficient}, {"b", fit->exponent}, {"sse", fit->sse},
                  {"ssr", fit->ssr},       {"sst", fit->sst},    {"r_squared", fit->r_squared}};
  for (const auto &[name, values] : columns)
    for (std::size_t row = 0; row < values.size(); ++row)
      all["rows"][row][name] = values[row];
  return all.dump(2, ' ', false, nlohmann::ordered_json::error_handler_t::replace) + "\n";
}

std::vector<std::string> describe(const Arguments &arguments, const LoadedPool &scan) {
  const bem::Grid &grid = scan.pool.solvers().front().surface().grid();
  const std::string others =
      scan.is_single() ? "" : fmt::format(" and {} more, pooled", arguments.scans.size() - 1);
  const double hardness = arguments.solver.hardness;
  std::vector<std::string> notes = {
      fmt::format("Contact law of {}{}, by asperity-bem {}", quote(arguments.scans[0]), others,
                  ASPERITY_VERSION),
      fmt::format("{} x {} cells, size {:g} x {:g}, composite modulus {:g}", grid.nx, grid.ny,
                  grid.size_x(), grid.size_y(), arguments.solver.modulus),
      fmt::format("lengths in {}; pressures in the modulus's unit",
                  scan.unit.empty() ? "the file's unit" : scan.unit),
      std::isinf(hardness)
          ? fmt::format("linear interpolation is within {:g} of the true pressure", arguments.error)
          : fmt::format(
                "hardness {:g}, first loading; estimated error {:g} of the pressure, or {:g}",
                hardness, arguments.error, hardness / double(grid.cells()))};
  notes.push_back(scan.conditions);
  notes.insert(notes.end(), scan.preparation.begin(), scan.preparation.end());
  return notes;
}

} // namespace

void curve(const Arguments &arguments) {
  const bool is_csv = arguments.format == Format::csv;
  const bool is_for_calculix = arguments.format == Format::calculix;
  if (!is_csv && (arguments.json || arguments.flow || arguments.conductivity > 0))
    fail("--format {} cannot be combined with --json, --flow or --conductivity. Use --format csv.",
         is_for_calculix ? "calculix" : "abaqus");
  const LoadedPool scan = load_pool(arguments);
  const bem::ContactSolver &solver = scan.pool.solvers().front();
  const bem::Table table(scan.pool,
                         {arguments.error, arguments.conductivity > 0 ? stiffness_error : 0});
  Windows windows(solver, arguments.windows);
  if (!arguments.cache.empty())
    if (const auto warning = table.load(arguments.cache))
      warn(*warning);
  const Rows rows = table.rows(arguments.control, arguments.values.at(0), ProgressBar());
  if (!arguments.cache.empty())
    table.store(arguments.cache);
  const bem::PooledSolution end = scan.pool.solve(bem::Control::closure, rows.back().closure);
  const bem::Solution &last = end.mean;
  for (const std::string &warning : scan.pool.warnings(end, arguments.scans))
    warn(warning);
  write_views(arguments, scan, end.scans.front());

  std::vector<std::string> notes = describe(arguments, scan);
  std::optional<bem::PowerFit> fit;
  if (arguments.fit) {
    fit = fit_law(scan.pool, fit_steps, last.closure).pressure;
    notes.push_back(fmt::format("fit p = a * g^b: a = {:.9g}, b = {:.9g}, R2 = {:.6f}",
                                fit->coefficient, fit->exponent, fit->r_squared));
    notes.push_back(
        fmt::format("fit SSE = {:.6g}, SSR = {:.6g}, SST = {:.6g}", fit->sse, fit->ssr, fit->sst));
  }
  for (int decade = 2; decade >= 0 && arguments.windows > 0; --decade) {
    const double pressure = last.pressure / std::pow(10, decade);
    const Spread spread = windows.at(pressure).stiffness;
    notes.push_back(fmt::format("{0} x {0} sub-windows at the pressure {1:.4g}: stiffness from "
                                "{2:.4g} to {3:.4g}, mean {4:.4g}",
                                arguments.windows, pressure, spread.minimum, spread.maximum,
                                spread.mean));
  }

  if (!scan.is_single()) {
    const auto [low, high] = scan.pool.stiffness_interval(end);
    notes.push_back(fmt::format("the last stiffness has a standard error of {:.2g} %, and the 95 % "
                                "interval {:.4g} to {:.4g}",
                                100 * end.stiffness_error / last.stiffness, low, high));
  }

  Columns columns = is_csv ? columns_of(rows, scan.pool, arguments.conductivity) : Columns();
  if (arguments.flow)
    add_flows(rows, scan.pool, columns, notes);
  const std::string body = is_csv ? as_csv(columns) : as_card(rows, arguments, notes);
  std::string text;
  for (const std::string &note : notes)
    text += fmt::format("{} {}\n", is_csv ? "#" : "**", fmt::join(words(note, "\r\n"), " "));
  text = arguments.json ? as_json(columns, notes, fit) : text + body;
  if (arguments.output.empty())
    return fmt::print("{}", text);
  write_file(arguments.output, text);
  fmt::print(stderr, "{}: {} rows\n", arguments.output,
             std::count(body.begin(), body.end(), '\n') - 1);
}

} // namespace asperity::cli
