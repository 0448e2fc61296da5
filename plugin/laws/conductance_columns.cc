#include "plugin/laws/conductance_columns.h"

#include "base/text.h"
#include "plugin/laws/choices.h"

#include <asperity/plugin/law_parameters.h>

#include <asperity/error.h>

#include <fmt/format.h>

#include <algorithm>
#include <regex>

namespace asperity::laws {
namespace {

using Names = std::vector<std::string>;
const Names thermal_names = {"thermal conductance", "thermal contact conductance"};
const Names electrical_names = {"electrical conductance", "electric conductance",
                                "electrical contact conductance"};
const Names plain_names = {"conductance", "contact conductance", "gap conductance"};
const Names also_written = {"stiffness", "stiffness error"}; // by asperity-bem

void warn_of_unknown_columns(const LawInput &input) {
  Names names =
      bem::further_curve_columns(input.parameters.path("File"), read_decimal(input.parameters));
  for (const Names &known : {thermal_names, electrical_names, plain_names, also_written})
    std::erase_if(names,
                  [&](const std::string &name) { return std::ranges::count(known, name) > 0; });
  for (const std::string &name : names)
    input.warn(fmt::format("the column {} of {} is not used. If it is a conductance, call it "
                           "thermal_conductance or electrical_conductance.",
                           quote(name), input.parameters.text("File")));
}

/// No unit of power is known for a model, so a column that states one cannot be converted.
void check_unit(const std::string &stated, const LawInput &input) {
  static const std::regex per_area("(\\w+) */ *\\(? *([^ ^2*/(]+?) *(\\^?2|\u00B2).*");
  std::smatch parts;
  const std::optional<double> of_model = bem::metres(input.length_unit);
  if (!std::regex_match(stated, parts, per_area) || !of_model ||
      bem::metres(parts.str(2)) != of_model)
    input.parameters.reject(
        "File",
        fmt::format("It gives a conductance in {}, which is not per area of the model. Give "
                    "it in the unit of the bodies' conductivity per length, such as "
                    "W/(mm^2 K) beside W/(mm K).",
                    quote(stated)));
  const bool is_si = *of_model == 1 && (parts.str(1) == "W" || parts.str(1) == "S");
  if (!is_si && input.conducts)
    input.warn(fmt::format("{} gives a conductance in {} per area, and it is taken as it is. The "
                           "bodies' conductivity must be in {} too.",
                           input.parameters.text("File"), parts.str(1), parts.str(1)));
}

std::optional<bem::CurveColumn> read_column(const LawInput &input,
                                            const std::vector<std::string> &names) {
  std::optional<bem::CurveColumn> column = bem::read_curve_column(
      input.parameters.path("File"), names, read_decimal(input.parameters), input.length_unit);
  if (!column)
    return column;
  if (!column->unit.empty()) {
    check_unit(column->unit, input);
    return column;
  }
  const std::optional<double> of_table = bem::metres(column->length_unit);
  const std::optional<double> of_model = bem::metres(input.length_unit);
  if (of_table && of_model)
    for (auto &[closure, value] : column->rows)
      value *= std::pow(*of_model / *of_table, 2);
  return column;
}

std::optional<double> value_at(const std::optional<bem::CurveColumn> &column, double closure,
                               double height_scale) {
  if (!column)
    return std::nullopt;
  if (closure < 0)
    return 0;
  const double at = closure / height_scale;
  const auto &rows = column->rows;
  const auto right =
      std::ranges::partition_point(rows, [&](const auto &row) { return row[0] <= at; });
  const auto [from, first] = *(right - 1);
  if (right == rows.end())
    return first / height_scale;
  const auto [to, last] = *right;
  return std::lerp(first, last, (at - from) / (to - from)) / height_scale;
}

} // namespace

ConductanceColumns::ConductanceColumns(const LawInput &input) {
  try {
    thermal = read_column(input, thermal_names);
    electrical = read_column(input, electrical_names);
    unnamed = read_column(input, plain_names);
    if (input.conducts)
      warn_of_unknown_columns(input);
  } catch (const InputError &error) {
    if (input.conducts)
      throw;
    flaw = error.what();
  }
}

OwnConductance ConductanceColumns::at(double closure, double height_scale) const {
  if (!flaw.empty())
    throw InputError(flaw);
  return {value_at(thermal, closure, height_scale), value_at(electrical, closure, height_scale),
          value_at(unnamed, closure, height_scale)};
}

} // namespace asperity::laws
