#include "base/archive.h"

#include "base/fail.h"
#include "base/text.h"

#include <bit>
#include <charconv>

namespace asperity {

static_assert(std::endian::native == std::endian::little, "stored formats are little-endian");

std::uint64_t fingerprint(std::string_view bytes, std::uint64_t start) {
  for (const unsigned char byte : bytes)
    start = (start ^ byte) * fingerprint_prime;
  return start;
}

std::string_view ByteReader::take(std::uint64_t count) {
  if (count > rest.size())
    fail("{}: is truncated or holds a false count: {} more bytes are needed and {} are left. Copy "
         "or export it again.",
         source, count, rest.size());
  const std::string_view taken = rest.substr(0, count);
  rest.remove_prefix(count);
  return taken;
}

std::string_view ByteReader::get_until(char terminator) {
  const std::string_view taken = take(std::min(rest.find(terminator), rest.size()) + 1);
  return taken.substr(0, taken.size() - 1);
}

std::string seal(std::string_view kind, int version, std::string_view content) {
  ByteWriter out{fmt::format("asperity {} {}\n", kind, version)};
  out.bytes.reserve(out.bytes.size() + content.size() + sizeof(std::uint64_t));
  out.bytes += content;
  out.put(fingerprint(out.bytes));
  return std::move(out.bytes);
}

int stated_version(std::string_view kind, std::string_view bytes) {
  const std::string title = fmt::format("asperity {} ", kind);
  int version = 0;
  if (bytes.starts_with(title))
    std::from_chars(bytes.data() + title.size(), bytes.data() + bytes.size(), version);
  return version;
}

std::string_view unseal(std::string_view kind, int version, std::string_view bytes,
                        const std::string &source) {
  const std::string title = fmt::format("asperity {} ", kind);
  const std::size_t line_end = bytes.find('\n'), end = bytes.size() - sizeof(std::uint64_t);
  if (!bytes.starts_with(title) || line_end >= end ||
      ByteReader(bytes.substr(end), source).get<std::uint64_t>() !=
          fingerprint(bytes.substr(0, end)))
    fail("{}: is damaged, or is no {}: its checksum does not match. Restore it or delete it.",
         source, kind);
  const std::string_view stated = bytes.substr(title.size(), line_end - title.size());
  if (stated != std::to_string(version))
    fail("{}: has {} format {}, and this release reads format {}. Use a newer release.", source,
         kind, quote(stated), version);
  return bytes.substr(line_end + 1, end - line_end - 1);
}

} // namespace asperity
