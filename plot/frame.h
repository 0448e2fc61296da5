#pragma once

#include <string>
#include <vector>

namespace asperity::plot {

/// Maps values to pixels, and knows round values to mark.
struct Scale {
  double low = 0, high = 1;
  bool logarithmic = false;
  double from = 0, to = 1; ///< in pixels
  bool whole = false;      ///< it counts something

  /// The scale that covers the values; with `rounded`, out to the next marks.
  static Scale covering(const std::vector<double> &values, bool logarithmic, bool rounded);

  bool shows(double value) const;
  double operator()(double value) const;
  std::vector<double> marks() const;
  std::string label(double mark) const;
};

// In pixels.
inline constexpr double width = 520, height = 380;
inline constexpr double left_margin = 82, right_margin = 26, top_margin = 34, bottom_margin = 50;

/// A complete SVG picture of the standard width.
std::string picture(const std::string &title, const std::string &body,
                    double total_height = height);

/// A box with marks and labels on its left and lower sides.
std::string axes(const Scale &x, const Scale &y, const std::string &x_label,
                 const std::string &y_label, bool grid);

/// Escaped text. `anchor` is start, middle or end.
std::string text(double x, double y, const std::string &content, const char *anchor,
                 bool upright = false);

/// Several pictures of this library in one, in rows of `columns`.
std::string sheet(const std::vector<std::string> &pictures, std::size_t columns);

} // namespace asperity::plot
