#include "input/log.h"

#include "base/archive.h"

namespace asperity::driver {

void Log::share_warnings(const Ranks &ranks) {
  ByteWriter own;
  for (const std::string &warning : in_order)
    own.put_text(warning);
  for (const std::string &bytes : ranks.gather(own.bytes))
    for (ByteReader in(bytes, "warnings"); in.remaining() > 0;)
      warn(std::string(in.get_text()));
}

} // namespace asperity::driver
