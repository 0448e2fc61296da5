#pragma once

#include "plugin/laws/springs.h"
#include "plugin/laws/standard_laws.h"

namespace asperity::laws {

/// The normal law with the input's friction added; without friction, the normal law itself.
std::shared_ptr<const ContactLaw> with_friction(std::shared_ptr<const ContactLaw> normal,
                                                const LawInput &input, ElasticCurve curve);

} // namespace asperity::laws
