#include "plot/colours.h"

#include "base/text.h"

#include <fmt/format.h>
#include <png.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace asperity::plot {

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

std::string image(const std::vector<Colour> &pixels, int columns, const Scale &x, const Scale &y,
                  bool shows_pixels) {
  png_image png{};
  png.version = PNG_IMAGE_VERSION;
  png.width = columns;
  png.height = pixels.size() / columns;
  png.format = PNG_FORMAT_RGB;
  png_alloc_size_t size = 4 * pixels.size() + 4096;
  std::string bytes(size, '\0');
  if (png_image_write_to_memory(&png, bytes.data(), &size, 0, pixels.data(), -3 * columns,
                                nullptr) == 0)
    throw std::runtime_error("A picture could not be encoded.");
  return fmt::format(R"(<image x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" )"
                     R"(preserveAspectRatio="none" {})"
                     R"(href="data:image/png;base64,{}"/>)",
                     x.from, y.to, x.to - x.from, y.from - y.to,
                     shows_pixels ? R"(style="image-rendering:pixelated" )" : "",
                     base64(bytes.substr(0, size)));
}

std::string colour_bar(Scale scale, const std::string &label) {
  const Scale x{0, 1, false, 406, 422};
  scale.from = height - bottom_margin;
  scale.to = top_margin;
  std::vector<Colour> pixels(128);
  for (std::size_t k = 0; k < pixels.size(); ++k)
    pixels[k] = colour((double(k) + 0.5) / double(pixels.size()));
  std::string bar = image(pixels, 1, x, scale, true);
  for (const double mark : scale.marks())
    bar += fmt::format(R"(<path d="M{} {:.1f}h4" stroke="#444"/>)", x.to, scale(mark)) +
           text(x.to + 7, scale(mark) + 4, scale.label(mark), "start");
  return bar + text(width - 18, (scale.from + scale.to) / 2, label, "middle", true);
}

} // namespace asperity::plot
