#pragma once

#include "plugin/laws/unloading_table.h"

#include <asperity/plugin/law_registry.h>

namespace asperity::laws {

/// A normal law whose surface yields, with the input's friction added. `by_own_heights` is the same
/// with springs from each point's own solves. It takes over where the table cannot know the
/// surface: once it has worn, or in an older history. It may be null if neither can be.
std::shared_ptr<const ContactLaw>
with_yielding_friction(std::shared_ptr<const ContactLaw> normal, const LawInput &input,
                       std::shared_ptr<const UnloadingTable> table,
                       std::shared_ptr<const ContactLaw> by_own_heights);

} // namespace asperity::laws
