#pragma once

#include "base/parameter_file.h"
#include "input/body.h"
#include "input/body_loads.h"
#include "input/bolt.h"
#include "input/boundary.h"
#include "input/conventions.h"
#include "input/identity.h"
#include "input/interface.h"
#include "input/linkage.h"
#include "input/vibration.h"

#include <algorithm>

namespace asperity::driver {

/// A line of a two-column table for people.
struct Fact {
  std::string name, text;
};

/// What output needs to know of how a case was typed.
struct Transcript {
  std::filesystem::path file;
  std::string parameters;     ///< a parameter file with every value
  std::vector<Fact> settings; ///< the changed values of bodies, boundaries, bolts and loading
  std::set<std::filesystem::path> inputs; ///< every file that the case names
  Identity identity;
};

/// A parameter file, read and checked as far as is possible without the mesh.
struct Case {
  Space space;
  UnitNames units;
  MeshSettings mesh;
  std::vector<Body> bodies;
  std::vector<Boundary> boundaries;
  std::vector<InterfaceInput> interfaces;
  std::vector<Bolt> bolts;
  std::vector<Linkage> linkages;
  std::optional<FluidInput> fluid;
  VectorSchedule gravity;
  SpinInput spin;
  ByFlow<bool> has_level; ///< a temperature or a potential
  ByFlow<bool> conducts;  ///< and some stage solves for it
  LawRegistry laws;
  Loading loading;
  VibrationInput vibration;
  SolverSettings solver;
  OutputSettings output;
  Transcript transcript;
  Conventions conventions; ///< with every default

  /// Those that show without the mesh. While there are any, other members hold stand-ins.
  std::vector<std::array<Heading, 2>> respelled; ///< see respelled_groups
  Questions questions;

  /// That any surface pools.
  std::size_t most_scans() const;

  bool has_joule_heat() const {
    return conducts.heat && conducts.current && conventions.has_joule_heat;
  }
  bool stores_heat() const { return conducts.heat && loading.conducts_in_time(); }
  bool has_friction_heat() const;
  bool radiates() const;
  /// Whether any boundary ties the model to a known temperature in this stage.
  bool sinks_heat_in(std::size_t stage) const;

  bool needs_nodal_mass() const { return gravity || spin || solver.inertia_relief; }
  bool needs_mass() const { return needs_nodal_mass() || needs_mass_matrix(); }
  bool needs_mass_matrix() const {
    return vibration.finds_modes() || output.matrices || loading.has_inertia() ||
           std::ranges::any_of(loading.stages, [](const Stage &stage) { return stage.modes > 0; });
  }
};

/// A run that is resumed brings the conventions that it began with. The budget must outlive the
/// case.
Case read_case(const std::filesystem::path &file, const ParameterText &text,
               const Conventions &conventions, MemoryBudget &memory, Log &log);

/// What the statements set, as one parameter file. It is not checked beyond the names.
std::string print_case(const std::filesystem::path &file, const ParameterText &text);

enum class ManualFormat { parameter_file, markdown };

/// Every parameter with its default, those of the file's Law library too. The name may be empty.
std::string describe_parameters(const std::filesystem::path &file, const ParameterText &text,
                                ManualFormat format);

} // namespace asperity::driver
