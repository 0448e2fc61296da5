// A thin Brake-Reuss beam beside its measurement by Chen et al., in mm. Nothing is tuned: each
// unknown is moved alone, to both ends of what is plausible.
#include "study.h"

#include "base/fail.h"
#include "helpers/driver.h"

#include <algorithm>

namespace asperity::study {
namespace {

/// Against the model of prm/.
struct Variant {
  std::string name;
  test::Settings changes;
};

/// At the ends of the lap, in mm; a hollow face has as much at its middle.
constexpr double form_error = 0.02;

/// Three periods of force leave the first mode ringing.
constexpr const char *burst = R"(subsection Stage ring
  set Duration = 0.25
  set Inertia  = true
  set Steps    = 5
  subsection Boundary sensor_3
    set Force z = 45 * sin(2 * pi * 21.5 * t) * sin(pi * t / 0.14)^2 * (t < 0.14)
  end
end
)";

test::Settings preloads_of(double force) {
  test::Settings settings;
  for (const int bolt : {1, 2, 3})
    settings.push_back(fmt::format("Bolt bolt_{}/Preload={}", bolt, force));
  return settings;
}

std::vector<Variant> variants(const Study &study) {
  const std::string fine = absolute(study.folder / "fine.msh");
  const test::Outcome outcome = test::run(
      {"gmsh", "-3", test::source_folder / "meshes/brake_reuss.geo", "-setnumber", "fineness",
       "1.5", "-setnumber", "thickness", "12.7", "-setnumber", "sensors", "1", "-o", fine});
  if (outcome.status != 0)
    fail("Gmsh has failed. Install the package gmsh. {}", outcome.errors);
  const std::string gap = "Interface joint/Initial gap=";
  return {
      {"As shipped", {}},
      {"Crowned by 20 µm", {fmt::format("{}{} * (x / 60.7)^2", gap, form_error)}},
      {"Hollow by 20 µm", {fmt::format("{}{} * (1 - (x / 60.7)^2)", gap, form_error)}},
      {"Ends that cannot touch", {gap + "0.2 * (abs(x) > 45)"}},
      {"Friction 0.3", {"Interface joint/Friction coefficient=0.3"}},
      {"Friction 0.9", {"Interface joint/Friction coefficient=0.9"}},
      {"Preload 6 kN", preloads_of(6e3)},
      {"Preload 16 kN", preloads_of(16e3)},
      {"Ra 0.4 µm", {"Interface joint/Surface/Ra=0.4 um"}},
      {"Ra 3.2 µm", {"Interface joint/Surface/Ra=3.2 um"}},
      {"Sensors of 5 and 30 g", {"Boundary sensor_1/Mass=5e-6", "Boundary sensor_3/Mass=30e-6"}},
      {"Mesh of fineness 1.5", {"Mesh/File=" + fine}}};
}

Values in_per_cent(const Values &ratios) {
  return each(ratios, [](double ratio) { return 100 * ratio; });
}

Values shifts_from(double linear, const Values &frequencies) {
  return each(frequencies, [&](double frequency) { return 100 * (frequency / linear - 1); });
}

} // namespace

void measured_beam(const Study &study) {
  using test::operator+;
  if (study.data.empty())
    fail("Name the folder with the measured damping.csv with --data.");
  const test::Columns measured = test::parse_csv(read_file(study.data / "damping.csv"));
  const test::Settings common = {"Output/Fields=false", "--threads=1",
                                 "Interface joint/Table folder=" +
                                     absolute(study.folder / "tables").string()};

  plot::Chart damping{"Damping of the first mode", "amplitude at sensor 3 (mm)",
                      "damping ratio (%)"};
  plot::Chart shift{"Its frequency", "amplitude at sensor 3 (mm)", "change (%)"};
  fmt::print(
      "| Model | Hz | Damping at 0.02, 0.08, 0.16 and 0.32 mm, % | Change of frequency, % |\n");
  int count = 0;
  for (const auto &[name, changes] : variants(study)) {
    const Run run =
        study.run("measured_beam.prm", fmt::format("run-{}", ++count), changes + common);
    const test::Columns backbone = run.table("first.backbone.csv");
    const Values frequencies = run.table("modes.csv").at("frequency");
    const Values ratios = in_per_cent(backbone.at("damping_ratio"));
    const Values shifts = shifts_from(frequencies[0], backbone.at("frequency"));
    fmt::print("| {} | {:.1f} | {:.3f} | {:+.2f} |\n", name, fmt::join(frequencies, ", "),
               fmt::join(ratios, " | "), fmt::join(shifts, " | "));
    std::fflush(stdout);
    if (count > 4) // only the faces' forms are drawn
      continue;
    damping.series.push_back({name, backbone.at("amplitude"), ratios, plot::Style::both});
    shift.series.push_back({name, backbone.at("amplitude"), shifts, plot::Style::both});
  }

  const std::filesystem::path with_a_burst = absolute(study.folder / "burst.prm");
  write_file(with_a_burst,
             fmt::format("include {}\n{}", (test::source_folder / "prm/measured_beam.prm").string(),
                         burst));
  const Run timed = study.run(with_a_burst, "in-time", common);
  const test::Columns decay = timed.table("first.ringdown.csv");
  const Values ratios = each(in_per_cent(decay.at("damping_ratio")), [&](double ratio) {
    return ratio + 0.135; // the file's Material damping, which a motion in time lacks
  });
  const Values shifts =
      shifts_from(timed.table("modes.csv").at("frequency")[0], decay.at("frequency"));
  fmt::print("In time, at {:.3f} mm: {:.3f} % and {:+.2f} %\n",
             fmt::join(decay.at("amplitude"), ", "), fmt::join(ratios, ", "),
             fmt::join(shifts, ", "));
  damping.series.push_back(
      {"As shipped, in time", decay.at("amplitude"), ratios, plot::Style::markers});
  shift.series.push_back(
      {"As shipped, in time", decay.at("amplitude"), shifts, plot::Style::markers});
  damping.series.push_back({"Measured", measured.at("displacement_mm"),
                            measured.at("damping_percent"), plot::Style::markers});
  study.draw("measured-beam", {plot::draw(damping), plot::draw(shift)});
}

} // namespace asperity::study
