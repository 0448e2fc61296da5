#include <asperity/plugin/typed_length.h>

#include "base/text.h"

#include <asperity/bem/scan.h>

namespace asperity {

std::optional<TypedLength> TypedLength::parse(const std::string &text) {
  const std::size_t unit_start = text.find_last_of("0123456789.") + 1;
  const std::optional<double> number = parse_number(trim(text.substr(0, unit_start)));
  const std::string unit(trim(text.substr(unit_start)));
  if (!number || *number < 0 || (!unit.empty() && !bem::metres(unit)))
    return std::nullopt;
  return TypedLength{*number, unit};
}

double TypedLength::in(const std::string &model_unit) const {
  if (unit.empty())
    return number;
  return number * bem::metres(unit).value_or(1) / bem::metres(model_unit).value_or(1);
}

} // namespace asperity
