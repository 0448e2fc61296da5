#include "input/gravity.h"

#include "input/section.h"

namespace asperity::driver {
namespace {

const TextKey gravity_key{
    {"Gravity", "", "An acceleration such as 0, -9810, 0, for every body with a Density."}};

/// A function's arguments have commas between them too.
std::vector<std::string> split_outside_brackets(const std::string &text) {
  std::vector<std::string> parts(1);
  int depth = 0;
  for (const char letter : text) {
    depth += int(letter == '(') - int(letter == ')');
    if (letter == ',' && depth == 0)
      parts.emplace_back();
    else
      parts.back() += letter;
  }
  return parts;
}

void read_components(const Origin &origin, const LoadContext &context, VectorSchedule &gravity) {
  const std::vector<std::string> parts = split_outside_brackets(origin.text);
  if (int(parts.size()) < context.space.dimension || parts.size() > 3)
    origin.reject("Give its x, y and z, with commas between them.");
  for (std::size_t c = 0; c < parts.size(); ++c) {
    const std::string text(trim(parts[c]));
    if (text.empty())
      origin.reject("Give its x, y and z, with commas between them.");
    const bool has_no_such_axis =
        int(c) >= context.space.dimension || (c == 0 && context.space.is_axisymmetric());
    if (has_no_such_axis && parse_number(text) != 0.0)
      origin.reject(fmt::format("This model cannot carry it along {}. Give 0 there.", "xyz"[c]));
    gravity.components[c].set(Expression({origin.place, origin.name, text}, context.constants, "t"),
                              context.loading.has_stages());
  }
}

} // namespace

void declare_gravity(Schema &schema) { schema.declare(gravity_key); }

VectorSchedule read_gravity(const Section &root, const LoadContext &context) {
  const std::vector<const Section *> stages = root.all("Stage");
  VectorSchedule gravity;
  for (std::size_t stage = 0; stage < context.loading.stages.size(); ++stage) {
    for (Schedule &component : gravity.components)
      component.add_stage();
    if (stage == 0 && root.is_set(gravity_key))
      read_components(root.origin(gravity_key), context, gravity);
    if (!stages.empty() && stages[stage]->is_set(gravity_key))
      read_components(stages[stage]->origin(gravity_key), context, gravity);
  }
  return gravity;
}

} // namespace asperity::driver
