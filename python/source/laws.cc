// A contact law, and points that keep its history.
#include "bindings.h"

#include <asperity/plugin/law_parameters.h>

#include <mutex>

namespace asperity::python {
namespace {

using Material = std::array<double, 2>;

/// That of the driver, from which the micro tolerance follows.
constexpr double newton_tolerance = 1e-9;

struct Law {
  std::shared_ptr<const ContactLaw> law;
  std::size_t cells = 0;
};

/// By subsection, from keys such as "Power law/Exponent".
std::map<std::string, Parameters> read_parameters(const LawRegistry &laws, const py::dict &given) {
  std::map<std::string, Parameters> groups;
  std::vector<std::pair<std::string, std::string>> subsections;
  for (const ParameterGroup &group : law_parameters(laws)) {
    groups[group.subsection] = Parameters(group.parameters, group.subsection);
    subsections.emplace_back(fold(group.subsection), group.subsection);
  }
  const py::object as_setting = py::module_::import("asperity._driver").attr("as_setting");
  for (const auto &[key, value] : given) {
    const std::string path = py::str(key);
    const std::size_t slash = path.find('/');
    const std::string subsection =
        slash == std::string::npos ? ""
                                   : choose("The subsection", path.substr(0, slash), subsections);
    groups[subsection].set(path.substr(slash + 1), as_setting(value).cast<std::string>(),
                           subsection);
  }
  return groups;
}

Law make_law(const std::string &name, const py::object &surface, const Material &first,
             const std::optional<Material> &second, std::optional<double> hardness,
             const std::string &unit, const std::optional<py::dict> &parameters) {
  const LawRegistry laws = LawRegistry::standard();
  std::map<std::string, Parameters> groups = read_parameters(laws, parameters.value_or(py::dict()));
  if (!groups[""].is_set("Law"))
    groups[""].set("Law", name);
  const std::vector<bem::Surface> scans =
      surface.is_none() ? std::vector<bem::Surface>() : as_surfaces(surface);
  const Material other = second.value_or(first);
  std::vector<std::string> warnings;
  LawInput input{
      .first = {first[0], first[1]}, .second = {other[0], other[1]}, .length_unit = unit};
  input.hardness = hardness.value_or(HUGE_VAL);
  input.warn = [&](const std::string &warning) { warnings.push_back(warning); };
  if (hardness)
    require_positive(std::min(*hardness, std::numeric_limits<double>::max()), "The hardness");

  const std::size_t cells = scans.empty() ? 0 : scans.size() * scans[0].grid().cells();
  const auto text_of = [&](const std::string &subsection, const std::string &key) {
    return groups[subsection].text(key);
  };
  const auto create = [&] {
    if (!scans.empty())
      input.surface = scans.front();
    if (scans.size() <= 1)
      return read_law(text_of, input, laws);
    read_law_settings(groups[""], groups["Micro problem"], newton_tolerance, input);
    return laws.create_pooled(groups[""].text("Law"), input, scans);
  };
  Law made{unlocked(cells, create), cells};
  warn(warnings);
  return made;
}

/// Its members wait for each other without the interpreter's lock.
class Point {
public:
  explicit Point(Law given) : law(std::move(given)), history(law.law->initial_history()) {}

  Response evaluate(const py::object &given, std::optional<double> sliding_distance) {
    const Array values = as_array(given, "The jump's components");
    if (values.ndim() != 1 || values.size() != 3 ||
        !std::isfinite(values.at(0) + values.at(1) + values.at(2)))
      fail("The jump is {}. Give three finite numbers: two slips, then the closure.",
           py::repr(given).cast<std::string>());
    const Vector3 jump = {values.at(0), values.at(1), values.at(2)};
    return unlocked(law.cells, [&] {
      const std::lock_guard lock(mutex);
      trial.reset();
      context.sliding_distance = sliding_distance;
      trial = {jump, law.law->evaluate(jump, {history, context, cache})};
      return trial->response;
    });
  }

  void commit() {
    warn(unlocked(0, [&] {
      const std::lock_guard lock(mutex);
      if (!trial)
        fail("There is nothing to commit. Call evaluate() first.");
      LawState state = std::exchange(trial, {}).value();
      if (state.response.history)
        history = std::move(*state.response.history);
      history.jump = state.jump;
      history.traction = state.response.traction;
      ++context.attempt;
      return state.response.warnings;
    }));
  }

  void revert() {
    run_unlocked(0, [&] {
      const std::lock_guard lock(mutex);
      trial.reset();
      ++context.attempt;
    });
  }

  PointHistory committed() {
    return unlocked(0, [&] {
      const std::lock_guard lock(mutex);
      return history;
    });
  }

private:
  Law law;
  std::mutex mutex;
  PointHistory history;
  PointContext context;
  std::any cache;
  std::optional<LawState> trial;
};

Array as_vector(const Vector3 &vector) { return make_array({3}, vector.data()); }

void bind_point(py::module_ &module) {
  py::class_<Response>(module, "Response",
                       "A law's answer to a jump. Components are two tangents, then the normal.")
      .def_property_readonly(
          "traction", [](const Response &self) { return as_vector(self.traction); },
          "Two shears, then the pressure.")
      .def_property_readonly(
          "tangent",
          [](const Response &self) { return as_array(py::cast(self.tangent), "The slopes"); },
          "d traction[i] / d jump[j].")
      .def_readonly("stiffness", &Response::stiffness,
                    "The elastic one, from which conduction follows.")
      .def_readonly("area_fraction", &Response::area_fraction, "NaN where the law cannot know.")
      .def_readonly("mean_gap", &Response::mean_gap, "Likewise.")
      .def_readonly("slipping", &Response::slipping,
                    "The share of the normal force on sliding contacts.");

  py::class_<Point>(module, "Point", "One integration point's history under a law.")
      .def("evaluate", &Point::evaluate, "jump"_a, py::kw_only(), "sliding_distance"_a = py::none(),
           "The response to two slips and the closure, from the committed history. A total "
           "`sliding_distance` wears in place of the slip.")
      .def("commit", &Point::commit, "Makes the last evaluation history.")
      .def("revert", &Point::revert, "Drops the last evaluation.")
      .def_property_readonly(
          "jump", [](Point &self) { return as_vector(self.committed().jump); }, "As committed.")
      .def_property_readonly(
          "traction", [](Point &self) { return as_vector(self.committed().traction); },
          "As committed.")
      .def_property_readonly(
          "dissipation", [](Point &self) { return self.committed().dissipation; },
          "So far, per area.")
      .def_property_readonly(
          "worn_depth", [](Point &self) { return self.committed().worn_depth; }, "So far.");
}

} // namespace

void bind_laws(py::module_ &module) {
  bind_point(module);
  const py::none none;
  py::class_<Law>(module, "Law",
                  "A joint's traction as a function of its jump, for another finite element code.")
      .def(py::init(&make_law), "name"_a = "bem table", "surface"_a = none, py::kw_only(),
           "first"_a, "second"_a = none, "hardness"_a = none, "unit"_a = "", "parameters"_a = none,
           "Each material is (Young's modulus, Poisson's ratio), and the second defaults to the "
           "first. "
           "`parameters` are those of an Interface, as {\"Friction coefficient\": 0.3, "
           "\"Table error\": 0.01}. `unit` is the length unit, for files.")
      .def(
          "point", [](const Law &law) { return std::make_unique<Point>(law); },
          "A new point, with no history.");
}

} // namespace asperity::python
