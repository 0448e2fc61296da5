#include "input/bolt.h"

#include "input/section.h"

namespace asperity::driver {
namespace {

const TextKey cut{{"Section", "", "A group of faces that cuts one shank through, once."}};
const ExpressionKey preload{{"Preload", "", "The bolt's force until it locks; an expression in t."},
                            "t"};
const NumberKey lock_time{{"Lock time", "",
                           "Without stages: from then on it keeps its length. Default: it is "
                           "tightened before any load acts."},
                          Range::positive};

/// A step that ends within this share of the lock time ends at it.
constexpr double time_round_off = 1e-12;

void read_one_section(const Section &section, const LoadContext &context, Bolt &bolt) {
  if (section.is_set(cut) && !bolt.section.text.empty() && section.get(cut) != bolt.section.text)
    section.reject(cut, "A bolt has one section in all stages. Set it once.");
  if (bolt.section.text.empty())
    bolt.section = section.origin(cut);
  if (section.is_set(lock_time) && context.loading.has_stages())
    section.reject(lock_time, "With stages, a bolt locks at the end of each stage that sets its "
                              "Preload. Remove it.");
  if (!section.is_set(preload))
    return;

  const Expression force = section.get(preload, context.constants);
  bolt.preload.set(force, context.loading.has_stages());
  double end = 1;
  if (!context.loading.has_stages()) {
    if (force.uses("t") && !section.is_set(lock_time))
      section.reject(lock_time, "The Preload changes with time. Say when the bolt is locked.");
    bolt.lock_time = section.find(lock_time).value_or(0);
    end = std::min(*bolt.lock_time, context.loading.end_time);
  }
  if (force({}, end) < 0)
    section.reject(preload, "A bolt's tension is positive. Give 0 or more.");
}

} // namespace

bool Bolt::is_locked(const Instant &instant) const {
  if (instant.tightening)
    return false;
  if (lock_time)
    return instant.since >= *lock_time * (1 - time_round_off);
  return preload.acts_in(instant.stage) && !preload.is_set_in(instant.stage);
}

Schema bolt_schema() {
  Schema schema{"Bolt", "A preload across a section of a meshed shank. Its name is free.",
                Schema::Naming::required};
  schema.declare(cut, preload, lock_time);
  return schema;
}

Bolt read_bolt(const StagedSections &sections, const LoadContext &context) {
  Bolt bolt{sections.heading};
  const Section *last = nullptr;
  for (const std::vector<const Section *> &in_stage : sections.by_stage) {
    bolt.preload.add_stage();
    for (const Section *section : in_stage) {
      read_one_section(*section, context, bolt);
      last = section;
    }
  }
  if (bolt.section.text.empty())
    bolt.section.reject(fmt::format("No Bolt {} has one. Check the name, or name the group of "
                                    "faces that cuts its shank.",
                                    quote(bolt.heading.name)));
  if (!bolt.preload && last != nullptr)
    last->reject(preload, "Give the bolt's force.");
  return bolt;
}

} // namespace asperity::driver
