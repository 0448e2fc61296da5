// Surfaces, scans and their generators.
#include "bindings.h"

#include <asperity/bem/synthetic.h>

#include <variant>

namespace asperity::python {
namespace {

using Path = std::filesystem::path;

/// One value for both axes, or one for each.
template <class Value> using OneOrTwo = std::variant<Value, std::array<Value, 2>>;

template <class Value> std::array<Value, 2> both(const OneOrTwo<Value> &given, Value second) {
  const auto *one = std::get_if<Value>(&given);
  return one != nullptr ? std::array{*one, second} : std::get<1>(given);
}

template <class Value> std::array<Value, 2> both(const OneOrTwo<Value> &given) {
  return both(given, given.index() == 0 ? std::get<0>(given) : Value());
}

/// The second is 0 for square cells, and both are without a size.
std::array<double, 2> checked_size(const std::optional<OneOrTwo<double>> &size) {
  if (!size)
    return {};
  for (const double side : both(*size))
    require_positive(side, "The size");
  return both(*size, 0.0);
}

double checked(const std::optional<double> &value, std::string_view name) {
  if (value)
    require_positive(*value, name);
  return value.value_or(0);
}

bem::Surface make_surface(const py::object &given, const OneOrTwo<double> &size) {
  const Array heights = as_array(given, "The heights");
  const std::string shape = py::str(heights.attr("shape"));
  if (heights.ndim() != 2)
    fail("The heights are an array of {} dimensions, of shape {}. Give one height map of shape "
         "(ny, nx).",
         heights.ndim(), shape);
  if (std::min(heights.shape(0), heights.shape(1)) < 2)
    fail("The heights of shape {} are a line profile, and contact needs an areal scan. Give the "
         "whole "
         "height map, of shape (ny, nx).",
         shape);
  const auto [size_x, size_y] = checked_size(size);
  const int nx = int(heights.shape(1)), ny = int(heights.shape(0));
  return {{nx, ny, size_x / nx, size_y > 0 ? size_y / ny : size_x / nx},
          {heights.data(), heights.data() + heights.size()}};
}

py::dict statistics_of(const bem::Surface &surface) {
  const bem::Statistics s = unlocked(0, [&] { return statistics(surface); });
  return py::dict("missing_points"_a = s.missing_points, "sa"_a = s.sa, "sq"_a = s.sq,
                  "sz"_a = s.maximum - s.minimum, "ssk"_a = s.skewness, "sku"_a = s.kurtosis,
                  "sdq"_a = s.rms_slope, "peak_ix"_a = s.peak_ix, "peak_iy"_a = s.peak_iy);
}

bem::Level level_named(const std::string &word) {
  return choose<bem::Level>("level", word,
                            {{"auto", bem::Level::automatic},
                             {"none", bem::Level::none},
                             {"plane", bem::Level::plane},
                             {"quadric", bem::Level::quadric}});
}

bem::ScanOptions file_options(const std::string &unit, const OneOrTwo<std::string> &file_unit,
                              const std::string &decimal, std::optional<int> channel) {
  using bem::Decimal;
  if (channel.value_or(0) < 0)
    fail("channel is {}. Give a whole number of at least 0.", channel.value_or(0));
  return {.unit = unit,
          .lateral_unit = both(file_unit)[0],
          .height_unit = both(file_unit)[1],
          .decimal = choose<Decimal>(
              "decimal", decimal,
              {{"auto", Decimal::automatic}, {"point", Decimal::point}, {"comma", Decimal::comma}}),
          .channel = channel.value_or(-1)};
}

bem::Scan warned(bem::Scan scan) {
  warn(scan.warnings);
  return scan;
}

/// A number of deviations, "auto", or "none" or None.
using Outliers = std::optional<std::variant<double, std::string>>;

/// ix, iy, nx, ny; "auto"; or "none" or None.
using Crop = std::optional<std::variant<std::array<int, 4>, std::string>>;

bool is_automatic(std::string_view name, const std::string &word) {
  return choose<bool>(name, word, {{"auto", true}, {"none", false}});
}

void set_preparation(bem::ScanOptions &options, const Outliers &outliers, bool fill,
                     const Crop &crop, const std::string &level) {
  options.outlier_threshold = 0;
  if (const auto *deviations = outliers ? std::get_if<double>(&*outliers) : nullptr)
    options.outlier_threshold = checked(*deviations, "outliers");
  else if (outliers && is_automatic("outliers", std::get<std::string>(*outliers)))
    options.outlier_threshold.reset();
  options.fill = fill;
  options.crops_unmeasured = false;
  if (const auto *window = crop ? std::get_if<0>(&*crop) : nullptr)
    options.crop = *window;
  else if (crop)
    options.crops_unmeasured = is_automatic("crop", std::get<std::string>(*crop));
  options.level = level_named(level);
}

void set_other_face(bem::ScanOptions &options, const std::optional<Path> &against) {
  const std::string word = fold(against.value_or("smooth").string());
  options.against_same = word == "same";
  if (against && word != "same" && word != "smooth")
    options.against = *against;
}

bem::Scan prepare_scan(const bem::Surface &measured, const Outliers &outliers, bool fill,
                       const std::optional<Path> &against, const Crop &crop,
                       const std::string &level) {
  bem::ScanOptions options;
  set_preparation(options, outliers, fill, crop, level);
  set_other_face(options, against);
  return warned(
      unlocked(measured.grid().cells(), [&] { return bem::prepare_scan(measured, options); }));
}

bem::Scan read_scan(const Path &path, const std::string &unit,
                    const OneOrTwo<std::string> &file_unit,
                    const std::optional<OneOrTwo<double>> &size, const std::string &layout,
                    const std::string &decimal, std::optional<int> channel,
                    const Outliers &outliers, bool fill, const std::optional<Path> &against,
                    const std::string &mirror, const Crop &crop, const std::string &level) {
  using bem::Layout, bem::Mirror;
  bem::ScanOptions options = file_options(unit, file_unit, decimal, channel);
  options.size_x = checked_size(size)[0];
  options.size_y = checked_size(size)[1];
  options.layout = choose<Layout>(
      "layout", layout,
      {{"auto", Layout::automatic}, {"matrix", Layout::matrix}, {"xyz", Layout::xyz}});
  set_preparation(options, outliers, fill, crop, level);
  set_other_face(options, against);
  options.mirror = choose<Mirror>("mirror", mirror,
                                  {{"auto", Mirror::automatic},
                                   {"x", Mirror::x},
                                   {"y", Mirror::y},
                                   {"both", Mirror::both},
                                   {"none", Mirror::none}});
  bem::Scan scan = unlocked(bem::maximum_cells, [&] { return bem::read_scan(path, options); });
  if (!scan.has_size)
    fail("{}: this {} states no size. Give the window's size with size=.", path.string(),
         scan.format);
  return warned(std::move(scan));
}

using Points = std::optional<OneOrTwo<int>>;

bem::Sample sample_of(const Points &points, const std::optional<OneOrTwo<double>> &size,
                      std::uint64_t seed) {
  const auto [nx, ny] = both(points.value_or(0));
  if (points && std::min(nx, ny) < 1)
    fail("points is {} by {}. Give whole numbers above 0.", nx, ny);
  return {nx, ny, checked_size(size)[0], checked_size(size)[1], seed};
}

bem::Scan from_finish(std::optional<double> ra, std::optional<double> sq,
                      std::optional<double> slope, std::optional<double> hurst,
                      std::optional<double> longest, std::optional<double> shortest,
                      const Points &points, const std::optional<OneOrTwo<double>> &size,
                      std::uint64_t seed) {
  const bem::Finish finish{checked(sq, "sq"),           checked(ra, "ra"),
                           checked(slope, "slope"),     hurst,
                           checked(longest, "longest"), checked(shortest, "shortest")};
  const bem::Sample sample = sample_of(points, size, seed);
  return warned(unlocked(0, [&] { return bem::generate(finish, sample); }));
}

bem::Scan from_summits(double radius, double density, double deviation, const Points &points,
                       const std::optional<OneOrTwo<double>> &size, std::uint64_t seed) {
  const bem::Summits summits{radius, density, deviation};
  const bem::Sample sample = sample_of(points, size, seed);
  return warned(unlocked(0, [&] { return bem::generate(summits, sample); }));
}

bem::Scan from_profile(const Path &path, const std::string &unit,
                       const OneOrTwo<std::string> &file_unit, const std::string &decimal,
                       std::optional<int> channel, const std::string &level, const Points &points,
                       const std::optional<OneOrTwo<double>> &size, std::uint64_t seed) {
  bem::ScanOptions options = file_options(unit, file_unit, decimal, channel);
  options.level = level_named(level);
  const bem::Sample sample = sample_of(points, size, seed);
  return warned(unlocked(0, [&] {
    const bem::Profile profile = bem::read_profile(path, options);
    bem::Scan scan = bem::generate(profile, sample);
    scan.warnings.insert(scan.warnings.begin(), profile.warnings.begin(), profile.warnings.end());
    return scan;
  }));
}

void bind_surface(py::module_ &module) {
  using bem::Surface;
  const auto size_of = [](const Surface &surface) {
    return std::pair(surface.grid().size_x(), surface.grid().size_y());
  };
  const auto heights_of = [](const py::object &self) {
    const auto &surface = self.cast<const Surface &>();
    Array view = make_array({surface.grid().ny, surface.grid().nx}, surface.heights().data(), self);
    view.attr("flags").attr("writeable") = false;
    return view;
  };
  py::class_<Surface>(module, "Surface", "An immutable height field.")
      .def(py::init(&make_surface), "heights"_a, "size"_a,
           "From heights[iy, ix], with NaN or a mask at missing points. The size is count times "
           "spacing, as (x, y); one number is that in x, with square cells.")
      .def_property_readonly("heights", heights_of, "A read-only array, as heights[iy, ix].")
      .def_property_readonly("size", size_of, "The window's size in x and in y.")
      .def("statistics", statistics_of, "The height parameters, by the names of inspect --json.")
      .def(
          "level",
          [](const Surface &surface, const std::string &form) {
            const bem::Level level = level_named(form);
            return unlocked(0, [&] { return bem::level(surface, level); });
          },
          "form"_a = "plane", "Without its least-squares plane or quadric.")
      .def(
          "write",
          [](const Surface &surface, const Path &path, const std::string &unit) {
            if (!unit.empty() && !bem::metres(unit))
              fail("The unit {} is unknown. Use m, mm, um or nm.", quote(unit));
            run_unlocked(0, [&] { bem::write_scan(path, surface, unit); });
          },
          "path"_a, "unit"_a = "", "Writes an x y z list that read_scan and the driver read.")
      .def(py::pickle(
          [=](const Surface &surface) {
            return py::make_tuple(on_grid(surface.grid(), surface.heights()), surface.grid().dx,
                                  surface.grid().dy,
                                  surface.repetition() == bem::Repetition::periodic);
          },
          [](const py::tuple &state) {
            const Surface unit = make_surface(state[0], 1.0);
            const bool repeats = state.size() > 3 && state[3].cast<bool>();
            return Surface(
                {unit.grid().nx, unit.grid().ny, state[1].cast<double>(), state[2].cast<double>()},
                {unit.heights().begin(), unit.heights().end()},
                repeats ? bem::Repetition::periodic : bem::Repetition::none);
          }));
}

} // namespace

std::vector<bem::Surface> as_surfaces(const py::handle &surfaces) {
  if (py::isinstance<bem::Surface>(surfaces))
    return {surfaces.cast<bem::Surface>()};
  const auto is_surface = [](const py::handle &item) { return py::isinstance<bem::Surface>(item); };
  const py::list items =
      py::isinstance<py::iterable>(surfaces) ? py::list(surfaces.cast<py::object>()) : py::list();
  if (items.empty() || !std::all_of(items.begin(), items.end(), is_surface))
    fail("The surface is a {}. Give a Surface, such as scan.surface, or a list of them.",
         py::type::of(surfaces).attr("__name__").cast<std::string>());
  return items.cast<std::vector<bem::Surface>>();
}

void bind_surfaces(py::module_ &module) {
  using bem::Scan;
  bind_surface(module);
  py::class_<Scan>(module, "Scan", "A surface, with where it came from.")
      .def_readonly("surface", &Scan::surface, "The prepared heights.")
      .def_property_readonly(
          "measured", [](const Scan &scan) { return scan.measured.value_or(scan.surface); },
          "The heights before their preparation.")
      .def_readonly("unit", &Scan::unit,
                    "Of all lengths; empty where numbers were taken as they are.")
      .def_property_readonly(
          "format", [](const Scan &scan) { return as_text(scan.format); }, "What was read.")
      .def_property_readonly(
          "preparation", [](const Scan &scan) { return as_texts(scan.preparation); },
          "Each thing that was done or assumed.")
      .def_property_readonly(
          "warnings", [](const Scan &scan) { return as_texts(scan.warnings); },
          "What looks wrong. Each has also been raised as an AsperityWarning.");

  const py::none none;
  module.def("read_scan", read_scan, "path"_a, py::kw_only(), "unit"_a = "", "file_unit"_a = "",
             "size"_a = none, "layout"_a = "auto", "decimal"_a = "auto", "channel"_a = none,
             "outliers"_a = "auto", "fill"_a = true, "against"_a = none, "mirror"_a = "auto",
             "crop"_a = "auto", "level"_a = "auto",
             "Reads and prepares a scan. The arguments are the options of asperity-bem inspect.");
  module.def("prepare_scan", prepare_scan, "surface"_a, py::kw_only(), "outliers"_a = "auto",
             "fill"_a = true, "against"_a = none, "crop"_a = "auto", "level"_a = "auto",
             "Prepares measured heights as read_scan prepares a file's.");
  module.def("generate", from_finish, py::kw_only(), "ra"_a = none, "sq"_a = none, "slope"_a = none,
             "hurst"_a = none, "longest"_a = none, "shortest"_a = none, "points"_a = none,
             "size"_a = none, "seed"_a = 1,
             "A periodic Gaussian surface with this Ra or Sq, of both faces together. Its "
             "preparation says what was assumed.");
  module.def("generate_from_summits", from_summits, py::kw_only(), "radius"_a, "density"_a,
             "deviation"_a, "points"_a = none, "size"_a = none, "seed"_a = 1,
             "A periodic surface of round summits, as Greenwood and Williamson describe it.");
  module.def("generate_from_profile", from_profile, "path"_a, py::kw_only(), "unit"_a = "",
             "file_unit"_a = "", "decimal"_a = "auto", "channel"_a = none, "level"_a = "auto",
             "points"_a = none, "size"_a = none, "seed"_a = 1,
             "A periodic Gaussian surface with the spectrum of a stylus trace.");
  module.def(
      "composite_modulus",
      [](const std::array<double, 2> &first, const std::array<double, 2> &second) {
        return composite(bem::Elasticity{first[0], first[1]}, {second[0], second[1]}).modulus;
      },
      "first"_a, "second"_a,
      "That of two bodies, each given as (Young's modulus, Poisson's ratio).");
}

} // namespace asperity::python
