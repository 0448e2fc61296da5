#include "fem/solvers/subspace.h"

#include "base/archive.h"
#include "base/parallel.h"

#include <tbb/enumerable_thread_specific.h>

#include <numeric>

namespace asperity::driver {
namespace {

constexpr std::size_t product_rows_per_task = 1024;

/// An entry whose column is an unknown of the substitution.
struct SparseEntry {
  std::uint32_t row, unknown;
  double weight;
};

/// Makes the rows of Z for the local unknowns.
class RowMaker {
public:
  explicit RowMaker(const Tangent &tangent)
      : graph(tangent.bulk.graph), components(tangent.bulk.components),
        substitution(tangent.substitution), is_free(components * graph.size(), 1),
        is_coupled(is_free.size()), column_is_held(substitution.columns().size()) {
    const std::vector<std::uint64_t> &columns = substitution.columns();
    for (const std::size_t row : tangent.held) {
      is_free[row] = 0;
      const auto found = std::ranges::lower_bound(columns, global(row));
      if (found != columns.end() && *found == global(row))
        column_is_held[found - columns.begin()] = 1;
    }
    std::ranges::copy(find_coupled(tangent), is_coupled.begin());
    tangent.bulk.halo.fetch<double>(is_free);
    tangent.bulk.halo.fetch<double>(is_coupled);
    tangent.ranks.sum(column_is_held);
  }

  /// Row by row.
  std::vector<SparseEntry> make(Subspace::Kind kind) const {
    std::vector<SparseEntry> links;
    for (std::uint32_t row = 0; row < is_free.size(); ++row) {
      const Lists::List parents = graph.parents[row / components];
      if (kind == Subspace::Kind::whole || parents.empty() || is_coupled[row] != 0)
        add_motion_of(row, row, 1, links);
      else if (is_free[row] != 0)
        for (const std::uint32_t parent : parents)
          add_motion_of(components * parent + row % components, row, 1.0 / double(parents.size()),
                        links);
    }
    return links;
  }

private:
  std::uint32_t global(std::size_t local) const {
    return components * graph.global(local / components) + local % components;
  }

  void add_motion_of(std::uint32_t source, std::uint32_t row, double share,
                     std::vector<SparseEntry> &links) const {
    const std::vector<Substitution::Entry> *entries = substitution.row(global(source));
    if (entries == nullptr) {
      if (is_free[source] != 0)
        links.push_back({row, global(source), share});
      return;
    }
    const std::vector<std::uint64_t> &columns = substitution.columns();
    for (const auto &[column, weight] : *entries)
      if (column_is_held[std::ranges::lower_bound(columns, column) - columns.begin()] == 0)
        links.push_back({row, std::uint32_t(column), share * weight});
  }

  const NodeGraph &graph;
  std::uint32_t components;
  const Substitution &substitution;
  std::vector<double> is_free, is_coupled, column_is_held;
};

/// The entries of B Z for this rank's points. Points are dealt out in unbroken runs.
std::vector<SparseEntry> link_springs(const Springs &springs, const std::vector<SparseEntry> &of_z,
                                      const Ranks &ranks) {
  std::vector<SparseEntry> own;
  for (std::uint32_t row = 0; row < springs.rows.rows(); ++row)
    for (SparseRows::InnerIterator entry(springs.rows, row); entry; ++entry)
      for (auto link = std::ranges::lower_bound(of_z, entry.col(), {}, &SparseEntry::row);
           link != of_z.end() && link->row == entry.col(); ++link)
        own.push_back({row, link->unknown, entry.value() * link->weight});
  if (ranks.size == 1)
    return own;

  const auto first_row = [&](std::size_t rank) {
    const std::size_t point = springs.points.size() * rank / ranks.size;
    return point < springs.points.size() ? springs.points[point].first_row : springs.rows.rows();
  };
  ByteWriter out;
  out.put_list(own);
  std::vector<SparseEntry> dealt;
  for (const std::string &bytes : ranks.gather(out.bytes))
    for (const SparseEntry &link : ByteReader(bytes, "springs").get_list<SparseEntry>())
      if (link.row >= first_row(ranks.rank) && link.row < first_row(ranks.rank + 1))
        dealt.push_back(link);
  return dealt;
}

SparseRows as_matrix(const std::vector<SparseEntry> &links, std::size_t rows,
                     const std::vector<std::uint32_t> &unknowns) {
  Triplets entries;
  entries.reserve(links.size());
  for (const auto &[row, unknown, weight] : links)
    entries.emplace_back(row, std::ranges::lower_bound(unknowns, unknown) - unknowns.begin(),
                         weight);
  return make_sparse(rows, unknowns.size(), entries);
}

/// Adds up one sparse row.
class RowSum {
public:
  explicit RowSum(std::size_t columns) : sums(columns), is_listed(columns) {}

  void add(int column, double value) {
    sums[column] += value;
    if (is_listed[column] != 0)
      return;
    is_listed[column] = 1;
    listed.push_back(column);
  }

  void add_row(const SparseRows &matrix, Eigen::Index row, double factor) {
    for (SparseRows::InnerIterator entry(matrix, row); entry; ++entry)
      add(entry.index(), factor * entry.value());
  }

  void sort() { std::sort(listed.begin(), listed.end()); }

  /// Calls take(column, sum) for each entry, and starts anew.
  template <class Take> void empty_into(const Take &take) {
    for (const int column : listed) {
      take(column, sums[column]);
      sums[column] = 0;
      is_listed[column] = 0;
    }
    listed.clear();
  }

private:
  std::vector<double> sums;
  std::vector<char> is_listed;
  std::vector<int> listed;
};

/// Z' M Z, row by row after Gustavson. add_middle(row, factor, sum) adds a multiple of a row of M.
template <class AddMiddle>
SparseRows triple_product(const SparseRows &z, const AddMiddle &add_middle) {
  struct Rows {
    std::vector<int> columns;
    std::vector<double> values;
  };
  const SparseRows transposed = z.transpose();
  SparseRows product(z.cols(), z.cols());
  int *starts = product.outerIndexPtr();
  std::vector<Rows> by_task(z.cols() / product_rows_per_task + 1);
  tbb::enumerable_thread_specific<RowSum> left_sums(z.rows());
  tbb::enumerable_thread_specific<RowSum> sums(z.cols());
  for_chunks(z.cols(), product_rows_per_task, [&](std::size_t begin, std::size_t end) {
    RowSum &left = left_sums.local();
    RowSum &sum = sums.local();
    Rows &rows = by_task[begin / product_rows_per_task];
    for (std::size_t row = begin; row < end; ++row) {
      for (SparseRows::InnerIterator entry(transposed, Eigen::Index(row)); entry; ++entry)
        add_middle(entry.index(), entry.value(), left);
      left.empty_into([&](int column, double value) { sum.add_row(z, column, value); });
      sum.sort();
      sum.empty_into([&](int column, double value) {
        rows.columns.push_back(column);
        rows.values.push_back(value);
        ++starts[row + 1];
      });
    }
  });

  std::partial_sum(starts, starts + z.cols() + 1, starts);
  product.resizeNonZeros(starts[z.cols()]);
  for_chunks(z.cols(), product_rows_per_task, [&](std::size_t begin, std::size_t /*end*/) {
    const Rows rows = std::move(by_task[begin / product_rows_per_task]);
    std::ranges::copy(rows.columns, product.innerIndexPtr() + starts[begin]);
    std::ranges::copy(rows.values, product.valuePtr() + starts[begin]);
  });
  return product;
}

SparseRows project_bulk(const BulkMatrix &bulk, const SparseRows &z) {
  const int n = bulk.components;
  const Lists &neighbours = bulk.graph.neighbours;
  return triple_product(z, [&](int row, double factor, RowSum &sum) {
    for (std::size_t k = neighbours.starts[row / n]; k < neighbours.starts[row / n + 1]; ++k)
      for (int c = 0; c < n; ++c)
        sum.add(n * int(neighbours.entries[k]) + c, factor * bulk.entry(k, row % n, c));
  });
}

} // namespace

std::vector<bool> find_coupled(const Tangent &tangent) {
  std::vector<bool> is_coupled(tangent.owned());
  const SparseRows &rows = tangent.springs.rows;
  for (const int column : std::span(rows.innerIndexPtr(), rows.nonZeros()))
    is_coupled[column] = true;
  const std::size_t first = tangent.bulk.components * tangent.bulk.graph.first_node;
  for (std::size_t row = 0; row < is_coupled.size(); ++row)
    if (tangent.substitution.row(first + row) != nullptr)
      is_coupled[row] = true;
  return is_coupled;
}

Subspace::Subspace(const Tangent &tangent, Kind kind)
    : kind(kind), revision(tangent.revision), springs(tangent.springs) {
  const std::vector<SparseEntry> of_z = RowMaker(tangent).make(kind);
  const std::vector<SparseEntry> of_springs = link_springs(springs, of_z, tangent.ranks);
  for (const std::vector<SparseEntry> *links : {&of_z, &of_springs})
    for (const SparseEntry &link : *links)
      unknowns.push_back(link.unknown);
  std::sort(unknowns.begin(), unknowns.end());
  unknowns.erase(std::unique(unknowns.begin(), unknowns.end()), unknowns.end());

  tangent.ranks.together([&] { // the memory may run out on one of them
    const SparseRows z =
        as_matrix(of_z, tangent.bulk.components * tangent.bulk.graph.size(), unknowns);
    expansion = z.topRows(tangent.owned());
    restriction = expansion.transpose();
    bulk_matrix = project_bulk(tangent.bulk, z);
    if (!tangent.has_symmetric_bulk)
      bulk_matrix = 0.5 * (bulk_matrix + SparseRows(bulk_matrix.transpose()));
    spring_rows = as_matrix(of_springs, springs.rows.rows(), unknowns);
  });
}

SparseRows Subspace::spring_matrix(const std::vector<Matrix3> &stiffnesses) const {
  const SparseRows middle = springs.block_diagonal(stiffnesses);
  return triple_product(
      spring_rows, [&](int row, double factor, RowSum &sum) { sum.add_row(middle, row, factor); });
}

} // namespace asperity::driver
