// The ways to the surfaces of a Surface subsection.
#pragma once

#include "base/fail.h"
#include "plugin/laws/surface_lengths.h"

#include <asperity/plugin/law_parameters.h>

namespace asperity::laws {

SurfaceSet read_scans(const Parameters &surface, const SurfaceContext &context);
SurfaceSet displace_midpoints(const Parameters &surface, const SurfaceContext &context);
SurfaceSet sample_statistics(const Parameters &surface, const SurfaceContext &context);
SurfaceSet sample_profile(const Parameters &surface, const SurfaceContext &context);
SurfaceSet sample_summits(const Parameters &surface, const SurfaceContext &context);

/// How the subsection's files are read and prepared.
bem::ScanOptions read_file_options(const Parameters &surface, const std::string &unit);
bem::Level read_level(const Parameters &surface);

/// Adds a Gaussian face of this Ra, on the scan's own grid.
void add_face_of_ra(bem::Scan &scan, double ra, std::uint64_t seed);

std::vector<int> whole_numbers(const Parameters &surface, const std::string &name,
                               std::size_t fewest, std::size_t most, const std::string &remedy);

inline void claim(const SurfaceContext &context, double cells) {
  if (context.claim)
    context.claim(cells);
}

/// Starts each message with the place of a parameter.
template <class Make>
auto on_behalf_of(const Parameters &surface, const std::string &name, const Make &make) {
  try {
    return make();
  } catch (const InputError &error) {
    fail("{}: {}: {}", surface.place(name), name, error.what());
  }
}

} // namespace asperity::laws
