#pragma once

#include "formats/formats.h"

namespace asperity::bem {

/// Has the program gwyddion turn a file into GWY, and reads that. `kind` says what the file is, as
/// in "a TIFF file". Throws ConversionError if Gwyddion is missing or cannot do it.
RawScan read_by_gwyddion(const std::filesystem::path &path, int channel, std::string_view kind);

struct ConversionError : InputError {
  using InputError::InputError;
};

} // namespace asperity::bem
