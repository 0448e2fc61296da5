// Turning bytes into text, which ICU does.
#pragma once

#include <memory>
#include <string>
#include <string_view>

struct UConverter;

namespace asperity {

/// Turns a file of UTF-16 into UTF-8, block by block. The blocks of any other pass as they are.
class Utf16Decoder {
public:
  explicit Utf16Decoder(std::string_view start_of_file);

  bool is_needed() const { return converter != nullptr; }

  /// A letter may reach from one block into the next.
  std::string decode(std::string_view block);

private:
  std::shared_ptr<UConverter> converter;
};

} // namespace asperity
