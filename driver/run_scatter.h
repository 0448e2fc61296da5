#pragma once

#include "analysis/parts.h"
#include "analysis/results.h"

namespace asperity::driver {

/// Solves a case again with other surfaces, and keeps only its last results. Collective.
struct ScatterRun {
  /// The parts of a case, with whatever they refer to.
  using MakeParts = std::function<std::shared_ptr<const Parts>(const Case &, Log &)>;

  const Case &input;
  MakeParts make_parts;
  Log &log;

  Scatter run(const RunResults &own) const;
};

/// As scatter.csv.
std::string scatter_csv(const Scatter &scatter, const Case &input);

} // namespace asperity::driver
