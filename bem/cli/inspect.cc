#include "base/files.h"
#include "commands.h"
#include "plot/chart.h"
#include "plot/frame.h"
#include "plot/map.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <set>

namespace asperity::cli {
namespace {

using Json = nlohmann::ordered_json;

std::string as_text(const Json &value) {
  if (value.is_number_float())
    return fmt::format("{:.6g}", value.get<double>());
  if (value.is_number())
    return value.dump();
  if (value.is_array())
    return value.empty()
               ? "none"
               : fmt::format("{}", fmt::join(value.get<std::vector<std::string>>(), "; "));
  const std::string text = value.is_string() ? value.get<std::string>() : "";
  return text.empty() ? "not stated" : text;
}

std::string draw(const bem::Scan &scan) {
  const std::string unit = scan.unit.empty() ? "file units" : scan.unit;
  const std::string lateral = scan.has_size ? unit : "cells";
  const bem::Spectrum waves = spectrum(scan.surface);
  std::vector<std::string> pictures;
  const auto add_map = [&](const std::string &title, const bem::Surface &surface) {
    const bem::Grid &grid = surface.grid();
    pictures.push_back(
        plot::draw_map({title, fmt::format("x ({})", lateral), fmt::format("y ({})", lateral),
                        fmt::format("height ({})", unit)},
                       grid.nx, grid.ny, grid.size_x(), grid.size_y(), surface.heights()));
  };
  if (scan.measured)
    add_map("Heights as measured", *scan.measured);
  add_map(scan.measured ? "Heights as prepared" : "Heights", scan.surface);
  pictures.push_back(plot::draw({"Power spectrum",
                                 fmt::format("wavenumber (1/{})", lateral),
                                 scan.has_size ? fmt::format("spectral density ({}⁴)", unit)
                                               : fmt::format("spectral density ({}² cells²)", unit),
                                 {{"", waves.wavenumber, waves.density}},
                                 true,
                                 true}));
  return plot::sheet(pictures, int(pictures.size()));
}

} // namespace

void inspect(const Arguments &arguments) {
  const bem::Scan scan = load_scan(arguments.scans.at(0), arguments, false);
  const bem::Grid &grid = scan.surface.grid();
  const bem::Statistics s = statistics(scan.surface);
  if (!arguments.picture.empty())
    write_file(arguments.picture, draw(scan));
  const auto sized = [&](double value) { return scan.has_size ? Json(value) : Json(); };
  const Json facts = {{"format", scan.format},
                      {"nx", grid.nx},
                      {"ny", grid.ny},
                      {"size_x", sized(grid.size_x())},
                      {"size_y", sized(grid.size_y())},
                      {"unit", scan.unit},
                      {"missing_points", s.missing_points},
                      {"sa", s.sa},
                      {"sq", s.sq},
                      {"sz", s.maximum - s.minimum},
                      {"ssk", s.skewness},
                      {"sku", s.kurtosis},
                      {"sdq", sized(s.rms_slope)},
                      {"z_range", s.maximum - s.minimum},
                      {"peak_ix", s.peak_ix},
                      {"peak_iy", s.peak_iy},
                      {"rms_slope", sized(s.rms_slope)},
                      {"preparation", scan.preparation},
                      {"warnings", scan.warnings}};
  if (arguments.json)
    return fmt::print("{}\n", facts.dump(2, ' ', false, Json::error_handler_t::replace));
  // The others have been shown already, or repeat a value under its plain name.
  const std::set<std::string> only_in_json = {"warnings", "z_range", "rms_slope"};
  for (const auto &item : facts.items())
    if (!only_in_json.contains(item.key()))
      fmt::print("{:<16}{}\n", item.key(), as_text(item.value()));
}

} // namespace asperity::cli
