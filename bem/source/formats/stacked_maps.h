#pragma once

#include "formats/text_table.h"

namespace asperity::bem {

/// Where a table holds several channels, one below the other, keeps the wanted one with its own
/// header; with -1, the first whose values are lengths. Returns a warning if that was a choice, or
/// if the table only may hold several.
std::optional<std::string> keep_one_map(TextTable &table, int channel);

} // namespace asperity::bem
