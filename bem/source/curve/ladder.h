#pragma once

#include <asperity/bem/curve.h>

#include <atomic>
#include <map>
#include <mutex>

namespace asperity::bem {

/// The tolerance of a rough node, as a share of the table's error.
inline constexpr double rough_share = 0.1;

/// The solves behind a table, by closure, in memory and on disk.
class Ladder {
public:
  /// With a `rough_error` above 0, the nodes are only as fine as a table of that error needs.
  Ladder(const Pool &exact, double rough_error);

  /// The known node, or a cold solve: a warm start would make it depend on earlier queries.
  /// A solve starts from one at the likely pressure, if that is given.
  CurvePoint node(double closure, std::optional<double> likely_pressure = {});

  bool knows(double closure) {
    const std::lock_guard lock(mutex);
    return nodes.contains(closure);
  }

  bool is_rough() const { return rough_error > 0; }

  /// Takes exact nodes from now on, if the folder has such.
  void follow_stored_nodes(const std::filesystem::path &folder);

  std::optional<std::string> load(const std::filesystem::path &folder);
  void store(const std::filesystem::path &folder);

  const Pool pool;
  const ContactSolver &solver; ///< the first, for the settings and a typical grid
  std::atomic<std::size_t> solves = 0;

private:
  CurvePoint solve(double closure, std::optional<double> likely_pressure) const;
  CurvePoint solve_roughly(double closure, std::optional<double> likely_pressure) const;
  std::uint64_t key(bool of_rough_nodes) const;

  const Pool rough_pool;
  double rough_error;
  std::mutex mutex;
  std::map<double, CurvePoint> nodes; // at unit modulus, so that one file serves every modulus
};

} // namespace asperity::bem
