#include "plugin/laws/surface_lengths.h"

#include "base/fail.h"
#include "base/text.h"

#include <asperity/plugin/law_parameters.h>

#include <algorithm>

namespace asperity {
namespace laws {
namespace {

struct Quantity {
  double number = 0;
  std::string unit; ///< empty if none was typed
};

/// A number, and whatever follows it.
std::optional<Quantity> parse_quantity(const std::string &text) {
  for (std::size_t end = text.size(); end > 0; --end)
    if (const std::optional<double> number = parse_number(trim(text.substr(0, end))))
      return Quantity{*number, std::string(trim(text.substr(end)))};
  return std::nullopt;
}

/// Commas separate the values, and so do blanks between plain numbers. Empty if any is no length.
std::vector<Quantity> parse_lengths(const std::string &text) {
  const std::vector<std::string> plain = words(text, ", \t");
  const auto is_number = [](const std::string &word) { return parse_number(word).has_value(); };
  std::vector<Quantity> lengths;
  for (const std::string &field :
       std::ranges::all_of(plain, is_number) ? plain : split(text, ",")) {
    const std::optional<Quantity> length = parse_quantity(field);
    if (!length || (!length->unit.empty() && !bem::metres(length->unit)))
      return {};
    lengths.push_back(*length);
  }
  return lengths;
}

bool has_unit(const Quantity &quantity) { return !quantity.unit.empty(); }

/// 0 is the same in every unit.
bool is_bare(const Quantity &quantity) { return quantity.unit.empty() && quantity.number != 0; }

bool has_comma_between_digits(const std::string &text) {
  const auto is_digit = [&](std::size_t at) {
    return std::isdigit(static_cast<unsigned char>(text[at])) != 0;
  };
  for (std::size_t at = 1; at + 1 < text.size(); ++at)
    if (text[at] == ',' && is_digit(at - 1) && is_digit(at + 1))
      return true;
  return false;
}

std::vector<Quantity> read_lengths(const Parameters &surface, const std::string &name,
                                   std::size_t most) {
  const std::string &text = surface.text(name);
  std::vector<Quantity> lengths = parse_lengths(text);
  const bool states_unit = std::ranges::any_of(lengths, has_unit);
  if (states_unit && has_comma_between_digits(text))
    surface.reject(name, "Its comma may be a decimal mark. Write decimals with a point, as in 0.8 "
                         "um, and put a blank after a comma between two values.");
  if (lengths.empty() || lengths.size() > most)
    surface.reject(name,
                   fmt::format("Give {}, such as 0.8 um, with a decimal point. The units are m, "
                               "mm, um, nm, in and uin.",
                               most == 1 ? "one length" : "one or two lengths"));
  if (states_unit && std::ranges::any_of(lengths, is_bare))
    surface.reject(name, "Give each value its unit, as in 0.8 um, 1.6 um.");
  return lengths;
}

/// The typed unit in the model's.
double unit_factor(const SurfaceLengths &lengths, const std::string &name,
                   const std::string &unit) {
  if (unit.empty())
    return 1;
  const std::optional<double> of_model = bem::metres(lengths.model_unit);
  if (!of_model)
    lengths.surface.reject(name,
                           "It has a unit, and the model has none. Give the model's Length unit.");
  return bem::metres(unit).value_or(0) / *of_model;
}

/// Without the round-off of the factor, so that 1 um and 0.001 mm give the same surface.
double converted(double number, double factor) {
  return factor == 1 ? number
                     : parse_number(fmt::format("{:.15g}", number * factor)).value_or(HUGE_VAL);
}

double in_model_unit(const SurfaceLengths &lengths, const std::string &name,
                     const Quantity &length) {
  return converted(length.number, unit_factor(lengths, name, length.unit));
}

double positive_length(const SurfaceLengths &lengths, const std::string &name,
                       const Quantity &length) {
  if (!(length.number > 0))
    lengths.surface.reject(name, "Give lengths above 0.");
  return in_model_unit(lengths, name, length);
}

} // namespace

bool is_length_with_unit(const std::string &text) {
  return std::ranges::any_of(parse_lengths(text), has_unit);
}

double SurfaceLengths::length(const std::string &name) const {
  return surface.is_set(name) ? positive_length(*this, name, read_lengths(surface, name, 1).front())
                              : 0;
}

std::array<double, 2> SurfaceLengths::size() const {
  std::array<double, 2> sides{};
  if (!surface.is_set("Size"))
    return sides;
  const std::vector<Quantity> given = read_lengths(surface, "Size", sides.size());
  for (std::size_t k = 0; k < given.size(); ++k)
    sides[k] = positive_length(*this, "Size", given[k]);
  return sides;
}

double SurfaceLengths::density(const std::string &name) const {
  const std::vector<std::string> parts = split(surface.text(name), "/");
  if (parts.size() == 1)
    return surface.positive(name);
  std::string unit;
  for (const std::string_view square : {"^2", "2", "\u00B2"})
    if (unit.empty() && parts.back().ends_with(square))
      unit = parts.back().substr(0, parts.back().size() - square.size());
  const double number = parse_number(parts.front()).value_or(0);
  if (parts.size() > 2 || !(number > 0) || !bem::metres(unit))
    surface.reject(name, "Give a number above 0, and if you like its unit, as in 1.4 /mm^2.");
  return converted(number, std::pow(unit_factor(*this, name, unit), -2));
}

double SurfaceLengths::height_of_both(const std::string &name) const {
  if (!surface.is_set(name))
    return 0;
  const std::vector<Quantity> faces = read_lengths(surface, name, 2);
  if (std::ranges::any_of(faces, is_bare))
    surface.reject(name, "Give it as on the drawing, with its unit: 0.8 um for two like faces, or "
                         "0.8 um, 1.6 um for each face's own.");
  const double first = in_model_unit(*this, name, faces.front());
  const double last = in_model_unit(*this, name, faces.back());
  if (first < 0 || last < 0 || first + last == 0)
    surface.reject(name, "Give a length above 0 for at least one face, and 0 for a smooth one.");
  const bool faces_a_flat =
      faces.size() == 1 && surface.is_set("Against") && fold(surface.text("Against")) == "smooth";
  return std::hypot(first, faces_a_flat ? 0 : last); // the faces' variances add
}

std::optional<double> SurfaceLengths::other_ra() const {
  if (!is_length_with_unit(surface.text("Against")))
    return std::nullopt;
  return length("Against");
}

} // namespace laws

bool has_bare_height(const Parameters &surface, const std::string &name) {
  const std::vector<laws::Quantity> faces = laws::parse_lengths(surface.text(name));
  return std::ranges::any_of(faces, laws::is_bare) && std::ranges::none_of(faces, laws::has_unit);
}

double height_of_both_faces(const Parameters &surface, const std::string &length_unit) {
  return laws::SurfaceLengths{surface, length_unit}.height_of_both(surface_source(surface));
}

std::string value_with_unit(const Parameters &surface) {
  for (const char *name : {"Ra", "Sq", "Size", "Maximum height", "Longest wavelength",
                           "Shortest wavelength", "Summit radius", "Summit deviation", "Against"})
    if (laws::is_length_with_unit(surface.text(name)))
      return name;
  return surface.text("Summit density").find('/') != std::string::npos ? "Summit density" : "";
}

} // namespace asperity
