// Checks the gasket's tangent against differences, without a mesh.
//   check_gasket libgasket.so
#include <asperity/plugin/law_registry.h>

#include <iostream>

int main(int argc, char **argv) try {
  asperity::LawRegistry laws;
  laws.load(argc > 1 ? argv[1] : "libgasket.so");
  asperity::LawInput input{.parameters = laws.defaults("gasket")};
  input.parameters.set("Loading stiffness", "2");
  input.parameters.set("Unloading stiffness", "10");
  const auto law = laws.create("gasket", input);

  const asperity::PointHistory crushed{.values = {1}};
  double error = 0;
  for (const double closure : {0.5, 0.9, 1.5})
    error = std::max(error, asperity::tangent_error(*law, {0, 0, closure}, 1e-6, crushed));
  std::cout << "relative error of the tangent: " << error << '\n';
  return error < 1e-6 ? 0 : 1;
} catch (const std::exception &error) {
  std::cerr << error.what() << '\n';
  return 1;
}
