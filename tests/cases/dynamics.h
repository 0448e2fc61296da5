#pragma once

#include "cases/case.h"

#include <numbers>

namespace asperity::test {

/// Models that move, each with a parameter file that has no stages yet.
class Moving : public Case {
protected:
  /// Bodies in plane stress with E = 100, no lateral contraction and the density 1, so c = 10.
  void use(const BlockDeck &deck, const std::vector<std::string> &bodies,
           const std::string &more = "") {
    write_file(folder / "mesh.inp", deck.text);
    std::string text = "set Model = plane stress\nsubsection Mesh\nset File = mesh.inp\nend\n"
                       "subsection Output\nset Fields = false\nend\n";
    for (const std::string &body : bodies)
      text += fmt::format("subsection Body {}\nset Young modulus = 100\nset Poisson ratio = 0\nset "
                          "Density = 1\nend\n",
                          body);
    write_file(file, text + more);
  }

  /// Of 10 x 0.1, so a wave passes it in 1.
  void use_rod(int cells = 100) {
    BlockDeck deck(2);
    deck.add(box("rod", {0, 0, 0}, {10, 0.1, 0}, {cells, 1, 1}));
    use(deck, {"rod"});
  }

  /// Of 10 x 0.5, and of second order.
  void use_beam() {
    BlockDeck deck(2);
    deck.add(box("beam", {0, 0, 0}, {10, 0.5, 0}, {10, 1, 1}));
    deck.add_set("inner", [](const Vector3 &place) { return place[0] == 0.3 && place[1] == 1; });
    use(deck, {"beam"}, "subsection Mesh\nset Order = 2\nend\n");
  }

  /// A stiff block of the mass 200 that slides on 10 of a joint with p = g^2, at the closure 1.
  void use_block() {
    BlockDeck deck(2);
    deck.add(box("lower", {0, -10, 0}, {10, 0, 0}, {1, 1, 1}));
    deck.add(box("upper", {0, 0, 0}, {10, 10, 0}, {1, 1, 1}));
    use(deck, {"lower", "upper"},
        "subsection Interface joint\nset Faces = lower_y1, upper_y0\nset Law = power\nset Friction "
        "coefficient = 0.3\n"
        "subsection Power law\nset Coefficient = 1\nset Exponent = 2\nend\nend\n"
        "subsection Stage press\nset Steps = 1\nend\n");
  }
  const Settings block = hold("lower", "xy") + linear_theory +
                         Settings{"Body lower/Young modulus=1e6", "Body upper/Young modulus=1e6",
                                  "Body upper/Density=2", "Boundary upper/Displacement y=-1"};
  /// Without lateral contraction, the joint is as stiff along as across.
  static constexpr double block_mass = 200, block_stiffness = 20, block_friction = 3;

  void add_stage(const std::string &name, double duration, int steps,
                 const std::string &more = "") {
    write_file(file, read_file(file) +
                         fmt::format("subsection Stage {}\nset Duration = {}\nset Inertia = true\n"
                                     "set Steps = {}\n{}end\n",
                                     name, duration, steps, more));
  }
};

/// Linear in the logarithm of x, which rises.
inline double at_logarithm(const std::vector<double> &x, const std::vector<double> &y, double at) {
  const std::size_t k =
      std::clamp<std::size_t>(std::ranges::lower_bound(x, at) - x.begin(), 1, x.size() - 1);
  return std::lerp(y[k - 1], y[k], std::log(at / x[k - 1]) / std::log(x[k] / x[k - 1]));
}

} // namespace asperity::test
