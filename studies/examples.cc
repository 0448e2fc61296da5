// The worked examples of prm/, in mm, N and MPa.
#include "study.h"

#include "base/files.h"
#include "plot/map.h"

#include <numbers>

namespace asperity::study {
namespace {

using std::numbers::pi;
using Settings = std::vector<std::string>;

/// A column of an interface's points against x, up to `end`.
plot::Series along_x(const std::string &name, const Run &run, const std::string &interface,
                     const std::string &column, double end = HUGE_VAL) {
  const test::Columns points = run.table(interface + ".points.csv");
  plot::Series series{name, {}, {}, plot::Style::line};
  for (std::size_t k = 0; k < points.at("x").size(); ++k)
    if (points.at("x")[k] <= end) {
      series.x.push_back(points.at("x")[k]);
      series.y.push_back(points.at(column)[k]);
    }
  return sorted(series);
}

void sphere(const Study &study) {
  const double radius = std::cbrt(0.75 * 200 * 10 * 1.82 / 210e3),
               peak = 300 / (pi * radius * radius);
  plot::Chart chart{"Pressure under the ball", "radius (mm)", "pressure (MPa)"};
  fmt::print("sphere: Hertz's peak {:.0f}, radius {:.3f}\n", peak, radius);
  for (const double height : {0.01, 3.0, 10.0}) {
    const Run run =
        study.run("sphere_on_flat.prm", fmt::format("sphere-{}", height),
                  {fmt::format("Interface joint/Surface/Maximum height={}", height / 1e3),
                   fmt::format("Interface joint/Surface/Resolution={}", height < 1 ? 5 : 7)});
    chart.series.push_back(
        along_x(fmt::format("peaks of {} µm", height), run, "joint", "pressure", 0.45));
    fmt::print("  peaks of {} um: peak pressure {:.0f}, {} iterations\n", height,
               run.last("joint.peak_pressure"), run.total("newton_iterations"));
  }
  const Values &x = chart.series[0].x;
  chart.series.push_back({"Hertz", x,
                          each(x,
                               [&](double r) {
                                 return peak *
                                        std::sqrt(std::max(0.0, 1 - r * r / (radius * radius)));
                               }),
                          plot::Style::dashed});
  study.draw(
      "sphere-on-flat",
      {draw_mesh("sphere_on_flat.msh", "The mesh; the axis is on the left"), plot::draw(chart)});
}

void lap_joint(const Study &study) {
  const Run run = study.run("lap_joint.prm", "lap-joint");
  test::Columns points = run.table("joint.points.csv");
  std::vector<std::array<double, 3>> places;
  plot::Series pressure{"", {}, points["pressure"], plot::Style::markers};
  plot::Series closure{
      "", {}, each(points["closure"], [](double g) { return 1e3 * g; }), plot::Style::markers};
  double reach = 0;
  for (std::size_t k = 0; k < points["x"].size(); ++k) {
    places.push_back({points["x"][k], points["y"][k], points["weight"][k]});
    pressure.x.push_back(std::hypot(points["x"][k], points["y"][k]));
    reach = points["pressure"][k] > 0 ? std::max(reach, pressure.x.back()) : reach;
  }
  closure.x = pressure.x;
  fmt::print(
      "lap joint: peak pressure {:.1f}, contact to the radius {:.1f}, widest opening {:.2f} um\n",
      run.last("joint.peak_pressure"), reach,
      -*std::min_element(closure.y.begin(), closure.y.end()));
  study.draw(
      "lap-joint",
      {draw_mesh("lap_joint.msh", "Half of the joint"),
       plot::draw_points({"Pressure on the joint", "x (mm)", "y (mm)", "pressure (MPa)"}, places,
                         points["pressure"]),
       plot::draw({"Pressure falls with the radius", "radius (mm)", "pressure (MPa)", {pressure}}),
       plot::draw({"The edges lift off", "radius (mm)", "closure (µm)", {closure}})});
}

void shrink_fit(const Study &study) {
  const double compliance =
      20 / 210e3 * ((400.0 + 64) / (400 - 64) + (1600.0 + 400) / (1600 - 400));
  plot::Chart chart{"Pressure around the fit", "angle (degrees)", "pressure (MPa)"};
  for (const bool smooths : {true, false}) {
    const Run run = study.run("shrink_fit.prm", smooths ? "shrink-fit" : "shrink-fit-faceted",
                              {fmt::format("Interface fit/Smooth facets={}", smooths)});
    test::Columns points = run.table("fit.points.csv");
    plot::Series series{smooths ? "smoothed" : "as meshed", {}, points["pressure"]};
    for (std::size_t k = 0; k < points["x"].size(); ++k)
      series.x.push_back(std::atan2(points["y"][k], points["x"][k]) * 180 / pi);
    chart.series.push_back(sorted(series));
    fmt::print("shrink fit, {}: pressure {:.1f}, closure {:.2f} um; Lame {:.1f}, smooth {:.1f}\n",
               series.name, run.last("fit.pressure"), 1e3 * run.last("fit.closure"),
               (0.02 - run.last("fit.closure")) / compliance, 0.02 / compliance);
  }
  chart.series.push_back(
      {"Lamé, smooth", {0, 90}, Values(2, 0.02 / compliance), plot::Style::dashed});
  study.draw("shrink-fit",
             {draw_mesh("shrink_fit_fine.msh", "A quarter of the fit"), plot::draw(chart)});
}

void bolted_joint(const Study &study) {
  plot::Chart pressure{"Pressure when hot", "radius (mm)", "pressure (MPa)"};
  plot::Chart conductance{
      "Conductance when hot", "radius (mm)", "conductance (W / mm² K)", {}, false, true};
  plot::Chart force{"The bolt is locked at t = 1, then heated", "t", "bolt force (N)"};
  fmt::print("| Model | Bolt force, kN | Peak pressure, MPa | Heat flow, W | Resistance, K/W "
             "|\n|---|---|---|---|---|\n");
  const std::vector<std::pair<std::string, Settings>> variants = {
      {"as given", {}},
      {"flat", {"Interface joint/Initial gap file="}},
      {"no hardness", {"Body aluminium/Hardness=none", "Body steel/Hardness=none"}},
      {"in vacuum", {"Interface joint/Gas conductivity=0"}}};
  for (const auto &[name, settings] : variants) {
    const Run run =
        study.run("bolted_joint.prm", fmt::format("bolted-{}", force.series.size()), settings);
    pressure.series.push_back(along_x(name, run, "joint", "pressure"));
    conductance.series.push_back(along_x(name, run, "joint", "conductance"));
    force.series.push_back({name, run.steps.at("time"), run.steps.at("M8.force")});
    fmt::print("| {} | {:.2f} | {:.0f} | {:.0f} | {:.3f} |\n", name, run.last("M8.force") / 1e3,
               run.last("joint.peak_pressure"), run.last("hot.heat_flow"),
               60 / run.last("hot.heat_flow"));
  }
  study.draw("bolted-joint", {draw_mesh("bolted_joint.msh", "The mesh; the axis is on the left"),
                              plot::draw(force), plot::draw(pressure), plot::draw(conductance)});
}

/// Holm's constriction is that of one spot which has the whole real area F / H.
void busbar(const Study &study) {
  constexpr double hardness = 900, resistivity = 1 / 58e3, micro = 1e6;
  const Run whole = study.run("busbar.prm", "busbar");
  fmt::print("| After | Bolt force, kN | Joint, µΩ | Its power, W | Hottest, °C | Spots, °C "
             "|\n|---|---|---|---|---|---|\n");
  for (const auto &[name, row] : std::vector<std::pair<std::string, std::size_t>>{
           {"rated", 4}, {"short circuit", 9}, {"cool", 21}, {"loose", 23}}) {
    const auto at = [&, row = row](const char *column) { return whole.steps.at(column).at(row); };
    fmt::print("| {} | {:.1f} | {:.3f} | {:.3g} | {:.1f} | {:.1f} |\n", name,
               2 * at("M12.force") / 1e3, micro * at("joint.resistance") / 2, 2 * at("joint.power"),
               at("upper.peak_temperature"), at("joint.spot_temperature"));
  }

  plot::Chart chart{
      "The joint's resistance at 20 °C", "preload (kN)", "resistance (µΩ)", {}, true, true};
  fmt::print("| Film, Ω mm² | At 5 kN, µΩ | Holm | At 40 kN | Holm | Between the ends, at 40 kN "
             "|\n|---|---|---|---|---|---|\n");
  const std::string example = read_file(test::source_folder / "prm/busbar.prm");
  const std::filesystem::path without_stages = absolute(study.folder / "busbar.prm");
  write_file(without_stages, example.substr(0, example.find("subsection Stage")));
  for (const double film : {0.0, 1e-6, 1e-5, 1e-4}) {
    const Run run = study.run(without_stages, fmt::format("busbar-{}", film),
                              {fmt::format("Interface joint/Film resistance={}", film),
                               "Mesh/File=" + (test::source_folder / "meshes/busbar.msh").string(),
                               "Stage tighten/Steps=8", "Stage tighten/Bolt M12/Preload=20e3",
                               "Boundary upper_end/Current=1"});
    const Values forces = each(run.steps.at("M12.force"), [](double half) { return 2 * half; });
    const Values ours =
        each(run.steps.at("joint.resistance"), [](double half) { return micro * half / 2; });
    const Values holm = each(forces, [&](double force) {
      return micro * (resistivity / 2 * std::sqrt(pi * hardness / force) + film * hardness / force);
    });
    const Values kilonewtons = each(forces, [](double force) { return force / 1e3; });
    chart.series.push_back({fmt::format("film {:g}", film), kilonewtons, ours});
    if (film == 0)
      chart.series.push_back({"Holm, one bare spot", kilonewtons, holm, plot::Style::dashed});
    fmt::print("| {:g} | {:.3g} | {:.3g} | {:.3g} | {:.3g} | {:.2f} |\n", film, ours.front(),
               holm.front(), ours.back(), holm.back(),
               micro * run.last("upper_end.potential") / run.last("upper_end.current") / 2);
  }
  plot::Chart warming{
      "The short circuit, and the hour after it", "clock (s)", "temperature (°C)", {}, true};
  for (const char *body : {"upper", "bolt"})
    warming.series.push_back(
        {body, whole.steps.at("clock"), whole.steps.at(fmt::format("{}.peak_temperature", body))});
  for (plot::Series &series : warming.series) { // without the last stage, which is steady
    series.x.resize(series.x.size() - 2);
    series.y.resize(series.x.size());
  }
  study.draw("busbar", {plot::draw(warming), plot::draw(chart)});
}

void bolt_into_yield(const Study &study) {
  plot::Chart force{"Tightened until t = 1, pulled, and let go from t = 2", "t", "bolt force (kN)"};
  plot::Series left{"", {}, {}, plot::Style::markers};
  fmt::print("| Preload, kN | Under the pull, kN | Afterwards, kN | Lost |\n|---|---|---|---|\n");
  for (const double preload : {18, 21, 24, 26}) {
    const Run run = study.run(
        "bolt_into_yield.prm", fmt::format("yield-{}", preload),
        {fmt::format("Stage tighten/Bolt M8/Preload={}e3", preload), "Output/Fields=false"});
    const Values &times = run.steps.at("time");
    const Values forces = each(run.steps.at("M8.force"), [](double f) { return f / 1e3; });
    force.series.push_back({fmt::format("{} kN", preload), times, forces});
    left.x.push_back(preload);
    left.y.push_back(forces.back());
    fmt::print("| {} | {:.1f} | {:.1f} | {:.1f} % |\n", preload,
               forces[std::ranges::find(times, 2) - times.begin()], forces.back(),
               100 * (1 - forces.back() / preload));
  }
  study.draw("bolt-into-yield",
             {plot::draw(force),
              plot::draw({"What is left", "preload (kN)", "bolt force afterwards (kN)", {left}})});
}

void slipping_lap(const Study &study) {
  const Run run = study.run("slipping_lap.prm", "slipping-lap");
  plot::Chart chart{"The whole joint's forces", "displacement of the end (mm)", "force (kN)"};
  const Values &way = run.steps.at("upper_end.displacement_x");
  for (const auto &[name, column] :
       {std::pair{"pull", "upper_end.force_x"}, {"bolt", "M8.force"}}) {
    const Values forces = each(run.steps.at(column), [](double f) { return 2 * f / 1e3; });
    chart.series.push_back({name, way, forces});
    fmt::print("slipping lap, {}: {:.2f}\n", name, fmt::join(forces, " "));
  }
  plot::Chart slips{"Which faces slide", "displacement of the end (mm)", "slip (mm)"};
  for (const std::string joint : {"joint", "nut", "head"})
    slips.series.push_back(
        {joint, way,
         each(run.steps.at(joint + ".loaded_slip_x"), [](double slip) { return std::abs(slip); })});
  study.draw("slipping-lap", {plot::draw(chart), plot::draw(slips)});
}

void damping(const Study &study) {
  plot::Chart loops{"Hysteresis", "displacement of the end (µm)", "force on the half model (N)"};
  constexpr int steps_in_cycle = 20;
  plot::Series lost{""};
  fmt::print("| Amplitude, µm | Force amplitude, N | Dissipation per cycle, mJ | Slipping share "
             "|\n|---|---|---|---|\n");
  for (const double amplitude : {1, 2, 4, 8, 12}) {
    const Run run =
        study.run("lap_joint_damping.prm", fmt::format("damping-{}", amplitude),
                  {fmt::format("Stage shake/Boundary upper_end/Displacement x={}*sin(2*pi*t)",
                               amplitude / 1e3),
                   "Output/Fields=false"});
    const auto cycle = [&](const std::string &column) {
      return Values(run.steps.at(column).end() - steps_in_cycle - 1, run.steps.at(column).end());
    };
    const Values force = cycle("upper_end.force_x");
    const auto [least, most] = std::minmax_element(force.begin(), force.end());
    lost.x.push_back(amplitude);
    lost.y.push_back(cycle("joint.dissipation").back() - cycle("joint.dissipation").front());
    if (amplitude >= 4)
      loops.series.push_back(
          {fmt::format("{} µm", amplitude),
           each(cycle("upper_end.displacement_x"), [](double u) { return 1e3 * u; }), force,
           plot::Style::line});
    fmt::print("| {} | {:.0f} | {:.3g} | {:.2f} |\n", amplitude, (*most - *least) / 2,
               lost.y.back(), cycle("joint.slipping")[steps_in_cycle / 4]);
  }
  study.draw("lap-joint-damping", {plot::draw(loops), plot::draw({"Damping against amplitude",
                                                                  "amplitude (µm)",
                                                                  "dissipation per cycle (mJ)",
                                                                  {lost},
                                                                  true,
                                                                  true})});
}

void pin(const Study &study) {
  plot::Chart pressure{"Pressure spreads as the pin wears", "radius (mm)", "pressure (MPa)"};
  plot::Chart depth{"Worn depth", "radius (mm)", "mean depth (µm)"};
  Run run;
  for (const int steps : {1, 5, 10, 20}) {
    run = study.run(
        "pin_wear.prm", fmt::format("pin-{}", steps),
        {fmt::format("Loading/Steps={}", steps), fmt::format("Loading/End time={}", steps / 20.0)});
    const std::string name = fmt::format("{:.3g} m", 5 * std::pow(steps / 20.0, 2));
    pressure.series.push_back(along_x(name, run, "track", "pressure"));
    plot::Series &worn = depth.series.emplace_back(along_x(name, run, "track", "worn_depth"));
    worn.y = each(worn.y, [](double d) { return 1e3 * d; });
    fmt::print("pin after {}: peak pressure {:.1f}, real area {:.3g} %, worn volume {:.6g}\n", name,
               run.last("track.peak_pressure"), 100 * run.last("track.area_fraction"),
               run.last("track.worn_volume"));
  }
  const plot::Series area{
      "", each(run.steps.at("time"), [](double t) { return 5 * t * t; }),
      each(run.steps.at("track.area_fraction"), [](double a) { return 100 * a; })};
  study.draw(
      "pin-wear",
      {draw_mesh("pin.msh", "The mesh; the axis is on the left"), plot::draw(pressure),
       plot::draw(depth),
       plot::draw(
           {"The real contact grows", "distance slid (m)", "real contact area (%)", {area}})});
}

} // namespace

void examples(const Study &study) {
  for (const auto example : {sphere, lap_joint, shrink_fit, bolted_joint, bolt_into_yield,
                             slipping_lap, pin, damping, busbar})
    example(study);
}

} // namespace asperity::study
