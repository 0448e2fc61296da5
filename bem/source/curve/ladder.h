#pragma once

#include <asperity/bem/curve.h>

#include <atomic>
#include <map>
#include <mutex>

namespace asperity::bem {

/// The solves behind a table, by closure, in memory and on disk.
class Ladder {
public:
  explicit Ladder(Pool given) : pool(std::move(given)), solver(pool.solvers().front()) {}

  /// The known node, or a cold solve: a warm start would make it depend on earlier queries.
  /// A solve starts from one at the likely pressure, if that is given.
  CurvePoint node(double closure, std::optional<double> likely_pressure = {});

  bool knows(double closure) {
    const std::lock_guard lock(mutex);
    return nodes.contains(closure);
  }

  std::optional<std::string> load(const std::filesystem::path &folder);
  void store(const std::filesystem::path &folder);

  const Pool pool;
  const ContactSolver &solver; ///< the first, for the settings and a typical grid
  std::atomic<std::size_t> solves = 0;

private:
  std::uint64_t key() const;
  std::filesystem::path file(const std::filesystem::path &folder) const;

  std::mutex mutex;
  std::map<double, CurvePoint> nodes; // at unit modulus, so that one file serves every modulus
};

} // namespace asperity::bem
