#pragma once

#include "helpers/model_views.h"
#include "helpers/process.h"

namespace asperity::test {

/// A model with the tables of its run.
struct Solved {
  View view;
  Columns steps;
  double large_from = HUGE_VAL; ///< the time from which the deflection is large
  std::vector<double> frequencies;

  /// The columns <name>_x, _y and _z in a row; 0 where there is none.
  Vector3 vector(const std::string &name, std::size_t row) const;
};

/// The greatest of some differences, each over its scale.
struct Difference {
  double share = 0;
  std::string where;

  void add(const std::string &name, double found, double expected, double scale);
};

/// What a run's results are measured against: the greatest of each kind, in all steps.
class Scales {
public:
  explicit Scales(const Solved &solved);
  double of(const std::string &column) const;

private:
  std::map<std::string, double> greatest;
};

/// Takes the results of a view back to the model that it was made from, and compares the two in
/// every column that they share. A half's frequencies must be among the whole's.
Difference compare(const Solved &viewed, const Solved &plain);

} // namespace asperity::test
