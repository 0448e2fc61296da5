#include "plot/scene.h"

#include <fmt/format.h>

#include <algorithm>

namespace asperity::plot {
namespace {

// In pixels.
constexpr double scene_margin = 24;
constexpr double room_for_colour_bar = 128;
constexpr double arrow_length = 38;
constexpr double tag_radius = 8;

/// A field is drawn in this many bands of colour, which can be read off and pack well.
constexpr double bands = 24;

/// A face that is seen edge on keeps this share of its brightness.
constexpr double least_light = 0.62;

/// A mark's faces are lifted off the model by this share of its size, so that they win.
constexpr double mark_lift = 2e-3;

Colour banded(double share) {
  return colour((std::floor(std::clamp(share * bands, 0.0, bands - 1)) + 0.5) / bands);
}

/// The picture's right, up, and towards the viewer, in the model. In 3D, z is up.
std::array<Vector3, 3> axes_of(View view) {
  if (view == View::plane)
    return {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  const Vector3 eye = (view == View::from_above ? 1 : -1) * normalised({0.55, -0.9, 0.65});
  const Vector3 right = normalised(cross({0, 0, 1}, eye));
  return {right, cross(eye, right), eye};
}

/// Calls visit(a triangle, the numbers of its points) for a fan over each polygon.
template <class Visit>
void for_triangles(const Polygons &faces, const std::vector<Vector3> &places, const Visit &visit) {
  for (const auto &[corners, count, part, has_line] : faces.polygons)
    for (int k = 1; k + 1 < count; ++k) {
      const std::array points = {corners[0], corners[k], corners[k + 1]};
      const std::array lines = {has_line[k], k + 2 == count && has_line[k + 1],
                                k == 1 && has_line[0]};
      visit(
          Canvas::Triangle{{places[points[0]], places[points[1]], places[points[2]]}, lines, part},
          points);
    }
}

double light_on(const Canvas::Triangle &triangle) {
  const auto &[a, b, c] = triangle.corners;
  return std::lerp(least_light, 1, std::fmin(std::abs(normalised(cross(b - a, c - a))[2]), 1));
}

/// Turns the model into a view, and fits it into the picture.
class Camera {
public:
  Camera(View view, const std::vector<Vector3> &points, double right_room) : axes(axes_of(view)) {
    for (const Vector3 &point : points)
      box.add(turned(point));
    const double left = scene_margin + (right_room > 0 ? 0 : arrow_length);
    const double across = width - left - std::max(right_room, left);
    const double top = top_margin + (right_room > 0 ? 0 : arrow_length);
    const double up = height - top - (right_room > 0 ? bottom_margin : scene_margin + arrow_length);
    const Vector3 extent = box.high - box.low;
    const double per_pixel = std::max(extent[0] / (across - 2), extent[1] / (up - 2));
    const Vector3 centre = box.centre();
    x = {centre[0] - per_pixel * across / 2, centre[0] + per_pixel * across / 2, false, left,
         left + across};
    y = {centre[1] - per_pixel * up / 2, centre[1] + per_pixel * up / 2, false, top + up, top};
  }

  Vector3 turned(const Vector3 &v) const {
    return {dot(axes[0], v), dot(axes[1], v), dot(axes[2], v)};
  }

  std::vector<Vector3> turned(const std::vector<Vector3> &points, double lift = 0) const {
    std::vector<Vector3> found;
    found.reserve(points.size());
    for (const Vector3 &point : points)
      found.push_back(turned(point) + Vector3{0, 0, lift * box.diagonal()});
    return found;
  }

  /// In the picture's pixels, whose y runs down.
  Vector3 pixel(const Vector3 &point) const {
    const Vector3 seen = turned(point);
    return {std::clamp(x(seen[0]), scene_margin, width - scene_margin),
            std::clamp(y(seen[1]), top_margin, height - scene_margin), 0};
  }
  Vector3 on_paper(const Vector3 &direction) const {
    const Vector3 seen = turned(normalised(direction));
    return {seen[0], -seen[1], 0};
  }

  std::array<Vector3, 3> axes;
  Box box;
  Scale x, y;
};

double greatest_in_sight(const Scene &scene, const Polygons &skin, const Camera &camera) {
  if (scene.values.empty())
    return 0;
  const std::vector<Vector3> places = camera.turned(skin.points);
  Canvas canvas(camera.x, camera.y);
  for_triangles(skin, places, [&](const Canvas::Triangle &triangle, const auto & /*points*/) {
    canvas.fill(triangle, [](const Vector3 & /*weights*/) { return Colour{}; });
  });
  std::vector<double> seen = {0};
  for (std::size_t k = 0; k < places.size(); ++k)
    if (canvas.shows(places[k]) && scene.values[k] > 0)
      seen.push_back(scene.values[k]);
  std::sort(seen.begin(), seen.end());
  return seen[std::size_t(std::ceil(scene.coloured_share * double(seen.size() - 1)))];
}

std::string css(const Colour &colour) { return fmt::format("#{:02x}", fmt::join(colour, "")); }

std::string arrow(const Vector3 &tail, const Vector3 &tip, const std::string &stroke,
                  double weight) {
  if (!(norm(tip - tail) > 1))
    return "";
  const Vector3 back = 4 * weight * normalised(tail - tip);
  const Vector3 aside = {-back[1] / 2, back[0] / 2, 0};
  const auto place = [](const Vector3 &v) { return fmt::format("{:.1f} {:.1f}", v[0], v[1]); };
  return fmt::format(R"(<path d="M{}L{}M{}L{}L{}" fill="none" stroke="{}" stroke-width="{}"/>)",
                     place(tail), place(tip), place(tip + back + aside), place(tip),
                     place(tip + back - aside), stroke, weight);
}

std::string triad(const Camera &camera, int dimension) {
  constexpr double length = 17;
  const Vector3 origin = {32, height - 32, 0};
  std::string drawn;
  for (int axis = 0; axis < dimension; ++axis) {
    Vector3 unit{};
    unit.at(axis) = 1;
    const Vector3 along = camera.on_paper(unit);
    const Vector3 letter = origin + length * along + 7 * normalised(along);
    drawn += arrow(origin, origin + length * along, "#444", 1) +
             text(letter[0], letter[1] + 4, {"xyz"[axis]}, "middle");
  }
  return drawn;
}

/// Its lines and points, which are drawn over the model whether or not that hides them.
std::string thin_cover(const Mark &mark, const Camera &camera) {
  std::string path;
  Vector3 last{};
  for (const Polygons::Polygon &piece : mark.cover.polygons) {
    if (piece.count > 2)
      continue;
    const Vector3 from = camera.pixel(mark.cover.points[piece.corners[0]]);
    const Vector3 to = camera.pixel(mark.cover.points[piece.corners.at(piece.count - 1)]);
    if (norm(from - last) < 1 && norm(to - last) < 1)
      continue;
    path += fmt::format("M{:.1f} {:.1f}L{:.1f} {:.1f}", from[0], from[1], to[0], to[1]);
    last = to;
  }
  return fmt::format(R"(<path d="{}" stroke="{}" stroke-width="4" stroke-linecap="round"/>)", path,
                     css(mark.colour));
}

/// Its tag stands outside the model, at the tail or the tip of any arrow, and clear of other tags.
std::string call_out(const Mark &mark, const Camera &camera, std::vector<Vector3> &taken) {
  const Vector3 place = camera.pixel(mark.position);
  const Vector3 middle = {(camera.x.from + camera.x.to) / 2, (camera.y.from + camera.y.to) / 2, 0};
  Vector3 away = norm(place - middle) > 1 ? normalised(place - middle) : Vector3{0, -1, 0};
  std::string drawn;
  Vector3 end = place;
  const Vector3 along = norm(mark.arrow) > 0 ? camera.on_paper(mark.arrow) : Vector3{};
  if (norm(along) * arrow_length > 1) {
    const bool pulls = dot(along, away) > 0;
    away = (pulls ? 1 : -1) * normalised(along);
    end = place + norm(along) * arrow_length * away;
    drawn +=
        pulls ? arrow(place, end, css(mark.colour), 2.5) : arrow(end, place, css(mark.colour), 2.5);
  }

  Vector3 tag = end + (tag_radius + 5) * away;
  const auto is_taken = [&](const Vector3 &other) { return norm(other - tag) < 2 * tag_radius; };
  while (std::any_of(taken.begin(), taken.end(), is_taken))
    tag += tag_radius * Vector3{-away[1], away[0], 0};
  taken.push_back(tag);
  tag = {std::clamp(tag[0], tag_radius, width - tag_radius),
         std::clamp(tag[1], 2 * tag_radius, height - 2 * tag_radius), 0};
  return drawn +
         fmt::format(R"(<path d="M{0:.1f} {1:.1f}L{2:.1f} {3:.1f}" stroke="{4}"/>)"
                     R"(<circle cx="{2:.1f}" cy="{3:.1f}" r="{5}" fill="#fff" stroke="{4}" )"
                     R"(stroke-width="1.5"/>)",
                     end[0], end[1], tag[0], tag[1], css(mark.colour), tag_radius) +
         text(tag[0], tag[1] + 4, mark.tag, "middle");
}

} // namespace

Colour part_colour(int part) {
  constexpr std::array<Colour, 6> pale = {{{214, 222, 232},
                                           {240, 226, 196},
                                           {208, 230, 208},
                                           {232, 212, 228},
                                           {236, 236, 236},
                                           {200, 228, 234}}};
  return pale.at(std::size_t(part) % pale.size());
}

std::string draw_filled(const MapLabels &labels, const Polygons &faces,
                        const std::vector<double> &values) {
  std::vector<double> xs, ys, shown;
  for (const Polygons::Polygon &polygon : faces.polygons)
    for (const std::uint32_t point : std::span(polygon.corners).first(polygon.count)) {
      xs.push_back(faces.points[point][0]);
      ys.push_back(faces.points[point][1]);
      shown.push_back(values[point]);
    }
  Scale x = Scale::covering(xs, false, false), y = Scale::covering(ys, false, false);
  place_map(x, y);
  const Scale range = Scale::covering(shown, false, false);

  Canvas canvas(x, y);
  for_triangles(faces, faces.points, [&](const Canvas::Triangle &triangle, const auto &points) {
    const Vector3 own = {values[points[0]], values[points[1]], values[points[2]]};
    canvas.fill(triangle, [&](const Vector3 &weights) { return banded(range(dot(weights, own))); });
  });
  return picture(labels.title, canvas.finish() + axes(x, y, labels.x_label, labels.y_label, false) +
                                   colour_bar(range, labels.value_label));
}

std::string draw_scene(const Scene &scene, const Polygons &skin) {
  const bool has_values = !scene.values.empty();
  const Camera camera(scene.view, skin.points, has_values ? room_for_colour_bar : 0);
  const Scale range = Scale::covering(
      scene.starts_at_zero ? std::vector<double>{0, greatest_in_sight(scene, skin, camera)}
                           : scene.values,
      false, false);

  Canvas canvas(camera.x, camera.y);
  for_triangles(skin, camera.turned(skin.points),
                [&](const Canvas::Triangle &triangle, const auto &points) {
                  const double light = light_on(triangle);
                  canvas.fill(triangle, [&](const Vector3 &weights) {
                    if (!has_values)
                      return dimmed(part_colour(triangle.part), light);
                    const Vector3 own = {scene.values[points[0]], scene.values[points[1]],
                                         scene.values[points[2]]};
                    return dimmed(banded(range(dot(weights, own))), std::sqrt(light));
                  });
                });

  std::string lines;
  std::string tags;
  std::vector<Vector3> taken;
  for (const Mark &mark : scene.marks) {
    for_triangles(mark.cover, camera.turned(mark.cover.points, mark_lift),
                  [&](const Canvas::Triangle &triangle, const auto & /*points*/) {
                    const Colour lit = dimmed(mark.colour, light_on(triangle));
                    canvas.fill(triangle, [&](const Vector3 & /*weights*/) { return lit; });
                  });
    lines += thin_cover(mark, camera);
    tags += call_out(mark, camera, taken);
  }
  return picture(scene.title, canvas.finish() + lines + tags +
                                  triad(camera, scene.view == View::plane ? 2 : 3) +
                                  (has_values ? colour_bar(range, scene.value_label) : ""));
}

} // namespace asperity::plot
