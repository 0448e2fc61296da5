#pragma once

#include "base/fail.h"
#include "base/text.h"

namespace asperity::driver {

/// Where a value was typed. With it, code that knows no parameter's name can still refuse one.
struct Origin {
  std::string place; ///< such as "joint.prm:14"
  std::string name;  ///< of the parameter
  std::string text;

  /// The start of a message, such as "joint.prm:14: Faces".
  std::string subject() const { return place + ": " + name; }

  /// Whether it comes from the command line.
  bool is_override() const { return place.starts_with("--set "); }

  /// Throws `joint.prm:14: Name is "value". <remedy>`.
  [[noreturn]] void reject(const std::string &remedy) const {
    fail("{} is {}. {}", subject(), text.empty() ? "not set" : quote(text), remedy);
  }
};

/// The line that opens a subsection.
struct Heading {
  std::string place;
  std::string kind; ///< such as "Interface"
  std::string name; ///< the user's, if the kind takes one

  std::string title() const { return name.empty() ? kind : kind + " " + name; }

  /// The start of a message, such as "joint.prm:14: Interface joint".
  std::string subject() const { return place + ": " + title(); }
};

} // namespace asperity::driver
