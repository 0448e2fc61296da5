#include "base/ranks.h"

#include <asperity/error.h>

#include <algorithm>

namespace asperity {
namespace {

/// MPI counts in ints, so longer messages go in pieces of this many bytes.
constexpr std::size_t longest_message = std::size_t{1} << 30;

/// Calls pass(first byte, count) for each piece.
template <class Pass> void in_pieces(std::string &bytes, const Pass &pass) {
  for (std::size_t at = 0; at < bytes.size(); at += longest_message)
    pass(&bytes[at], int(std::min(longest_message, bytes.size() - at)));
}

std::vector<double> lengths_of(const std::string &bytes, const Ranks &ranks) {
  std::vector<double> lengths(ranks.size);
  lengths[ranks.rank] = double(bytes.size());
  ranks.sum(lengths);
  return lengths;
}

/// An exception travels between ranks as one of these letters, followed by its message.
enum ErrorKind : char { input = 'i', convergence = 'c', memory = 'm', other = 'o' };

std::string pack_error_of(const std::function<void()> &work) {
  try {
    work();
  } catch (const InputError &error) {
    return char(input) + std::string(error.what());
  } catch (const ConvergenceError &error) {
    return char(convergence) + std::string(error.what());
  } catch (const std::bad_alloc &) {
    return {char(memory)};
  } catch (const std::exception &error) {
    return char(other) + std::string(error.what());
  }
  return {};
}

[[noreturn]] void throw_packed(const std::string &error) {
  const std::string message = error.substr(1);
  switch (error[0]) {
  case input:
    throw InputError(message);
  case convergence:
    throw ConvergenceError(message);
  case memory:
    throw std::bad_alloc();
  default:
    throw std::runtime_error(message);
  }
}

} // namespace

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

double Ranks::max(double value) const {
  if (size > 1)
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MAX, communicator);
  return value;
}

std::vector<std::string> Ranks::gather(const std::string &bytes) const {
  if (size == 1)
    return {bytes};
  const std::vector<double> lengths = lengths_of(bytes, *this);
  std::vector<std::string> all(size);
  all[rank] = bytes;
  for (int from = 0; from < size; ++from) {
    all[from].resize(std::size_t(lengths[from]));
    in_pieces(all[from], [&](char *piece, int count) {
      MPI_Bcast(piece, count, MPI_CHAR, from, communicator);
    });
  }
  return all;
}

std::vector<std::string> Ranks::gather_on_first(std::string bytes) const {
  constexpr int tag = 0;
  const std::vector<double> lengths = lengths_of(bytes, *this);
  if (rank != 0) {
    in_pieces(bytes, [&](char *piece, int count) {
      MPI_Send(piece, count, MPI_CHAR, 0, tag, communicator);
    });
    return {};
  }
  std::vector<std::string> all(size);
  all[0] = std::move(bytes);
  for (int from = 1; from < size; ++from) {
    all[from].resize(std::size_t(lengths[from]));
    in_pieces(all[from], [&](char *piece, int count) {
      MPI_Recv(piece, count, MPI_CHAR, from, tag, communicator, MPI_STATUS_IGNORE);
    });
  }
  return all;
}

void Ranks::together(const std::function<void()> &work) const {
  if (size == 1)
    return work();
  for (const std::string &error : gather(pack_error_of(work)))
    if (!error.empty())
      throw_packed(error);
}

void Ranks::on_first(const std::function<void()> &work) const {
  together([&] {
    if (rank == 0)
      work();
  });
}

int Ranks::on_this_machine() const {
  if (size == 1)
    return 1;
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(communicator, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  int count = 0;
  MPI_Comm_size(machine, &count);
  MPI_Comm_free(&machine);
  return count;
}

} // namespace asperity
