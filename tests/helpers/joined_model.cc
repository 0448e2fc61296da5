// Three kinds of model for the invariance suite. Each is drawn symmetric about x = 0, and its loads
// are so by chance. Its faces mostly do not match, and overhang each other.
#include "helpers/random_model.h"

#include <numbers>

namespace asperity::test {
namespace {

using std::numbers::pi;

/// What the three kinds share.
struct Draft {
  Draft(ModelWriter &draw, RandomModel &model, double share_in_3d)
      : draw(draw), model(model), dimension(draw.chance(share_in_3d) ? 3 : 2),
        up(dimension == 3 ? "z" : "y"), deck(dimension) {
    draw.set("Dimension", dimension);
    if (dimension == 2 && draw.chance(0.5))
      draw.set("Model", "plane stress");
    draw.set("Mesh/Order", draw.chance(dimension == 2 ? 0.4 : 0.1) ? 2 : 1);
    model.is_symmetric = draw.chance(0.6);
  }

  /// A box about x = 0, from y0 to y1 and from z0 to z1, with `cells[0]` cells to each side.
  BlockDeck::Block box(const std::string &name, double half_width,
                       const std::array<double, 4> &ends, const std::array<int, 3> &cells) const {
    const auto [y0, y1, z0, z1] = ends;
    return draw.box(name, dimension, {-half_width, y0, z0}, {2 * half_width, y1 - y0, z1 - z0},
                    {2 * cells[0], cells[1], cells[2]});
  }

  void tie(const std::string &name, const std::string &first, const std::string &second,
           double gap = 0) {
    draw.set("Interface " + name + "/Faces", first + ", " + second);
    draw.set("Interface " + name + "/Law", "bonded");
    if (gap > 0)
      draw.set("Interface " + name + "/Search distance", 1.5 * gap * draw.length);
  }

  void clamp(const std::string &group) { draw.hold(group, dimension == 3 ? "xyz" : "xy"); }

  /// From its parts along x, y and z; a plane model has no y. A symmetric one gets no x.
  Vector3 in_model(const Vector3 &vector) const {
    const double x = model.is_symmetric ? 0 : vector[0];
    return dimension == 3 ? Vector3{x, vector[1], vector[2]} : Vector3{x, vector[2], 0};
  }

  /// Of a pressure in MPa on a width and a depth in mm.
  double force(double pressure, double width, double depth) const {
    return pressure * draw.stress * width * draw.length *
           (dimension == 3 ? depth * draw.length : 1);
  }

  void add_modes() {
    draw.add_densities();
    draw.set("Modes/Number", 6);
  }

  ModelWriter &draw;
  RandomModel &model;
  int dimension;
  std::string up;
  BlockDeck deck;
};

/// A shank in two parts, whose section may be slanted or jagged, with a head and a nut tied to it.
void add_fastener(Draft &draft, double half_shank, double grip, double gap) {
  ModelWriter &draw = draft.draw;
  const double reach = grip + gap;
  const int height_axis = draft.dimension - 1;
  draft.deck.add(draft.box("stem", half_shank, {-half_shank, half_shank, -reach, 0}, {1, 2, 2}));
  BlockDeck::Block shank =
      draft.box("shank", half_shank, {-half_shank, half_shank, 0, reach}, {draw.whole(1, 2), 2, 2});
  const bool may_slant = draft.dimension == 3 || !draft.model.is_symmetric;
  const double slant = draw.chance(0.5) && may_slant ? draw.uniform(-0.4, 0.4) : 0;
  const double jag = draw.chance(0.5) ? draw.uniform(0, 0.15) : 0;
  shank.map = [=, flat = shank.map, length = draw.length](const Vector3 &place) {
    Vector3 position = flat(place);
    const double wave = std::cos(9 * (place[0] - 0.5)) * std::cos(5 * place[1]);
    if (place.at(height_axis) == 0.5)
      position.at(height_axis) +=
          reach * length * (slant * (place.at(height_axis - 1) - 0.5) + jag * wave);
    return position;
  };
  draft.deck.add(shank);
  draft.deck.add_set("shank_section",
                     [=](const Vector3 &place) { return place.at(height_axis) == 0.5; });
  for (const int side : {-1, 1}) {
    const double half = half_shank * draw.uniform(1.4, 2.2);
    draft.deck.add(draft.box(side < 0 ? "nut" : "head", half,
                             {-half, half, side * reach, side * (reach + half_shank)},
                             {draw.whole(1, 2), draw.whole(2, 3), 1}));
  }
  draft.deck.text += "*ELSET, ELSET=fastener\nstem, shank, head, nut\n";
  draw.add_body("fastener");

  const std::string &up = draft.up;
  draft.tie("cut", "stem_" + up + "1", "shank_" + up + "0");
  draft.tie("neck", "shank_" + up + "1", "head_" + up + "0");
  draft.tie("thread", "stem_" + up + "0", "nut_" + up + "0");
  draft.tie("seat", "head_" + up + "0", "upper_" + up + "1", gap);
  draft.tie("washer", "nut_" + up + "0", "lower_" + up + "1", gap);
  draw.set("Bolt bolt/Section", "shank_section");
}

/// Two plates, bolted while one is bent, and then pulled.
void bolted_plates(ModelWriter &draw, RandomModel &model) {
  Draft draft(draw, model, 0.6);
  const double shank = draw.uniform(2, 4);
  const double thickness = shank * draw.uniform(1, 2);
  const double half = shank * draw.uniform(2.5, 4);
  for (const int side : {-1, 1})
    draft.deck.add(draft.box(side < 0 ? "lower" : "upper",
                             half * (side < 0 ? 1 : draw.uniform(0.95, 1.1)),
                             {-side * half, side * 2 * half, 0, side * thickness},
                             {draw.whole(1, draft.dimension == 3 ? 2 : 6), draw.whole(3, 5), 1}));
  draw.add_body("lower");
  draw.add_body("upper");
  const double pressure = draw.softest * draw.logarithmic(1e-4, 1e-3);
  const std::string &up = draft.up;
  draw.add_joint("joint", "lower_" + up + "0, upper_" + up + "0", pressure, 0.8);
  add_fastener(draft, shank, thickness, draw.chance(0.4) ? draw.uniform(0.02, 0.3) : 0);
  model.deck = draft.deck.text;

  // In 2D the plates have no free end, and are held and loaded all over.
  const std::string held = draft.dimension == 3 ? "lower_y0" : "lower_y1";
  const std::string loaded = "upper_y1";
  draft.clamp(held);
  draw.set("Boundary " + loaded + "/Rigid", draw.chance(0.5));
  const double preload = draft.force(draw.limit_stress(pressure), 4 * shank, 4 * shank);
  const auto set_force = [&](const std::string &stage, double share) {
    const Vector3 direction = {draw.uniform(-1, 1), draw.uniform(-1, 1), draw.uniform(-0.3, 0.3)};
    draw.set_vector(stage + "Boundary " + loaded + "/Force",
                    draft.in_model(share * preload * direction), draft.dimension);
  };
  draw.set("Stage tighten/Steps", draw.whole(1, 2));
  draw.set("Stage tighten/Bolt bolt/Preload", preload);
  set_force("Stage tighten/", 0.02);
  draw.set("Stage pull/Steps", draw.whole(1, 2));
  set_force("Stage pull/", draw.uniform(0.02, 0.2));
  if (draw.chance(0.4))
    draft.add_modes();
  if (draw.chance(0.25))
    draw.add_heat(held, loaded, true);
  if (draft.dimension == 3)
    draw.allow_fluid("lower_y0", "upper_y0", "1, 0, 0", 0.02 * draw.usual_stress);
}

void add_known_conductance(Draft &draft, double pressure) {
  ModelWriter &draw = draft.draw;
  draw.add_heat("base_" + draft.up + "0", "pad_" + draft.up + "1", false);
  if (draw.chance(0.5))
    draw.set(
        "Interface joint/Thermal conductance",
        fmt::format("{} * (p / {})^0.95", 0.01 / std::pow(draw.length, 2), pressure * draw.stress));
}

/// A pad on a base of two materials. It is pressed on and sheared, or tied on, perhaps across a
/// gap.
void pad_on_a_base(ModelWriter &draw, RandomModel &model) {
  Draft draft(draw, model, 0.6);
  const bool is_tied = draw.chance(0.45);
  const double half = draw.uniform(5, 20);
  const double height = half * draw.uniform(0.4, 0.8);
  const double gap = is_tied && draw.chance(0.5) ? height * draw.uniform(0.01, 0.2) : 0;
  const int most = draft.dimension == 3 ? 2 : 6;
  const int height_axis = draft.dimension - 1;
  const double border = draw.uniform(0.3, 0.9);
  const double half_base = half * (draw.chance(0.3) ? 1 : draw.uniform(0.85, 1.5));
  draft.deck.add(draft.box("base", half_base, {-half_base, half_base, -height, 0},
                           {draw.whole(2, most + 1), draw.whole(2, 4), 1}));
  const auto is_inner = [=](const Vector3 &place) {
    return std::abs(2 * place[0] - 1) < std::min(border, 0.7);
  };
  draft.deck.add_cells("inner", is_inner);
  draft.deck.add_cells("outer", [=](const Vector3 &place) { return !is_inner(place); });
  BlockDeck::Block pad = draft.box("pad", half, {-half, half, gap, gap + height},
                                   {draw.whole(1, most), draw.whole(2, 4), 2});
  pad.has_triangles = !model.is_symmetric && draw.chance(0.5);
  if (pad.has_triangles && draw.chance(0.5))
    pad.has_tetrahedra = true;
  draft.deck.add(pad);
  draft.deck.add_set("pad_section",
                     [=](const Vector3 &place) { return place.at(height_axis) == 0.5; });
  model.deck = draft.deck.text;

  for (const char *body : {"inner", "outer", "pad"})
    draw.add_body(body);
  const std::string top = "Boundary pad_" + draft.up + "1/";
  const std::string faces = "base_" + draft.up + "1, pad_" + draft.up + "0";
  const double pressure = draw.softest * draw.logarithmic(1e-4, 1e-3);
  const double force = draft.force(pressure, 2 * half, 2 * half);
  draw.usual_stress = pressure;
  double shear = 0.5;
  if (is_tied) {
    draft.tie("joint", "base_" + draft.up + "1", "pad_" + draft.up + "0", gap);
    draw.set("Loading/Steps", 1);
  } else {
    shear = std::min(0.5 * draw.add_joint("joint", faces, pressure, 1), 0.15);
    draw.set("Loading/Steps", 2);
  }
  draw.set(top + "Rigid", draw.chance(0.5));
  const Vector3 direction =
      draft.in_model({shear * draw.uniform(-1, 1), shear * draw.uniform(-1, 1), -1});
  const bool is_pushed = is_tied && draw.chance(0.5);
  if (is_pushed) {
    const double move = pressure / draw.softest * height * draw.length;
    draw.set_vector(top + "Displacement", move * direction, draft.dimension);
    model.spare_section = "pad_section";
  } else {
    draw.set_vector(top + "Force", force * direction, draft.dimension);
  }
  const bool has_modes = draw.chance(0.6);
  if (has_modes)
    draft.add_modes();
  if (has_modes && is_tied && !is_pushed && draw.chance(0.6))
    draw.set("Solver/Inertia relief", true);
  else
    draft.clamp("base_" + draft.up + "0");
  if (draw.chance(0.4))
    add_known_conductance(draft, pressure);
  if (draft.dimension == 3 && !is_tied && half_base >= half) // the pad's friction holds its push
    draw.allow_fluid("pad_y0", "pad_y1", model.is_symmetric ? "0, 1, 0" : "1, 2, 0",
                     0.3 * shear * pressure);
}

/// A shaft in a hub, on flat facets, which is turned and pushed at its bore.
void fit(ModelWriter &draw, RandomModel &model) {
  Draft draft(draw, model, 0.4);
  const double radius = draw.uniform(5, 25);
  const double width = radius * draw.uniform(0.4, 1);
  const double taper = draft.dimension == 3 && draw.chance(0.3) ? draw.uniform(0.02, 0.15) : 0;
  const int most = draft.dimension == 3 ? 10 : 24;
  const int facets = 2 * draw.whole(8, most);
  const bool matches = draw.chance(0.4);
  const auto add_ring = [&](const std::string &name, double inner, double outer, int count) {
    const double start = model.is_symmetric || matches ? pi / 2 : draw.uniform(0, 2 * pi);
    const auto map = [=, length = draw.length](const Vector3 &place) {
      const double angle = start + 2 * pi * place[0];
      const double r = length * (std::lerp(inner, outer, place[1]) + taper * width * place[2]);
      return Vector3{r * std::cos(angle), r * std::sin(angle), length * width * place[2]};
    };
    draft.deck.add({name, {count, 2, matches ? 2 : draw.whole(2, 3)}, map, true});
    draw.add_body(name);
  };
  add_ring("shaft", 0.5 * radius, radius, facets);
  add_ring("hub", radius, 1.6 * radius, matches ? facets : 2 * draw.whole(8, most));
  model.deck = draft.deck.text;

  const double strain = draw.logarithmic(2e-4, 1e-3);
  const double pressure = 0.15 * draw.softest * strain;
  draw.add_joint("joint", "shaft_y1, hub_y0", pressure, 1);
  draw.set("Interface joint/Initial gap", -strain * radius * draw.length);
  const bool has_roller = draft.dimension == 2 && draw.chance(0.5);
  if (has_roller)
    draw.set("Boundary hub_y1/Displacement normal", 0);
  else
    draft.clamp("hub_y1");

  const double move = strain * radius * draw.length;
  draw.set("Boundary shaft_y0/Rigid", true);
  for (const std::string group : {"shaft_y0", "hub_y1"})
    draw.set("Boundary " + group + "/Reference point", draft.dimension == 3 ? "0, 0, 0" : "0, 0");
  draw.set("Stage shrink/Steps", 1);
  draw.set("Stage turn/Steps", draw.whole(1, 2));
  const double sideways = model.is_symmetric ? 0 : 1;
  const Vector3 push = move * Vector3{sideways * draw.uniform(-0.3, 0.3), draw.uniform(-0.3, 0.3),
                                      draw.uniform(-0.5, 0.5)};
  const double turn = sideways * strain * draw.logarithmic(0.1, 10);
  for (const char *stage : {"shrink", "turn"}) {
    const std::string bore = fmt::format("Stage {}/Boundary shaft_y0/", stage);
    const double share = stage == std::string("turn") ? 1 : 0;
    draw.set_vector(bore + "Displacement", share * push, draft.dimension);
    if (draft.dimension == 3)
      draw.set_vector(bore + "Rotation", {0, 0, share * turn}, 3);
    else
      draw.set(bore + "Rotation z", share * turn);
  }
  if (draw.chance(0.3))
    draft.add_modes();
  if (draw.chance(0.3))
    draw.add_spin({0, 0, 1}, radius, 0.3 * pressure);
  if (draft.dimension == 3)
    draw.allow_fluid("hub_z0", "hub_z1", "", 0.5 * pressure);
}

} // namespace

RandomModel joined_model(unsigned seed, int unit_shift) {
  struct Kind {
    const char *name;
    void (*make)(ModelWriter &, RandomModel &);
  };
  const std::array<Kind, 3> kinds = {
      {{"plates", bolted_plates}, {"pad", pad_on_a_base}, {"fit", fit}}};
  const Kind &kind = kinds.at(seed % kinds.size());
  ModelWriter draw(seed, unit_shift);
  RandomModel model{.kind = kind.name, .length = draw.length, .stress = draw.stress};
  kind.make(draw, model);
  model.settings = draw.finish();
  return model;
}

} // namespace asperity::test
