#include "input/joint_stages.h"

#include "input/section.h"
#include "input/unit_names.h"

#include <algorithm>
#include <numeric>

namespace asperity::driver {
namespace {

const TextKey settling_key{
    {"Settling", "", "A thickness that the joint loses over this stage, such as 5 um."}};
const FlagKey active_key{
    {"Active", "", "false takes the joint out from this stage on, and true brings it back."}};

} // namespace

bool JointStages::changes() const {
  return std::reduce(settling.begin(), settling.end()) > 0 ||
         std::ranges::count(is_active, false) > 0;
}

double JointStages::settled(const Instant &instant) const {
  const auto stage = settling.begin() + std::ptrdiff_t(instant.stage);
  return std::accumulate(settling.begin(), stage, instant.share * *stage);
}

Schema joint_stage_schema() {
  Schema schema{"Interface", "What a stage does to a joint.", Schema::Naming::required};
  schema.declare(settling_key, active_key);
  return schema;
}

JointStages read_joint_stages(const Section &root, const std::string &name, bool is_tie,
                              const std::string &length_unit, Questions &questions) {
  JointStages stages;
  bool is_active = true;
  for (const Section *stage : root.all("Stage")) {
    double &settling = stages.settling.emplace_back();
    for (const Section *section : stage->all("Interface")) {
      if (fold(section->heading.name) != fold(name))
        continue;
      if (section->is_set(settling_key))
        settling =
            read_length(section->origin(settling_key), settling_key.name, length_unit, questions);
      is_active = section->find(active_key).value_or(is_active);
      if (is_tie && !is_active)
        section->reject(active_key, "A tie holds in all stages. Remove it.");
    }
    stages.is_active.push_back(is_active);
  }
  return stages;
}

} // namespace asperity::driver
