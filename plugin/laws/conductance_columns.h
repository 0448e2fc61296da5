#pragma once

#include <asperity/bem/curve.h>
#include <asperity/plugin/law_registry.h>

namespace asperity::laws {

/// The conductances that a tabulated law's file gives beside its pressures.
class ConductanceColumns {
public:
  explicit ConductanceColumns(const LawInput &input);

  /// Linear between the rows, as in the last row beyond it, and 0 where the joint is open.
  OwnConductance at(double closure, double height_scale) const;

private:
  std::optional<bem::CurveColumn> thermal, electrical, unnamed;
  std::string flaw; // which matters only once something is conducted
};

} // namespace asperity::laws
