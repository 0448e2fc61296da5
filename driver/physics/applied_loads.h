#pragma once

#include "fem/field.h"
#include "fem/term.h"
#include "physics/loads/load.h"

namespace asperity::driver {

/// Loads on regions, as one term. The field, the deflection and the regions must outlive it.
class AppliedLoads : public Term {
public:
  AppliedLoads(const Field &field, const Deflection &deflection)
      : field(field), deflection(deflection), forces(field.zero) {}

  /// Adds those of some kinds for every boundary, each of which has a region.
  void add_boundaries(const std::vector<MakeLoad> &kinds, const std::vector<Boundary> &boundaries,
                      const std::vector<Region> &regions);
  /// Adds one that counts for no boundary.
  void add(Load load, const Region &region) { entries.push_back({std::move(load), &region}); }

  bool is_load() const override { return true; }
  void set_time(const Instant &instant) override;
  void add_residual(const Vector &solution, Residual &residual) override;
  void add_totals(std::vector<Wrench> &totals) const override;

  void add_tangent(BlockMatrix<double> &matrix) const override;
  Revision revision() const override {
    return {has_stiffness() ? changes + deflection.revision() : 0};
  }
  bool has_symmetric_share() const override { return !has_stiffness() || linearised; }
  void linearise(const Vector &solution, Stiffening stiffening) override;
  void stop_linearising() override;

  /// At the nodes.
  const Vector &amounts() const { return forces; }

  /// What they would gain by following another deflection. Collective.
  Vector gain_under(const Deflection &other) const;

private:
  using NodalForces = std::map<std::size_t, Vector3>;
  struct Entry {
    Load load;
    const Region *region;
    std::optional<std::size_t> boundary;
    NodalForces forces; ///< this rank's part
  };

  bool has_stiffness() const;
  Vector3 total_of(const Entry &entry) const;
  void add_rim(const Entry &entry, const Vector3 &direction, Vector &rim) const;
  bool is_a_follower_force(const Entry &entry) const;
  NodalForces evaluate(const Load &load, const Deflection &under) const;
  void add_to(const NodalForces &own, double factor, Vector &sum) const;
  void sum_up();

  const Field &field;
  const Deflection &deflection;
  std::vector<Entry> entries;
  Instant now;
  Vector forces;
  std::size_t followed = 0; // the deflection's revision that they belong to
  std::size_t changes = 1;
  std::optional<Stiffening> linearised;
};

} // namespace asperity::driver
