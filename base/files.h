#pragma once

#include <filesystem>
#include <fstream>
#include <functional>
#include <limits>
#include <string>
#include <string_view>

namespace asperity {

/// Opens a file for binary reading, or throws an InputError that says why it cannot.
std::ifstream open_file(const std::filesystem::path &path);

/// The file's first `limit` bytes.
std::string read_file(const std::filesystem::path &path,
                      std::size_t limit = std::numeric_limits<std::size_t>::max());

/// Replaces the file in one step, so that a failure or a kill leaves the old content whole.
void write_file(const std::filesystem::path &path,
                const std::function<void(std::ostream &)> &write);
void write_file(const std::filesystem::path &path, std::string_view content);

/// A new private folder that is removed with this object.
class ScratchFolder {
public:
  ScratchFolder();
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder &) = delete;
  ScratchFolder &operator=(const ScratchFolder &) = delete;

  std::filesystem::path operator/(const std::filesystem::path &name) const { return path / name; }

private:
  std::filesystem::path path;
};

} // namespace asperity
