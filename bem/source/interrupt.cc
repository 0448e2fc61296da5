#include "interrupt.h"

#include <atomic>

namespace asperity::bem {
namespace {

std::atomic<void (*)()> interrupt_hook = nullptr;

} // namespace

void poll_interrupt() {
  if (const auto hook = interrupt_hook.load(std::memory_order_relaxed))
    hook();
}

void set_interrupt_hook(void (*hook)()) { interrupt_hook = hook; }

} // namespace asperity::bem
