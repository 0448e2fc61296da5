#pragma once

#include "helpers/block_deck.h"
#include "helpers/driver.h"
#include "helpers/surfaces.h"

#include <fmt/format.h>

namespace asperity::test {

/// A mesh of two blocks, one on the other, with the groups of meshes/two_blocks.geo. It also has
/// the points a, b, c on the bottom and d, e on the top, and the sides x0, x1, y0, y1 of both.
struct Blocks {
  int dimension = 2;
  bool simplex = false;
  int order = 1;
  std::array<int, 2> cells = {2, 2};
  double angle = 0;  ///< of the whole, about a skew axis
  double skew = 1;   ///< the grading of one edge, which distorts the cells
  double size = 1e4; ///< of each block
  bool fused = false;
  std::string more; ///< further Gmsh commands

  std::string geometry() const;
};

/// Expects two tables to agree, but for the columns that count work.
void expect_same(const Columns &found, const Columns &expected, double tolerance = 1e-8);

/// A box between two corners. In 2D it has no z.
BlockDeck::Block box(const std::string &name, const Vector3 &low, const Vector3 &high,
                     const std::array<int, 3> &cells);

/// Part of a ring about z, with the angle along its first axis and the radius along its second.
BlockDeck::Block sector(const std::string &name, double inner, double outer, double angle,
                        double depth, const std::array<int, 3> &cells);

/// The columns <name>_x, _y and _z in the last row.
Vector3 last(const Columns &steps, const std::string &name);

/// For closed forms of the linear theory, under loads at which a run would leave it.
inline const Settings linear_theory = {"Solver/Large deflection=false"};

/// Holds a group along these axes, such as "xy".
Settings hold(const std::string &group, const std::string &axes);

/// Runs the driver in a scratch folder, which holds the reference surface B as b.xyz.
class Case : public testing::Test {
protected:
  Case();

  /// Meshes with Gmsh into mesh.msh, which the case then uses.
  void mesh(const std::string &geometry, int dimension = 2, const std::string &options = "");
  void mesh(const Blocks &blocks, const std::string &options = "");

  /// Runs `file` with --set for each setting, or with the setting itself if it starts with --.
  Outcome attempt(const Settings &settings, int ranks = 1) const;
  std::vector<std::string> command(const Settings &settings, int ranks = 1) const;

  /// The columns of steps.csv, after a run that must succeed.
  Columns solve(const Settings &settings, int ranks = 1);
  Columns table(const std::string &name) const;
  /// Expects the columns that a release wrote. Later releases may have added others.
  void expect_released(const std::string &name, const std::filesystem::path &released_file,
                       double tolerance) const;
  void expect_failure(const Settings &settings, const std::vector<std::string> &parts,
                      int status = 2) const;

  void use_example(const std::string &name) { file = source_folder / "prm" / name; }
  /// Writes mesh.inp, and a case with a steel body of each name.
  void use_deck(const BlockDeck &deck, const std::vector<std::string> &bodies);
  /// An example as the first release had it.
  void use_released(const std::string &name) { file = released_examples / name; }

  /// The reference blocks: E = 1, nu = 0.3, surface B, one step, and no boundary conditions.
  ScratchFolder folder;
  std::filesystem::path file = folder / "case.prm";
  std::string errors; ///< of the last solve

  /// Holds 2D or 3D blocks at the bottom and against sliding, and lets them widen.
  static Settings supports(int dimension = 2);
};

} // namespace asperity::test
