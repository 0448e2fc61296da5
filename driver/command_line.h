#pragma once

namespace asperity::driver {

/// The program asperity, from its arguments to its exit status. It starts and ends MPI.
int run_command_line(int argc, char **argv);

} // namespace asperity::driver
