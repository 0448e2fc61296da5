#pragma once

#include <asperity/bem/solver.h>

#include <map>
#include <mutex>

namespace asperity::laws {

/// Solutions of one surface that its points share as warm starts: one for each 2 % of pressure.
class KnownStates {
public:
  using State = std::shared_ptr<const bem::Solution>;

  /// Of `own`, which may be null, and the shared ones, that nearest to the load.
  State nearest(const bem::Load &load, State own) const;

  void remember(const State &state);

private:
  mutable std::mutex mutex;
  std::map<long, State> states;
};

} // namespace asperity::laws
