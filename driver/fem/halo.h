#pragma once

#include <memory>
#include <span>

namespace dealii::Utilities::MPI {
class Partitioner;
}

namespace asperity::driver {

struct Field;
class NodeGraph;

/// Passes values between a rank's ghost nodes and their owners. A list has an entry for each
/// component of each local node. Every member is collective.
class Halo {
public:
  Halo(const Field &field, const NodeGraph &graph);

  /// Whether there are no other ranks.
  bool is_idle() const { return !partitioner; }

  /// Gives the ghosts their owners' values.
  template <class Number> void fetch(std::span<Number> local) const;
  /// Adds the ghosts' values to their owners'.
  template <class Number> void collect(std::span<Number> local) const;

private:
  std::shared_ptr<const dealii::Utilities::MPI::Partitioner> partitioner;
};

} // namespace asperity::driver
