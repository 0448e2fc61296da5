#include "fem/solvers/ordering.h"

#include <memory>
#include <stdexcept>
#include <string>

namespace asperity::driver {
namespace {

/// With fewer entries than this in a row, as in a plane, minimum degree orders as well as nested
/// dissection, unless the model has more than this many unknowns. It is ten times as fast.
constexpr double entries_in_a_planar_row = 36;
constexpr double most_planar_for_minimum_degree = 200000;
constexpr double most_solid_for_minimum_degree = 3000;

/// Frees what CHOLMOD has made, however the ordering ends.
struct OrderingWork {
  OrderingWork() {
    cholmod_l_start(&common);
    common.print = 0;
  }
  OrderingWork(const OrderingWork &) = delete;
  OrderingWork &operator=(const OrderingWork &) = delete;

  ~OrderingWork() {
    cholmod_l_free_triplet(&entries, &common);
    cholmod_l_free_sparse(&pattern, &common);
    cholmod_l_free_factor(&factor, &common);
    cholmod_l_finish(&common);
  }

  cholmod_common common{};
  cholmod_triplet *entries = nullptr;
  cholmod_sparse *pattern = nullptr;
  cholmod_factor *factor = nullptr;
};

} // namespace

void choose_ordering(cholmod_common &common, double unknowns, double entries) {
  const bool is_planar = entries < entries_in_a_planar_row * unknowns;
  const double most = is_planar ? most_planar_for_minimum_degree : most_solid_for_minimum_degree;
  common.nmethods = 1;
  common.method[0].ordering = unknowns <= most ? CHOLMOD_AMD : CHOLMOD_METIS;
  common.metis_memory = 2; // it tries the memory first, since METIS would end the program
}

void check_status(const cholmod_common &common) {
  if (common.status == CHOLMOD_OUT_OF_MEMORY || common.status == CHOLMOD_TOO_LARGE)
    throw std::bad_alloc();
  if (common.status < CHOLMOD_OK)
    throw std::runtime_error("CHOLMOD has failed with the status " + std::to_string(common.status));
}

std::vector<int> order_pattern(int unknowns, const std::vector<int> &rows,
                               const std::vector<int> &columns) {
  constexpr int upper_triangle = 1;
  OrderingWork work;
  cholmod_common &common = work.common;
  work.entries = cholmod_l_allocate_triplet(unknowns, unknowns, rows.size(), upper_triangle,
                                            CHOLMOD_PATTERN, &common);
  check_status(common);
  work.entries->nnz = rows.size();
  for (std::size_t k = 0; k < rows.size(); ++k) {
    static_cast<SuiteSparse_long *>(work.entries->i)[k] = rows[k] - 1;
    static_cast<SuiteSparse_long *>(work.entries->j)[k] = columns[k] - 1;
  }
  work.pattern = cholmod_l_triplet_to_sparse(work.entries, 0, &common);
  check_status(common);
  cholmod_l_free_triplet(&work.entries, &common);

  choose_ordering(common, unknowns, 2 * double(cholmod_l_nnz(work.pattern, &common)) - unknowns);
  common.supernodal = CHOLMOD_SIMPLICIAL; // only the order is wanted
  work.factor = cholmod_l_analyze(work.pattern, &common);
  check_status(common);
  std::vector<int> places(unknowns);
  for (int place = 0; place < unknowns; ++place)
    places[static_cast<const SuiteSparse_long *>(work.factor->Perm)[place]] = place + 1;
  return places;
}

} // namespace asperity::driver
