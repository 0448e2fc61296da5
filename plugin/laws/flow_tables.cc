#include "plugin/laws/flow_tables.h"

namespace asperity::laws {

bem::GapFlow FlowTables::at(double mean_gap, double least_mean_gap, double scale,
                            bool has_slip) const {
  std::unique_lock lock(mutex);
  std::optional<bem::FlowTable> &table = tables.at(has_slip ? 1 : 0);
  if (!table) {
    table.emplace(pool, has_slip);
    // The input's way to warn ends with the law's making, and a damaged table is only solved again.
    if (!folder.empty())
      table->load(folder);
  }
  lock.unlock();
  return scaled(table->at(mean_gap, least_mean_gap), scale);
}

std::size_t FlowTables::solves() const {
  const std::lock_guard lock(mutex);
  std::size_t count = 0;
  for (const std::optional<bem::FlowTable> &table : tables)
    count += table ? table->solves() : 0;
  return count;
}

void FlowTables::store() const {
  const std::lock_guard lock(mutex);
  for (const std::optional<bem::FlowTable> &table : tables)
    if (table && !folder.empty())
      table->store(folder);
}

} // namespace asperity::laws
