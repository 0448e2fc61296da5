#include "base/line_reader.h"

#include "base/files.h"

namespace asperity {
namespace {

/// Enough bytes to tell UTF-16 by.
constexpr std::size_t telling_start = 32;

constexpr std::string_view byte_order_mark = "\uFEFF";

} // namespace

LineReader::LineReader(const std::filesystem::path &path)
    : in(open_file(path)), decoder(read_file(path, telling_start)) {
  if (refill() && buffer.starts_with(byte_order_mark))
    position = byte_order_mark.size();
}

bool LineReader::refill() {
  constexpr std::size_t block = 1 << 17;
  buffer.erase(0, position);
  position = 0;
  const std::size_t kept = buffer.size();
  buffer.resize(kept + block);
  in.read(buffer.data() + kept, block);
  buffer.resize(kept + in.gcount());
  if (decoder.is_needed())
    buffer.replace(kept, std::string::npos, decoder.decode(std::string_view(buffer).substr(kept)));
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
