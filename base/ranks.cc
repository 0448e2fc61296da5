#include "base/ranks.h"

#include <asperity/error.h>

#include <numeric>

namespace asperity {

Ranks::Ranks(MPI_Comm communicator) : communicator(communicator) {
  int running = 0;
  MPI_Initialized(&running);
  if (running != 0) {
    MPI_Comm_rank(communicator, &rank);
    MPI_Comm_size(communicator, &size);
  }
}

void Ranks::sum(std::span<double> values) const {
  if (size > 1)
    MPI_Allreduce(MPI_IN_PLACE, values.data(), int(values.size()), MPI_DOUBLE, MPI_SUM,
                  communicator);
}

double Ranks::sum(double value) const {
  sum(std::span(&value, 1));
  return value;
}

std::vector<std::string> Ranks::gather(const std::string &bytes) const {
  if (size == 1)
    return {bytes};
  std::vector<double> lengths(size);
  lengths[rank] = double(bytes.size());
  sum(lengths);
  std::vector<std::string> all(size);
  for (int from = 0; from < size; ++from) {
    all[from] = from == rank ? bytes : std::string(std::size_t(lengths[from]), '\0');
    constexpr std::size_t piece = 1 << 30; // counts are ints
    for (std::size_t at = 0; at < all[from].size(); at += piece)
      MPI_Bcast(&all[from][at], int(std::min(piece, all[from].size() - at)), MPI_CHAR, from,
                communicator);
  }
  return all;
}

void Ranks::together(const std::function<void()> &work) const {
  if (size == 1)
    return work();
  std::string failure; // a letter for the kind, then the message
  try {
    work();
  } catch (const InputError &error) {
    failure = std::string("i") + error.what();
  } catch (const ConvergenceError &error) {
    failure = std::string("c") + error.what();
  } catch (const std::exception &error) {
    failure = std::string("o") + error.what();
  }
  for (const std::string &reported : gather(failure)) {
    if (reported.starts_with('i'))
      throw InputError(reported.substr(1));
    if (reported.starts_with('c'))
      throw ConvergenceError(reported.substr(1));
    if (!reported.empty())
      throw std::runtime_error(reported.substr(1));
  }
}

} // namespace asperity
