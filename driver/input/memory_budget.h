#pragma once

#include <string>

namespace asperity::driver {

/// The memory that one rank may use. Whatever is large claims its estimate before it is made, so
/// that a model which cannot fit is refused at once.
class MemoryBudget {
public:
  /// `neighbours` of the `ranks` share this machine, this one included.
  MemoryBudget(int ranks, int neighbours);

  struct Need {
    double spread = 0;   ///< bytes that are dealt out over the ranks
    double repeated = 0; ///< bytes that every rank holds
  };

  /// Adds to the claims. False if together they no longer fit.
  [[nodiscard]] bool claim(const Need &need);

  int rank_count() const { return ranks; }

  /// Such as "the run needs about 40 GB of memory, and this machine has 24 GB".
  std::string shortfall() const;

private:
  int ranks;
  double available;
  double claimed = 0;
};

/// What this process could still take, if `sharing` ranks on its machine each take as much.
double free_bytes(int sharing);

} // namespace asperity::driver
