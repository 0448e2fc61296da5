#pragma once

#include "fem/region.h"
#include "fem/term.h"
#include "input/expression.h"

namespace asperity::driver {

struct Field;

/// One component that one boundary prescribes.
struct Prescription {
  std::size_t boundary; ///< its place in the case
  std::string boundary_name;
  const Region *region;
  int component;
  Expression value;
};

/// The prescribed unknowns of a field. Each rank knows those that it owns.
class Supports {
public:
  /// The field and the regions must outlive this object.
  Supports(const Field &field, std::vector<Prescription> prescriptions);

  /// Adds a line with its value for each. Throws InputError where two boundaries disagree.
  /// Collective.
  void constrain(const Instant &instant, Constraints &constraints) const;

  /// Adds the reactions to the totals of their boundaries. Where groups overlap, those of the
  /// highest dimension share a reaction. Collective.
  void add_reactions(const Vector &residual, std::vector<Vector3> &totals) const;

  std::vector<std::size_t> unknowns() const;

private:
  const Vector3 &position_of(std::size_t unknown) const;
  void check_agreement(double time) const;

  const Field &field;
  std::vector<Prescription> prescriptions;
  std::map<std::size_t, std::vector<std::size_t>> by_unknown; // places in `prescriptions`
};

/// Adds up every rank's totals, and adds the result to `totals`.
void add_over_ranks(const std::vector<Vector3> &own, const Field &field,
                    std::vector<Vector3> &totals);

} // namespace asperity::driver
