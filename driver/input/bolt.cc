#include "input/bolt.h"

#include "input/section.h"

namespace asperity::driver {
namespace {

const TextKey cut{{"Section", "", "A flat Gmsh group of faces that cuts the shank through."}};
const ExpressionKey preload{{"Preload", "", "The bolt's force until it locks; an expression in t."},
                            "t"};
const NumberKey lock_time{
    {"Lock time", "", "From then on it keeps its length. Default: the first step's end."},
    Range::positive};

} // namespace

Schema bolt_schema() {
  Schema schema{"Bolt", "A preload across a section of a meshed shank. Its name is free.",
                Schema::Naming::required};
  schema.declare(cut, preload, lock_time);
  return schema;
}

Bolt read_bolt(const Section &section, const Loading &loading, const Constants &constants) {
  Bolt bolt{section.heading, section.origin(cut), section.get(preload, constants),
            section.find(lock_time).value_or(loading.time_of(1))};
  if (!bolt.preload)
    section.reject(preload, "Give the bolt's force.");
  if (bolt.preload.uses("t") && !section.is_set(lock_time))
    section.reject(lock_time, "The Preload changes with time. Say when the bolt is locked.");

  // Evaluating it at each step brings out a value that is not finite.
  for (int step = 1; step <= loading.steps && loading.time_of(step) < bolt.lock_time; ++step)
    bolt.preload({}, loading.time_of(step));
  if (bolt.preload({}, std::min(bolt.lock_time, loading.end_time)) < 0)
    section.reject(preload, "A bolt's tension is positive. Give 0 or more.");
  return bolt;
}

} // namespace asperity::driver
