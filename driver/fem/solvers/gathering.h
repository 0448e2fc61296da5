#pragma once

#include "base/ranks.h"
#include "fem/solvers/local_vector.h"

namespace asperity::driver {

/// Carries the ranks' parts of a system to the first rank, and back. Every member is collective.
class Gathering {
public:
  /// `unknowns` names this rank's rows, with numbers that all ranks share.
  Gathering(const std::vector<std::uint32_t> &unknowns, const Ranks &ranks);

  /// The sum of the parts, on the first rank.
  Eigen::MatrixXd sum(const Eigen::Ref<Eigen::MatrixXd> &part) const;
  SparseRows sum(const SparseRows &part) const;

  /// Gives each rank its rows of the first rank's whole.
  void deal(const Eigen::MatrixXd &whole, Eigen::Ref<Eigen::MatrixXd> part) const;

  int size = 0;                ///< of the whole, whose rows are in the order of their numbers
  std::vector<int> own_places; ///< of this rank's rows in the whole

private:
  Ranks ranks;
  std::vector<int> counts, offsets; // of each rank's rows
  std::vector<int> places;          // of all those, on the first rank
};

/// Every rank's values, on the first. It is made for int and double.
template <class Value>
std::vector<Value> gather_values(const std::vector<Value> &own, const Ranks &ranks);

} // namespace asperity::driver
