#pragma once

#include "base/encoding.h"

#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>

namespace asperity {

/// Streams the lines of a text file: any line end, with or without a byte order mark, in UTF-8,
/// Latin-1 or UTF-16. UTF-16 arrives as UTF-8; pass other lines to to_utf8 where letters matter.
class LineReader {
public:
  explicit LineReader(const std::filesystem::path &path);

  /// False at the end of the file. The view holds until the next call.
  bool next(std::string_view &line);

  /// The number of the line last returned, from 1.
  std::size_t number() const { return lines; }

private:
  bool refill();

  std::ifstream in;
  Utf16Decoder decoder;
  std::string buffer;
  std::size_t position = 0, lines = 0;
  bool after_return = false;
};

} // namespace asperity
