#pragma once

#include "plugin/laws/flow_tables.h"
#include "plugin/laws/standard_laws.h"
#include "plugin/laws/unloading_table.h"

namespace asperity::laws {

/// What the laws that rest on a surface have in common.
class SurfaceLaw : public ContactLaw {
public:
  explicit SurfaceLaw(const LawInput &input, Scans scans = {})
      : pool(make_pool(input, scans)), solver(pool.solvers().front()),
        own_traits(normal_traits(input)), flows(pool, input) {}

  LawTraits traits() const override { return own_traits; }
  PointHistory initial_history() const override { return {solver.surface()}; }
  const bem::ContactSolver *micro_solver() const override { return &solver; }

  void store() const override { flows.store(); }

  const bem::Pool pool;

protected:
  bem::ContactSolver solver; ///< of the first scan
  LawTraits own_traits;
  FlowTables flows;
};

/// The table of a pool, with the input's error and folder.
bem::Table make_table(const bem::Pool &pool, const LawInput &input);

/// Likewise for a pool with a hardness, whose table is `loading`.
std::shared_ptr<const UnloadingTable>
make_unloading_table(const bem::Pool &pool, const bem::Table &loading, const LawInput &input);

} // namespace asperity::laws
