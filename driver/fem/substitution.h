#pragma once

#include "fem/algebra.h"

#include <cstdint>
#include <map>
#include <vector>

namespace asperity::driver {

struct Field;

/// A change of unknowns u = T q, after which every support prescribes single unknowns. The unknowns
/// of a node on a roller are turned, and those of a rigid group give way to its few motions. T has
/// orthonormal or empty columns, so q = T' u. Every rank knows all of it.
class Substitution {
public:
  struct Entry {
    std::uint64_t column;
    double weight;

    bool operator==(const Entry &) const = default;
  };
  using Rows = std::map<std::uint64_t, std::vector<Entry>>;

  Substitution() = default;
  /// From this rank's rows of T that are not those of the identity. Collective.
  Substitution(const Field &field, const Rows &own_rows);

  bool is_identity() const { return rows.empty(); }
  bool operator==(const Substitution &other) const { return rows == other.rows; }

  /// Whether the two differ at most in their weights.
  bool has_pattern_of(const Substitution &other) const;

  /// Replace a vector's owned entries with T' or with T times it. Collective.
  void reduce(std::span<double> entries) const;
  void expand(std::span<double> entries) const;

  /// Null for a row of the identity.
  const std::vector<Entry> *row(std::uint64_t unknown) const;

  /// The columns that those other rows use, rising.
  const std::vector<std::uint64_t> &columns() const { return used; }

private:
  std::size_t place_of(std::uint64_t column) const;
  bool owns(std::uint64_t unknown) const;

  const Field *field = nullptr;
  Rows rows;
  std::vector<std::uint64_t> used;
};

/// What the supports leave of a field's freedom.
struct Restraint {
  const Substitution &substitution;
  /// A line for each owned unknown of q that is prescribed, or that stands for nothing.
  const Constraints &lines;
};

} // namespace asperity::driver
