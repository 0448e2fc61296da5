// The steps from measured heights to a roughness. Each adds what it did to the scan's record.
#pragma once

#include <asperity/bem/scan.h>

namespace asperity::bem {

/// What each face gets on its own: spikes go, and holes are cropped or filled.
void repair(Scan &scan, const ScanOptions &options);

/// What comes once the other face is added: the user's crop, levelling, and the warnings.
void finish(Scan &scan, const ScanOptions &options);

} // namespace asperity::bem
