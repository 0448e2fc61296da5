#pragma once

#include <asperity/error.h>

#include <fmt/format.h>

#include <cmath>
#include <string_view>
#include <utility>

namespace asperity {

/// Throws an InputError with a formatted message.
template <class... Values>
[[noreturn]] void fail(fmt::format_string<Values...> message, Values &&...values) {
  throw InputError(fmt::format(message, std::forward<Values>(values)...));
}

inline void require_positive(double value, std::string_view name) {
  if (!(value > 0) || !std::isfinite(value))
    fail("{} is {}. Give a finite number above 0.", name, value);
}

} // namespace asperity
