// Newton's method with the default settings, on random well-posed models.
#include "study.h"

#include "base/parallel.h"
#include "helpers/random_model.h"

#include <map>
#include <numeric>

namespace asperity::study {
namespace {

struct Tally {
  int models = 0, failed = 0, cut_back = 0;
  Values iterations;

  void add(const test::Verdict &verdict) {
    ++models;
    failed += verdict.fault.empty() ? 0 : 1;
    cut_back += verdict.was_cut_back ? 1 : 0;
    iterations.insert(iterations.end(), verdict.iterations.begin(), verdict.iterations.end());
  }

  void print(const std::string &name) {
    iterations.resize(std::max<std::size_t>(iterations.size(), 1));
    std::sort(iterations.begin(), iterations.end());
    const double mean =
        std::reduce(iterations.begin(), iterations.end()) / double(iterations.size());
    fmt::print("| {} | {} | {} | {} | {} | {:.1f} | {} | {} |\n", name, models, failed, cut_back,
               iterations.size(), mean, iterations[iterations.size() * 99 / 100],
               iterations.back());
  }
};

} // namespace

void convergence(const Study &study) {
  std::vector<test::Verdict> verdicts(study.models);
  for_chunks(verdicts.size(), 1, [&](std::size_t k, std::size_t /*end*/) {
    const auto seed = unsigned(study.first_seed + k);
    verdicts[k] = solve_model(test::random_model(seed), study.folder / std::to_string(seed));
    if (!verdicts[k].fault.empty())
      fmt::print(stderr, "seed {}: {}\n", seed, verdicts[k].fault);
  });

  std::map<std::string, Tally> by_kind;
  Tally all;
  for (std::size_t k = 0; k < verdicts.size(); ++k) {
    by_kind[test::random_model(unsigned(study.first_seed + k)).kind].add(verdicts[k]);
    all.add(verdicts[k]);
  }
  fmt::print("| Kind | Models | Failed | Cut back | Steps | Iterations: mean | 99 % | greatest |\n"
             "|---|---|---|---|---|---|---|---|\n");
  for (auto &[kind, tally] : by_kind)
    tally.print(kind);
  all.print("all");
  if (all.failed > 0)
    throw std::runtime_error(fmt::format("{} models have failed.", all.failed));
}

} // namespace asperity::study
