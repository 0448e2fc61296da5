#pragma once

#include "fem/field.h"
#include "fem/term.h"
#include "physics/loads/load.h"

namespace asperity::driver {

/// Loads on regions, as one term. The field and the regions must outlive it.
class AppliedLoads : public Term {
public:
  explicit AppliedLoads(const Field &field) : field(field), forces(field.zero) {}

  /// Adds those of some kinds for every boundary, each of which has a region.
  void add_boundaries(const std::vector<MakeLoad> &kinds, const std::vector<Boundary> &boundaries,
                      const std::vector<Region> &regions);
  /// Adds one that counts for no boundary.
  void add(Load load, const Region &region) { entries.push_back({std::move(load), &region}); }

  bool is_load() const override { return true; }
  void set_time(const Instant &instant) override;
  void add_residual(const Vector &solution, Residual &residual) override;
  void add_totals(std::vector<Wrench> &totals) const override;

private:
  struct Entry {
    Load load;
    const Region *region;
    std::optional<std::size_t> boundary;
    Wrench total; ///< this rank's part
  };
  const Field &field;
  std::vector<Entry> entries;
  Vector forces;
};

} // namespace asperity::driver
