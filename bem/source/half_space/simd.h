#pragma once

// A function so marked is compiled once for each level of x86-64, and the loader picks the best
// that the processor has. Arm's vector unit is part of its base instruction set.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && __GNUC__ >= 12
#define ASPERITY_VECTORISED                                                                        \
  __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define ASPERITY_VECTORISED
#endif

namespace asperity::bem {

// Vectors that may sit at any address.
using Floats4 __attribute__((vector_size(16), aligned(4), may_alias)) = float;
using Floats8 __attribute__((vector_size(32), aligned(4), may_alias)) = float;
using Floats16 __attribute__((vector_size(64), aligned(4), may_alias)) = float;
using Doubles8 __attribute__((vector_size(64), aligned(8), may_alias)) = double;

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
