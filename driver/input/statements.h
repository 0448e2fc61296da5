#pragma once

#include "input/section.h"

namespace asperity::driver {

/// Applies a file's statements and its overrides. A stage is a place in a sequence, so this refuses
/// one that a file names twice, and one that only an override names.
void apply_statements(const std::vector<Statement> &statements, Section &root);

/// Each pair names one Body or Boundary, in different letter case.
std::vector<std::array<Heading, 2>> respelled_groups(const Section &root);

} // namespace asperity::driver
