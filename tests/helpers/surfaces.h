#pragma once

#include <asperity/bem/curve.h>

#include <gmock/gmock.h>

#include <cmath>

#define EXPECT_CLOSE(value, expected, relative)                                                    \
  EXPECT_NEAR(value, expected, (relative)*std::abs(double(expected)))

#define EXPECT_REFUSED(statement, ...)                                                             \
  EXPECT_THAT(asperity::test::refusal([&] { statement; }), asperity::test::mentions({__VA_ARGS__}))

namespace asperity::test {

/// The message of the InputError that `action` throws; empty if it throws none.
std::string refusal(const std::function<void()> &action);

testing::Matcher<std::string> mentions(const std::vector<std::string> &parts);

bem::Surface from_formula(const bem::Grid &grid, const std::function<double(int, int)> &height);

// The reference surfaces. Their values in the tests come from a dense Cholesky factorisation and
// Lawson-Hanson NNLS in double precision, written independently of Asperity.
bem::Surface surface_a(bool with_holes = false); ///< for the modulus 2 and Love's kernel
bem::Surface surface_b(); ///< for the modulus 1 / 1.82 and the arcsine kernel

/// Love's kernel, for which most closed forms and references hold.
inline bem::SolverSettings punch(double modulus = 1, double hardness = HUGE_VAL) {
  return {modulus, hardness, bem::Kernel::love};
}

/// An oblong grid of oblong cells, with holes for every third seed.
bem::Surface random_surface(unsigned seed, int side = 24);

/// A paraboloid of the given radius on a window of size 1.
bem::Surface sphere(int cells, double radius);

/// The folder of public scans beside the project; empty if there is none.
std::filesystem::path public_scans();

} // namespace asperity::test
