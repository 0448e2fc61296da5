#pragma once

#include <cmath>
#include <cstdint>
#include <numbers>
#include <random>

// The standard fixes mt19937_64's integers, and IEEE 754 fixes + - * / and sqrt. Distributions,
// log and pow differ between libraries, so they are written out. Files that include this are
// compiled without fused multiply-adds.

namespace asperity::bem {

inline double portable_log(double x) {
  int exponent = 0;
  const double mantissa = std::frexp(x, &exponent), t = (mantissa - 1) / (mantissa + 1);
  double series = 0;
  for (int k = 35; k > 0; k -= 2)
    series = series * t * t + 1.0 / k;
  return 2 * t * series + exponent * std::numbers::ln2;
}

/// For |x| <= 1.
inline double portable_exp(double x) {
  double series = 1;
  for (int k = 20; k > 0; --k)
    series = 1 + series * x / k;
  return series;
}

/// Standard normal numbers by Marsaglia's polar method.
class NormalNumbers {
public:
  explicit NormalNumbers(std::uint64_t seed) : engine(seed) {}

  double operator()() {
    for (;;) {
      const double u = uniform(), v = uniform(), s = u * u + v * v;
      if (s > 0 && s < 1)
        return u * std::sqrt(-2 * portable_log(s) / s);
    }
  }

private:
  double uniform() { return double(engine() >> 11) * 0x1p-52 - 1; }
  std::mt19937_64 engine;
};

} // namespace asperity::bem
