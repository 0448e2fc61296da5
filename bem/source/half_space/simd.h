#pragma once

#include "base/vectorised.h"

namespace asperity::bem {

// Vectors that may sit at any address.
template <class Real, std::size_t bytes> struct Lanes {
  using Vector __attribute__((vector_size(bytes))) = Real;
  using Loose __attribute__((vector_size(bytes), aligned(sizeof(Real)), may_alias)) = Real;
  static constexpr std::size_t count = bytes / sizeof(Real);
};
using Floats4 = Lanes<float, 16>::Loose;
using Floats8 = Lanes<float, 32>::Loose;
using Floats16 = Lanes<float, 64>::Loose;

/// The width of the registers that a function marked ASPERITY_VECTORISED runs on. It must use none
/// wider: the compiler would pass those through memory, at a tenth of the speed.
inline std::size_t vector_bytes() {
#ifdef ASPERITY_CLONES
  static const std::size_t bytes = __builtin_cpu_supports("x86-64-v4")   ? 64
                                   : __builtin_cpu_supports("x86-64-v3") ? 32
                                                                         : 16;
  return bytes;
#else
  return 16;
#endif
}

[[gnu::always_inline]] inline float sum_lanes(const Floats4 &v) {
  return (v[0] + v[2]) + (v[1] + v[3]);
}

[[gnu::always_inline]] inline float sum_lanes(const Floats8 &v) {
  const Floats4 half =
      __builtin_shufflevector(v, v, 0, 1, 2, 3) + __builtin_shufflevector(v, v, 4, 5, 6, 7);
  return sum_lanes(half);
}

[[gnu::always_inline]] inline float sum_lanes(const Floats16 &v) {
  const Floats8 half = __builtin_shufflevector(v, v, 0, 1, 2, 3, 4, 5, 6, 7) +
                       __builtin_shufflevector(v, v, 8, 9, 10, 11, 12, 13, 14, 15);
  return sum_lanes(half);
}

} // namespace asperity::bem
