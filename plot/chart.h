#pragma once

#include <string>
#include <vector>

namespace asperity::plot {

enum class Style { line, dashed, markers, both };

struct Series {
  std::string name;
  std::vector<double> x, y;
  Style style = Style::both;
};

struct Chart {
  std::string title, x_label, y_label;
  std::vector<Series> series;
  bool log_x = false, log_y = false;
};

/// An SVG picture. Points that an axis cannot show are left out.
std::string draw(const Chart &chart);

} // namespace asperity::plot
