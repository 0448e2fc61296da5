#pragma once

#include "fem/linear_settings.h"
#include "fem/solvers/factored.h"

namespace asperity::driver {

/// Solves with the springs as they now are, from a factor that has earlier ones: it iterates on the
/// forces of the springs that have changed, and on nothing else.
class Condensed : public Preconditioner {
public:
  /// The tangent and the settings must outlive this object.
  Condensed(const Tangent &tangent, const LinearSettings &settings,
            std::unique_ptr<Factored> whole);

  bool update(const std::vector<Matrix3> &stiffnesses) override;
  void apply(const LocalVector &residual, LocalVector &correction) override;

  bool is_fixed() const override { return false; }
  bool wants_update(int solves) override;
  void aim_at(double goal) override;
  double value_of_its_work() const override;
  double cost_of_its_age() const override;

private:
  /// The springs' directions that are condensed so far.
  Eigen::Index size() const { return Eigen::Index(rows.size()); }

  void add_flexibilities(Eigen::Index known);
  LocalVector times_change(const LocalVector &stretches) const;

  const Tangent &tangent;
  const LinearSettings &settings;
  std::unique_ptr<Factored> whole;
  std::vector<Matrix3> factored;   // the stiffnesses in the factor
  std::vector<std::size_t> points; // those that have differed from that, in order of their turn
  std::vector<bool> is_condensed;  // by point
  std::vector<int> rows;           // of B, for those points
  SparseRows spring_rows;          // the same of B Z
  std::vector<Eigen::VectorXf> flexibility; // times the scale; its upper triangle
  double reduction = 0;
  bool is_active = false;   // until then it is only a kept factor
  int inner_iterations = 0; // since aim_at()
};

} // namespace asperity::driver
