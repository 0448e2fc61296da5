// The start and the end of MPI.
#pragma once

#include "base/ranks.h"

#include <memory>

namespace asperity::driver {

/// MPI and deal.II's libraries, for as long as the result lives; once in a process. `threads` of 0
/// shares the cores among a machine's ranks.
std::shared_ptr<void> start_mpi(char *program, int threads);

/// Runs work in which ranks wait for each other. If it throws on all of them, so does this. If the
/// others do not follow one that throws, they would wait for ever: that one then writes its message
/// and ends the whole job with its exit status.
void end_together(const Ranks &ranks, std::ostream &errors, const std::function<void()> &work);

} // namespace asperity::driver
