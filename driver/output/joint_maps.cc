// A joint may have several sheets that would hide each other in one map, such as the two seats of a
// bolt. Each gets its own, but sheets in one plane share one.
#include "output/joint_maps.h"

#include "base/disjoint_sets.h"
#include "base/geometry/principal_axes.h"
#include "plot/chart.h"

#include <numbers>

namespace asperity::driver {
namespace {

/// A sheet is flat enough to be seen from one side if all its normals are within 25 degrees of it.
constexpr double flat_cosine = 0.9;
/// Facets with a smaller cosine between their normals belong to different sheets.
constexpr double sheet_cosine = 0.7;
/// On a cylinder or a cone, the normals vary along the axis by less than this share.
constexpr double least_spread = 0.02;
/// Flat sheets share a plane if they are this near to it, as a share of their distance.
constexpr double same_plane = 0.02;
constexpr std::size_t most_sheets = 4;

constexpr double degrees = 180 / std::numbers::pi;

struct JointQuantity {
  std::string column, title, label;
};

/// Places with their normals, and a way to lay them out on paper.
class Layout {
public:
  Layout(const std::vector<Vector3> &places, const std::vector<Vector3> &normals, int dimension) {
    for (std::size_t k = 0; k < places.size(); ++k) {
      mean += (1.0 / double(places.size())) * normals[k];
      centre += (1.0 / double(places.size())) * places[k];
    }
    const auto is_along_mean = [&](const Vector3 &n) {
      return dot(n, mean) > flat_cosine * norm(mean);
    };
    Gram spread(3);
    for (const Vector3 &normal : normals)
      spread.add(normal - mean);
    const std::vector<Gram::Axis> axes = spread.principal_axes();
    is_flat = norm(mean) > 0 && std::all_of(normals.begin(), normals.end(), is_along_mean);
    is_unrolled = !is_flat && (dimension == 2 || axes[2].value < least_spread * axes[1].value);
    const std::vector<double> &least = axes[2].direction;
    if (!is_unrolled)
      set_frame(norm(mean) > 0 ? normalised(mean) : Vector3{0, 0, 1});
    else
      set_frame(dimension == 2 ? Vector3{0, 0, 1} : Vector3{least[0], least[1], least[2]});
    if (is_unrolled)
      find_axis(places, normals);
  }

  /// Along the sheet; or the angle about its axis, and the place along that.
  Vector3 operator()(const Vector3 &place) const {
    if (!is_unrolled)
      return {dot(place, frame[0]), dot(place, frame[1]), 0};
    const Vector3 arm = place - centre;
    const double angle = degrees * std::atan2(dot(arm, frame[1]), dot(arm, frame[0]));
    return {middle_angle + std::remainder(angle - middle_angle, 360), dot(place, frame[2]), 0};
  }

  std::string label(std::size_t on_paper, const Units &units) const {
    if (!is_unrolled)
      return units.length(name_of(frame.at(on_paper)));
    if (on_paper == 1)
      return units.length(name_of(frame[2]));
    return fmt::format("angle from {} to {} (degrees)", name_of(frame[0]), name_of(frame[1]));
  }

  bool shares_plane_with(const Layout &other) const {
    const Vector3 between = other.centre - centre;
    return is_flat && other.is_flat && norm(cross(frame[2], other.frame[2])) < same_plane &&
           std::abs(dot(between, frame[2])) <= same_plane * norm(between);
  }

  bool is_flat = false, is_unrolled = false;

private:
  static std::string name_of(const Vector3 &direction) {
    for (std::size_t c = 0; c < 3; ++c)
      if (direction[c] > 1 - same_plane * same_plane)
        return {"xyz"[c]};
    return fmt::format("({:.2f})", fmt::join(direction + Vector3{}, ", "));
  }

  /// From the two axes of the model that are the least along the normal.
  void set_frame(const Vector3 &normal) {
    const auto is_smaller = [](double a, double b) { return std::abs(a) < std::abs(b); };
    const std::size_t left_out =
        std::max_element(normal.begin(), normal.end(), is_smaller) - normal.begin();
    frame[2] = (normal[left_out] > 0 ? 1 : -1) * normal;
    std::size_t next = 0;
    for (std::size_t c = 0; c < 3; ++c) {
      if (c == left_out)
        continue;
      Vector3 axis{};
      axis[c] = 1;
      axis += -dot(axis, frame[2]) * frame[2];
      axis += next == 0 ? Vector3{} : -dot(axis, frame[0]) * frame[0];
      frame.at(next) = normalised(axis);
      ++next;
    }
  }

  /// The line that all normals pass the nearest. A part of a turn is not cut in the middle.
  void find_axis(const std::vector<Vector3> &places, const std::vector<Vector3> &normals) {
    Gram gram(3);
    Vector3 rhs{};
    for (std::size_t k = 0; k < places.size(); ++k) {
      const Vector3 around = cross(frame[2], normals[k]);
      gram.add(around);
      rhs += dot(around, places[k] - centre) * around;
    }
    const std::vector<double> shift =
        solve_along(gram.axes_above(least_spread * least_spread), rhs);
    const Vector3 to_middle = -1 * Vector3{shift[0], shift[1], shift[2]};
    centre = centre - to_middle;
    constexpr double whole_turn_offset = 0.1; // of the mean normal
    if (norm(cross(mean, frame[2])) > whole_turn_offset)
      middle_angle = degrees * std::atan2(dot(to_middle, frame[1]), dot(to_middle, frame[0]));
  }

  Vector3 mean{}, centre{};
  std::array<Vector3, 3> frame{};
  double middle_angle = 0;
};

using Polygon = plot::Polygons::Polygon;

Layout layout_of(const std::vector<Polygon> &sheet, const JointFaces &faces) {
  std::vector<Vector3> places;
  std::vector<Vector3> normals;
  for (const Polygon &facet : sheet)
    for (const std::uint32_t node : std::span(facet.corners).first(facet.count)) {
      places.push_back(faces.facets.points[node]);
      normals.push_back(faces.normals[node]);
    }
  return {places, normals, 3};
}

Vector3 normal_of(const Polygon &facet, const std::vector<Vector3> &points) {
  const auto corner = [&](int k) { return points[facet.corners.at(k)]; };
  return normalised(cross(corner(2) - corner(0), corner(facet.count == 4 ? 3 : 0) - corner(1)));
}

/// The largest first.
std::vector<std::vector<Polygon>> sheets_of(const JointFaces &faces) {
  const std::vector<Polygon> &facets = faces.facets.polygons;
  DisjointSets joined(facets.size());
  std::vector<std::vector<std::size_t>> around(faces.facets.points.size());
  for (std::size_t f = 0; f < facets.size(); ++f)
    for (const std::uint32_t node : std::span(facets[f].corners).first(facets[f].count)) {
      const Vector3 normal = normal_of(facets[f], faces.facets.points);
      for (const std::size_t other : around[node])
        if (std::abs(dot(normal, normal_of(facets[other], faces.facets.points))) > sheet_cosine)
          joined.join(f, other);
      around[node].push_back(f);
    }
  std::map<std::size_t, std::vector<Polygon>> by_root;
  for (std::size_t f = 0; f < facets.size(); ++f)
    by_root[joined.root(f)].push_back(facets[f]);

  std::vector<std::vector<Polygon>> sheets;
  std::vector<Layout> layouts;
  for (const auto &[root, sheet] : by_root) {
    const Layout layout = layout_of(sheet, faces);
    const auto shares_plane = [&](const Layout &other) { return other.shares_plane_with(layout); };
    const std::size_t place =
        std::find_if(layouts.begin(), layouts.end(), shares_plane) - layouts.begin();
    if (place == layouts.size()) {
      layouts.push_back(layout);
      sheets.emplace_back();
    }
    sheets[place].insert(sheets[place].end(), sheet.begin(), sheet.end());
  }
  std::ranges::stable_sort(sheets, std::greater(), [](const auto &sheet) { return sheet.size(); });
  return sheets;
}

/// A sheet on paper. Each corner is a point of its own, so that a facet can cross the cut of a
/// turn.
struct LaidOut {
  plot::Polygons facets;
  std::vector<std::uint32_t> nodes; ///< of each point
};

LaidOut lay_out(const std::vector<Polygon> &sheet, const JointFaces &faces, const Layout &layout) {
  LaidOut laid;
  for (Polygon facet : sheet) {
    const double first = layout(faces.facets.points[facet.corners[0]])[0];
    for (std::uint32_t &corner : std::span(facet.corners).first(facet.count)) {
      Vector3 place = layout(faces.facets.points[corner]);
      if (layout.is_unrolled)
        place[0] = first + std::remainder(place[0] - first, 360);
      laid.nodes.push_back(corner);
      corner = std::uint32_t(laid.facets.points.size());
      laid.facets.points.push_back(place);
    }
    laid.facets.polygons.push_back(facet);
  }
  return laid;
}

Figures maps_in_3d(const InterfaceResults &interface, const std::vector<JointQuantity> &quantities,
                   const Units &units) {
  const JointFaces &faces = interface.faces;
  const std::vector<std::vector<Polygon>> sheets = sheets_of(faces);
  Figures figures;
  for (std::size_t s = 0; s < std::min(sheets.size(), most_sheets); ++s) {
    const Layout layout = layout_of(sheets[s], faces);
    const LaidOut laid = lay_out(sheets[s], faces, layout);
    const std::string part =
        sheets.size() > 1 ? fmt::format(", part {} of {}", s + 1, sheets.size()) : "";
    for (const auto &[column, title, label] : quantities) {
      const std::vector<double> at_points = interface.points[column];
      std::vector<double> values;
      for (const std::uint32_t node : laid.nodes) {
        double &mean = values.emplace_back();
        for (const std::size_t point : faces.points_at[node])
          mean += at_points[point] / double(faces.points_at[node].size());
      }
      figures.push_back(plot::draw_filled({title + part + (layout.is_unrolled ? ", unrolled" : ""),
                                           layout.label(0, units), layout.label(1, units), label},
                                          laid.facets, values));
    }
  }
  return figures;
}

Figures curves_in_2d(const InterfaceResults &interface,
                     const std::vector<JointQuantity> &quantities, const Units &units) {
  const JointFaces &faces = interface.faces;
  const std::vector<double> xs = interface.points["x"];
  const std::vector<double> ys = interface.points["y"];
  std::vector<Vector3> places(xs.size());
  std::vector<Vector3> normals(xs.size());
  for (std::size_t node = 0; node < faces.points_at.size(); ++node)
    for (const std::size_t point : faces.points_at[node]) {
      places[point] = {xs[point], ys[point], 0};
      normals[point] = faces.normals[node];
    }
  const Layout layout(places, normals, 2);
  std::vector<double> along;
  along.reserve(places.size());
  for (const Vector3 &place : places)
    along.push_back(layout(place)[0]);

  Figures figures;
  for (const auto &[column, title, label] : quantities) {
    const plot::Series values{"", along, interface.points[column], plot::Style::markers};
    // The axis includes 0, so that round-off in a uniform field does not pass for a pattern.
    const plot::Series origin{"", {along[0]}, {0}, plot::Style::line};
    figures.push_back(plot::draw({title, layout.label(0, units), label, {values, origin}}));
  }
  return figures;
}

} // namespace

Figures joint_map(InterfaceResults interface, const std::vector<double> &values,
                  const std::string &title, const std::string &label, int dimension,
                  const Units &units) {
  const std::vector<JointQuantity> quantity = {{"drawn", title, label}};
  interface.points.add_column(quantity[0].column, values);
  return dimension == 3 ? maps_in_3d(interface, quantity, units)
                        : curves_in_2d(interface, quantity, units);
}

Figures joint_maps(const InterfaceResults &interface, int dimension, const Units &units) {
  if (interface.points.rows() == 0)
    return {};
  std::vector<JointQuantity> quantities = {
      {"pressure", "Pressure", units.stress("pressure")},
      {"closure", "Closure", units.length("closure; below 0, open")},
      {"area_fraction", "Real contact area", "share of the nominal area"},
      {"conductance", "Conductance", "conductivity / " + units.length_unit},
      {"current_density", "Current density", "A/" + units.length_unit + "²"},
      {"shear", "Shear", units.stress("shear")},
      {"sliding", "Sliding", "1 where a point slides as a whole"},
      {"slipping", "Micro slip", "slipping share of the normal force"},
      {"worn_depth", "Wear", units.length("mean depth worn")}};
  std::erase_if(quantities, [&](const JointQuantity &quantity) {
    const bool is_traction = quantity.column == "pressure" || quantity.column == "shear";
    return std::isnan(interface.points.last(quantity.column)) || (interface.is_tie && !is_traction);
  });
  return dimension == 3 ? maps_in_3d(interface, quantities, units)
                        : curves_in_2d(interface, quantities, units);
}

} // namespace asperity::driver
