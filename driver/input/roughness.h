#pragma once

#include "input/declared.h"
#include "input/expression.h"
#include "input/log.h"
#include "input/memory_budget.h"
#include "input/questions.h"

#include <asperity/plugin/law_parameters.h>

namespace asperity::driver {

Schema surface_schema();

/// A change to every surface, which shows how far a result rests on it.
struct SurfaceVariation {
  std::optional<std::size_t> only_scan; ///< of each pool; a smaller pool starts again
  double wavelength_factor = 1;         ///< for those that are made from Ra or Sq
};

/// The surfaces of one interface, and where each applies.
class Roughness {
public:
  struct Context {
    std::string unit;               ///< the model's length unit, or empty
    bool solved = false;            ///< a law will solve the surfaces, which takes far more memory
    bool asks = true;               ///< for a unit that is missing; else it is the metre
    MemoryBudget *memory = nullptr; ///< must outlive this object, since surfaces are made on demand
  };

  /// Reads the scans. A surface whose lengths raise a question gets a stand-in.
  Roughness(const Section &interface, Context context, Questions &questions, Log &log);

  /// Reads the expressions that may use every interface's Sq.
  void bind(const Section &interface, const Constants &constants);

  /// Asks for a surface on behalf of this law, if there is none.
  void require_surface(const Section &interface, const std::string &law, Questions &questions);

  bool empty() const { return zones.empty(); }

  /// The same object for all positions that share their surfaces.
  const SurfaceSet &at(const Vector3 &position) const;
  double height_scale(const Vector3 &position) const;

  /// The parameter that the surface at a position comes from.
  Origin source_at(const Vector3 &position) const;

  /// The mean over the scans of the unnamed surface, or else the first; at the origin, if it
  /// varies.
  double sq() const;

  struct Listed {
    const Heading &heading;
    const SurfaceSet &set; ///< at the origin, if it varies
    const Parameters &values;
    const std::string &unit; ///< that its lengths are converted to
  };
  std::vector<Listed> surfaces() const;

  /// Changes the surfaces that have been made so far.
  void vary(const SurfaceVariation &variation);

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
    Parameters values;
    bool is_measured = false;
    std::string unit;
    Expression where, scale, hurst, seed;
    mutable std::map<Variant, SurfaceSet> sets;
  };

  Zone read_zone(const Section &section, const Heading &interface, Questions &questions,
                 Log &log) const;
  bool ask_about_lengths(const Section &section, const Heading &interface,
                         Questions &questions) const;
  void claim_memory(const Zone &zone, double cells) const;
  const Zone &zone_at(const Vector3 &position) const;
  const SurfaceSet &set_of(const Zone &zone, const Vector3 &position) const;

  Context context;
  std::vector<Zone> zones; // the unnamed one first
};

} // namespace asperity::driver
