#pragma once

#include "base/geometry/vector3.h"
#include "helpers/process.h"

namespace asperity::test {

using Settings = std::vector<std::string>;

/// The examples of the first release, which are elastic and have no stages.
inline const std::filesystem::path released_examples =
    source_folder / "tests/cases/stored/version-1/prm";

using asperity::operator+; // of vectors, which the next would hide

inline Settings operator+(Settings a, const Settings &b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

/// The driver's command line: --set for each setting, or the setting itself if it starts with --.
inline Settings driver_command(const std::filesystem::path &file,
                               const std::filesystem::path &output, const Settings &settings) {
  Settings line = {driver_program, file, "--output", output};
  for (const std::string &setting : settings)
    line = line + (setting.starts_with("--") ? Settings{setting} : Settings{"--set", setting});
  return line;
}

} // namespace asperity::test
