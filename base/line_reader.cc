#include "base/line_reader.h"

#include "base/files.h"

namespace asperity {
namespace {

void append_utf8(std::string &text, unsigned code) {
  const auto continuation = [](unsigned bits) { return char(0x80 | (bits & 0x3F)); };
  if (code < 0x80)
    text += char(code);
  else if (code < 0x800)
    text += {char(0xC0 | code >> 6), continuation(code)};
  else
    text += {char(0xE0 | code >> 12), continuation(code >> 6), continuation(code)};
}

std::string decode_utf16(std::string_view bytes, bool little) {
  constexpr unsigned replacement_letter = 0xFFFD;
  std::string text;
  for (std::size_t at = 0; at + 1 < bytes.size(); at += 2) {
    const unsigned first = static_cast<unsigned char>(bytes[at]);
    const unsigned second = static_cast<unsigned char>(bytes[at + 1]);
    const unsigned code = little ? second << 8 | first : first << 8 | second;
    // No key, unit or number lies outside the basic plane.
    const bool is_surrogate = code >= 0xD800 && code < 0xE000;
    append_utf8(text, is_surrogate ? replacement_letter : code);
  }
  return text;
}

} // namespace

LineReader::LineReader(const std::filesystem::path &path) : in(open_file(path)) {
  const std::string head = read_file(path, 4);
  const auto zero = [&](std::size_t at) { return head.size() == 4 && head[at] == '\0'; };
  if (head.starts_with("\xFF\xFE") || (zero(1) && zero(3) && !zero(0)))
    encoding = Encoding::utf16_little;
  else if (head.starts_with("\xFE\xFF") || (zero(0) && zero(2) && !zero(1)))
    encoding = Encoding::utf16_big;
  if (refill() && buffer.starts_with("\xEF\xBB\xBF"))
    position = 3;
}

bool LineReader::refill() {
  constexpr std::size_t block = 1 << 17;
  buffer.erase(0, position);
  position = 0;
  const std::size_t kept = buffer.size();
  buffer.resize(kept + block);
  in.read(buffer.data() + kept, block);
  buffer.resize(kept + in.gcount());
  if (encoding != Encoding::bytes)
    buffer.replace(
        kept, std::string::npos,
        decode_utf16(std::string_view(buffer).substr(kept), encoding == Encoding::utf16_little));
  // Every line end becomes \n, also a \r\n that two blocks share.
  if (after_return || buffer.find('\r', kept) != std::string::npos) {
    std::size_t end = kept;
    for (std::size_t at = kept; at < buffer.size(); ++at) {
      const char letter = buffer[at];
      if (letter != '\n' || !after_return)
        buffer[end++] = letter == '\r' ? '\n' : letter;
      after_return = letter == '\r';
    }
    buffer.resize(end);
  }
  return in.gcount() > 0;
}

bool LineReader::next(std::string_view &line) {
  std::size_t end = buffer.find('\n', position);
  while (end == std::string::npos) {
    const std::size_t searched = buffer.size() - position;
    if (!refill()) {
      if (buffer.empty())
        return false;
      buffer += '\n';
    }
    end = buffer.find('\n', searched);
  }
  line = std::string_view(buffer).substr(position, end - position);
  position = end + 1;
  ++lines;
  return true;
}

} // namespace asperity
