#pragma once

#include <array>
#include <span>
#include <vector>

namespace asperity::driver {

/// The few coordinates of one node or one rigid group, under linear conditions that may repeat each
/// other. It finds orthonormal axes of which the first are held and the others free.
class HeldBlock {
public:
  using Coordinates = std::array<double, 6>;

  /// row . coordinates is prescribed.
  struct Condition {
    Coordinates row{};
    /// The angle by which the row may be off, as the normal of facets is. Within it, the condition
    /// only repeats earlier ones.
    double doubt = 0;
    /// Where conditions repeat each other, those of the highest rank share the reaction.
    int rank = 0;
  };

  HeldBlock(std::size_t size, const std::vector<Condition> &conditions);

  /// The coordinates along the held axes, from each condition's value.
  Coordinates solve(std::span<const double> values) const;

  /// The value that those give a condition.
  double implied(std::size_t condition, const Coordinates &along_held) const;

  /// Whether a condition has an axis of its own.
  bool is_independent(std::size_t condition) const;

  /// The part of a residual that one condition carries.
  Coordinates reaction(std::size_t condition, const Coordinates &residual) const;

  std::vector<Coordinates> axes;
  std::size_t held = 0;

private:
  void share_reactions(const std::vector<Condition> &conditions);

  std::vector<std::size_t> owners;     // the condition behind each held axis
  std::vector<Coordinates> rows;       // of the conditions, along the held axes
  std::vector<Coordinates> influences; // a condition's multiplier is this times the residual
};

double inner(const HeldBlock::Coordinates &a, const HeldBlock::Coordinates &b);

} // namespace asperity::driver
