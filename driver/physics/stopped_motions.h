#pragma once

#include <map>
#include <optional>
#include <vector>

namespace asperity::driver {

/// Linear conditions on the rigid motions of the mesh's pieces, kept in echelon form. Each has few
/// entries, so a long chain of pieces costs no more than its length.
class StoppedMotions {
public:
  /// The coefficients of the motions that a condition involves.
  using Row = std::map<std::size_t, double>;

  explicit StoppedMotions(std::vector<bool> is_translation);

  /// Adds the condition if more than `threshold` of it is new, and says whether it did.
  bool add(Row row, double threshold);

  bool is_complete() const { return conditions.size() == is_translation.size(); }

  /// A motion that is still free, and a translation if one is; nothing if all are stopped.
  std::optional<std::size_t> free_motion() const;

  /// A basis of the combinations of motions that are still free.
  std::vector<std::vector<double>> free_combinations() const;

private:
  struct Condition {
    std::size_t pivot; ///< the motion that it stops; its coefficient is 1
    Row row;
  };

  void reduce(Row &row) const;
  std::size_t choose_pivot(const Row &row) const;

  std::vector<bool> is_translation;
  std::vector<Condition> conditions;
  std::vector<std::optional<std::size_t>> condition_of; // by pivot
};

} // namespace asperity::driver
