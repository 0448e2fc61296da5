#include "plot/map.h"

#include "plot/colours.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace asperity::plot {
namespace {

/// The pixels along the longer side of a map.
constexpr int map_side = int(height - top_margin - bottom_margin);

/// A map is never narrower than this share of its length.
constexpr double narrowest = 1.0 / 6;

/// A point's disc has this radius over the root of its area, so that the discs of a mesh just
/// close.
constexpr double disc_radius = 0.68;

} // namespace

void place_map(Scale &x, Scale &y) {
  const double side = map_side;
  const double aspect = (x.high - x.low) / (y.high - y.low);
  const double across = side * std::clamp(aspect, narrowest, 1.0);
  const double up = side * std::clamp(1 / aspect, narrowest, 1.0);
  x.from = left_margin + (side - across) / 2;
  x.to = x.from + across;
  y.to = top_margin + (side - up) / 2;
  y.from = y.to + up;
}

Raster thin(int nx, int ny, std::span<const double> values) {
  const auto divide_up = [](int count, int by) { return (count + by - 1) / by; };
  const int step_x = divide_up(nx, map_side);
  const int step_y = divide_up(ny, map_side);
  Raster raster{divide_up(nx, step_x), divide_up(ny, step_y)};
  raster.values.assign(std::size_t(raster.nx) * raster.ny, std::nan(""));
  for (int iy = 0; iy < ny; ++iy)
    for (int ix = 0; ix < nx; ++ix) {
      double &pixel = raster.values[std::size_t(iy / step_y) * raster.nx + ix / step_x];
      pixel = std::fmax(pixel, values[std::size_t(iy) * nx + ix]);
    }
  return raster;
}

std::string draw_map(const MapLabels &labels, int nx, int ny, double size_x, double size_y,
                     std::span<const double> values, std::span<const Ring> rings) {
  Raster shown = thin(nx, ny, values);
  const Scale range = Scale::covering(shown.values, false, false);
  std::vector<Colour> pixels;
  pixels.reserve(shown.values.size());
  for (const double value : shown.values)
    pixels.push_back(colour(range(value)));
  Scale x{0, size_x}, y{0, size_y};
  place_map(x, y);
  std::string circles;
  for (const Ring &ring : rings)
    circles += fmt::format(
        R"(<circle cx="{:.1f}" cy="{:.1f}" r="9" fill="none" stroke="#e00" stroke-width="2.5"/>)",
        x(ring.x), y(ring.y));
  return picture(labels.title, image(pixels, shown.nx, x, y, true) + circles +
                                   axes(x, y, labels.x_label, labels.y_label, false) +
                                   colour_bar(range, labels.value_label));
}

std::string draw_points(const MapLabels &labels, const std::vector<std::array<double, 3>> &points,
                        const std::vector<double> &values) {
  std::vector<double> xs, ys;
  for (const auto &[px, py, area] : points)
    for (const double side : {-disc_radius, disc_radius}) {
      xs.push_back(px + side * std::sqrt(area));
      ys.push_back(py + side * std::sqrt(area));
    }
  Scale x = Scale::covering(xs, false, false), y = Scale::covering(ys, false, false);
  place_map(x, y);
  const Scale range = Scale::covering(values, false, false);
  std::string discs;
  for (std::size_t k = 0; k < points.size(); ++k) {
    const auto [px, py, area] = points[k];
    const double radius = disc_radius * std::sqrt(area);
    discs +=
        fmt::format(R"(<ellipse cx="{:.1f}" cy="{:.1f}" rx="{:.1f}" ry="{:.1f}" fill="#{:02x}"/>)",
                    x(px), y(py), x(px + radius) - x(px), y(py) - y(py + radius),
                    fmt::join(colour(range(values[k])), ""));
  }
  return picture(labels.title, discs + axes(x, y, labels.x_label, labels.y_label, false) +
                                   colour_bar(range, labels.value_label));
}

} // namespace asperity::plot
