#pragma once

#include "output/output_folder.h"

namespace asperity::driver {

/// With the columns of a backbone's file.
Table tabulate(const BackboneResults &backbone, const std::vector<InterfaceResults> &interfaces);

// Each with the columns of its file.
Table tabulate(const ResponseResults &response);
Table tabulate(const RingDownResults &ring_down);
Table tabulate_motion(const RingDownResults &ring_down);

/// Collective.
void write_matrices(OutputFolder &folder, const ExportedMatrices &matrices);

/// The finished amplitudes of all backbones, for --resume. A key tells all that one depends on.
using BackboneStore = std::map<std::uint64_t, BackbonePoint>;

std::string pack(const BackboneStore &store);
/// Throws InputError if the bytes are damaged.
BackboneStore unpack_backbones(std::string_view bytes, const std::string &source);

} // namespace asperity::driver
