// Three decks with yield, large deflection and contact. CalculiX runs each as it is, and Asperity
// takes its mesh.
#include "base/text.h"
#include "cases/calculix.h"

namespace asperity::test {
namespace {

/// The sides of a BlockDeck's cells across their last axis.
constexpr const char *bottom_side = "S1", *top_side = "S2";

/// Two bodies, "lower" and "upper", of a steel that yields at 300 MPa. They meet with a linear law.
class YieldingPair : public CalculiX {
protected:
  void add(const BlockDeck::Block &block) {
    deck.add(block);
    const double outermost = 1 - 1.0 / block.cells[2];
    const bool is_lower = block.name == "lower";
    add_surface(block.name + "_face", is_lower ? top_side : bottom_side, [=](const Vector3 &place) {
      return (is_lower ? place[2] : 1 - place[2]) > outermost;
    });
  }

  /// Of the last block.
  void add_surface(const std::string &name, const char *side,
                   const std::function<bool(const Vector3 &)> &has) {
    deck.add_cells(name + "_cells", has);
    deck.text += fmt::format("*SURFACE, NAME={0}\n{0}_cells, {1}\n", name, side);
  }

  /// Each of these acts in both programs, from the step that is being written on.
  void prescribe(const std::string &group, const std::string &axes, double value = 0) {
    for (const char axis : axes) {
      loads += fmt::format("*BOUNDARY\n{0}, {1}, {1}, {2}\n", group, axis - 'x' + 1, value);
      settings.push_back(
          fmt::format("Stage s{}/Boundary {}/Displacement {}={}", stage, group, axis, value));
    }
  }
  void press(const std::string &surface, double pressure) {
    loads += fmt::format("*DLOAD\n{}, P, {}\n", surface, pressure);
    settings.push_back(fmt::format("Stage s{}/Boundary {}/Pressure={}", stage, surface, pressure));
  }
  void end_step(int increments) {
    steps += fmt::format("*STEP, NLGEOM, INC=500\n*STATIC\n{0}, 1, 1e-5, {0}\n{1}"
                         "*NODE PRINT, NSET=probes, FREQUENCY=1000\nU\n*END STEP\n",
                         1.0 / increments, std::exchange(loads, ""));
    settings.push_back(fmt::format("Stage s{}/Steps={}", stage++, increments));
  }

  void expect_same_displacements(const std::vector<std::string> &probes, double friction);

  BlockDeck deck{3};

private:
  std::vector<Vector3> solve_by_calculix(const std::vector<std::string> &probes, double friction);

  Settings settings;
  std::string steps, loads;
  int stage = 0;
};

std::vector<Vector3> YieldingPair::solve_by_calculix(const std::vector<std::string> &probes,
                                                     double friction) {
  const std::string model = fmt::format(R"(*NSET, NSET=probes
{}
*MATERIAL, NAME=steel
*ELASTIC
210e3, 0.3
*PLASTIC
300, 0
400, 0.02
600, 0.3
*SOLID SECTION, ELSET=lower, MATERIAL=steel
*SOLID SECTION, ELSET=upper, MATERIAL=steel
*SURFACE INTERACTION, NAME=joint
*SURFACE BEHAVIOR, PRESSURE-OVERCLOSURE=LINEAR
2e4
*FRICTION
{}, 1.6e4
*CONTACT PAIR, INTERACTION=joint, TYPE=SURFACE TO SURFACE
upper_face, lower_face
)",
                                        fmt::join(probes, "\n"), friction);
  write_file(folder / "pair.inp", replace_all(deck.text, "C3D8", "C3D8I") + model + steps);
  const Outcome outcome = run({program, "pair"}, folder / ".");
  EXPECT_EQ(outcome.status, 0) << outcome.output;
  std::vector<Vector3> found;
  for (const std::string &line : words(read_file(folder / "pair.dat"), "\n"))
    if (const auto fields = words(line); fields.size() == 4 && parse_number(fields[0]))
      found.push_back({std::stod(fields[1]), std::stod(fields[2]), std::stod(fields[3])});
  return found;
}

/// At the end of each step. The probes are single nodes, in the order of their numbers.
void YieldingPair::expect_same_displacements(const std::vector<std::string> &probes,
                                             double friction) {
  const std::vector<Vector3> expected = solve_by_calculix(probes, friction);
  ASSERT_EQ(expected.size(), stage * probes.size());

  write_file(file, "set Dimension = 3\n");
  for (const std::string body : {"Body lower/", "Body upper/"})
    settings =
        settings + Settings{body + "Young modulus=210e3", body + "Poisson ratio=0.3",
                            body + "Yield stress=300", body + "Hardening=0.02, 400; 0.3, 600"};
  for (const std::string &probe : probes)
    settings.push_back("Boundary " + probe + "/Rigid=false");
  const Columns found = solve(
      settings + Settings{"Mesh/File=pair.inp", "Interface joint/Faces=lower_face, upper_face",
                          "Interface joint/Law=power", "Interface joint/Power law/Coefficient=2e4",
                          fmt::format("Interface joint/Friction coefficient={}", friction)});
  EXPECT_THAT(errors, mentions({"Large deflection: on", "has yielded"}));

  double worst = 0;
  for (std::size_t row = 0; row < found["time"].size(); ++row) {
    const double time = found["time"][row];
    for (std::size_t p = 0; p < probes.size() && time == std::round(time); ++p) {
      const Vector3 &theirs = expected[(std::lround(time) - 1) * probes.size() + p];
      Vector3 ours{};
      for (std::size_t axis = 0; axis < 3; ++axis)
        ours[axis] = found[fmt::format("{}.displacement_{}", probes[p], "xyz"[axis])][row];
      EXPECT_LT(norm(ours - theirs), 0.02 * norm(theirs))
          << fmt::format("{} at {}: {} against {}", probes[p], time, fmt::join(ours, ", "),
                         fmt::join(theirs, ", "));
      worst = std::max(worst, norm(ours - theirs) / norm(theirs));
    }
  }
  RecordProperty("relative_difference", fmt::format("{}", worst));
}

TEST_F(YieldingPair, ALeafBendsTheOneBelowAndBothSpringBack) {
  add(box("lower", {0, 0, -1}, {30, 2, 0}, {30, 1, 4}));
  add(box("upper", {0, 0, 0}, {40, 2, 1}, {36, 1, 4}));
  for (const char *end : {"lower_x0", "upper_x0"})
    prescribe(end, "xyz");
  prescribe("lower_y0", "y");
  prescribe("upper_y0", "y");
  prescribe("upper_b", "z", -10);
  end_step(10);
  prescribe("upper_b", "z", -8);
  end_step(2);
  expect_same_displacements({"lower_b", "upper_b"}, 0.15);
}

TEST_F(YieldingPair, ACoverBulgesOntoAPlate) {
  add(box("lower", {0, 0, -1.3}, {20, 20, -0.3}, {9, 9, 2}));
  add(box("upper", {0, 0, 0}, {20, 20, 0.5}, {8, 8, 2}));
  add_surface("back", top_side, [](const Vector3 &place) { return place[2] > 0.5; });
  deck.add_set("rim", [](const Vector3 &place) {
    return place[2] == 0.5 && std::max(place[0], place[1]) == 1;
  });
  prescribe("rim", "xyz");
  for (const std::string body : {"lower", "upper"}) {
    prescribe(body + "_x0", "x");
    prescribe(body + "_y0", "y");
  }
  prescribe("lower_x1", "z");
  prescribe("lower_y1", "z");
  press("back", 5);
  end_step(6);
  expect_same_displacements({"lower_a", "upper_a"}, 0.15);
}

TEST_F(YieldingPair, AStripIsWipedOverAnEdge) {
  add({"lower", {12, 1, 3}, [](const Vector3 &place) {
         const double x = 24 * place[0];
         const double top = -x * x / 60;
         return Vector3{x, -1 + 4 * place[1], std::lerp(-14.0, top, place[2])};
       }});
  add(box("upper", {0, 0, 0}, {30, 2, 1}, {30, 1, 4}));
  deck.add_set("middle", [](const Vector3 &place) { return place == Vector3{0.5, 0, 1}; });
  prescribe("lower_z0", "xyz");
  prescribe("upper_x0", "xyz");
  prescribe("upper_y0", "y");
  prescribe("upper_b", "z", -9);
  end_step(12);
  expect_same_displacements({"middle", "upper_b"}, 0.15);
}

} // namespace
} // namespace asperity::test
