#pragma once

#include "input/expression.h"
#include "input/log.h"
#include "input/section.h"

#include <asperity/bem/scan.h>

namespace asperity::driver {

/// Reads a unit (one, or lateral and height) and a size from two parameters.
void read_unit_and_size(const Section &section, const std::string &unit_key,
                        const std::string &size_key, bem::ScanOptions &options);

/// The surfaces of one interface, and where each applies.
class Roughness {
public:
  /// Reads the scans. `unit` is the model's length unit, or empty.
  Roughness(const Section &interface, const std::string &unit, Log &log);

  /// Reads the expressions that may use every interface's Sq.
  void bind(const Constants &constants);

  bool empty() const { return regions.empty(); }

  /// The same object for all positions that share a surface.
  const bem::Scan &at(const Vector3 &position) const;
  double height_scale(const Vector3 &position) const;

  /// The unnamed surface, or else the first; at the origin, if it varies.
  const bem::Scan &main() const;

  /// The scans that were read, and each generated one at the origin, with their subsections.
  std::vector<std::pair<const Section *, const bem::Scan *>> surfaces() const;

private:
  struct Region {
    const Section *section = nullptr;
    Expression where, scale, hurst, seed;
    bem::MidpointSettings generator;
    mutable std::map<std::pair<double, double>, bem::Scan> scans; // by Hurst exponent and seed
  };
  const Region &region(const Vector3 &position) const;
  const bem::Scan &scan(const Region &region, const Vector3 &position) const;

  std::string unit;
  std::vector<Region> regions; // the unnamed one first
};

} // namespace asperity::driver
