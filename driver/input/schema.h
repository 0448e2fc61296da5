#pragma once

#include "input/keys.h"

#include <asperity/plugin/parameters.h>

#include <functional>
#include <map>
#include <set>

namespace asperity::driver {

/// What one kind of subsection may hold.
struct Schema {
  enum class Naming { none, optional, required };

  /// Adds parameters, in the order of the manual.
  template <class... Keys> void declare(const Keys &...keys) { (add(keys), ...); }

  /// Adds some that the solution does not depend on, so that a resumed run may change them.
  template <class... Keys> void declare_incidental(const Keys &...keys) {
    declare(keys...);
    (incidental.insert(keys.name), ...);
  }

  std::string name, description;
  Naming naming = Naming::none;
  bool is_incidental = false; ///< as a whole
  bool is_repeat = false;     ///< of a subsection that the manual has elsewhere
  std::vector<Parameter> parameters;
  std::vector<Schema> children;
  std::set<std::string> paths;      ///< the parameters that name a file or a folder
  std::set<std::string> path_lists; ///< those that name several
  std::set<std::string> incidental; ///< see declare_incidental

  /// Those of `paths` that may hold a word instead, each with the test for a file.
  std::map<std::string, std::function<bool(const Parameters &)>> paths_if;

  // Public only so that a schema stays an aggregate.
  void add(const Key &key) { parameters.push_back({key.name, key.fallback, key.description}); }
  void add(const PathKey &key) {
    add(static_cast<const Key &>(key));
    paths.insert(key.name);
  }
};

/// By the kinds of subsection and the name, as in "Interface/Surface/Level".
using Defaults = std::map<std::string, std::string>;

Defaults defaults_of(const Schema &schema);

/// Parameters that are not among them keep their own.
void replace_defaults(Schema &schema, const Defaults &defaults);

/// A commented parameter file with every default.
std::string as_template(const Schema &schema);

/// The parameter reference.
std::string as_markdown(const Schema &schema);

} // namespace asperity::driver
