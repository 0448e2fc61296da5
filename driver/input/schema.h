#pragma once

#include <asperity/plugin/law_registry.h>

namespace asperity::driver {

/// What one kind of subsection may hold.
struct Schema {
  enum class Naming { none, optional, required };

  std::string name, description;
  Naming naming = Naming::none;
  std::vector<Parameter> parameters;
  std::vector<Schema> children = {};
};

/// The whole parameter file, with a subsection for each law that has parameters.
Schema make_schema(const LawRegistry &laws);

/// A commented parameter file with every default.
std::string as_template(const Schema &schema);

/// The parameter reference.
std::string as_markdown(const Schema &schema);

/// Whether a parameter names a file or a folder.
bool is_path(const std::string &name);

} // namespace asperity::driver
