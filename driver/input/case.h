#pragma once

#include "input/roughness.h"

#include <asperity/plugin/interface.h>

namespace asperity::driver {

enum class Idealisation { plane_strain, plane_stress, axisymmetric, solid };
enum class LinearSolver { automatic, direct, iterative };

/// What is conducted. Heat and current follow the same equations.
enum Flow : std::size_t { heat = 0, current = 1 };

struct Body {
  const Section *section = nullptr;
  bem::Elasticity elasticity;
  double hardness = HUGE_VAL;
  std::array<double, 2> conductivity{}; ///< by Flow
  double expansion = 0, reference_temperature = 0;
};

struct Boundary {
  const Section *section = nullptr;
  std::array<Expression, 3> displacement, traction, force;
  Expression pressure, heat_flux, convection, ambient;
  std::array<Expression, 2> level; ///< by Flow: the temperature and the potential
};

struct Bolt {
  const Section *section = nullptr;
  Expression preload;
  double lock_time = 0;
};

/// A parameter file, read and checked as far as is possible without the mesh.
class Case {
public:
  Case(const std::filesystem::path &file, const std::vector<std::string> &overrides, Log &log);
  Case(const Case &) = delete;
  Case &operator=(const Case &) = delete;

  double time_of(int step) const { return step == steps ? end_time : end_time * step / steps; }

  const std::filesystem::path file;
  const std::vector<Statement> statements;
  const LawRegistry laws;
  const Schema schema;
  Section root;

  int dimension = 2;
  Idealisation idealisation = Idealisation::plane_strain;
  std::string unit;
  std::vector<Roughness> roughness; ///< for each Interface
  Constants constants;
  std::vector<Body> bodies;
  std::vector<Boundary> boundaries;
  std::vector<Bolt> bolts;
  std::array<bool, 2> conducts{}; ///< by Flow

  int steps = 0, maximum_iterations = 0, maximum_cutbacks = 0;
  double end_time = 0, tolerance = 0;
  Update update = Update::projected;
  LinearSolver linear_solver = LinearSolver::automatic;
  bool writes_fields = true, writes_checkpoints = true;

private:
  void read_settings();
  void read_surfaces(Log &log);
  Boundary read_boundary(const Section &section) const;
  Body read_body(const Section &section, Log &log) const;
  Bolt read_bolt(const Section &section) const;
};

/// The standard laws, and those of the file's Law library.
LawRegistry laws_for(const std::vector<Statement> &statements);

std::vector<Statement> read_statements(const std::filesystem::path &file,
                                       const std::vector<std::string> &overrides);

} // namespace asperity::driver
