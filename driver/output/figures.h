// The report's SVG pictures.
#pragma once

#include "measure/results.h"
#include "output/units.h"

namespace asperity::driver {

using Figures = std::vector<std::string>;

/// The report sets its pictures in rows of this many.
inline constexpr std::size_t figures_in_a_row = 3;

Figures surface_figures(const InterfaceResults &interface, const Units &units);
Figures curve_figures(const InterfaceResults &interface, const Table &steps, const Units &units);
Figures micro_figures(const std::vector<MicroContact> &contacts, const Units &units);
Figures run_figures(const RunResults &results, const Units &units);

} // namespace asperity::driver
