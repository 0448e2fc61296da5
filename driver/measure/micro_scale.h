// What the surfaces behind a joint have to show at the end of a run.
#pragma once

#include "base/ranks.h"
#include "measure/results.h"
#include "physics/joint.h"

namespace asperity::driver {

/// The law's facts, the surfaces and the micro contact at three loads, with any warnings of the
/// micro solver in the log. It needs no other rank.
InterfaceResults examine_interface(const Joint &joint, const StepHistory &history, Log &log);

/// The flow along both axes of its first surface, on first loading to a pressure. None if that is
/// not above 0.
std::vector<plot::Channels> view_channels(const Joint &joint, double pressure);

/// Whether the joint's points have surfaces that wear.
bool wears_surfaces(const Joint &joint);

std::size_t most_worn_point(const Joint &joint);

/// Collective.
WornSurface worn_surface(const Joint &joint, std::size_t point);

/// Has the laws write their tables. Collective.
void store_tables(const std::vector<Joint> &joints, const Ranks &ranks, Log &log);

} // namespace asperity::driver
