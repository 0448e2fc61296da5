#pragma once

#include "input/declared.h"
#include "input/expression.h"
#include "input/log.h"
#include "input/memory_budget.h"

#include <asperity/bem/scan.h>

namespace asperity::driver {

Schema surface_schema();

/// The surfaces of one interface, and where each applies.
class Roughness {
public:
  struct Context {
    std::string unit;               ///< the model's length unit, or empty
    bool solved = false;            ///< a law will solve the surfaces, which takes far more memory
    MemoryBudget *memory = nullptr; ///< must outlive this object, since surfaces are made on demand
  };

  /// Reads the scans.
  Roughness(const Section &interface, Context context, Log &log);

  /// Reads the expressions that may use every interface's Sq.
  void bind(const Section &interface, const Constants &constants);

  /// Refuses an interface without a surface, on behalf of this law.
  void require_surface(const Section &interface, const std::string &law) const;

  bool empty() const { return zones.empty(); }

  /// The same object for all positions that share a surface.
  const bem::Scan &at(const Vector3 &position) const;
  double height_scale(const Vector3 &position) const;

  /// The unnamed surface, or else the first; at the origin, if it varies.
  const bem::Scan &main() const { return scan(zones.at(0), {}); }

  struct Listed {
    const Heading &heading;
    const bem::Scan &scan; ///< at the origin, if it varies
    bool is_measured;
  };
  std::vector<Listed> surfaces() const;

private:
  /// What tells the generated surfaces of one subsection apart.
  struct Variant {
    double hurst = 0, seed = 0;
    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the comparison with 0 for one
    auto operator<=>(const Variant &) const = default;
  };

  /// One Surface subsection.
  struct Zone {
    Heading heading;
    Origin source; ///< the file, or the resolution
    bool is_measured = false;
    Expression where, scale, hurst, seed;
    bem::MidpointSettings generator;
    bem::Level level = bem::Level::none;
    mutable std::map<Variant, bem::Scan> scans;
  };

  Zone read_zone(const Section &section, Log &log) const;
  void claim_memory(const Zone &zone, double cells) const;
  const Zone &zone_at(const Vector3 &position) const;
  const bem::Scan &scan(const Zone &zone, const Vector3 &position) const;
  bem::Scan generate(const Zone &zone, const Variant &variant, const Vector3 &position) const;

  Context context;
  std::vector<Zone> zones; // the unnamed one first
};

} // namespace asperity::driver
