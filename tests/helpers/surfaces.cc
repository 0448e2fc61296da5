#include "helpers/surfaces.h"

#include <random>

namespace asperity::test {
namespace {

double waves(int i, int j) {
  return std::sin(0.9 * i + 0.3 * j) + 0.6 * std::cos(0.37 * i - 1.3 * j) +
         0.3 * std::sin(2.1 * i + 1.7 * j);
}

} // namespace

std::string refusal(const std::function<void()> &action) {
  try {
    action();
  } catch (const InputError &error) {
    return error.what();
  }
  return {};
}

testing::Matcher<std::string> mentions(const std::vector<std::string> &parts) {
  std::vector<testing::Matcher<std::string>> matchers(parts.size());
  std::transform(parts.begin(), parts.end(), matchers.begin(),
                 [](const std::string &part) { return testing::HasSubstr(part); });
  return testing::AllOfArray(matchers);
}

bem::Surface from_formula(const bem::Grid &grid, const std::function<double(int, int)> &height) {
  std::vector<double> heights;
  for (int j = 0; j < grid.ny; ++j)
    for (int i = 0; i < grid.nx; ++i)
      heights.push_back(height(i, j));
  return {grid, heights};
}

bem::Surface surface_a(bool with_holes) {
  return from_formula({24, 16, 5, 4}, [&](int i, int j) {
    return with_holes && ((i < 6 && j >= 4 && j < 9) || (i < 3 && j < 3)) ? NAN : waves(i, j);
  });
}

bem::Surface surface_b() { return from_formula({20, 20, 5, 5}, waves); }

bem::Surface random_surface(unsigned seed, int side) {
  std::mt19937 random(seed);
  const bem::Grid grid{side + int(random() % 9), side - int(random() % 9), 1,
                       0.4 + 0.1 * double(random() % 20)};
  const bem::Surface whole =
      generate(bem::SpectralSettings{grid, 0.3 + 0.1 * (seed % 7), 0.5, 0, 0, seed});
  return from_formula(
      grid, [&](int i, int j) { return seed % 3 == 0 && random() % 12 == 0 ? NAN : whole(i, j); });
}

bem::Surface sphere(int cells, double radius) {
  const double step = 1.0 / cells, middle = (cells - 1) / 2.0;
  return from_formula({cells, cells, step, step}, [&](int i, int j) {
    return -std::pow(step * std::hypot(i - middle, j - middle), 2) / (2 * radius);
  });
}

std::filesystem::path public_scans() {
  const char *named = std::getenv("ASPERITY_SCANS");
  const std::filesystem::path folder =
      named != nullptr ? named : ASPERITY_SOURCE "/../shared/scans";
  return exists(folder / "expected.csv") ? folder : "";
}

} // namespace asperity::test
