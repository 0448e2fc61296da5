#include "plot/frame.h"

#include "base/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace asperity::plot {
namespace {

/// An axis has at most this many steps between its marks.
constexpr double most_steps = 6;

/// Values that differ by less than this share are drawn as one, with this share of room around it.
constexpr double least_span = 1e-6;
constexpr double room_around_a_constant = 0.1;

/// A value within this share of a step of a mark, or this far from a power of ten in the exponent,
/// lies on it.
constexpr double on_a_mark = 1e-6;
constexpr double on_a_decade = 1e-9;

/// An axis of fewer pixels gets about a third of the marks.
constexpr double short_axis = 120;

/// The least of 1, 2 and 5 times a power of ten that covers the span in `most_steps`.
double round_step(double span) {
  const double decade = std::pow(10, std::floor(std::log10(span / most_steps)));
  for (const double factor : {1, 2, 5})
    if (span <= most_steps * factor * decade)
      return factor * decade;
  return 10 * decade;
}

std::string open_svg(double total_width, double total_height) {
  return fmt::format(R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" )"
                     R"(viewBox="0 0 {0} {1}" font-family="sans-serif" font-size="12" role="img">)",
                     total_width, total_height);
}

} // namespace

bool Scale::shows(double value) const {
  return std::isfinite(value) && (!logarithmic || value > 0);
}

Scale Scale::covering(const std::vector<double> &values, bool logarithmic, bool rounded) {
  Scale scale{std::numeric_limits<double>::max(), std::numeric_limits<double>::lowest(),
              logarithmic};
  for (const double value : values)
    if (scale.shows(value)) {
      scale.low = std::min(scale.low, value);
      scale.high = std::max(scale.high, value);
    }
  if (scale.low > scale.high) {
    scale.low = logarithmic ? 1 : 0;
    scale.high = scale.low;
  }
  if (scale.high - scale.low <= least_span * std::abs(scale.high)) {
    const double room = scale.high == 0 ? 1 : room_around_a_constant * std::abs(scale.high);
    scale.low -= scale.high == 0 ? 0 : room;
    scale.high += room;
  }
  if (rounded && logarithmic) {
    scale.low = std::pow(10, std::floor(std::log10(scale.low) + on_a_decade));
    scale.high = std::pow(10, std::ceil(std::log10(scale.high) - on_a_decade));
  } else if (rounded) {
    const double step = round_step(scale.high - scale.low);
    scale.low = step * std::floor(scale.low / step + on_a_mark);
    scale.high = step * std::ceil(scale.high / step - on_a_mark);
  }
  return scale;
}

double Scale::operator()(double value) const {
  const double share =
      logarithmic ? std::log(value / low) / std::log(high / low) : (value - low) / (high - low);
  return from + share * (to - from);
}

std::vector<double> Scale::marks() const {
  const double first = logarithmic ? std::log10(low) : low;
  const double last = logarithmic ? std::log10(high) : high;
  const double wide = std::abs(to - from) < short_axis ? 2.5 : 0.8;
  const double step = std::max(round_step(wide * (last - first)), logarithmic || whole ? 1.0 : 0.0);
  std::vector<double> found;
  for (auto k = long(std::ceil(first / step - on_a_mark)); double(k) <= last / step + on_a_mark;
       ++k)
    found.push_back(logarithmic ? std::pow(10, double(k) * step) : double(k) * step);
  return found;
}

std::string Scale::label(double mark) const {
  const double size = logarithmic ? mark : std::max(std::abs(low), std::abs(high));
  // Between these sizes a number is shorter without an exponent.
  constexpr double least_decade = 1, decade_limit = 1e3, least_plain = 0.005, plain_limit = 1e5;
  const bool is_short_in_digits = logarithmic ? size >= least_decade && size < decade_limit
                                              : size >= least_plain && size < plain_limit;
  if (mark == 0 || is_short_in_digits)
    return fmt::format("{:.7g}", mark);
  const int exponent = int(std::floor(std::log10(std::abs(mark)) + on_a_decade));
  return fmt::format("{:.7g}e{}", mark / std::pow(10, exponent), exponent);
}

std::string text(double x, double y, const std::string &content, const char *anchor, bool upright) {
  return fmt::format(
      R"svg(<text transform="translate({:.1f} {:.1f}){}" text-anchor="{}">{}</text>)svg", x, y,
      upright ? " rotate(-90)" : "", anchor, escape_xml(content));
}

std::string picture(const std::string &title, const std::string &body, double total_height) {
  return fmt::format(R"({}<title>{}</title><rect width="{}" height="{}" fill="#fff"/>)"
                     R"(<g font-size="13" font-weight="bold">{}</g>{}</svg>)"
                     "\n",
                     open_svg(width, total_height), escape_xml(title), width, total_height,
                     text(width / 2, 20, title, "middle"), body);
}

std::string axes(const Scale &x, const Scale &y, const std::string &x_label,
                 const std::string &y_label, bool grid) {
  std::string lines, labels;
  for (const double mark : x.marks()) {
    lines += fmt::format("M{:.1f} {:.1f}V{:.1f}", x(mark), y.from + 4, grid ? y.to : y.from);
    labels += text(x(mark), y.from + 18, x.label(mark), "middle");
  }
  for (const double mark : y.marks()) {
    lines += fmt::format("M{:.1f} {:.1f}H{:.1f}", x.from - 4, y(mark), grid ? x.to : x.from);
    labels += text(x.from - 7, y(mark) + 4, y.label(mark), "end");
  }
  return fmt::format(R"(<path d="{}" stroke="{}"/><path d="M{:.1f} {:.1f}H{:.1f}V{:.1f}H{:.1f}z" )"
                     R"(fill="none" stroke="#444"/>)",
                     lines, grid ? "#ddd" : "#444", x.from, y.from, x.to, y.to, x.from) +
         labels + text((x.from + x.to) / 2, y.from + 38, x_label, "middle") +
         text(x.from - 62, (y.from + y.to) / 2, y_label, "middle", true);
}

std::string sheet(const std::vector<std::string> &pictures, std::size_t columns) {
  std::string body;
  double top = 0, bottom = 0;
  for (std::size_t k = 0; k < pictures.size(); ++k) {
    if (k % columns == 0)
      top = bottom;
    const std::string stated = pictures[k].substr(pictures[k].find("height=\"") + 8, 20);
    bottom = std::max(bottom, top + parse_number(split(stated, "\"")[0]).value_or(height));
    body += fmt::format(R"svg(<g transform="translate({} {})">{}</g>)svg",
                        double(k % columns) * width, top, pictures[k]);
  }
  return open_svg(width * double(columns), bottom) +
         R"(<rect width="100%" height="100%" fill="#fff"/>)" + body + "</svg>\n";
}

} // namespace asperity::plot
