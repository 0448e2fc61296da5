#include "plot/canvas.h"

#include <algorithm>

namespace asperity::plot {
namespace {

/// Enough for paper.
constexpr double pixels_per_unit = 2;

/// A triangle less high than this, in pixels, gets no lines: they would hide its colour.
constexpr double least_lined_height = 7;
constexpr double line_width = 0.6;
constexpr double line_brightness = 0.78;
constexpr double outline_brightness = 0.35;

/// A step in height of this many pixels between neighbours is an outline.
constexpr double cliff = 12;

constexpr int no_part = -1;

int within(double place, int count) { return place > 0 ? int(std::min(place, count - 1.0)) : 0; }

double twice_area(const Vector3 &a, const Vector3 &b, const Vector3 &c) {
  return cross(b - a, c - a)[2];
}

} // namespace

Colour dimmed(const Colour &colour, double share) {
  Colour found{};
  for (std::size_t c = 0; c < found.size(); ++c)
    found[c] = static_cast<unsigned char>(share * colour[c]);
  return found;
}

Canvas::Canvas(const Scale &x, const Scale &y)
    : x(x), y(y), columns(std::max(1, int(pixels_per_unit * std::abs(x.to - x.from)))),
      rows(std::max(1, int(pixels_per_unit * std::abs(y.to - y.from)))),
      pixels(std::size_t(columns) * rows, {255, 255, 255}), heights(pixels.size(), -HUGE_VAL),
      parts(pixels.size(), no_part) {}

Vector3 Canvas::in_pixels(const Vector3 &place) const {
  return {(place[0] - x.low) / (x.high - x.low) * columns,
          (place[1] - y.low) / (y.high - y.low) * rows, place[2] / (x.high - x.low) * columns};
}

bool Canvas::shows(const Vector3 &place) const {
  constexpr double slack = 3; // pixels
  const auto [column, row, height] = in_pixels(place);
  return height + slack >=
         heights[std::size_t(within(row, rows)) * columns + within(column, columns)];
}

void Canvas::fill(const Triangle &triangle, const std::function<Colour(const Vector3 &)> &paint) {
  std::array<Vector3, 3> at{};
  Box box;
  for (std::size_t k = 0; k < 3; ++k) {
    at[k] = in_pixels(triangle.corners[k]);
    box.add(at[k]);
  }
  const double whole = twice_area(at[0], at[1], at[2]);
  if (!(std::abs(whole) > 0) || !std::isfinite(whole))
    return;
  Vector3 altitudes{};
  for (std::size_t k = 0; k < 3; ++k) {
    const Vector3 side = at[(k + 1) % 3] - at[(k + 2) % 3];
    altitudes[k] = std::abs(whole) / std::hypot(side[0], side[1]);
  }

  for (int row = within(box.low[1], rows); row <= within(box.high[1], rows); ++row)
    for (int column = within(box.low[0], columns); column <= within(box.high[0], columns);
         ++column) {
      constexpr double on_the_side = -1e-9;
      const Vector3 here = {column + 0.5, row + 0.5, 0};
      Vector3 weights{};
      bool is_on_line = false;
      for (std::size_t k = 0; k < 3; ++k) {
        weights[k] = twice_area(here, at[(k + 1) % 3], at[(k + 2) % 3]) / whole;
        is_on_line = is_on_line || (triangle.has_line[k] && altitudes[k] > least_lined_height &&
                                    weights[k] * altitudes[k] < line_width);
      }
      const double height = dot(weights, {at[0][2], at[1][2], at[2][2]});
      const std::size_t pixel = std::size_t(row) * columns + column;
      if (*std::min_element(weights.begin(), weights.end()) < on_the_side ||
          height < heights[pixel])
        continue;
      heights[pixel] = height;
      parts[pixel] = triangle.part;
      pixels[pixel] = dimmed(paint(weights), is_on_line ? line_brightness : 1);
    }
}

bool Canvas::is_on_outline(int column, int row) const {
  const std::size_t pixel = std::size_t(row) * columns + column;
  for (const auto &[right, up] : {std::array{1, 0}, {-1, 0}, {0, 1}, {0, -1}}) {
    if (column + right < 0 || column + right >= columns || row + up < 0 || row + up >= rows)
      continue;
    const std::size_t other = pixel + std::ptrdiff_t(up) * columns + right;
    if (parts[pixel] > parts[other] || heights[pixel] > heights[other] + cliff)
      return true;
  }
  return false;
}

std::string Canvas::finish() const {
  std::vector<Colour> outlined = pixels;
  for (int row = 0; row < rows; ++row)
    for (int column = 0; column < columns; ++column)
      if (is_on_outline(column, row)) {
        Colour &pixel = outlined[std::size_t(row) * columns + column];
        pixel = dimmed(pixel, outline_brightness);
      }
  return image(outlined, columns, x, y, false);
}

} // namespace asperity::plot
