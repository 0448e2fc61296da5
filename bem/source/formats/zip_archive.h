#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

struct zip;

namespace asperity::bem {

/// A zip archive that never inflates more than its caller expects.
class ZipArchive {
public:
  explicit ZipArchive(const std::filesystem::path &path);

  std::vector<std::string> names() const;

  /// Throws InputError if the member declares more than `limit` bytes, holds other than it
  /// declares, or fails its checksum.
  std::string read(const std::string &name, std::size_t limit) const;

private:
  std::shared_ptr<zip> archive;
};

} // namespace asperity::bem
