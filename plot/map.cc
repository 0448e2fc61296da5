#include "plot/map.h"

#include "base/text.h"
#include "plot/frame.h"

#include <fmt/format.h>
#include <png.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace asperity::plot {
namespace {

/// The pixels along the longer side of a map.
constexpr int map_side = int(height - top_margin - bottom_margin);

/// A map is never narrower than this share of its length.
constexpr double narrowest = 1.0 / 6;

/// A point's disc has this radius over the root of its area, so that the discs of a mesh just
/// close.
constexpr double disc_radius = 0.68;

using Colour = std::array<unsigned char, 3>;

/// From dark blue through teal to yellow, lighter all the way.
Colour colour(double share) {
  constexpr std::array<std::array<double, 3>, 5> stops = {
      {{30, 20, 80}, {40, 85, 150}, {30, 150, 145}, {130, 200, 85}, {255, 235, 60}}};
  if (!std::isfinite(share))
    return {228, 228, 228};
  const double at = std::clamp(share, 0.0, 1.0) * (stops.size() - 1);
  const std::size_t k = std::min(std::size_t(at), stops.size() - 2);
  Colour mixed{};
  for (std::size_t c = 0; c < 3; ++c)
    mixed[c] = static_cast<unsigned char>(std::lerp(stops[k][c], stops[k + 1][c], at - double(k)));
  return mixed;
}

/// `shares` run from 0 to 1, the lowest row first.
std::string image(const std::vector<double> &shares, int columns, const Scale &x, const Scale &y) {
  std::vector<Colour> pixels(shares.size());
  std::transform(shares.begin(), shares.end(), pixels.begin(), colour);
  png_image png{};
  png.version = PNG_IMAGE_VERSION;
  png.width = columns;
  png.height = shares.size() / columns;
  png.format = PNG_FORMAT_RGB;
  png_alloc_size_t size = 4 * pixels.size() + 4096;
  std::string bytes(size, '\0');
  if (png_image_write_to_memory(&png, bytes.data(), &size, 0, pixels.data(), -3 * columns,
                                nullptr) == 0)
    throw std::runtime_error("A picture could not be encoded.");
  return fmt::format(R"(<image x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" )"
                     R"(preserveAspectRatio="none" style="image-rendering:pixelated" )"
                     R"(href="data:image/png;base64,{}"/>)",
                     x.from, y.to, x.to - x.from, y.from - y.to, base64(bytes.substr(0, size)));
}

std::string colour_bar(Scale scale, const std::string &label) {
  const Scale x{0, 1, false, 406, 422};
  scale.from = height - bottom_margin;
  scale.to = top_margin;
  std::vector<double> shares(128);
  for (std::size_t k = 0; k < shares.size(); ++k)
    shares[k] = (double(k) + 0.5) / double(shares.size());
  std::string bar = image(shares, 1, x, scale);
  for (const double mark : scale.marks())
    bar += fmt::format(R"(<path d="M{} {:.1f}h4" stroke="#444"/>)", x.to, scale(mark)) +
           text(x.to + 7, scale(mark) + 4, scale.label(mark), "start");
  return bar + text(width - 18, (scale.from + scale.to) / 2, label, "middle", true);
}

/// Both axes get the same pixels for a length, unless one would be under a sixth of the other.
void place(Scale &x, Scale &y) {
  const double side = map_side;
  const double aspect = (x.high - x.low) / (y.high - y.low);
  const double across = side * std::clamp(aspect, narrowest, 1.0);
  const double up = side * std::clamp(1 / aspect, narrowest, 1.0);
  x.from = left_margin + (side - across) / 2;
  x.to = x.from + across;
  y.to = top_margin + (side - up) / 2;
  y.from = y.to + up;
}

} // namespace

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
                     std::span<const double> values) {
  Raster shown = thin(nx, ny, values);
  const Scale range = Scale::covering(shown.values, false, false);
  std::transform(shown.values.begin(), shown.values.end(), shown.values.begin(), range);
  Scale x{0, size_x}, y{0, size_y};
  place(x, y);
  return picture(labels.title, image(shown.values, shown.nx, x, y) +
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
  place(x, y);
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
