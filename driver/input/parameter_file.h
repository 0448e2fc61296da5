#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace asperity::driver {

/// A `set` line, or with an empty key the start of a subsection.
struct Statement {
  std::vector<std::string> subsections;
  std::string key, value, place;
  std::filesystem::path folder; ///< what a path in the value starts from
  bool is_override = false;
};

/// Reads deal.II's parameter format. deal.II's own parser cannot say where a value came from, and
/// has to know each subsection's name beforehand.
std::vector<Statement> read_parameter_file(const std::filesystem::path &path);

/// From "Interface joint/Law=bem". A path is taken from the working folder if it exists there,
/// and otherwise from the case's.
Statement parse_override(const std::string &text, const std::filesystem::path &case_folder);

} // namespace asperity::driver
