#pragma once

#include "input/parameter_file.h"
#include "input/schema.h"

#include <list>
#include <map>

namespace asperity::driver {

/// A subsection of the parameter file with its values, and the ones inside it.
class Section : public Parameters {
public:
  /// The schema must outlive the section.
  Section(const Schema &schema, std::string name, std::string start);

  void apply(const Statement &statement, std::size_t depth = 0);

  /// The one subsection of a kind that takes no name.
  const Section &child(const std::string &kind) const;

  /// The subsections of a kind, in the order of the file.
  std::vector<const Section *> all(const std::string &kind) const;

  /// Whether the value was set, and to something other than its default.
  bool is_changed(const std::string &key) const;

  /// A list of numbers with this many entries.
  std::vector<double> numbers(const std::string &key, std::size_t least, std::size_t most) const;

  /// Such as "Interface joint".
  std::string title() const;

  /// The changed values by their path, such as "Body lower/Poisson ratio".
  std::map<std::string, std::string> changes() const;

  /// A parameter file with every value, and absolute paths.
  std::string print(const std::string &indent = "") const;

  const Schema &schema;
  const std::string name, start;

private:
  Section &enter(const std::string &heading, const std::string &from);

  std::list<Section> children;
};

} // namespace asperity::driver
