#pragma once

#include "base/archive.h"
#include "base/files.h"

#include <asperity/error.h>

#include <optional>

namespace asperity {

/// Calls read(ByteReader &) on what follows the key of a sealed file, if there is one. A table can
/// be solved again, so a file that is of no use gives a warning and no error.
template <class Read>
std::optional<std::string> read_stored_table(std::string_view kind, int version, std::uint64_t key,
                                             const std::filesystem::path &path, const Read &read) {
  std::error_code ignored;
  if (!exists(path, ignored))
    return std::nullopt;
  std::string warning = path.string() + ": is damaged, or is no table of this surface that this "
                                        "release can read. The table is being rebuilt.";
  try {
    const std::string bytes = read_file(path);
    ByteReader in(unseal(kind, version, bytes, path), path);
    if (in.get<std::uint64_t>() != key)
      return warning;
    read(in);
    return std::nullopt;
  } catch (const InputError &) {
    return warning;
  }
}

} // namespace asperity
