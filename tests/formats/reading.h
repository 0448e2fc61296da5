#pragma once

#include "base/files.h"
#include "formats/samples.h"
#include "helpers/process.h"
#include "helpers/surfaces.h"

namespace asperity::test {

inline const std::filesystem::path awkward_files = source_folder / "tests/formats/awkward";

/// Sets a variable of the environment for as long as it lives.
class Variable {
public:
  Variable(const char *name, const std::string &value) : name(name) {
    if (const char *known = std::getenv(name))
      before = known;
    setenv(name, value.c_str(), 1);
  }
  ~Variable() { before ? setenv(name, before->c_str(), 1) : unsetenv(name); }
  Variable(const Variable &) = delete;
  Variable &operator=(const Variable &) = delete;

private:
  const char *name;
  std::optional<std::string> before;
};

/// These tests are of the readers, so nothing is prepared.
inline bem::Scan read_measured(const std::filesystem::path &path,
                               const bem::ScanOptions &options = {}) {
  return bem::read_scan(path, options.as_measured());
}

inline bem::Scan read(const std::string &bytes, const bem::ScanOptions &options = {}) {
  const ScratchFolder folder;
  std::ofstream(folder / "scan", std::ios::binary) << bytes;
  return read_measured(folder / "scan", options);
}

inline std::string replaced(std::string text, const std::string &from, const std::string &to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
    text.replace(at, from.size(), to);
  return text;
}

inline std::vector<double> heights(const bem::Scan &scan) {
  return {scan.surface.heights().begin(), scan.surface.heights().end()};
}

inline void expect_sample(const bem::Scan &scan) {
  ASSERT_EQ(scan.surface.grid().nx, 4);
  EXPECT_CLOSE(scan.surface.grid().dx, 2000, 1e-6);
  EXPECT_CLOSE(scan.surface.grid().dy, scan.format.starts_with("Wyko") ? 2000 : 500, 1e-6);
  EXPECT_THAT(heights(scan), testing::Pointwise(testing::DoubleNear(1e-5), sample_heights(1)));
}

inline std::string warnings(const bem::Scan &scan) { return testing::PrintToString(scan.warnings); }

} // namespace asperity::test
