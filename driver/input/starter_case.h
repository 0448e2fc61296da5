#pragma once

#include <string_view>

namespace asperity::driver {

/// A short parameter file for two steel parts, with every value that has no safe default.
std::string_view starter_case();

} // namespace asperity::driver
