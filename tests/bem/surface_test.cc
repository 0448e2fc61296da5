#include "helpers/surfaces.h"

#include <numbers>

namespace asperity::test {
namespace {

using namespace bem;
using std::numbers::pi;

TEST(Statistics, OfASineWave) {
  const Statistics s = statistics(
      from_formula({1000, 4, 0.01, 1}, [](int i, int) { return 5 + 2 * std::sin(pi * i / 250); }));
  EXPECT_CLOSE(s.mean, 5, 1e-12);
  EXPECT_CLOSE(s.sq, std::sqrt(2), 1e-12);
  EXPECT_CLOSE(s.sa, 4 / pi, 1e-4);
  EXPECT_NEAR(s.skewness, 0, 1e-10);
  EXPECT_CLOSE(s.kurtosis, 1.5, 1e-12);
  EXPECT_CLOSE(s.rms_slope, std::sqrt(2) * pi / 2.5, 1e-3);
  EXPECT_EQ(s.peak_ix, 125);
  EXPECT_EQ(s.peak_iy, 0);
}

TEST(Preparation, LevellingRemovesItsFormAroundHoles) {
  const auto form = [](double curved) {
    return from_formula({9, 7, 2, 3}, [=](int i, int j) {
      return i == 2 && j < 3 ? NAN : 3 + 0.5 * i - 2 * j + curved * (i * i - i * j + 3 * j * j);
    });
  };
  EXPECT_LT(statistics(level(form(0), Level::plane)).sq, 1e-13);
  EXPECT_GT(statistics(level(form(1), Level::plane)).sq, 1);
  EXPECT_LT(statistics(level(form(1), Level::quadric)).sq, 1e-12);
}

TEST(Preparation, FillingIsHarmonic) {
  const Surface filled = fill_missing(from_formula({9, 9, 1, 2}, [](int i, int j) {
    return std::abs(i - 4) < 3 && std::abs(j - 4) < 2 ? NAN : i * i - 4.0 * j * j;
  }));
  EXPECT_NEAR(filled(5, 4), 25 - 64, 1e-12);
}

TEST(Preparation, OutlierRemovalTakesOnlyTheSpike) {
  const Surface clean = generate(SpectralSettings{{64, 64, 1, 1}});
  const Surface mended = remove_outliers(
      from_formula(clean.grid(),
                   [&](int i, int j) { return clean(i, j) + (i == 9 && j == 20 ? 15 : 0); }),
      8);
  for (int k = 0; k < 64 * 64; ++k)
    EXPECT_NEAR(mended.heights()[k], clean.heights()[k], k == 20 * 64 + 9 ? 1 : 0);
}

TEST(Composite, MirrorsTheSecondScanAndResamples) {
  const Surface first = from_formula({6, 4, 2, 2}, [](int i, int j) { return i + 10 * j; });
  EXPECT_EQ(composite(first, first)(1, 2), first(1, 2) + first(4, 2));
  // A finer and larger scan of the plane z = x + 3 y, about its centre.
  const Surface sum = composite(first, from_formula({20, 30, 1, 0.5}, [](int i, int j) {
                                  return i - 9.5 + 1.5 * (j - 14.5);
                                }));
  ASSERT_EQ(sum.grid().cells(), 24U);
  EXPECT_NEAR(sum(0, 3), first(0, 3) + 5 + 3 * 3, 1e-12);
}

TEST(Generator, MidpointSurfaceIsTheSameOnEveryPlatform) {
  // From an independent program, which follows docs/method.md with its own Mersenne Twister.
  const Surface surface = generate(MidpointSettings{3, 0.7, 1000, 50, 42});
  EXPECT_CLOSE(surface(4, 4), 34.38051726626392, 1e-13);
  EXPECT_CLOSE(surface(7, 2), 31.73785726324602, 1e-13);
  EXPECT_EQ(statistics(surface).minimum, 0);
  EXPECT_EQ(statistics(surface).maximum, 50);
  EXPECT_DOUBLE_EQ(surface.grid().size_x(), 1000);
}

TEST(Generator, SpectraHaveTheSlopeOfTheirHurstExponent) {
  for (const double hurst : {0.5, 0.8})
    for (const Surface &surface : {generate(MidpointSettings{9, hurst}),
                                   generate(SpectralSettings{{500, 400, 1, 1}, hurst})}) {
      const Spectrum waves = spectrum(surface);
      const std::size_t high = waves.density.size() - 7, low = high - 12;
      EXPECT_NEAR(std::log(waves.density[high] / waves.density[low]) /
                      std::log(waves.wavenumber[high] / waves.wavenumber[low]),
                  -2 - 2 * hurst, 0.3);
    }
}

TEST(Generator, SpectrumIntegratesToSq) {
  double integral = 0;
  for (unsigned seed = 0; seed < 10; ++seed) { // one surface's windowed spectrum scatters by 5 %
    const Surface surface = generate(SpectralSettings{{300, 200, 0.5, 0.7}, 0.7, 3, 10, 3, seed});
    EXPECT_CLOSE(statistics(surface).sq, 3, 1e-12);
    const auto [q, density] = spectrum(surface);
    for (std::size_t k = 1; k < q.size(); ++k)
      integral += (q[k] * q[k] * density[k] + q[k - 1] * q[k - 1] * density[k - 1]) *
                  std::log(q[k] / q[k - 1]) / (4 * pi) / 10;
  }
  EXPECT_CLOSE(integral, 9, 0.1);
}

} // namespace
} // namespace asperity::test
