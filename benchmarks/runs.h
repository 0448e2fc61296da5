// Times whole runs of the driver, from its start to its report.
#pragma once

#include "bench.h"

#include "helpers/driver.h"

#include <numeric>

namespace asperity::benchmark {

using test::Settings;
using test::operator+; // NOLINT(misc-unused-using-decls): the check misses operators

struct Run {
  double seconds = 0;
  double megabytes = 0; ///< of the largest rank
  test::Columns steps;

  double total(const std::string &column) const {
    return std::reduce(steps.at(column).begin(), steps.at(column).end());
  }
};

/// Runs an example, or a case at an absolute path. An example is taken as the first release had it,
/// so that figures stay comparable. No table is stored in the output folder yet.
Run run_case(const Bench &bench, const std::string &name, const Settings &settings, int ranks = 1);

/// Likewise with the driver of an earlier release.
Run run_release(const Bench &bench, const std::string &file, const Settings &settings);

/// Meshes a geometry of the project, or one at an absolute path, into the scratch folder. Returns
/// the setting that names the mesh.
Settings mesh(const Bench &bench, const std::string &geometry, const std::string &options);

} // namespace asperity::benchmark
