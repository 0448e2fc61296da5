#pragma once

#include "cases/case.h"

namespace asperity::test {

/// Copper in mm, W and degrees Celsius.
namespace copper {
inline constexpr double conductivity = 0.39, electrical = 58e3, per_degree = 0.00393;
inline constexpr double density = 8.9e-9, specific_heat = 385e3, capacity = density * specific_heat;
inline const std::string warming_electrical = "58e3 / (1 + 0.00393 * (T - 20))";
} // namespace copper

/// Copper parts with one stage "run", which solves no mechanics unless it is told to.
class Heated : public Case {
protected:
  void use(const BlockDeck &deck, const std::vector<std::string> &bodies, int dimension = 2) {
    write_file(folder / "mesh.inp", deck.text);
    std::string text =
        fmt::format("set Dimension = {}\nset Length unit = mm\nset Power unit = W\n"
                    "set Temperature unit = C\nsubsection Mesh\nset File = mesh.inp\nend\n",
                    dimension);
    for (const std::string &body : bodies)
      text += fmt::format(
          "subsection Body {}\nset Young modulus = 120e3\nset Poisson ratio = 0\n"
          "set Thermal conductivity = {}\nset Electrical conductivity = {}\n"
          "set Density = {}\nset Specific heat = {}\nset Reference temperature = 20\nend\n",
          body, copper::conductivity, copper::electrical, copper::density, copper::specific_heat);
    write_file(file, text + "subsection Stage run\nset Steps = 1\nset Solve = conduction\nend\n");
  }

  /// Of 100 x 2 mm in a plane.
  void use_bar(int cells = 20) {
    BlockDeck deck(2);
    deck.add(box("bar", {0, 0, 0}, {length, width, 0}, {cells, 1, 1}));
    deck.add_set("quarter", [](const Vector3 &place) { return place[0] == 0.25; });
    use(deck, {"bar"});
  }

  /// Two blocks of 10 x 2 mm on each other, whose meshes do not match.
  void use_blocks() {
    BlockDeck deck(2);
    deck.add(box("lower", {0, -2, 0}, {10, 0, 0}, {3, 4, 1}));
    deck.add(box("upper", {0, 0, 0}, {10, 2, 0}, {4, 4, 1}));
    use(deck, {"lower", "upper"});
    write_file(file, read_file(file) +
                         "subsection Interface joint\nset Faces = lower_y1, upper_y0\n"
                         "set Law = power\nsubsection Power law\nset Exponent = 1\n"
                         "set Coefficient = 1e5\nend\nend\n");
  }

  static Settings in_time(double duration, int steps) {
    return {fmt::format("Stage run/Duration={}", duration),
            fmt::format("Stage run/Steps={}", steps)};
  }
  static Settings current_along_bar(const std::string &current) {
    return {"Boundary bar_x0/Potential=0", "Boundary bar_x1/Current=" + current};
  }

  static constexpr double length = 100, width = 2;
  const Settings cold_ends = {"Boundary bar_x0/Temperature=20", "Boundary bar_x1/Temperature=20"};
  const Settings warming = {"Body bar/Electrical conductivity=" + copper::warming_electrical};
  const Settings pressed = hold("lower_y0", "xy") + hold("upper_y1", "x") +
                           Settings{"Stage run/Solve=all", "Boundary upper_y1/Pressure=50 + 0 * t"};
};

} // namespace asperity::test
