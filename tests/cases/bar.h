#pragma once

#include "cases/case.h"
#include "helpers/block_deck.h"

namespace asperity::test {

using asperity::operator+; // NOLINT(misc-unused-using-decls): the check misses operators

/// One body "bar", with E = 1000 and nu = 0.25, and the sets of a BlockDeck. It keeps to the linear
/// theory.
class Bar : public Case {
protected:
  using Map = std::function<Vector3(const Vector3 &)>;

  void make(int dimension, const std::array<int, 3> &cells, const Map &map,
            bool has_triangles = false) {
    BlockDeck deck(dimension);
    deck.add({"bar", cells, map, false, has_triangles});
    write_file(folder / "bar.inp", deck.text);
    write_file(file, fmt::format("set Dimension = {}\nsubsection Mesh\nset File = bar.inp\nend\n"
                                 "subsection Body bar\nset Young modulus = 1000\n"
                                 "set Poisson ratio = 0.25\nend\n"
                                 "subsection Solver\nset Large deflection = false\nend\n",
                                 dimension));
  }

  static Map box(const Vector3 &size) {
    return [size](const Vector3 &at) {
      return Vector3{size[0] * at[0], size[1] * at[1], size[2] * at[2]};
    };
  }

  /// The same with its inner nodes moved, so that no cell is a parallelogram.
  static Map distorted(const Vector3 &size) {
    return [size](const Vector3 &at) {
      Vector3 moved = at;
      for (std::size_t c = 0; c < 3; ++c)
        moved[c] += at[c] * (1 - at[c]) * 0.45 *
                    std::sin(7 * at[(c + 1) % 3] + 4 * at[(c + 2) % 3] + double(c));
      return box(size)(moved);
    };
  }

  static Settings held(const std::string &group, const std::string &axes) {
    Settings settings;
    for (const char axis : axes)
      settings.push_back(fmt::format("Boundary {}/Displacement {}=0", group, axis));
    return settings;
  }

  /// In the last step.
  static Vector3 vector(const Columns &steps, const std::string &name) {
    return {steps.at(name + "_x").back(), steps.at(name + "_y").back(),
            steps.at(name + "_z").back()};
  }

  const Settings one_step = {"Loading/Steps=1"};
};

#define EXPECT_SAME_VECTOR(found, expected, relative)                                              \
  EXPECT_LE(norm((found) - (expected)), (relative)*norm(expected))                                 \
      << fmt::format("{}", fmt::join(found, ", "))

} // namespace asperity::test
