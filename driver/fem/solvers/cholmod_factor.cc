// CHOLMOD, for a single rank.
#include "base/large_array.h"
#include "fem/solvers/compact_triangle.h"
#include "fem/solvers/factor.h"

#include <cholmod.h>

#include <optional>
#include <stdexcept>

// Absent if CHOLMOD was built without OpenMP.
extern "C" [[gnu::weak]] void omp_set_max_active_levels(int levels);

namespace asperity::driver {
namespace {

/// With fewer entries than this in a row, as in a plane, minimum degree orders as well as nested
/// dissection, unless the model has more than this many unknowns. It is ten times as fast.
constexpr double entries_in_a_planar_row = 36;
constexpr Eigen::Index most_planar_for_minimum_degree = 200000;
constexpr Eigen::Index most_solid_for_minimum_degree = 3000;

/// A smaller factor stays in the cache, and gives an exact solve at once.
constexpr double least_compacted_entries = 1e6;

/// The lower triangle in CHOLMOD's 64-bit form, which no factor outgrows.
class Triangle {
public:
  explicit Triangle(const SparseRows &matrix) : starts{0} {
    rows.reserve((matrix.nonZeros() + matrix.rows()) / 2);
    values.reserve(rows.capacity());
    for (Eigen::Index k = 0; k < matrix.rows(); ++k) {
      for (SparseRows::InnerIterator entry(matrix, k); entry && entry.col() <= k; ++entry) {
        rows.push_back(entry.col());
        values.push_back(entry.value());
      }
      starts.push_back(SuiteSparse_long(rows.size()));
    }
    view.nrow = matrix.rows();
    view.ncol = matrix.rows();
    view.nzmax = rows.size();
    view.p = starts.data();
    view.i = rows.data();
    view.x = values.data();
    view.stype = 1;
    view.itype = CHOLMOD_LONG;
    view.xtype = CHOLMOD_REAL;
    view.sorted = 1;
    view.packed = 1;
  }

  cholmod_sparse view{};

private:
  std::vector<SuiteSparse_long> starts, rows;
  std::vector<double> values;
};

class CholmodFactor : public Factor {
public:
  CholmodFactor() {
    SuiteSparse_config.malloc_func = allocate_large;
    cholmod_l_start(&common);
    common.print = 0;
    common.final_ll = 1; // or else a small matrix could be indefinite unseen
    common.quick_return_if_not_posdef = 1;
  }
  CholmodFactor(const CholmodFactor &) = delete;
  CholmodFactor &operator=(const CholmodFactor &) = delete;

  ~CholmodFactor() override {
    for (cholmod_dense **dense : {&solution, &first_work, &second_work})
      cholmod_l_free_dense(dense, &common);
    cholmod_l_free_factor(&factor, &common);
    cholmod_l_finish(&common);
  }

  void analyse(const SparseRows &matrix) {
    size.unknowns = double(matrix.rows());
    if (matrix.rows() == 0)
      return;
    const bool is_planar = double(matrix.nonZeros()) < entries_in_a_planar_row * size.unknowns;
    const Eigen::Index most =
        is_planar ? most_planar_for_minimum_degree : most_solid_for_minimum_degree;
    common.nmethods = 1;
    common.method[0].ordering = matrix.rows() <= most ? CHOLMOD_AMD : CHOLMOD_METIS;
    common.metis_memory = 2; // it tries the memory first, since METIS would end the program
    Triangle triangle(matrix);
    factor = cholmod_l_analyze(&triangle.view, &common);
    check();

    size.entries = factor->is_super != 0 ? double(factor->xsize) : common.lnz;
    size.operations = common.fl;
    constexpr double copies_of_the_matrix = 3;
    size.bytes = sizeof(double) * (size.entries + double(factor->maxcsize) +
                                   copies_of_the_matrix * double(matrix.nonZeros()));
    if (is_compacted())
      size.bytes += sizeof(float) * size.entries;
  }

  bool factorise(const SparseRows &matrix) override {
    if (factor == nullptr)
      return true;
    // CHOLMOD would run four threads of its own, however few cores there are.
    if (omp_set_max_active_levels != nullptr)
      omp_set_max_active_levels(0);
    Triangle triangle(matrix);
    cholmod_l_factorize(&triangle.view, factor, &common);
    check();
    if (common.status == CHOLMOD_NOT_POSDEF)
      return false;
    if (is_compacted() && !compact)
      compact.emplace(*factor);
    if (compact)
      compact->take_values(*factor);
    return true;
  }

  void solve(Eigen::Ref<Eigen::MatrixXd> columns) override {
    if (factor == nullptr)
      return;
    if (compact && columns.cols() == 1)
      return compact->solve(columns.col(0));
    cholmod_dense given{};
    given.nrow = columns.rows();
    given.ncol = columns.cols();
    given.nzmax = columns.size();
    given.d = columns.rows();
    given.x = columns.data();
    given.xtype = CHOLMOD_REAL;
    cholmod_l_solve2(CHOLMOD_A, factor, &given, nullptr, &solution, nullptr, &first_work,
                     &second_work, &common);
    check();
    std::copy_n(static_cast<const double *>(solution->x), columns.size(), columns.data());
  }

private:
  bool is_compacted() const {
    return factor->is_super != 0 && size.entries >= least_compacted_entries;
  }

  void check() const {
    if (common.status == CHOLMOD_OUT_OF_MEMORY || common.status == CHOLMOD_TOO_LARGE)
      throw std::bad_alloc();
    if (common.status < CHOLMOD_OK)
      throw std::runtime_error("CHOLMOD has failed with the status " +
                               std::to_string(common.status));
  }

  cholmod_common common{};
  cholmod_factor *factor = nullptr;
  std::optional<CompactTriangle> compact;
  cholmod_dense *solution = nullptr, *first_work = nullptr, *second_work = nullptr;
};

} // namespace

std::unique_ptr<Factor> analyse_with_cholmod(const SparseRows &matrix) {
  auto factor = std::make_unique<CholmodFactor>();
  factor->analyse(matrix);
  return factor;
}

} // namespace asperity::driver
