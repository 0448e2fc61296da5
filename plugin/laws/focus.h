#pragma once

#include <asperity/plugin/law.h>

namespace asperity::laws {

/// A friction law for one point alone, with further sliders about its committed closure. They
/// resolve the cycles of a small slip, which would leave all the usual sliders stuck.
struct FocusedFriction {
  std::shared_ptr<const ContactLaw> law;
  std::vector<double> values; ///< replace the history's; no other law can read them
};

/// Whether a closed point has sliders that cannot be focused. That is so where its springs come
/// from its own worn or flattened heights, since they then change with every step.
bool stays_coarse(const ContactLaw &law, const PointHistory &history);

/// `finest` is the least step between the sliders' limits, as a share of the slip mu p / K. Returns
/// nothing for a point that is open or stays coarse, or whose law has no sliders.
std::optional<FocusedFriction> focus_friction(const ContactLaw &law, const LawPoint &point,
                                              double finest);

/// Where the further springs start, as rising distances from the closure in units of p / K.
std::vector<double> focus_offsets(double finest);

} // namespace asperity::laws
