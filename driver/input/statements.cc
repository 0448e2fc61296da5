#include "input/statements.h"

namespace asperity::driver {
namespace {

/// A file may go on with its last stage in a further block, and change those of a file that it
/// includes. Any other block of the same name is meant as a stage of its own.
class StageWatch {
public:
  void look_at(const Statement &statement, const Section &stage) {
    if (statement.is_override)
      return check_known(statement, stage);
    Blocks &blocks = by_file[{&stage, file_of(statement.place)}];
    const bool opens = statement.key.empty() && statement.subsections.size() == 1;
    if (opens) {
      if (blocks.count > 0 && last != &stage)
        refuse_repeat(statement, stage, blocks);
      if (++blocks.count == 1)
        blocks.first_place = statement.place;
      last = &stage;
      of_file.insert(&stage);
    }
    if (statement.key.empty())
      return;
    const std::string path = fold(fmt::format(
        "{}/{}", fmt::join(std::span(statement.subsections).subspan(1), "/"), statement.key));
    if (blocks.block_of_key.emplace(path, blocks.count).first->second != blocks.count)
      refuse_repeat(statement, stage, blocks);
  }

private:
  struct Blocks {
    int count = 0;
    std::string first_place;
    std::map<std::string, int> block_of_key;
  };

  [[noreturn]] static void refuse_repeat(const Statement &statement, const Section &stage,
                                         const Blocks &blocks) {
    fail(
        "{}: {} was already named at {}. To run it again, give this one a name of its own, such as "
        "{}; to change it, merge the two.",
        statement.place, stage.heading.title(), blocks.first_place,
        quote(stage.heading.name + " 2"));
  }

  void check_known(const Statement &statement, const Section &stage) const {
    if (of_file.empty() || of_file.contains(&stage))
      return;
    std::set<std::string> names;
    for (const Section *known : of_file)
      names.insert(known->heading.name);
    fail("{}: the file has no stage {}. {} A further stage belongs in the file.", statement.place,
         quote(stage.heading.name), suggest(stage.heading.name, {names.begin(), names.end()}));
  }

  std::map<std::pair<const Section *, std::string>, Blocks> by_file;
  std::set<const Section *> of_file;
  const Section *last = nullptr;
};

} // namespace

void apply_statements(const std::vector<Statement> &statements, Section &root) {
  StageWatch stages;
  for (const Statement &statement : statements) {
    if (!statement.subsections.empty()) {
      const Section &outermost = root.enter(statement.subsections[0], statement.place);
      if (outermost.schema.name == "Stage")
        stages.look_at(statement, outermost);
    }
    root.apply(statement);
  }
}

std::vector<std::array<Heading, 2>> respelled_groups(const Section &root) {
  std::vector<const Section *> sections = root.all("Body");
  std::vector<const Section *> parents = root.all("Stage");
  parents.insert(parents.begin(), &root);
  for (const Section *parent : parents)
    for (const Section *boundary : parent->all("Boundary"))
      sections.push_back(boundary);

  std::map<std::string, Heading> firsts;
  std::vector<std::array<Heading, 2>> pairs;
  for (const Section *section : sections) {
    const Heading &first =
        firsts.emplace(fold(section->heading.title()), section->heading).first->second;
    for (const auto &[name, spelling] : section->spellings)
      if (name != first.name)
        pairs.push_back({first, spelling});
  }
  return pairs;
}

} // namespace asperity::driver
