#include "input/staged.h"

#include "input/section.h"

#include <algorithm>

namespace asperity::driver {

std::vector<StagedSections> gather_staged(const Section &root, const std::string &kind) {
  const std::vector<const Section *> stages = root.all("Stage");
  std::vector<StagedSections> all;
  std::map<std::string, std::size_t> places; // by name
  const auto add = [&](const Section &parent, std::size_t stage) {
    for (const Section *section : parent.all(kind)) {
      const auto [place, is_new] = places.emplace(fold(section->heading.name), all.size());
      if (is_new) {
        all.push_back({section->heading});
        all.back().by_stage.resize(std::max<std::size_t>(stages.size(), 1));
      }
      all[place->second].by_stage[stage].push_back(section);
    }
  };
  add(root, 0);
  for (std::size_t stage = 0; stage < stages.size(); ++stage)
    add(*stages[stage], stage);
  return all;
}

void check_staged_names(const Section &root, const std::string &kind) {
  std::vector<std::string> names;
  for (const Section *outside : root.all(kind))
    names.push_back(outside->heading.name);
  for (const Section *stage : root.all("Stage"))
    for (const Section *section : stage->all(kind)) {
      const Heading &heading = section->heading;
      if (std::ranges::count(names, fold(heading.name), fold) == 0)
        fail("{}: there is no {} outside the stages. {}", heading.place, heading.title(),
             suggest(heading.name, names));
    }
}

} // namespace asperity::driver
