// MUMPS, for several ranks. The matrix and its factor are spread over them; right-hand sides pass
// through the first. Amesos would gather the matrix, and ignore its symmetry.
#include "fem/solvers/factor.h"
#include "fem/solvers/gathering.h"
#include "fem/solvers/ordering.h"

#include <dmumps_c.h>

#include <stdexcept>

namespace asperity::driver {
namespace {

// Places in MUMPS's arrays, from 1 as in its manual.
enum class Job { start = -1, finish = -2, analyse = 1, factorise = 2, solve = 3 };
enum Control { last_stream = 4, ordering = 7, percent_to_spare = 14, matrix_layout = 18 };
enum Information { status = 1, negative_pivots = 12, greatest_megabytes = 16, entries = 20 };
enum Status { singular = -10, not_definite = -40 };
constexpr int spread_over_ranks = 3;
constexpr int positive_definite = 1;
constexpr int given_ordering = 1;
constexpr int first_spare_percent = 30, most_spare_percent = 2000;
constexpr std::array out_of_memory = {-5, -7, -13, -19};

/// MUMPS's own estimate of a work array or a buffer was too small. The machine is not full.
constexpr std::array short_workspace = {-8, -9, -11, -12, -14, -15, -17, -20};

class MumpsFactor : public Factor {
public:
  MumpsFactor(const std::vector<std::uint32_t> &unknowns, const Ranks &ranks)
      : ranks(ranks), gathering(unknowns, ranks) {
    mumps.comm_fortran = MPI_Comm_c2f(ranks.communicator);
    mumps.par = 1;
    mumps.sym = positive_definite;
    run(Job::start);
    std::fill_n(mumps.icntl, int(last_stream), 0);
    control(ordering) = given_ordering;
    control(percent_to_spare) = first_spare_percent;
    control(matrix_layout) = spread_over_ranks;
  }
  MumpsFactor(const MumpsFactor &) = delete;
  MumpsFactor &operator=(const MumpsFactor &) = delete;

  ~MumpsFactor() override {
    mumps.job = int(Job::finish);
    dmumps_c(&mumps);
  }

  void analyse(const SparseRows &part) {
    mumps.n = gathering.size;
    const std::vector<int> &own_places = gathering.own_places;
    for (Eigen::Index k = 0; k < part.rows(); ++k)
      for (SparseRows::InnerIterator entry(part, k); entry && entry.col() <= k; ++entry) {
        rows.push_back(own_places[k] + 1);
        columns.push_back(own_places[entry.col()] + 1);
      }
    values.assign(rows.size(), 1);
    mumps.nnz_loc = MUMPS_INT8(rows.size());
    mumps.irn_loc = rows.data();
    mumps.jcn_loc = columns.data();
    mumps.a_loc = values.data();
    if (mumps.n == 0)
      return;
    order();
    run(Job::analyse);

    constexpr double million = 1e6;
    const double counted = information(entries); // below 0, it is in millions
    size = {double(mumps.n), counted < 0 ? -million * counted : counted, mumps.rinfog[0],
            million * information(greatest_megabytes)};
  }

  bool factorise(const SparseRows &part) override {
    if (mumps.n == 0)
      return true;
    auto value = values.begin();
    for (Eigen::Index k = 0; k < part.rows(); ++k)
      for (SparseRows::InnerIterator entry(part, k); entry && entry.col() <= k; ++entry)
        *value++ = entry.value();
    run(Job::factorise);
    while (is_workspace_short()) {
      widen_workspace();
      run(Job::factorise);
    }
    return information(status) >= 0 && information(negative_pivots) == 0;
  }

  void solve(Eigen::Ref<Eigen::MatrixXd> given) override {
    if (mumps.n == 0)
      return;
    Eigen::MatrixXd whole = gathering.sum(given);
    mumps.rhs = whole.data();
    mumps.nrhs = int(given.cols());
    mumps.lrhs = mumps.n;
    run(Job::solve);
    while (is_workspace_short()) {
      widen_workspace();
      run(Job::factorise);
      if (!is_workspace_short())
        run(Job::solve);
    }
    gathering.deal(whole, given);
  }

private:
  int &control(Control place) { return mumps.icntl[place - 1]; }
  int information(Information place) const { return mumps.infog[place - 1]; }

  void run(Job job) {
    mumps.job = int(job);
    dmumps_c(&mumps);
    const int code = information(status);
    if (std::ranges::count(out_of_memory, code) > 0)
      throw std::bad_alloc();
    const bool is_retried = job != Job::analyse && is_workspace_short();
    if (code < 0 && code != singular && code != not_definite && !is_retried)
      throw std::runtime_error("MUMPS has failed with the status " + std::to_string(code));
  }

  bool is_workspace_short() const {
    return std::ranges::count(short_workspace, information(status)) > 0;
  }

  void widen_workspace() {
    if (control(percent_to_spare) > most_spare_percent)
      throw std::runtime_error(
          "MUMPS finds its work arrays too small, however they are widened (status " +
          std::to_string(information(status)) +
          "). Use fewer ranks, or set Linear solver = iterative.");
    control(percent_to_spare) *= 2;
  }

  /// MUMPS's own nested dissection, PORD, ends the program on a dense or nearly dense matrix.
  void order() {
    const std::vector<int> all_rows = gather_values(rows, ranks);
    const std::vector<int> all_columns = gather_values(columns, ranks);
    bool has_failed = false;
    try {
      if (ranks.rank == 0)
        pivot_places = order_pattern(mumps.n, all_rows, all_columns);
    } catch (const std::bad_alloc &) {
      has_failed = true;
    }
    if (ranks.any(has_failed))
      throw std::bad_alloc();
    mumps.perm_in = pivot_places.data();
  }

  Ranks ranks;
  Gathering gathering;
  DMUMPS_STRUC_C mumps{};
  std::vector<int> rows, columns;
  std::vector<int> pivot_places; // on the first rank
  std::vector<double> values;
};

} // namespace

std::unique_ptr<Factor> analyse_with_mumps(const SparseRows &part,
                                           const std::vector<std::uint32_t> &unknowns,
                                           const Ranks &ranks) {
  auto factor = std::make_unique<MumpsFactor>(unknowns, ranks);
  factor->analyse(part);
  return factor;
}

} // namespace asperity::driver
