#pragma once

namespace asperity::bem {

/// Long loops call this often, from any thread. It calls the hook, which may throw to end a solve.
void poll_interrupt();

/// For the whole process, as an interpreter needs it for Ctrl-C.
void set_interrupt_hook(void (*hook)());

} // namespace asperity::bem
