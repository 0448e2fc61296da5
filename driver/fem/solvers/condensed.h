#pragma once

#include "fem/solvers/factored.h"

namespace asperity::driver {

/// Solves with the springs as they now are, from a factor that has earlier ones: it iterates on the
/// forces of the springs that have changed, and on nothing else.
class Condensed : public Preconditioner {
public:
  /// The tangent must outlive this object.
  Condensed(const Tangent &tangent, std::unique_ptr<Factored> whole);

  bool update(const std::vector<Matrix3> &stiffnesses) override;

  /// Call whenever the tangent has changed. Solves then aim at this share of their residual.
  void follow_springs(double reduction);

  void apply(const Entries &residual, Entries &correction) override;

  /// The springs' directions that are condensed so far.
  Eigen::Index size() const { return Eigen::Index(rows.size()); }

  bool is_active = false;   ///< until then it is only a kept factor
  int inner_iterations = 0; ///< since follow_springs()

private:
  void add_flexibilities(Eigen::Index known);
  Entries times_change(const Entries &stretches) const;

  const Tangent &tangent;
  std::unique_ptr<Factored> whole;
  std::vector<Matrix3> factored;   // the stiffnesses in the factor
  std::vector<std::size_t> points; // those that have differed from that, in order of their turn
  std::vector<bool> is_condensed;  // by point
  std::vector<int> rows;           // of B, for those points
  SparseRows spring_rows;          // the same of B Z
  std::vector<float> flexibility;  // times the scale; the upper triangle, column by column
  double reduction = 0;
};

} // namespace asperity::driver
