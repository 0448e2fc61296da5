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

/// A card's far point lies this many times the last closure further on.
constexpr double far_reach = 1000;

/// A card has 12 digits, so pressures that differ by less than this share could print alike.
constexpr double least_rise = 1e-10;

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

std::string as_csv(const Rows &rows, double conductance_per_stiffness) {
  const bool conducts = conductance_per_stiffness > 0;
  std::string text = fmt::format("closure,pressure,stiffness,area_fraction,mean_gap{}\n",
                                 conducts ? ",conductance" : "");
  for (const bem::CurvePoint &row : rows)
    text +=
        fmt::format("{},{},{},{},{}{}\n", row.closure, row.pressure, row.stiffness,
                    row.area_fraction, row.mean_gap,
                    conducts ? fmt::format(",{}", conductance_per_stiffness * row.stiffness) : "");
  return text;
}

/// CalculiX cuts a field at 20 characters, and holds the last pressure constant. A far point on
/// the last tangent keeps an overshooting iterate on a rising curve.
std::string as_card(Rows rows, bool far_point) {
  const bem::CurvePoint last = rows.back();
  if (far_point)
    rows.push_back({(far_reach + 1) * last.closure,
                    last.pressure + far_reach * last.closure * last.stiffness});
  std::string text = "*SURFACE BEHAVIOR, PRESSURE-OVERCLOSURE=TABULAR\n";
  for (std::size_t k = 0; k < rows.size(); ++k)
    if (k == 0 || rows[k].pressure > rows[k - 1].pressure * (1 + least_rise))
      text += fmt::format("{:.11e}, {:.11e}\n", rows[k].pressure, rows[k].closure);
  return text;
}

std::string as_json(const Rows &rows, const std::vector<std::string> &notes,
                    const std::optional<bem::PowerFit> &fit, double conductance_per_stiffness) {
  nlohmann::ordered_json all = {{"notes", notes}};
  if (fit)
    all["fit"] = {{"a", fit->coefficient}, {"b", fit->exponent}, {"sse", fit->sse},
                  {"ssr", fit->ssr},       {"sst", fit->sst},    {"r_squared", fit->r_squared}};
  for (const bem::CurvePoint &row : rows) {
    all["rows"].push_back({{"closure", row.closure},
                           {"pressure", row.pressure},
                           {"stiffness", row.stiffness},
                           {"area_fraction", row.area_fraction},
                           {"mean_gap", row.mean_gap}});
    if (conductance_per_stiffness > 0)
      all["rows"].back()["conductance"] = conductance_per_stiffness * row.stiffness;
  }
  return all.dump(2, ' ', false, nlohmann::ordered_json::error_handler_t::replace) + "\n";
}

std::vector<std::string> describe(const Arguments &arguments, const bem::Scan &scan) {
  const bem::Grid &grid = scan.surface.grid();
  const double hardness = arguments.solver.hardness;
  std::vector<std::string> notes = {
      fmt::format("Contact law of {}, by asperity-bem {}", quote(arguments.scan), ASPERITY_VERSION),
      fmt::format("{} x {} cells, size {:g} x {:g}, composite modulus {:g}", grid.nx, grid.ny,
                  grid.size_x(), grid.size_y(), arguments.solver.modulus),
      fmt::format("lengths in {}; pressures in the modulus's unit",
                  scan.unit.empty() ? "the file's unit" : scan.unit),
      std::isinf(hardness)
          ? fmt::format("linear interpolation is within {:g} of the true pressure", arguments.error)
          : fmt::format(
                "hardness {:g}, first loading; estimated error {:g} of the pressure, or {:g}",
                hardness, arguments.error, hardness / double(grid.cells()))};
  notes.insert(notes.end(), scan.preparation.begin(), scan.preparation.end());
  return notes;
}

} // namespace

void curve(const Arguments &arguments) {
  const bool is_csv = arguments.format == Format::csv;
  const bool is_for_calculix = arguments.format == Format::calculix;
  if (!is_csv && (arguments.json || arguments.conductivity > 0))
    fail("--format {} cannot be combined with --json or --conductivity. Use --format csv.",
         is_for_calculix ? "calculix" : "abaqus");
  const bem::Scan scan = load_scan(arguments, true);
  const bem::ContactSolver solver(scan.surface, arguments.solver);
  const bem::Table table(solver,
                         {arguments.error, arguments.conductivity > 0 ? stiffness_error : 0});
  Windows windows(solver, arguments.windows);
  if (!arguments.cache.empty())
    if (const auto warning = table.load(arguments.cache))
      warn(*warning);
  const Rows rows = table.rows(arguments.control, arguments.values.at(0), ProgressBar());
  if (!arguments.cache.empty())
    table.store(arguments.cache);
  const bem::Solution last = solver.solve({bem::Control::closure, rows.back().closure});
  for (const std::string &warning : solver.warnings(last))
    warn(warning);
  if (!arguments.maps.empty())
    write_maps(arguments.maps, solver, last);

  std::vector<std::string> notes = describe(arguments, scan);
  std::optional<bem::PowerFit> fit;
  if (arguments.fit) {
    fit = fit_law(solver, fit_steps, last.closure).pressure;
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

  const double conductance = 2 * arguments.conductivity / arguments.solver.modulus;
  std::string text;
  for (const std::string &note : notes)
    text += fmt::format("{} {}\n", is_csv ? "#" : "**", fmt::join(words(note, "\r\n"), " "));
  text += is_csv ? as_csv(rows, conductance) : as_card(rows, is_for_calculix);
  if (arguments.json)
    text = as_json(rows, notes, fit, conductance);
  if (arguments.output.empty())
    return fmt::print("{}", text);
  write_file(arguments.output, text);
  fmt::print(stderr, "{}: {} rows\n", arguments.output, rows.size());
}

} // namespace asperity::cli
