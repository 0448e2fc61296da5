#pragma once

#include "input/origin.h"
#include "mesh/mesh.h"

#include <map>

namespace asperity::driver {

/// Finds a mesh's groups by what a user calls them: a name, or else a number.
class GroupFinder {
public:
  explicit GroupFinder(const Mesh &mesh);

  /// The one group among the dimensions `lowest` to `highest`. `subject` starts any message.
  const Group &find(const std::string &name, int lowest, int highest,
                    const std::string &subject) const;

  /// The one group of cells that is no node set.
  const Group &find_body(const std::string &name, const std::string &subject) const;

  /// The groups of faces that a parameter lists, with commas between them; at most `most`.
  std::vector<const Group *> find_faces(const Origin &list, std::size_t most) const;

  /// Whether both names exist, and mean different groups.
  bool are_different(const std::string &a, const std::string &b) const {
    return !meant_by(a).empty() && !meant_by(b).empty() && meant_by(a) != meant_by(b);
  }

private:
  std::vector<const Group *> meant_by(const std::string &name) const;
  const Group &usable(const Group &group, const std::string &name,
                      const std::string &subject) const;
  std::string key_of(const std::string &name) const;
  std::vector<std::string> names_in(const std::string &list) const;
  [[noreturn]] void refuse_unknown(const std::string &name, int lowest, int highest,
                                   const std::string &subject) const;

  const Mesh &mesh;
  std::map<std::string, std::vector<const Group *>> by_name, by_number;
};

} // namespace asperity::driver
