#include "base/text.h"
#include "plugin/laws/choices.h"
#include "plugin/laws/conductance_columns.h"
#include "plugin/laws/friction.h"

#include <asperity/plugin/law_parameters.h>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace asperity::laws {
namespace {

/// A slope may fall by this share, as rounded rows make it, and still count as convex.
constexpr double convexity_slack = 1e-6;

const std::map<std::string, double> newtons = {
    {"N", 1},     {"kN", 1e3},       {"MN", 1e6},  {"mN", 1e-3},
    {"uN", 1e-6}, {"\u00B5N", 1e-6}, {"nN", 1e-9}, {"lbf", 4.4482216152605}};

/// Units that differ by less than this share are the same.
constexpr double same_unit = 1e-9;

enum class Conversion { always, never, if_possible };

/// What takes the file's pressures to the model's unit.
double pressure_factor(const LawInput &input) {
  const Parameters &parameters = input.parameters;
  const std::filesystem::path file = parameters.path("File");
  const std::string stated = bem::pressure_unit_of(file, read_decimal(parameters));
  const std::optional<double> unit = bem::pascals(stated), length = bem::metres(input.length_unit);
  const auto conversion = choose<Conversion>(parameters, "Convert pressures",
                                             {{"true", Conversion::always},
                                              {"false", Conversion::never},
                                              {"if possible", Conversion::if_possible}});
  if (stated.empty() || conversion == Conversion::never)
    return 1;
  const std::string &force = parameters.text("Force unit");
  const double by_newtons = unit && length ? *unit * *length * *length : std::nan("");
  const double factor = newtons.contains(force) ? by_newtons / newtons.at(force) : by_newtons;
  if (std::abs(factor - 1) < same_unit)
    return 1;
  if (newtons.contains(force) && !std::isnan(factor))
    return factor;
  if (conversion == Conversion::always)
    parameters.reject(
        "File",
        fmt::format("It gives its pressures in {}. {} To take them as they are, set Convert "
                    "pressures = false.",
                    quote(stated),
                    unit ? "To convert them, set Length unit and Force unit, such as mm and N."
                         : "To convert them, name Pa, kPa, MPa, GPa or psi there."));
  input.warn(fmt::format("{} gives its pressures in {}, and they are taken as they are.",
                         file.string(), quote(stated)));
  return 1;
}

std::vector<bem::CurvePoint> read_rows(const LawInput &input) {
  std::vector<bem::CurvePoint> rows = bem::read_curve(
      input.parameters.path("File"), read_decimal(input.parameters), input.length_unit);
  const double factor = pressure_factor(input);
  for (bem::CurvePoint &row : rows) {
    row.pressure *= factor;
    row.stiffness *= factor;
    row.tangent *= factor;
  }
  return rows;
}

class TabulatedLaw : public ContactLaw {
public:
  explicit TabulatedLaw(const LawInput &input)
      : rows(read_rows(input)), own_traits(normal_traits(input)), columns(input) {
    own_traits.starting_stiffness = rows.back().pressure / rows.back().closure;
  }

  /// The point at which closure + compliance * pressure equals the value.
  bem::CurvePoint at(double value, double compliance) const {
    const double open_area = std::isnan(rows[1].area_fraction) ? std::nan("") : 0;
    if (value <= 0)
      return {.closure = value, .area_fraction = open_area, .mean_gap = rows[0].mean_gap - value};
    const auto reach = [&](const bem::CurvePoint &p) {
      return p.closure + compliance * p.pressure;
    };
    const auto right = std::partition_point(rows.begin() + 1, rows.end() - 1,
                                            [&](const auto &row) { return reach(row) < value; });
    const bem::CurvePoint &left = *(right - 1);
    const double share = (value - reach(left)) / (reach(*right) - reach(left));
    const double inside = std::min(share, 1.0);
    return {std::lerp(left.closure, right->closure, share),
            std::lerp(left.pressure, right->pressure, share),
            right->stiffness,
            std::lerp(left.area_fraction, right->area_fraction, inside),
            std::lerp(left.mean_gap, right->mean_gap, inside),
            right->tangent};
  }

  Response evaluate(const Vector3 &jump, const LawPoint &point) const override {
    return project(jump, {}, 0, point).response;
  }

  LawState project(const Vector3 &jump, const Vector3 &traction, double compliance,
                   const LawPoint &point) const override {
    const double scale = height_scale(point);
    const bem::CurvePoint found = at((jump[2] + compliance * traction[2]) / scale, compliance);
    Response response = to_response(found, scale);
    if (found.closure > rows.back().closure)
      response.warnings.push_back(
          fmt::format("The tabulated law is used beyond its last closure, {:.4g}, along its last "
                      "slope. Extend the table.",
                      rows.back().closure));
    return {{jump[0], jump[1], scale * found.closure}, response};
  }

  LawTraits traits() const override { return own_traits; }

  OwnConductance conductance(double closure, const PointContext &context) const override {
    return columns.at(closure, context.height_scale);
  }

  const std::vector<bem::CurvePoint> rows;

private:
  LawTraits own_traits;
  ConductanceColumns columns;
};

std::shared_ptr<const ContactLaw> create_tabulated(const LawInput &input) {
  const auto law = std::make_shared<const TabulatedLaw>(input);
  const auto &rows = law->rows;
  for (std::size_t k = 2; k < rows.size() && input.friction_coefficient > 0; ++k)
    if (rows[k].tangent < (1 - convexity_slack) * rows[k - 1].tangent)
      input.parameters.reject(
          "File", fmt::format("Friction needs a convex law, and this one is not convex: its slope "
                              "falls at the closure {:g}. Mend it there, or leave friction out.",
                              rows[k - 1].closure));
  return with_friction(
      law, input,
      {[law](double g) { return law->at(g, 0).pressure; }, scale_in_first_rungs * rows[1].closure});
}

} // namespace

LawType tabulated() {
  LawType type{
      "tabulated",
      "Your own table of closure and pressure, interpolated linearly.",
      create_tabulated,
      "Tabulated law",
      {{"File", "",
        "A table such as asperity-bem curve writes. The units that it states are converted to "
        "the model's."},
       {"Force unit", "", "Of the model. Default: that of the top level."},
       {"Convert pressures", "true",
        "From the unit that the file states: true, false or if possible."},
       {"Decimal", "auto", "The file's decimal mark: auto, point or comma."}}};
  type.takes_friction = true;
  return type;
}

} // namespace asperity::laws
