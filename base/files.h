#pragma once

#include <filesystem>
#include <fstream>
#include <functional>
#include <limits>
#include <optional>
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

/// The name of the file that write_file was making, if this is one of its drafts. A kill leaves
/// them.
std::optional<std::string> target_of_draft(const std::string &name);

struct Appending {
  std::size_t replaced_ending = 0; ///< bytes at the end that the new ones take the place of
  bool waits_for_disk = false;
};

/// Adds to an existing file in one write. If that fails, the file keeps its old length.
void append_file(const std::filesystem::path &path, std::string_view content,
                 const Appending &how = {});

/// Whether a folder is there, or could be made, by this user.
bool can_be_folder(const std::filesystem::path &path);

/// Likewise, and files can be made in it.
bool can_write_in(const std::filesystem::path &path);

/// For a file in a ScratchFolder. A failure is blamed on that folder.
void write_scratch_file(const std::filesystem::path &path, std::string_view content);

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
