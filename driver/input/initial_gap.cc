#include "input/initial_gap.h"

#include "input/gap_field.h"
#include "input/section.h"

#include <asperity/plugin/law_parameters.h>

#include <algorithm>

namespace asperity::driver {
namespace {

const ExpressionKey gap_formula{
    {"Initial gap", "", "An expression in x, y, z, added to the gap. Below 0: interference."},
    "xyz"};
const PathKey gap_file{
    {"Initial gap file", "", "A map of the gap, or a list of x y gap (in 2D also x gap)."}};
const ListKey gap_origin{
    {"Initial gap origin", "0, 0, 0", "Where that file's x = y = 0 lies in the model."}, 2, 3};
const ListKey gap_x_axis{
    {"Initial gap x axis", "1, 0, 0", "The direction of its x in the model."}, 2, 3};
const ListKey gap_y_axis{
    {"Initial gap y axis", "", "Of its y. Default: 0, 1, 0 in 3D and 0, 0, 1 in 2D."}, 2, 3};
const ListKey gap_size{{"Initial gap size", "", "X or X, Y, for a map that states none."}, 1, 2};
const TextKey gap_unit{
    {"Initial gap unit", "", "For a file that states none: one unit, or lateral, gap."}};
const NumberKey gap_factor{
    {"Initial gap factor", "1", "Multiplies the file's values; -1 if they are heights."}};

/// Axes typed with three or four digits have a cosine of up to this between them.
constexpr double right_angle_cosine = 1e-3;

GapField interpolate_list(const std::vector<Vector3> &points, int dimension) {
  const bool is_line = std::all_of(points.begin(), points.end(),
                                   [&](const Vector3 &point) { return point[1] == points[0][1]; });
  if (points.size() < 2 || (is_line && dimension == 3))
    fail("its points lie on one line. Give x, y and the gap over the whole face.");
  return is_line ? gap_along_line(points) : scattered_gap(points);
}

/// A map of flatness is no roughness: its form is what counts, so nothing is prepared.
bem::ScanOptions read_gap_options(const Section &interface, const std::string &unit) {
  std::vector<double> size = interface.find(gap_size).value_or(std::vector<double>());
  if (std::ranges::any_of(size, [](double side) { return !(side > 0); }))
    interface.reject(gap_size, "Give lengths above 0.");
  size.resize(2);
  return read_scan_options(interface.values, gap_unit.name, {size[0], size[1]}, unit).as_measured();
}

GapField read_gap_field(const Section &interface, int dimension, const std::string &unit,
                        Questions &questions, Log &log) {
  const bem::ScanOptions options = read_gap_options(interface, unit);
  const std::filesystem::path path = interface.get(gap_file);
  const auto note_unit = [&](bool states_unit) {
    if (unit.empty() && states_unit)
      questions.need_length_unit(interface.origin(gap_file).text + " states its unit");
  };
  try {
    const auto list = interface.is_set(gap_size) ? std::nullopt : bem::read_points(path, options);
    if (list) {
      note_unit(list->states_unit);
      for (const std::string &warning : list->warnings)
        log.warn(path.string() + ": " + warning);
      return interpolate_list(list->points, dimension);
    }
    const bem::Scan scan = bem::read_scan(path, options);
    if (!scan.has_size)
      fail("this {} states no size. Set Initial gap size.", scan.format);
    note_unit(scan.states_unit);
    return gap_on_grid(scan);
  } catch (const InputError &error) {
    interface.reject(gap_file, fmt::format("It cannot be used: {}", error.what()));
  }
}

/// Where a file's plane lies in the model.
struct Placement {
  Vector3 origin, x_axis, y_axis;
};

Placement read_placement(const Section &interface, int dimension) {
  const auto vector = [&](const ListKey &key) {
    std::vector<double> values = interface.get(key);
    values.resize(3);
    return Vector3{values[0], values[1], values[2]};
  };
  const Vector3 default_y_axis = dimension == 3 ? Vector3{0, 1, 0} : Vector3{0, 0, 1};
  const Placement placement{vector(gap_origin), normalised(vector(gap_x_axis)),
                            interface.is_set(gap_y_axis) ? normalised(vector(gap_y_axis))
                                                         : default_y_axis};
  if (!(std::abs(dot(placement.x_axis, placement.y_axis)) < right_angle_cosine))
    interface.reject(gap_y_axis,
                     "Give the gap file two axes at a right angle, neither of them zero.");
  return placement;
}

} // namespace

void declare_initial_gap(Schema &interface) {
  interface.declare(gap_formula, gap_file, gap_origin, gap_x_axis, gap_y_axis, gap_size, gap_unit,
                    gap_factor);
}

std::function<double(const Vector3 &)> read_initial_gap(const Section &interface, int dimension,
                                                        const std::string &unit,
                                                        const Constants &constants,
                                                        Questions &questions, Log &log) {
  const Expression formula = interface.get(gap_formula, constants);
  if (!interface.is_set(gap_file) && !formula)
    return {};
  if (!interface.is_set(gap_file))
    return [formula](const Vector3 &position) { return formula(position); };

  const GapField field = read_gap_field(interface, dimension, unit, questions, log);
  const Placement placement = read_placement(interface, dimension);
  const double factor = interface.get(gap_factor);
  const Origin file = interface.origin(gap_file);
  return [=](const Vector3 &position) {
    const double along = dot(position - placement.origin, placement.x_axis);
    const double across = dot(position - placement.origin, placement.y_axis);
    const double gap = field(along, across);
    if (std::isnan(gap))
      file.reject(
          fmt::format("It does not cover the interface at ({:g}), which is its ({:g}, {:g}). "
                      "Check Initial gap origin, its axes and its unit, or measure a larger area.",
                      fmt::join(position, ", "), along, across));
    return formula(position) + factor * gap;
  };
}

} // namespace asperity::driver
