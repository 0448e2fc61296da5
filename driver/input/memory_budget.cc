#include "input/memory_budget.h"

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <malloc.h>
#include <optional>

namespace asperity::driver {
namespace {

double page_bytes() { return double(sysconf(_SC_PAGE_SIZE)); }

/// The machine's memory, or less where a container sets a limit. All its processes share that.
double machine_bytes() {
  double bytes = double(sysconf(_SC_PHYS_PAGES)) * page_bytes();
  for (const char *file :
       {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    double limit = 0;
    if (std::ifstream(file) >> limit)
      bytes = std::min(bytes, limit);
  }
  return bytes;
}

/// What ulimit -v leaves to this process beside its libraries.
double address_space_left() {
  rlimit limit{RLIM_INFINITY, RLIM_INFINITY};
  getrlimit(RLIMIT_AS, &limit);
  double pages_in_use = 0;
  std::ifstream("/proc/self/statm") >> pages_in_use;
  return std::max(double(limit.rlim_cur) - pages_in_use * page_bytes(), 0.0);
}

/// The number after a word at the start of a line.
std::optional<double> read_entry(const char *file, const std::string &word) {
  std::ifstream in(file);
  for (std::string line; std::getline(in, line);)
    if (line.starts_with(word))
      return std::strtod(line.c_str() + word.size(), nullptr);
  return std::nullopt;
}

} // namespace

/// Files that are only cached count as free, and so does what the heap has been given back.
double free_bytes(int sharing) {
  malloc_trim(0);
  constexpr double kilobyte = 1024;
  const double own = kilobyte * read_entry("/proc/self/status", "VmRSS:").value_or(0);
  const double in_container =
      read_entry("/sys/fs/cgroup/memory.stat", "anon ").value_or(sharing * own);
  const double on_machine =
      kilobyte * read_entry("/proc/meminfo", "MemAvailable:").value_or(HUGE_VAL);
  return std::min(std::min(machine_bytes() - in_container, on_machine) / sharing,
                  address_space_left() + double(mallinfo2().fordblks));
}

MemoryBudget::MemoryBudget(int ranks, int neighbours)
    : ranks(ranks), available(std::min(machine_bytes() / neighbours, address_space_left())) {}

bool MemoryBudget::claim(const Need &need) {
  claimed += need.spread / ranks + need.repeated;
  return claimed <= available;
}

std::string MemoryBudget::shortfall() const {
  constexpr double gigabyte = 1e9;
  if (ranks == 1)
    return fmt::format("the run needs about {:.3g} GB of memory, and {:.3g} GB are available",
                       claimed / gigabyte, available / gigabyte);
  return fmt::format("each of the {} ranks needs about {:.3g} GB of memory, and has {:.3g} GB",
                     ranks, claimed / gigabyte, available / gigabyte);
}

} // namespace asperity::driver
