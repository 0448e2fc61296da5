#include "plot/chart.h"

#include "plot/frame.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace asperity::plot {
namespace {

// Okabe and Ito's colours, which readers with any colour vision can tell apart.
constexpr std::array<const char *, 7> colours = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                                 "#e69f00", "#56b4e9", "#000000"};

/// Markers shrink from series to series, so that coinciding ones all stay visible.
std::string stroke(const std::vector<std::array<double, 2>> &points, Style style, std::size_t k) {
  const char *colour = colours.at(k % colours.size());
  constexpr std::size_t crowd = 200; // points, beyond which all markers are the smallest
  constexpr std::array radii = {4.2, 3.0, 1.8};
  const double radius = points.size() > crowd ? 1.2 : radii.at(k % radii.size());
  std::string line, markers;
  std::array<double, 2> last = {HUGE_VAL, HUGE_VAL};
  for (const auto &[x, y] : points) {
    constexpr double unseen = 0.5; // pixels
    if (points.size() > crowd && std::hypot(x - last[0], y - last[1]) < unseen)
      continue;
    last = {x, y};
    line += fmt::format("{:.1f},{:.1f} ", x, y);
    markers += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{:.1f}"/>)", x, y, radius);
  }
  std::string drawn;
  if (style != Style::markers) {
    const char *dashes = style == Style::dashed ? R"( stroke-dasharray="5 4")" : "";
    drawn += fmt::format(R"(<polyline points="{}"{}/>)", line, dashes);
  }
  if (style == Style::markers || (style == Style::both && points.size() <= crowd))
    drawn += markers;
  return fmt::format(R"(<g fill="none" stroke="{}" stroke-width="1.5">{}</g>)", colour, drawn);
}

} // namespace

std::string draw(const Chart &chart) {
  std::vector<double> xs, ys;
  const Scale any_x{0, 1, chart.log_x}, any_y{0, 1, chart.log_y};
  const auto shown = [&](const Series &series, std::size_t k) {
    return any_x.shows(series.x[k]) && any_y.shows(series.y[k]);
  };
  for (const Series &series : chart.series)
    for (std::size_t k = 0; k < series.x.size(); ++k)
      if (shown(series, k)) {
        xs.push_back(series.x[k]);
        ys.push_back(series.y[k]);
      }
  Scale x = Scale::covering(xs, chart.log_x, true), y = Scale::covering(ys, chart.log_y, true);
  x.whole = x.high - x.low >= 1 &&
            std::all_of(xs.begin(), xs.end(), [](double v) { return v == std::floor(v); });
  x.from = left_margin;
  x.to = width - right_margin;
  y.from = height - bottom_margin;
  y.to = top_margin;
  std::string body = axes(x, y, chart.x_label, chart.y_label, true);
  if (xs.empty())
    body += text((x.from + x.to) / 2, (y.from + y.to) / 2 - 8, "no values to show", "middle");

  double left = x.from, baseline = height - 14;
  for (std::size_t n = 0; n < chart.series.size(); ++n) {
    const Series &series = chart.series[n];
    std::vector<std::array<double, 2>> points;
    for (std::size_t k = 0; k < series.x.size(); ++k)
      if (shown(series, k))
        points.push_back({x(series.x[k]), y(series.y[k])});
    body += stroke(points, series.style, n);
    if (series.name.empty())
      continue;
    const double room = 46 + 7 * double(series.name.size());
    if (baseline < height || left + room > width) {
      left = 40;
      baseline += 18;
    }
    body += stroke({{left, baseline - 4}, {left + 20, baseline - 4}}, series.style, n) +
            text(left + 28, baseline, series.name, "start");
    left += room;
  }
  return picture(chart.title, body, baseline + 14);
}

} // namespace asperity::plot
