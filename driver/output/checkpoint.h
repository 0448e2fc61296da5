#pragma once

#include "output/record.h"

namespace asperity::driver {

/// The state after the last record, in a form that no partition shows in. Collective.
std::string pack_checkpoint(const Analysis &analysis, const std::vector<Record> &records,
                            const Log &log);

/// Restores the state and the warnings, and returns the records. Throws InputError if the file is
/// damaged, or was written for another mesh, material, surface or joint. Collective.
std::vector<Record> restore_checkpoint(const std::filesystem::path &path, Analysis &analysis,
                                       Log &log);

} // namespace asperity::driver
