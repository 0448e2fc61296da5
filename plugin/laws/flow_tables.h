#pragma once

#include <asperity/plugin/law_registry.h>

#include <mutex>

namespace asperity::laws {

/// A law's tables for a liquid and for a gas. Neither is made or read before a fluid asks for it.
class FlowTables {
public:
  FlowTables(bem::Pool pool, const LawInput &input)
      : pool(std::move(pool)), folder(input.micro.table_folder) {}

  /// For the mean gaps of the surface as it is, and with its heights then multiplied by `scale`.
  bem::GapFlow at(double mean_gap, double least_mean_gap, double scale, bool has_slip) const;

  std::size_t solves() const;
  void store() const;

private:
  bem::Pool pool;
  std::filesystem::path folder;
  mutable std::mutex mutex;
  mutable std::array<std::optional<bem::FlowTable>, 2> tables; // without slip, and with it
};

} // namespace asperity::laws
