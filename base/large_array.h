#pragma once

#include <sys/mman.h>

#include <cstdlib>
#include <memory>

namespace asperity {

/// Memory that is not cleared, so that threads can be the first to touch it. A large piece asks for
/// huge pages, which the kernel hands out and the processor streams through faster.
inline void *allocate_large(std::size_t bytes) {
  constexpr std::size_t huge_page = 2 << 20;
  if (bytes < 2 * huge_page)
    return std::malloc(bytes);
  const std::size_t rounded = (bytes / huge_page + 1) * huge_page;
  void *memory = std::aligned_alloc(huge_page, rounded);
  if (memory != nullptr)
    madvise(memory, rounded, MADV_HUGEPAGE);
  return memory;
}

template <class Number> class LargeArray {
public:
  explicit LargeArray(std::size_t count)
      : memory(static_cast<Number *>(allocate_large(sizeof(Number) * count)), std::free) {
    if (!memory)
      throw std::bad_alloc();
  }

  Number *data() const { return memory.get(); }
  Number &operator[](std::size_t k) const { return memory.get()[k]; }

private:
  std::unique_ptr<Number, decltype(&std::free)> memory;
};

} // namespace asperity
