#include "output/model_figures.h"
#include "base/parallel.h"

#include <algorithm>

namespace asperity::driver {
namespace {

constexpr plot::Colour support_colour = {0, 114, 178};
constexpr plot::Colour load_colour = {213, 94, 0};

/// The deformed shape moves by at most this share of the model's size.
constexpr double drawn_displacement = 0.06;

/// The colours of the stress end at the value that this share of the nodes in sight stays below, so
/// that a singular corner does not take them all.
constexpr double coloured_share = 0.995;

/// A force below this share of the greatest gets no arrow.
constexpr double least_arrow = 1e-6;

std::vector<plot::Mark> marks_of(const std::vector<Action> &actions, bool is_axisymmetric) {
  const auto force_of = [&](const Action &action) {
    return is_axisymmetric ? Vector3{0, action.total.force[1], 0} : action.total.force;
  };
  double greatest = 0;
  for (const Action &action : actions)
    greatest = std::max(greatest, norm(force_of(action)));

  std::vector<plot::Mark> marks;
  for (const Action &action : actions) {
    if (!action.place)
      continue;
    const bool has_arrow = norm(force_of(action)) > least_arrow * greatest;
    marks.push_back({std::to_string(marks.size() + 1),
                     action.is_support ? support_colour : load_colour, *action.place,
                     has_arrow ? force_of(action) : Vector3{}, action.cover});
  }
  return marks;
}

/// 1, 2 or 5 times a power of ten.
double magnification(const Skin &skin) {
  Box box;
  double greatest = 0;
  for (std::size_t k = 0; k < skin.displacements.size(); ++k) {
    box.add(skin.faces.points[k]);
    greatest = std::max(greatest, norm(skin.displacements[k]));
  }
  const double most = drawn_displacement * box.diagonal() / greatest;
  if (!(most > 1) || !std::isfinite(most))
    return 1;
  const double decade = std::pow(10, std::floor(std::log10(most)));
  for (const double factor : {5, 2})
    if (factor * decade <= most)
      return factor * decade;
  return decade;
}

std::string draw_deformed(const Skin &skin, plot::View view, const Units &units) {
  const double factor = magnification(skin);
  plot::Scene scene{factor == 1 ? "Deformed shape, to scale"
                                : fmt::format("Deformed shape, {:g} times", factor),
                    view,
                    {},
                    units.length("displacement")};
  plot::Polygons moved = skin.faces;
  for (std::size_t k = 0; k < moved.points.size(); ++k) {
    moved.points[k] += factor * skin.displacements[k];
    scene.values.push_back(norm(skin.displacements[k]));
  }
  return plot::draw_scene(scene, moved);
}

std::string draw_stress(const Skin &skin, plot::View view, const std::string &seen,
                        const Units &units) {
  const double peak = *std::max_element(skin.stresses.begin(), skin.stresses.end());
  return plot::draw_scene({fmt::format("Stress{}; the model's peak is {:.4g}", seen, peak), view,
                           skin.stresses, units.stress("von Mises stress"), coloured_share},
                          skin.faces);
}

std::string draw_plastic_strain(const Skin &skin, plot::View view, const std::string &seen) {
  std::vector<double> percent = skin.plastic_strains;
  for (double &strain : percent)
    strain *= 100;
  return plot::draw_scene(
      {fmt::format("Plastic strain{}", seen), view, percent, "plastic strain (%)"}, skin.faces);
}

} // namespace

Figures model_figures(const RunResults &results, int dimension, const Units &units) {
  const Skin &skin = results.skin;
  if (skin.stresses.empty())
    return {};
  struct Viewpoint {
    plot::View view;
    const char *words;
  };
  const std::vector<Viewpoint> viewpoints =
      dimension == 2 ? std::vector<Viewpoint>{{plot::View::plane, ""}}
                     : std::vector<Viewpoint>{{plot::View::from_above, " from above"},
                                              {plot::View::from_below, " from below"}};
  const bool is_axisymmetric = dimension == 2 && !units.is_plane;

  std::vector<std::function<std::string()>> drawings;
  drawings.reserve(3 * viewpoints.size() + 1);
  for (const Viewpoint &from : viewpoints)
    drawings.emplace_back([&] {
      return plot::draw_scene({.title = fmt::format("Supports and loads{}", from.words),
                               .view = from.view,
                               .marks = marks_of(results.actions, is_axisymmetric)},
                              skin.faces);
    });
  if (results.failure.empty()) {
    drawings.emplace_back([&] { return draw_deformed(skin, viewpoints[0].view, units); });
    for (const Viewpoint &from : viewpoints)
      drawings.emplace_back([&] { return draw_stress(skin, from.view, from.words, units); });
  }
  if (!results.yielded.empty())
    for (const Viewpoint &from : viewpoints)
      drawings.emplace_back([&] { return draw_plastic_strain(skin, from.view, from.words); });

  Figures figures(drawings.size());
  for_chunks(figures.size(), 1,
             [&](std::size_t k, std::size_t /*end*/) { figures[k] = drawings[k](); });
  return figures;
}

} // namespace asperity::driver
