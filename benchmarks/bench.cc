#include "bench.h"

#include <fmt/format.h>

#include <malloc.h>

#include <fstream>

namespace asperity::benchmark {

void Bench::report(const std::string &work, double measured, const std::string &unit) {
  const std::string row = fmt::format("| {} | {:.3g} {} |", work, measured, unit);
  say(row);
  rows += row + "\n";
}

void Bench::say(const std::string &line) { fmt::print(stderr, "{}\n", line); }

test::Outcome Bench::run(const std::vector<std::string> &command) const {
  // A child's peak memory starts from its parent's peak, so that is set back first.
  malloc_trim(0);
  std::ofstream("/proc/self/clear_refs") << 5;
  test::Outcome outcome = test::run(command, scratch / ".");
  if (outcome.status != 0)
    throw std::runtime_error(fmt::format("{} failed:\n{}", command[0], outcome.errors));
  return outcome;
}

std::string Bench::table() const { return "| Work | Measured |\n|---|---|\n" + rows; }

} // namespace asperity::benchmark
