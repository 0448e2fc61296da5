#include "mpi_session.h"

#include "base/program.h"
#include "base/stopwatch.h"

#include <deal.II/base/mpi.h>

#include <thread>

namespace asperity::driver {
namespace {

/// Ranks that meet the same error do so within this many seconds, or else it is reported twice.
constexpr double patience = 5;

bool has_launcher() {
  const auto is_set = [](const char *name) { return std::getenv(name) != nullptr; };
  return is_set("OMPI_COMM_WORLD_SIZE") || is_set("PMIX_RANK") || is_set("PMI_RANK");
}

/// Without mpirun, Open MPI needs no daemon, no network and no session folder. All such runs of a
/// user would share that folder, and one that ends can remove it under one that starts.
void keep_open_mpi_to_itself() {
  constexpr int keep_a_users_value = 0;
  setenv("OMPI_MCA_ess_singleton_isolated", "1", keep_a_users_value);
  setenv("OMPI_MCA_orte_create_session_dirs", "0", keep_a_users_value);
  setenv("OMPI_MCA_pml", "ob1", keep_a_users_value);
  setenv("OMPI_MCA_btl", "self", keep_a_users_value);
}

/// Whether every rank gets here in time.
bool all_arrive(MPI_Comm communicator) {
  MPI_Request barrier = MPI_REQUEST_NULL;
  MPI_Ibarrier(communicator, &barrier);
  int is_complete = 0;
  for (const Stopwatch waiting; is_complete == 0 && waiting.seconds() < patience;) {
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
    MPI_Test(&barrier, &is_complete, MPI_STATUS_IGNORE);
  }
  return is_complete != 0;
}

} // namespace

std::shared_ptr<void> start_mpi(char *program, int threads) {
  if (!has_launcher())
    keep_open_mpi_to_itself();
  // The libraries must not see our options, and keep what they are given.
  static std::array<char *, 2> arguments = {program, nullptr};
  static char **argv = arguments.data();
  static int argc = 1;
  return std::make_shared<dealii::Utilities::MPI::MPI_InitFinalize>(
      argc, argv, threads > 0 ? threads : dealii::numbers::invalid_unsigned_int);
}

void end_together(const Ranks &ranks, std::ostream &errors, const std::function<void()> &work) {
  if (ranks.size == 1)
    return work();
  // A channel of its own, which no call that the others are stuck in can be mistaken for.
  const dealii::Utilities::MPI::DuplicatedCommunicator failures(ranks.communicator);
  try {
    work();
  } catch (...) {
    if (all_arrive(*failures))
      throw;
    const int status = report_error(errors);
    errors.flush();
    MPI_Abort(ranks.communicator, status);
  }
}

} // namespace asperity::driver
