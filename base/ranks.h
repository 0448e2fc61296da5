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

  /// Every rank's bytes, in the order of the ranks.
  std::vector<std::string> gather(const std::string &bytes) const;

  /// Runs work that may fail on some ranks only; then all throw the lowest rank's error.
  void together(const std::function<void()> &work) const;

  int rank = 0, size = 1;

private:
  MPI_Comm communicator = MPI_COMM_NULL;
};

} // namespace asperity
