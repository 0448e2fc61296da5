// The micro scale alone: the stiffness of a steel joint at rising pressures, in mm and MPa.
//   contact_curve [SCAN]
#include <asperity/bem/scan.h>
#include <asperity/bem/solver.h>

#include <iostream>

namespace bem = asperity::bem;

int main(int argc, char **argv) try {
  bem::Surface surface = generate(bem::MidpointSettings{.size = 0.25, .maximum_height = 0.005});
  if (argc > 1) {
    const bem::Scan scan = bem::read_scan(argv[1], {.unit = "mm", .level = bem::Level::plane});
    for (const std::string &warning : scan.warnings)
      std::cerr << "warning: " << warning << '\n';
    if (!scan.has_size)
      throw asperity::InputError("The scan states no size. Set size_x in the ScanOptions.");
    surface = scan.surface;
  }
  const bem::Elasticity steel{210e3, 0.3};
  const bem::ContactSolver solver(surface, {.modulus = composite(steel, steel).modulus});

  std::cout << "pressure,closure,stiffness\n";
  bem::Solution solution;
  for (const double pressure : {1, 3, 10, 30, 100}) {
    solution = solver.solve({bem::Control::pressure, pressure}, &solution);
    std::cout << pressure << ',' << solution.closure << ',' << solution.stiffness << '\n';
  }
} catch (const std::exception &error) {
  std::cerr << error.what() << '\n';
  return 1;
}
