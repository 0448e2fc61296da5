#pragma once

#include "input/declared.h"
#include "input/expression.h"
#include "input/settings.h"

namespace asperity::driver {

/// The subsections that speak of one boundary or one bolt.
struct StagedSections {
  Heading heading; ///< of the first
  /// For each stage. The one outside every stage comes first in the first.
  std::vector<std::vector<const Section *>> by_stage;
};

/// All of a kind, in the order in which the file first names them.
std::vector<StagedSections> gather_staged(const Section &root, const std::string &kind);

/// Throws InputError if a stage has a subsection of this kind that there is not outside the stages.
void check_staged_names(const Section &root, const std::string &kind);

/// What a boundary, a body or a bolt needs to know of the rest of the file.
struct LoadContext {
  const Space &space;
  const Loading &loading;
  const Constants &constants;
};

} // namespace asperity::driver
