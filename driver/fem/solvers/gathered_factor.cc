// The first rank holds the whole factor. Its solves in single precision are several times faster
// than MUMPS's on a few ranks.
#include "fem/solvers/factor.h"
#include "fem/solvers/gathering.h"

namespace asperity::driver {
namespace {

class GatheredFactor : public Factor {
public:
  GatheredFactor(const SparseRows &part, const std::vector<std::uint32_t> &unknowns,
                 const Ranks &ranks)
      : ranks(ranks), gathering(unknowns, ranks) {
    const SparseRows matrix = gathering.sum(part);
    ranks.on_first([&] {
      whole = analyse_with_cholmod(matrix);
      size = whole->size;
    });
    for (double *figure : {&size.unknowns, &size.entries, &size.operations, &size.bytes})
      *figure = ranks.sum(*figure);
  }

  bool factorise(const SparseRows &part) override {
    const SparseRows matrix = gathering.sum(part);
    bool is_definite = false;
    ranks.on_first([&] { is_definite = whole->factorise(matrix); });
    return ranks.any(is_definite);
  }

  void solve(Eigen::Ref<Eigen::MatrixXd> given) override {
    Eigen::MatrixXd columns = gathering.sum(given);
    if (whole)
      whole->solve(columns);
    gathering.deal(columns, given);
  }

private:
  Ranks ranks;
  Gathering gathering;
  std::unique_ptr<Factor> whole; // on the first rank
};

} // namespace

std::unique_ptr<Factor> analyse_on_first_rank(const SparseRows &part,
                                              const std::vector<std::uint32_t> &unknowns,
                                              const Ranks &ranks) {
  return std::make_unique<GatheredFactor>(part, unknowns, ranks);
}

} // namespace asperity::driver
