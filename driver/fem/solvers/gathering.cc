#include "fem/solvers/gathering.h"

#include <numeric>

namespace asperity::driver {

template <class Value>
std::vector<Value> gather_values(const std::vector<Value> &own, const Ranks &ranks) {
  const int count = int(own.size());
  std::vector<int> counts(ranks.size);
  MPI_Allgather(&count, 1, MPI_INT, counts.data(), 1, MPI_INT, ranks.communicator);
  if (std::accumulate(counts.begin(), counts.end(), 0.0) > std::numeric_limits<int>::max())
    throw std::bad_alloc();
  std::vector<int> offsets(ranks.size + 1);
  std::partial_sum(counts.begin(), counts.end(), offsets.begin() + 1);
  std::vector<Value> all(ranks.rank == 0 ? offsets.back() : 0);
  MPI_Datatype type = std::is_same_v<Value, int> ? MPI_INT : MPI_DOUBLE;
  MPI_Gatherv(own.data(), count, type, all.data(), counts.data(), offsets.data(), type, 0,
              ranks.communicator);
  return all;
}

template std::vector<int> gather_values(const std::vector<int> &, const Ranks &);
template std::vector<double> gather_values(const std::vector<double> &, const Ranks &);

Gathering::Gathering(const std::vector<std::uint32_t> &unknowns, const Ranks &ranks)
    : own_places(unknowns.size()), ranks(ranks), counts(ranks.size), offsets(ranks.size + 1),
      places(gather_values(std::vector<int>(unknowns.begin(), unknowns.end()), ranks)) {
  const int count = int(unknowns.size());
  MPI_Allgather(&count, 1, MPI_INT, counts.data(), 1, MPI_INT, ranks.communicator);
  std::partial_sum(counts.begin(), counts.end(), offsets.begin() + 1);

  std::vector<int> all = places;
  std::sort(all.begin(), all.end());
  all.erase(std::unique(all.begin(), all.end()), all.end());
  for (int &place : places)
    place = int(std::ranges::lower_bound(all, place) - all.begin());
  size = int(ranks.sum(double(all.size())));
  MPI_Scatterv(places.data(), counts.data(), offsets.data(), MPI_INT, own_places.data(), count,
               MPI_INT, 0, ranks.communicator);
}

Eigen::MatrixXd Gathering::sum(const Eigen::Ref<Eigen::MatrixXd> &part) const {
  Eigen::MatrixXd whole = Eigen::MatrixXd::Zero(ranks.rank == 0 ? size : 0, part.cols());
  std::vector<double> all(places.size());
  for (Eigen::Index k = 0; k < part.cols(); ++k) {
    MPI_Gatherv(part.col(k).data(), int(part.rows()), MPI_DOUBLE, all.data(), counts.data(),
                offsets.data(), MPI_DOUBLE, 0, ranks.communicator);
    for (std::size_t i = 0; i < places.size(); ++i)
      whole(places[i], k) += all[i];
  }
  return whole;
}

SparseRows Gathering::sum(const SparseRows &part) const {
  std::vector<int> lengths, columns;
  std::vector<double> values;
  for (Eigen::Index k = 0; k < part.rows(); ++k) {
    lengths.push_back(int(part.row(k).nonZeros()));
    for (SparseRows::InnerIterator entry(part, k); entry; ++entry) {
      columns.push_back(own_places[entry.col()]);
      values.push_back(entry.value());
    }
  }
  lengths = gather_values(lengths, ranks);
  columns = gather_values(columns, ranks);
  values = gather_values(values, ranks);

  SparseRows whole;
  ranks.on_first([&] {
    Triplets entries;
    entries.reserve(values.size());
    for (std::size_t i = 0; i < lengths.size(); ++i)
      for (int count = 0; count < lengths[i]; ++count)
        entries.emplace_back(places[i], columns[entries.size()], values[entries.size()]);
    whole = make_sparse(size, size, entries);
  });
  return whole;
}

void Gathering::deal(const Eigen::MatrixXd &whole, Eigen::Ref<Eigen::MatrixXd> part) const {
  std::vector<double> all(places.size());
  for (Eigen::Index k = 0; k < part.cols(); ++k) {
    for (std::size_t i = 0; i < places.size(); ++i)
      all[i] = whole(places[i], k);
    MPI_Scatterv(all.data(), counts.data(), offsets.data(), MPI_DOUBLE, part.col(k).data(),
                 int(part.rows()), MPI_DOUBLE, 0, ranks.communicator);
  }
}

} // namespace asperity::driver
