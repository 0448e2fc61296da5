// Whether random models give the same answer however they are drawn.
#include "study.h"

#include "base/parallel.h"
#include "helpers/invariance.h"

namespace asperity::study {

void invariance(const Study &study) {
  std::vector<test::InvarianceVerdict> verdicts(study.models);
  for_chunks(verdicts.size(), 1, [&](std::size_t k, std::size_t /*end*/) {
    const auto seed = unsigned(study.first_seed + k);
    const std::filesystem::path folder = study.folder / std::to_string(seed);
    verdicts[k] = test::check_invariance(seed, !study.is_serial, folder);
    if (verdicts[k].faults.empty())
      remove_all(folder);
    else
      fmt::print(stderr, "seed {}, {}: {}", seed, verdicts[k].kind, verdicts[k].faults);
  });

  std::map<std::string, Values> by_check;
  int failed = 0;
  for (const test::InvarianceVerdict &verdict : verdicts) {
    failed += verdict.faults.empty() ? 0 : 1;
    for (const auto &[check, share] : verdict.greatest)
      by_check[check].push_back(share);
  }
  fmt::print("| Check | Models | Median difference | Greatest |\n|---|---|---|---|\n");
  for (auto &[check, shares] : by_check) {
    std::ranges::sort(shares);
    fmt::print("| {} | {} | {:.0e} | {:.0e} |\n", check, shares.size(), shares[shares.size() / 2],
               shares.back());
  }
  if (failed > 0)
    throw std::runtime_error(
        fmt::format("{} models have failed. Their runs are in {}.", failed, study.folder.string()));
}

} // namespace asperity::study
