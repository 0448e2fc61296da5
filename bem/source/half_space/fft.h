#pragma once

#include <fftw3.h>

#include <complex>
#include <cstddef>
#include <memory>
#include <mutex>
#include <new>
#include <type_traits>
#include <vector>

namespace asperity::bem {

template <class Value> struct AlignedAllocator {
  using value_type = Value;
  static constexpr std::align_val_t alignment{64};

  AlignedAllocator() = default;
  template <class Other> explicit AlignedAllocator(const AlignedAllocator<Other> & /*other*/) {}
  Value *allocate(std::size_t count) {
    return static_cast<Value *>(::operator new(count * sizeof(Value), alignment));
  }
  void deallocate(Value *values, std::size_t /*count*/) { ::operator delete(values, alignment); }
  bool operator==(const AlignedAllocator &) const = default;
};

template <class Value> using AlignedVector = std::vector<Value, AlignedAllocator<Value>>;

/// This thread's own, for each type. The values are those of its last use.
template <class Value> Value *scratch(std::size_t count) {
  thread_local AlignedVector<Value> values;
  if (values.size() < count)
    values.resize(count);
  return values.data();
}

/// FFTW's planner is not thread-safe.
inline std::mutex &planner_mutex() {
  static std::mutex mutex;
  return mutex;
}

/// FFTW's two precisions under one name.
template <class Real> struct Fftw;

template <> struct Fftw<double> {
  using Complex = fftw_complex;
  using Plan = fftw_plan_s;
  static constexpr auto plan_forward = fftw_plan_dft_r2c_1d;
  static constexpr auto plan_backward = fftw_plan_dft_c2r_1d;
  static constexpr auto plan_complex = fftw_plan_dft_1d;
  static constexpr auto forward = fftw_execute_dft_r2c;
  static constexpr auto backward = fftw_execute_dft_c2r;
  static constexpr auto complex = fftw_execute_dft;
  static constexpr auto destroy = fftw_destroy_plan;
};

template <> struct Fftw<float> {
  using Complex = fftwf_complex;
  using Plan = fftwf_plan_s;
  static constexpr auto plan_forward = fftwf_plan_dft_r2c_1d;
  static constexpr auto plan_backward = fftwf_plan_dft_c2r_1d;
  static constexpr auto plan_complex = fftwf_plan_dft_1d;
  static constexpr auto forward = fftwf_execute_dft_r2c;
  static constexpr auto backward = fftwf_execute_dft_c2r;
  static constexpr auto complex = fftwf_execute_dft;
  static constexpr auto destroy = fftwf_destroy_plan;
};

template <class Real> using FftPlan = std::shared_ptr<typename Fftw<Real>::Plan>;

/// Owns the plan that `make` returns, and guards its creation and its end.
template <class Real, class Make> FftPlan<Real> make_plan(const Make &make) {
  const std::lock_guard lock(planner_mutex());
  return {make(), [](typename Fftw<Real>::Plan *plan) {
            const std::lock_guard ending(planner_mutex());
            Fftw<Real>::destroy(plan);
          }};
}

template <class Real> typename Fftw<Real>::Complex *as_fftw(std::complex<Real> *values) {
  return reinterpret_cast<typename Fftw<Real>::Complex *>(values);
}

} // namespace asperity::bem
