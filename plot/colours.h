#pragma once

#include "plot/frame.h"

#include <array>

namespace asperity::plot {

using Colour = std::array<unsigned char, 3>;

/// From dark blue at 0 through teal to yellow at 1, lighter all the way. NaN is grey.
Colour colour(double share);

/// An SVG element with a PNG of these pixels, the lowest row first, over the pixels of two scales.
std::string image(const std::vector<Colour> &pixels, int columns, const Scale &x, const Scale &y,
                  bool shows_pixels);

/// At the right side of a picture.
std::string colour_bar(Scale scale, const std::string &label);

} // namespace asperity::plot
