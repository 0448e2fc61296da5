// Gmsh gives faces as shell elements and as sets of nodes. CalculiX needs them as sides of solids.
#include "joint_deck.h"

#include "base/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace asperity::benchmark {
namespace {

constexpr const char *clamping_steps = R"(*MATERIAL, NAME=STEEL
*ELASTIC
210e3, 0.3
*SOLID SECTION, ELSET=lower, MATERIAL=STEEL
*SOLID SECTION, ELSET=upper, MATERIAL=STEEL
*SURFACE INTERACTION, NAME=JOINT
*INCLUDE, INPUT=law.inp
*CONTACT PAIR, INTERACTION=JOINT, TYPE=SURFACE TO SURFACE
lower_face, upper_face
*STEP
*STATIC, DIRECT
0.25, 1
*BOUNDARY
lower_end, 1, 3
upper_end, 1, 3
*DLOAD
lower_washers, P, 100
upper_washers, P, 100
*NODE FILE
U
*EL FILE
S
*NODE PRINT, NSET=lower_probe
U
*NODE PRINT, NSET=upper_probe
U
*END STEP
)";

constexpr const char *bending_steps = R"(*MATERIAL, NAME=STEEL
*ELASTIC
210e3, 0.3
*PLASTIC
355, 0
500, 0.05
600, 0.2
*SOLID SECTION, ELSET=lower, MATERIAL=STEEL
*SOLID SECTION, ELSET=upper, MATERIAL=STEEL
*SURFACE INTERACTION, NAME=JOINT
*SURFACE BEHAVIOR, PRESSURE-OVERCLOSURE=LINEAR
2e4
*FRICTION
0.15, 1.6e4
*CONTACT PAIR, INTERACTION=JOINT, TYPE=SURFACE TO SURFACE
lower_face, upper_face
*STEP, NLGEOM
*STATIC
0.25, 1, 1e-3, 0.25
*BOUNDARY
lower_end, 1, 3
upper_end, 1, 2
upper_end, 3, 3, -6
*DLOAD
lower_washers, P, 100
upper_washers, P, 100
*NODE FILE
U
*EL FILE
S, PEEQ
*NODE PRINT, NSET=lower_probe
U
*NODE PRINT, NSET=upper_probe
U
*END STEP
)";

/// The clamped joint gets a blow along the bolts. It is tied, since with a contact pair CalculiX
/// cuts its steps to a two-hundredth.
constexpr const char *ringing_steps = R"(*MATERIAL, NAME=STEEL
*ELASTIC
210e3, 0.3
*DENSITY
7.85e-9
*SOLID SECTION, ELSET=lower, MATERIAL=STEEL
*SOLID SECTION, ELSET=upper, MATERIAL=STEEL
*TIE, NAME=JOINT
lower_face, upper_face
*AMPLITUDE, NAME=BLOW
0, 0, 9e-5, 1, 1.8e-4, 0
*STEP
*STATIC, DIRECT
1, 1
*BOUNDARY
lower_end, 1, 3
upper_end, 1, 3
*DLOAD
lower_washers, P, 100
upper_washers, P, 100
*EL PRINT, ELSET=lower, TOTALS=ONLY
ELSE
*END STEP
*STEP, INC=1000
*DYNAMIC, DIRECT
7.5e-6, 1.8e-4
*DLOAD, AMPLITUDE=BLOW
upper, GRAV, 2e7, 0, 0, 1
*NODE FILE, FREQUENCY=1000
U
*END STEP
)";

/// The corners of a tetrahedron's sides S1 to S4, counted from 1.
constexpr std::array<std::array<int, 3>, 4> sides = {{{1, 2, 3}, {1, 4, 2}, {2, 4, 3}, {3, 4, 1}}};

struct Exported {
  std::string nodes;
  std::vector<std::vector<std::string>> cells; ///< the number, and then the nodes
  std::map<std::string, std::set<std::string>> node_sets;
};

Exported read_export(const std::string &text) {
  Exported mesh;
  std::string keyword;
  for (const std::string &line : words(text, "\n")) {
    if (line.starts_with("*")) {
      keyword = line;
    } else if (keyword == "*NODE") {
      mesh.nodes += line + "\n";
    } else if (keyword.starts_with("*ELEMENT, type=C3D10")) {
      mesh.cells.push_back(words(line, ", "));
    } else if (keyword.starts_with("*NSET")) {
      for (const std::string &node : words(line, ", "))
        mesh.node_sets[keyword.substr(keyword.rfind('=') + 1)].insert(node);
    }
  }
  return mesh;
}

std::string surface_of(const Exported &mesh, const std::string &name) {
  const std::set<std::string> &nodes = mesh.node_sets.at(name);
  std::string text = fmt::format("*SURFACE, NAME={}\n", name);
  for (const std::vector<std::string> &cell : mesh.cells)
    for (std::size_t side = 0; side < sides.size(); ++side)
      if (std::ranges::all_of(sides[side], [&](int k) { return nodes.contains(cell[k]); }))
        text += fmt::format("{}, S{}\n", cell[0], side + 1);
  return text;
}

} // namespace

std::filesystem::path write_joint_deck(const Bench &bench, const std::string &name, double size) {
  std::filesystem::path file = bench.scratch / (name + ".inp");
  bench.run({"gmsh", "-3", test::source_folder / "meshes/two_hole_joint.geo", "-setnumber", "size",
             fmt::format("{}", size), "-setnumber", "Mesh.SaveGroupsOfNodes", "1", "-o", file});
  const Exported mesh = read_export(read_file(file));

  std::string deck = "*NODE\n" + mesh.nodes;
  for (const std::string plate : {"lower", "upper"}) {
    deck += fmt::format("*ELEMENT, TYPE=C3D10, ELSET={}\n", plate);
    for (const std::vector<std::string> &cell : mesh.cells)
      if (mesh.node_sets.at(plate).contains(cell[1]))
        deck += fmt::format("{}\n", fmt::join(cell, ", "));
    deck += fmt::format("*NSET, NSET={}_end\n{}\n", plate,
                        fmt::join(mesh.node_sets.at(plate + "_end"), "\n"));
    deck += fmt::format("*NSET, NSET={}_probe\n{}\n", plate,
                        *mesh.node_sets.at(plate + "_washers").begin());
    deck += surface_of(mesh, plate + "_face");
    deck += surface_of(mesh, plate + "_washers");
  }
  write_file(file, deck + clamping_steps);
  write_file(bench.scratch / (name + "_bent.inp"), deck + bending_steps);
  write_file(bench.scratch / (name + "_hit.inp"), deck + ringing_steps);
  bench.run({test::bem_program, "generate", "--resolution=7", "--size=0.5", "--max-height=0.0055",
             "--output=surface.xyz"});
  bench.run({test::bem_program, "curve", "surface.xyz", "--level=none", "--edges=punch",
             fmt::format("--modulus={}", 210e3 / 1.82), "--to-pressure=120", "--format=calculix",
             "--output=law.inp"});
  return file;
}

} // namespace asperity::benchmark
