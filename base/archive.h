#pragma once

#include <cstdint>
#include <cstring>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace asperity {

inline constexpr std::uint64_t fingerprint_prime = 0x100000001B3;

/// A 64-bit content hash (FNV-1a) that is the same on every platform.
std::uint64_t fingerprint(std::string_view bytes, std::uint64_t start = 0xCBF29CE484222325);

template <class Value> std::string_view bytes_of(std::span<const Value> values) {
  return {reinterpret_cast<const char *>(values.data()), values.size_bytes()};
}

/// Appends little-endian values to a string of bytes.
struct ByteWriter {
  std::string bytes;

  template <class Value> void put(const Value &value) {
    static_assert(std::is_trivially_copyable_v<Value>);
    bytes += bytes_of(std::span<const Value>(&value, 1));
  }
  template <class Value> void put_list(const std::vector<Value> &values) {
    put_text(bytes_of(std::span(values)));
  }
  void put_text(std::string_view text) {
    put<std::uint64_t>(text.size());
    bytes += text;
  }
};

/// Reads little-endian values. Reading past the end throws an InputError that names the source.
class ByteReader {
public:
  ByteReader(std::string_view bytes, std::string source) : rest(bytes), source(std::move(source)) {}

  std::string_view take(std::uint64_t count);
  std::size_t remaining() const { return rest.size(); }

  template <class Value> Value get() {
    Value value;
    std::memcpy(&value, take(sizeof value).data(), sizeof value);
    return value;
  }
  template <class Value> std::vector<Value> get_list() {
    const std::string_view bytes = get_text();
    std::vector<Value> values(bytes.size() / sizeof(Value));
    if (!values.empty())
      std::memcpy(values.data(), bytes.data(), values.size() * sizeof(Value));
    return values;
  }
  std::string_view get_text() { return take(get<std::uint64_t>()); }

  /// The text up to a terminator, which is consumed.
  std::string_view get_until(char terminator);

private:
  std::string_view rest;
  std::string source;
};

/// The envelope of every stored format: "asperity <kind> <version>\n", the content, a checksum.
std::string seal(std::string_view kind, int version, std::string_view content);

/// The version that an envelope of this kind states, or 0 if the bytes start otherwise.
int stated_version(std::string_view kind, std::string_view bytes);

/// The content of an envelope. Throws an InputError if it is damaged or of another version.
std::string_view unseal(std::string_view kind, int version, std::string_view bytes,
                        const std::string &source);

} // namespace asperity
