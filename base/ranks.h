#pragma once

#include <mpi.h>

#include <functional>
#include <span>
#include <string>
#include <vector>

namespace asperity {

/// The few collective operations that Asperity needs. Without MPI running, it is a single rank.
class Ranks {
public:
  Ranks() = default;
  explicit Ranks(MPI_Comm communicator);

  /// Replaces each value with its sum over the ranks.
  void sum(std::span<double> values) const;
  double sum(double value) const;
  double max(double value) const;
  double min(double value) const { return -max(-value); }

  /// Whether it holds on any rank.
  bool any(bool condition) const { return sum(condition ? 1 : 0) > 0; }

  /// Every rank's bytes, in the order of the ranks.
  std::vector<std::string> gather(const std::string &bytes) const;

  /// The same on the first rank; the others get none.
  std::vector<std::string> gather_on_first(std::string bytes) const;

  /// Runs work that may fail on some ranks only; then all throw the lowest rank's error.
  void together(const std::function<void()> &work) const;

  /// Runs work on the first rank alone. If it fails, all throw its error.
  void on_first(const std::function<void()> &work) const;

  /// The number of ranks that share this one's memory.
  int on_this_machine() const;

  int rank = 0;
  int size = 1;
  MPI_Comm communicator = MPI_COMM_NULL;
};

} // namespace asperity
