#pragma once

#include "input/declared.h"
#include "input/flow.h"
#include "input/interface.h"

#include <map>

namespace asperity::driver {

/// The inputs that a checkpoint's state depends on. Values at their defaults are left out, since
/// the checkpoint stores those apart, and files count by their content, so that they may
/// move. The names and the spelling of the values are part of the checkpoint's format.
struct Identity {
  using Values = std::map<std::string, std::string>;

  Values entries;
  std::set<std::string> since_version_2; ///< the names that version 1 does not record
  Values defaults;                       ///< of the parameters that have no entry

  /// Takes over what is stored wherever it has the same effect, since stored backbones are keyed on
  /// it.
  void adopt_spelling(const Values &stored);

  void add_mesh(std::uint64_t fingerprint) { entries["the mesh"] = std::to_string(fingerprint); }

  /// Throws InputError if anything but a boundary's value differs from what `source` has stored.
  void compare(const Values &stored, int version, const std::string &source, Log &log) const;
};

/// Throws InputError unless the stages of these names are the first that `source` has stored.
void check_begun_stages(const Identity::Values &stored, const std::vector<std::string> &names,
                        const std::string &source);

/// All but the mesh.
Identity identify(const Section &root, const std::vector<InterfaceInput> &interfaces,
                  const ByFlow<bool> &conducts);

} // namespace asperity::driver
