#pragma once

#include "input/loading.h"
#include "input/questions.h"

namespace asperity::driver {

/// What the stages do to one joint.
struct JointStages {
  std::vector<double> settling; ///< in each stage
  std::vector<bool> is_active;  ///< likewise

  bool changes() const;

  /// All that it has lost by then.
  double settled(const Instant &instant) const;
};

/// Of an Interface inside a Stage.
Schema joint_stage_schema();

JointStages read_joint_stages(const Section &root, const std::string &name, bool is_tie,
                              const std::string &length_unit, Questions &questions);

} // namespace asperity::driver
