#pragma once

#include <numeric>
#include <vector>

namespace asperity {

/// Sets that can be joined.
class DisjointSets {
public:
  explicit DisjointSets(std::size_t count) : parent(count) {
    std::iota(parent.begin(), parent.end(), 0);
  }

  /// The member that stands for the set of k.
  std::size_t root(std::size_t k) {
    while (parent[k] != k) {
      parent[k] = parent[parent[k]]; // halves the path for the next search
      k = parent[k];
    }
    return k;
  }

  void join(std::size_t a, std::size_t b) { parent[root(a)] = root(b); }

private:
  std::vector<std::size_t> parent;
};

} // namespace asperity
