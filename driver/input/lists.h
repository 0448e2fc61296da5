// Lists in a parameter's value, whose names may stand in double quotes.
#pragma once

#include "input/origin.h"

#include <array>
#include <vector>

namespace asperity::driver {

/// The trimmed parts between separators that stand outside quotes. Empty ones are left out.
std::vector<std::string> split_list(std::string_view text, char separator);

/// At the commas between formulas. A function's arguments have commas between them too.
std::vector<std::string> split_outside_brackets(const std::string &text);

std::string unquoted(std::string_view text);

/// A name as a part of a list: in quotes, unless it is a plain word.
std::string listed(const std::string &name);

/// From "0, 1; 2.5, 3", by rising first numbers. `between` stands within each pair.
std::vector<std::array<double, 2>> read_pairs(const Origin &origin, char between = ',');

/// Linear between such pairs, and level beyond them.
double interpolate(const std::vector<std::array<double, 2>> &pairs, double x);

} // namespace asperity::driver
