// Six kinds of model, each well posed by construction: every shear stays below 0.8 of its friction
// limit, and every resultant within the middle of its joint.
#include "helpers/random_model.h"

#include "base/text.h"
#include "helpers/driver.h"

#include <numbers>

namespace asperity::test {
namespace {

using std::numbers::pi;

constexpr double statics_tolerance = 1e-6;

void choose_cells(ModelWriter &draw, int dimension) {
  draw.set("Dimension", dimension);
  if (draw.chance(dimension == 2 ? 0.35 : 0.1))
    draw.set("Mesh/Order", 2);
  if (dimension == 2 && draw.chance(0.5))
    draw.set("Model", "plane stress");
}

/// A shear along a random path, after the clamp or with it. Returns its last value.
double add_shear_path(ModelWriter &draw, const std::string &quantity, double amplitude) {
  draw.set("Stage clamp/Steps", draw.whole(1, 3));
  const double path = draw.uniform(0, 1);
  if (path < 0.4) {
    draw.set("Stage clamp/" + quantity, amplitude);
    return amplitude;
  }
  if (path < 0.7) {
    draw.set("Stage pull/Steps", draw.whole(1, 3));
    draw.set("Stage pull/" + quantity, amplitude);
    return amplitude;
  }
  draw.set("Stage shake/Steps", 4 * draw.whole(1, 2));
  draw.set("Stage shake/Cycles", draw.whole(1, 2));
  draw.set("Stage shake/" + quantity, fmt::format("{} * sin(2 * pi * t)", amplitude));
  return 0;
}

/// A block that only the joint holds, under forces or pushed along, and at last partly unloaded.
void block_on_a_base(ModelWriter &draw, RandomModel &model) {
  const int dimension = draw.chance(0.25) ? 3 : 2;
  const std::string up = dimension == 3 ? "z" : "y";
  const int most_cells = dimension == 3 ? 5 : 14;
  const double width = draw.uniform(5, 40);
  const double height = width * draw.uniform(0.15, 0.6);
  const double margin = draw.chance(0.5) ? 0 : width * draw.uniform(0.05, 0.4);
  const int cells = draw.whole(3, most_cells);
  const int base_cells = draw.chance(0.4) ? cells : draw.whole(3, most_cells);
  const double depth = width * draw.uniform(0.15, 0.8);
  BlockDeck deck(dimension);
  BlockDeck::Block upper = draw.box("upper", dimension, {-width / 2, -width / 2, 0},
                                    {width, width, height}, {cells, cells, draw.whole(1, 3)});
  upper.has_triangles = draw.chance(0.2);
  deck.add(draw.box("lower", dimension, {-width / 2 - margin, -width / 2 - margin, -depth},
                    {width + 2 * margin, width + 2 * margin, depth},
                    {base_cells, base_cells, draw.whole(1, 3)}));
  deck.add(upper);
  model.deck = deck.text;

  choose_cells(draw, dimension);
  draw.add_body("lower");
  draw.add_body("upper");
  const std::string top = "Boundary upper_" + up + "1/";
  const std::string bottom = "lower_" + up + "0";
  draw.hold(bottom, dimension == 3 ? "xyz" : "xy");
  const double pressure = draw.softest * draw.logarithmic(1e-5, 2e-3);
  const double friction =
      draw.add_joint("joint", fmt::format("lower_{0}1, upper_{0}0", up), pressure, 0.8);
  const double form = draw.logarithmic(1e-4, 2e-2) * draw.length;
  const double half = width / 2 * draw.length;
  const std::vector<std::string> gaps = {"0", "0", fmt::format("{} * (x / {})^2", form, half),
                                         fmt::format("{} * (1 + x / {})", form, half),
                                         fmt::format("{} * (2 - (x / {})^2)", form, half)};
  draw.set("Interface joint/Initial gap", gaps[draw.whole(0, 4)]);

  const double area = std::pow(width * draw.length, dimension - 1);
  double force = pressure * draw.stress * area;
  const double off_centre = draw.chance(0.5) ? 0 : draw.uniform(-0.12, 0.12) * width;
  draw.set(top + "Force " + up, -force);
  draw.set(top + "Rigid", draw.chance(0.2));
  draw.set(top + "Reference point",
           dimension == 3 ? fmt::format("{}, 0, {}", off_centre * draw.length, height * draw.length)
                          : fmt::format("{}, {}", off_centre * draw.length, height * draw.length));
  if (draw.chance(0.15))
    draw.add_heat(bottom, "upper_" + up + "1", false);

  if (friction == 0) {
    draw.hold("upper_a", dimension == 3 ? "xy" : "x");
    if (dimension == 3)
      draw.hold("upper_b", "y");
    draw.set("Stage clamp/Steps", draw.whole(1, 3));
  } else if (draw.chance(0.75)) {
    const double ratio = std::min(draw.uniform(0, 0.8) * friction, 0.13 * width / height);
    const double shear = add_shear_path(draw, top + "Force x", ratio * force);
    model.expected.push_back({bottom + ".force_x", -shear, force});
  } else {
    draw.set(top + "Displacement x", 0);
    const bool may_tip = friction * height > 0.13 * width;
    const double stuck = 0.02 * pressure / draw.softest * width;
    add_shear_path(draw, top + "Displacement x",
                   (may_tip ? stuck : draw.logarithmic(1e-4, 3e-2)) * draw.length);
  }

  if (draw.chance(0.3)) {
    force *= draw.logarithmic(0.02, 0.8);
    draw.set("Stage ease/Steps", draw.whole(1, 2));
    draw.set("Stage ease/" + top + "Force " + up, -force);
    if (friction > 0)
      draw.set("Stage ease/" + top + "Force x", 0);
    for (RandomModel::Expected &expected : model.expected)
      expected.value = 0;
  }
  model.expected.push_back({bottom + ".force_" + up, force, pressure * draw.stress * area});
}

/// Two plates that overlap, clamped under washers and pulled; or free, under inertia relief.
void lap_joint(ModelWriter &draw, RandomModel &model) {
  const double thickness = draw.uniform(2, 8);
  const double pitch = draw.uniform(2, 5); // a tenth of a plate
  BlockDeck deck(2);
  for (const int side : {-1, 1}) {
    const std::string name = side < 0 ? "lower" : "upper";
    deck.add(draw.box(name, 2, {side * 7 * pitch, 0, 0}, {-side * 10 * pitch, 0, side * thickness},
                      {10 * draw.whole(1, 3), 1, draw.whole(1, 3)}));
    deck.add_set(name + "_washer", [](const Vector3 &place) {
      return place[1] == 1 && std::abs(place[0] - 0.7) < 0.101;
    });
  }
  model.deck = deck.text;

  choose_cells(draw, 2);
  draw.add_body("lower");
  draw.add_body("upper");
  const double pressure = draw.softest * draw.logarithmic(1e-4, 2e-3);
  const double friction = draw.add_joint("joint", "lower_y0, upper_y0", pressure, 1);
  const double clamp = pressure * draw.stress * 2 * pitch * draw.length;
  draw.set("Boundary lower_washer/Pressure", pressure * draw.stress);
  draw.set("Boundary upper_washer/Pressure", pressure * draw.stress);
  const double pull = clamp * std::min(draw.uniform(0, 0.8) * friction, 0.5 * pitch / thickness);

  if (draw.chance(0.25)) {
    draw.set("Solver/Inertia relief", true);
    draw.set("Body lower/Density", 7.85e-9);
    draw.set("Body upper/Density", draw.uniform(1e-9, 8e-9));
    add_shear_path(draw, "Boundary upper_x0/Force x", pull);
    return;
  }
  draw.hold("lower_x0", "xy");
  draw.set("Boundary upper_x0/Rigid", true);
  draw.hold("upper_x0", "y");
  draw.set("Boundary upper_x0/Rotation z", 0);
  model.expected.push_back({"lower_x0.force_x + lower_washer.force_x + upper_washer.force_x",
                            -add_shear_path(draw, "Boundary upper_x0/Force x", pull / 2), clamp});
}

/// A pin in a hole, with a clearance or a drawn interference, loaded in any direction.
void pin_in_a_hole(ModelWriter &draw, RandomModel &model) {
  const double radius = draw.uniform(3, 15);
  const bool is_pressed_in = draw.chance(0.3);
  const double clearance =
      radius * (is_pressed_in ? -draw.logarithmic(2e-4, 1e-3) : draw.logarithmic(1e-3, 2e-2));
  BlockDeck deck(2);
  const auto add_ring = [&](const std::string &name, double inner, double outer) {
    const double start = draw.uniform(0, 2 * pi);
    const auto map = [=, length = draw.length](const Vector3 &place) {
      const double angle = start + 2 * pi * place[0];
      const double r = length * std::lerp(inner, outer, place[1]);
      return Vector3{r * std::cos(angle), r * std::sin(angle), 0};
    };
    deck.add({name, {draw.whole(24, 56), 3, 1}, map, true});
  };
  add_ring("plate", radius + clearance, 2.2 * radius);
  add_ring("pin", 0.4 * radius, radius);
  model.deck = deck.text;

  choose_cells(draw, 2);
  draw.add_body("plate");
  draw.add_body("pin");
  draw.hold("plate_y1", "xy");
  const double pressure = draw.softest * draw.logarithmic(2e-5, 5e-4);
  if (draw.add_joint("joint", "pin_y1, plate_y0", pressure, 0.8) == 0) {
    draw.set("Boundary pin_y0/Rigid", true);
    draw.set("Boundary pin_y0/Rotation z", 0);
  }
  const double force = pressure * draw.stress * 2 * radius * draw.length;
  double angle = 0;
  for (int stage = draw.whole(1, 2); stage > 0; --stage) {
    angle += angle == 0 ? draw.uniform(1, 1 + 2 * pi) : draw.uniform(-1, 1);
    const std::string load = fmt::format("Stage s{}/", stage);
    draw.set(load + "Steps", draw.whole(1, 3));
    draw.set(load + "Boundary pin_y0/Force x", force * std::cos(angle));
    draw.set(load + "Boundary pin_y0/Force y", force * std::sin(angle));
  }
  model.expected = {{"plate_y1.force_x", -force * std::cos(angle), force},
                    {"plate_y1.force_y", -force * std::sin(angle), force}};
}

/// Two discs, clamped by a bolt whose head and nut are parts of their own, then pulled and heated.
void bolted_discs(ModelWriter &draw, RandomModel &model) {
  const double shank = draw.uniform(3, 6);
  const double grip = shank * draw.uniform(1, 3);
  const double rim = shank * draw.uniform(3, 6);
  BlockDeck deck(2);
  deck.add(draw.box("bolt", 2, {0, 0, -grip}, {shank, 0, 2 * grip}, {2, 1, 4}));
  deck.add_set("section", [](const Vector3 &place) { return place[1] == 0.5; });
  for (const int side : {-1, 1}) {
    deck.add(draw.box(side < 0 ? "lower" : "upper", 2, {1.1 * shank, 0, 0},
                      {rim - 1.1 * shank, 0, side * grip}, {draw.whole(6, 14), 1, 3}));
    deck.add(draw.box(side < 0 ? "nut" : "head", 2, {0, 0, side * grip},
                      {1.8 * shank, 0, side * shank}, {9, 1, 2}));
  }
  model.deck = deck.text + "*ELSET, ELSET=fastener\nbolt, head, nut\n";

  draw.set("Model", "axisymmetric");
  if (draw.chance(0.3))
    draw.set("Mesh/Order", 2);
  draw.add_body("lower");
  draw.add_body("upper");
  double pressure = draw.softest * draw.logarithmic(1e-4, 1e-3);
  draw.add_joint("joint", "lower_y0, upper_y0", pressure, 0.6);
  draw.add_body("fastener");
  pressure = draw.limit_stress(pressure);
  draw.add_joint("seat", "head_y0, upper_y1", pressure, 0.6);
  for (const auto &[name, faces] :
       std::map<std::string, std::string>{{"neck", "bolt_y1, head_y0"},
                                          {"thread", "bolt_y0, nut_y0"},
                                          {"washer", "nut_y0, lower_y1"}}) {
    draw.set("Interface " + name + "/Faces", faces);
    draw.set("Interface " + name + "/Law", "bonded");
  }
  draw.hold("lower_x1", "y");
  if (draw.chance(0.3))
    draw.add_heat("lower_x1", "upper_x1", true);

  const double preload = pressure * draw.stress * 2 * pi * std::pow(shank * draw.length, 2);
  const double pull = preload * draw.uniform(0, 1.5);
  draw.set("Bolt bolt/Section", "section");
  draw.set("Stage tighten/Steps", draw.whole(1, 2));
  draw.set("Stage tighten/Bolt bolt/Preload", preload);
  draw.set("Stage pull/Steps", draw.whole(1, 3));
  draw.set("Stage pull/Boundary upper_x1/Force y", pull);
  model.expected = {{"lower_x1.force_y", -pull, preload}};
  if (draw.chance(0.3))
    draw.add_spin({0, 1, 0}, rim, pressure);
  draw.allow_fluid("lower_x0", "lower_x1", "1, 0, 1", 0.1 * pressure);
}

/// A block that may not tilt, pressed on a plate and pushed over some of its cells.
void block_on_a_way(ModelWriter &draw, RandomModel &model) {
  const int dimension = draw.chance(0.2) ? 3 : 2;
  const std::string up = dimension == 3 ? "z" : "y";
  const int most_cells = dimension == 3 ? 4 : 10;
  const double width = draw.uniform(5, 40);
  const double height = width * draw.uniform(0.15, 0.4);
  BlockDeck deck(dimension);
  deck.add(draw.box("lower", dimension, {-0.2 * width, -0.2 * width, -height},
                    {2.2 * width, 1.4 * width, height}, {draw.whole(4, 2 * most_cells), 3, 2}));
  deck.add(
      draw.box("upper", dimension, {}, {width, width, height}, {draw.whole(3, most_cells), 2, 2}));
  model.deck = deck.text;

  choose_cells(draw, dimension);
  draw.add_body("lower");
  draw.add_body("upper");
  const double pressure = draw.softest * draw.logarithmic(1e-5, 1e-3);
  draw.add_joint("joint", fmt::format("lower_{0}1, upper_{0}0", up), pressure, 0.8);
  const std::string top = "upper_" + up + "1";
  const std::string bottom = "lower_" + up + "0";
  draw.hold(bottom, dimension == 3 ? "xyz" : "xy");
  draw.set("Boundary " + top + "/Rigid", true);
  if (dimension == 3) {
    draw.hold(top, "y");
    draw.set_vector("Boundary " + top + "/Rotation", {}, 3);
  } else {
    draw.set("Boundary " + top + "/Rotation z", 0);
  }

  const double force = pressure * draw.stress * std::pow(width * draw.length, dimension - 1);
  draw.set("Stage press/Steps", 1);
  draw.set("Stage press/Boundary " + top + "/Displacement x", 0);
  draw.set("Stage press/Boundary " + top + "/Force " + up, -force);
  draw.set("Stage push/Steps", draw.whole(1, 4));
  draw.set("Stage push/Boundary " + top + "/Displacement x",
           draw.uniform(0.2, 0.9) * width * draw.length);
  model.expected = {{bottom + ".force_" + up, force, force}};
  draw.allow_fluid("upper_x0", "upper_x1", "", 0.6 * pressure);
}

/// A stack of blocks on a slope, under its own weight, against a roller if it would slide.
void stack_on_a_slope(ModelWriter &draw, RandomModel &model) {
  const int count = draw.whole(2, 4);
  const double width = draw.uniform(10, 40);
  const double height = width * draw.uniform(0.1, 0.25);
  const double turn = draw.uniform(0, 2 * pi);
  const auto turned = [turn](const Vector3 &v) {
    return Vector3{v[0] * std::cos(turn) - v[1] * std::sin(turn),
                   v[0] * std::sin(turn) + v[1] * std::cos(turn), 0};
  };
  BlockDeck deck(2);
  for (int k = 0; k < count; ++k) {
    BlockDeck::Block block = draw.box(fmt::format("b{}", k), 2, {0, 0, k * height},
                                      {width, 0, height}, {draw.whole(4, 10), 1, draw.whole(1, 2)});
    block.map = [turned, map = block.map](const Vector3 &place) { return turned(map(place)); };
    deck.add(block);
    draw.add_body(block.name);
  }
  model.deck = deck.text;

  choose_cells(draw, 2);
  const double pressure = draw.softest * draw.logarithmic(1e-6, 5e-4);
  const double density = 7.85e-9 * draw.stress / std::pow(draw.length, 2);
  const double gravity = pressure * draw.stress / (density * count * height * draw.length);
  double least_friction = 0.3;
  bool has_roller = false;
  for (int k = 0; k < count; ++k) {
    draw.set(fmt::format("Body b{}/Density", k), density);
    if (k == 0)
      continue;
    const double friction = draw.add_joint(fmt::format("j{}", k),
                                           fmt::format("b{}_y1, b{}_y0", k - 1, k), pressure, 0.8);
    has_roller = has_roller || friction == 0;
    if (friction == 0)
      draw.set(fmt::format("Boundary b{}_x1/Displacement normal", k), 0);
    else
      least_friction = std::min(least_friction, friction);
  }
  draw.hold("b0_y0", "xy");
  const Vector3 acceleration =
      turned({draw.uniform(0, 0.8) * least_friction * gravity, -gravity, 0});
  draw.set("Gravity", fmt::format("{}, {}", acceleration[0], acceleration[1]));
  draw.set("Stage settle/Steps", draw.whole(1, 3));

  const double mass = density * count * width * height * draw.length * draw.length;
  if (!has_roller)
    model.expected = {{"b0_y0.force_x", -mass * acceleration[0], mass * gravity},
                      {"b0_y0.force_y", -mass * acceleration[1], mass * gravity}};
}

/// They turn under a large deflection, so their pressures join the balance along that axis.
void count_wet_faces(const std::vector<Setting> &settings, std::string &columns) {
  const std::string component = columns.substr(columns.rfind('.'));
  for (const Setting &setting : settings)
    if (setting.path.ends_with("/Fluid pressure"))
      if (const std::string column = words(setting.path, " /").at(1) + component;
          !columns.starts_with(column))
        columns += fmt::format(" + {}", column);
}

} // namespace

RandomModel random_model(unsigned seed, int unit_shift) {
  struct Kind {
    const char *name;
    void (*make)(ModelWriter &, RandomModel &);
  };
  const std::vector<Kind> kinds = {{"block", block_on_a_base}, {"lap", lap_joint},
                                   {"block", block_on_a_base}, {"pin", pin_in_a_hole},
                                   {"slider", block_on_a_way}, {"bolt", bolted_discs},
                                   {"stack", stack_on_a_slope}};
  const Kind &kind = kinds[seed % kinds.size()];
  ModelWriter draw(seed, unit_shift);
  RandomModel model{.kind = kind.name, .length = draw.length, .stress = draw.stress};
  kind.make(draw, model);
  model.settings = draw.finish();
  for (RandomModel::Expected &expected : model.expected)
    count_wet_faces(model.settings, expected.columns);
  return model;
}

Verdict solve_model(const RandomModel &model, const std::filesystem::path &folder) {
  create_directories(folder);
  write_file(folder / "mesh.inp", model.deck);
  write_file(folder / "case.prm", parameter_file(model.settings));
  const Outcome outcome = run(driver_command("case.prm", "out", {"--threads=1"}), folder);
  Verdict verdict{.was_cut_back = outcome.errors.find("cutting the step") != std::string::npos};
  if (outcome.status != 0) {
    verdict.fault =
        outcome.errors.substr(std::min(outcome.errors.rfind("error: "), outcome.errors.size()));
    verdict.fault += fmt::format("(status {})", outcome.status);
    return verdict;
  }

  const Columns steps = parse_csv(read_file(folder / "out/steps.csv"));
  verdict.iterations = steps.at("newton_iterations");
  for (const auto &[columns, value, scale] : model.expected) {
    double sum = 0;
    for (const std::string &column : words(columns, " +"))
      sum += steps.at(column).back();
    if (!(std::abs(sum - value) <= statics_tolerance * scale))
      verdict.fault += fmt::format("{} is {}, and not {}. ", columns, sum, value);
  }
  return verdict;
}

} // namespace asperity::test
