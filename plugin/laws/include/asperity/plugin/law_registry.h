#pragma once

#include <asperity/plugin/law.h>
#include <asperity/plugin/parameters.h>
#include <asperity/version.h>

#include <functional>

namespace asperity {

enum class Tangent { exact, finite_difference, secant };

/// How the laws that rest on a surface solve it.
struct MicroSettings {
  bem::Kernel kernel = bem::Kernel::automatic; ///< also decides the edges
  bem::Correction correction = bem::Correction::exact;
  bem::Algorithm algorithm = bem::Algorithm::automatic;
  Tangent tangent = Tangent::exact;
  double tolerance = 1e-11, correction_tolerance = 1e-2;
  double perturbation = 0.01; ///< of the finite difference, relative to the closure
  int fit_steps = 100;
  double table_error = 1e-3;
  /// Those of a run with a checkpoint before version 4: denser, and on a ladder in its own unit.
  bool has_former_tables = false;
  std::filesystem::path table_folder; ///< if set, tables are read from it, and stored by store()
};

/// All that a law is built from.
struct LawInput {
  std::optional<bem::Surface> surface; ///< the composite topography
  bem::Elasticity first, second;
  double hardness = std::numeric_limits<double>::infinity(); ///< of the softer body
  double friction_coefficient = 0;
  double wear_coefficient = 0; ///< height lost per pressure and distance slid
  bool conducts = false;       ///< asks a table to resolve the stiffness too
  double length = 0;           ///< the size of the parts, from which `bonded` takes its stiffness
  MicroSettings micro;
  Parameters parameters;                         ///< the law's own; see LawRegistry::defaults
  std::function<void(const std::string &)> warn; ///< receives warnings while the law is built
  std::string length_unit; ///< of the model, such as "mm", for a law that reads a file
};

struct LawType {
  std::string name, description;
  std::function<std::shared_ptr<const ContactLaw>(const LawInput &)> create;
  std::string subsection = {}; ///< of an Interface in a parameter file; it holds `parameters`
  std::vector<Parameter> parameters = {};
  bool needs_surface = false;
  bool takes_hardness = false, takes_friction = false, takes_wear = false;
  /// Set if one law can stand for several scans of a face. The input has the first of them.
  std::function<std::shared_ptr<const ContactLaw>(const LawInput &, std::span<const bem::Surface>)>
      create_pooled = {};
};

/// Laws by name. The caller owns and fills it.
class LawRegistry {
public:
  /// Holds bem table, bem, bem power fit, power, tabulated, overclosure and bonded.
  static LawRegistry standard();

  /// Throws InputError if the name or the subsection is taken.
  void add(LawType type);

  /// Adds the laws of a shared library that was built with ASPERITY_LAW_LIBRARY.
  void load(const std::filesystem::path &library);

  const std::vector<LawType> &types() const { return known; }
  const LawType &type(const std::string &name) const;

  /// The law's own parameters at their defaults, to change and put into a LawInput.
  Parameters defaults(const std::string &name) const;

  /// Throws InputError if the input asks for something that the law cannot do.
  std::shared_ptr<const ContactLaw> create(const std::string &name, const LawInput &input) const;

  /// Whether a law can stand for several scans at once, as bem table and bem power fit can.
  bool pools(const std::string &name) const;

  /// Such a law for these scans of one face, in place of the input's surface.
  std::shared_ptr<const ContactLaw> create_pooled(const std::string &name, const LawInput &input,
                                                  std::span<const bem::Surface> scans) const;

private:
  LawInput checked(const LawType &chosen, LawInput input) const;

  std::vector<LawType> known;
};

/// The default law, `bem table`, for a scan between two materials.
std::shared_ptr<const ContactLaw>
make_law(const bem::Surface &surface, const bem::Elasticity &first, const bem::Elasticity &second);

} // namespace asperity

/// Counts the changes to the binary form of what a law library shares with Asperity: the types of
/// this header and of those that it includes. A library is loaded only if its count is the same.
#define ASPERITY_LAW_INTERFACE 3

/// Opens the one function of a law library: ASPERITY_LAW_LIBRARY(laws) { laws.add({...}); }
#define ASPERITY_LAW_LIBRARY(registry)                                                             \
  extern "C" [[gnu::visibility("default")]] const char *asperity_law_version() {                   \
    return ASPERITY_VERSION;                                                                       \
  }                                                                                                \
  extern "C" [[gnu::visibility("default")]] int asperity_law_interface() {                         \
    return ASPERITY_LAW_INTERFACE;                                                                 \
  }                                                                                                \
  extern "C" [[gnu::visibility("default")]] void asperity_add_laws(                                \
      asperity::LawRegistry &(registry))
