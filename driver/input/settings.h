// The top level of a parameter file, and the subsections that it has only once.
#pragma once

#include "input/declared.h"
#include "input/group.h"
#include "input/loading.h"
#include "input/origin.h"
#include "input/unit_names.h"

#include <asperity/plugin/interface.h>

#include <filesystem>
#include <memory>
#include <optional>

namespace asperity::driver {

enum class Idealisation { plane_strain, plane_stress, axisymmetric, solid };

struct Space {
  int dimension = 2;
  Idealisation idealisation = Idealisation::plane_strain;
  Origin origin;          ///< of the idealisation
  bool is_stated = false; ///< the idealisation is typed, and not the default

  bool is_axisymmetric() const { return idealisation == Idealisation::axisymmetric; }

  bool is_plane() const { return dimension == 2 && !is_axisymmetric(); }

  bool has_thickness = false; ///< a plane model's forces are otherwise per depth
};

namespace deck {
struct Deck;
}

enum class MeshOrder { automatic, first, second, as_meshed };

struct MeshSettings {
  std::filesystem::path file;
  double scale = 1;
  int refinements = 0;
  Origin file_origin, refinements_origin;
  MeshOrder order = MeshOrder::automatic;
  Origin order_origin;
  bool completes_cells = true;
  std::vector<GroupInput> groups;
  bool is_whole_deck = false;           ///< the case has all that the file says
  std::weak_ptr<const deck::Deck> deck; ///< the file's content, for as long as that is at hand
};

enum class LinearMethod { automatic, direct, condensed, iterative };

enum class LargeDeflection { automatic, on, off };

struct SolverSettings {
  double tolerance = 0;
  Update update = Update::projected;
  LinearMethod linear_method = LinearMethod::automatic;
  int maximum_iterations = 0;
  int maximum_cutbacks = 0;
  bool inertia_relief = false;
  Origin inertia_relief_origin;
  LargeDeflection large_deflection = LargeDeflection::automatic;
  double heat_tolerance = 0, motion_tolerance = 0;
};

struct OutputSettings {
  bool fields = true;
  bool checkpoints = true;
  bool matrices = false;
  Origin matrices_origin;
  bool scatter = false;
  bool frd = false;
  Origin frd_origin;
};

Schema top_level_schema();
Space read_space(const Section &root);

/// Empty if there is none.
std::filesystem::path read_law_library(const Section &root);
Origin law_library_origin(const Section &root);

Schema mesh_schema();
MeshSettings read_mesh_settings(const Section &root);

Schema solver_schema();
SolverSettings read_solver_settings(const Section &root);

Schema output_schema();
OutputSettings read_output_settings(const Section &root);

} // namespace asperity::driver
