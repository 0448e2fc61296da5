// The Brake-Reuss beam beside Porter and Brake's computed results, in mm.
#include "study.h"

#include "base/fail.h"
#include "helpers/driver.h"

#include <algorithm>

namespace asperity::study {
namespace {

using test::Settings;
using test::operator+; // NOLINT(misc-unused-using-decls): the check misses operators

/// The reference's damping ratios include this much of viscous damping.
constexpr double viscous_damping = 0.00087;

/// The bending modes along the bolts are the first, the third and the fifth.
constexpr std::array<std::size_t, 3> bending_modes = {0, 2, 4};

/// In per cent. Less would only stretch the pictures' logarithmic axes.
constexpr double least_drawn_damping = 1e-4;

/// A power law between two points, and constant beyond the ends.
double interpolate(const Values &xs, const Values &ys, double x) {
  const std::size_t k =
      std::clamp<std::size_t>(std::ranges::lower_bound(xs, x) - xs.begin(), 1, xs.size() - 1);
  const double share = std::clamp(std::log(x / xs[k - 1]) / std::log(xs[k] / xs[k - 1]), 0.0, 1.0);
  return std::pow(ys[k - 1], 1 - share) * std::pow(ys[k], share);
}

/// The reference's own law, in place of our surface and its hardness.
Settings reference_summits(const Study &study) {
  constexpr double per_area = 1.371;
  const test::Columns summits = test::parse_csv(read_file(study.data / "summit_heights.csv"));
  const Values gaps = each(summits.at("gap_um"), [](double gap) { return gap / 1e3; });
  const double width = summits.at("gap_um")[1];
  const Values counts = each(summits.at("probability_density_per_um"),
                             [&](double density) { return per_area * density * width; });
  return {"Law library=" + (test::build_folder / "lib/libasperity_summits.so").string(),
          "Interface joint/Law=summits",
          fmt::format("Interface joint/Summits/Gaps={}", fmt::join(gaps, ",")),
          fmt::format("Interface joint/Summits/Counts={}", fmt::join(counts, ",")),
          "Interface joint/Summits/Radius=1.365",
          "Interface joint/Summits/Yield stress=331.7",
          "Interface joint/Summits/Tangent modulus=620"};
}

std::string example_without_backbone() {
  const std::string example = read_file(test::source_folder / "prm/brake_reuss.prm");
  return example.substr(0, example.find("subsection Backbone"));
}

/// As in the reference, the bolts press with a constant force and add no stiffness across the
/// joint. Here they hang from their nuts.
std::string with_constant_bolt_forces(std::string model) {
  const auto cut = [&](const char *from, const char *to) {
    model.erase(model.find(from), model.find(to) - model.find(from));
  };
  cut("subsection Bolt", "subsection Interface joint");
  cut("subsection Interface heads", "subsection Interface nuts");
  return model + "subsection Boundary heads\n  set Force z = 3 * 12249\nend\n"
                 "subsection Boundary head_seats\n  set Force z = -3 * 12249\nend\n";
}

class BeamStudy {
public:
  explicit BeamStudy(const Study &study) : study(study) {}

  Settings mesh(double fineness) const {
    const std::string file = absolute(study.folder / fmt::format("beam-{}.msh", fineness));
    const test::Outcome outcome =
        test::run({"gmsh", "-3", test::source_folder / "meshes/brake_reuss.geo", "-setnumber",
                   "fineness", fmt::format("{}", fineness), "-o", file});
    if (outcome.status != 0)
      fail("Gmsh has failed. Install the package gmsh. {}", outcome.errors);
    return {"Mesh/File=" + file};
  }

  Run run(const std::string &file, const std::string &name, const Settings &changes) {
    const Settings common = {"Output/Fields=false", "Interface joint/Table folder=" +
                                                        absolute(study.folder / "tables").string()};
    Run done = study.run(file, fmt::format("beam-{}", ++runs), changes + common);
    const Values frequencies = done.table("modes.csv").at("frequency");
    modes += "| " + name;
    for (const std::size_t mode : bending_modes)
      modes += fmt::format(" | {:.1f}", frequencies[mode]);
    modes += " |\n";
    return done;
  }

  void add_modes(const std::string &name, const Settings &changes,
                 const std::string &model = example_without_backbone()) {
    const std::filesystem::path file = absolute(study.folder / "modes.prm");
    write_file(file, model);
    run(file, name, changes);
  }

  void add_curve(const std::string &name, const Values &amplitudes, const Values &frequencies,
                 const Values &ratios, plot::Style style) {
    const Values percents = each(ratios, [](double ratio) { return 100 * ratio; });
    frequency.series.push_back({name, amplitudes, frequencies, style});
    const auto if_drawn = [](double percent) {
      return percent > least_drawn_damping ? percent : NAN;
    };
    damping.series.push_back({name, amplitudes, each(percents, if_drawn), style});
    curves += "| " + name;
    for (const double amplitude : tabulated)
      curves += fmt::format(" | {:.3g}", interpolate(amplitudes, percents, amplitude));
    curves += fmt::format(" | {:.1f} |\n", interpolate(amplitudes, frequencies, tabulated.back()));
  }

  void add_backbone(const std::string &name, const Settings &changes) {
    const Settings amplitudes = {
        fmt::format("Backbone first/Amplitudes={}", fmt::join(tabulated, ","))};
    const test::Columns found =
        run("brake_reuss.prm", name, changes + amplitudes).table("first.backbone.csv");
    add_curve(name, found.at("amplitude"), found.at("frequency"), found.at("damping_ratio"),
              plot::Style::both);
  }

  void add_reference(const std::string &name, const std::string &file) {
    const test::Columns given = test::parse_csv(read_file(study.data / file));
    add_curve(name, given.at("displacement_mm"), given.at("frequency_Hz"),
              each(given.at("damping_ratio"), [](double ratio) { return ratio - viscous_damping; }),
              plot::Style::dashed);
  }

  /// Of the curves since the last call.
  std::vector<std::string> take_pictures(const std::string &subject) {
    frequency.title = "Frequency: " + subject;
    damping.title = "The joint's damping: " + subject;
    std::vector<std::string> pictures = {plot::draw(frequency), plot::draw(damping)};
    frequency.series.clear();
    damping.series.clear();
    return pictures;
  }

  void print() const {
    fmt::print("| Model | First, Hz | Second | Third |\n|---|---|---|---|\n{}\n", modes);
    fmt::print("| Damping, % | {} mm | Hz at {} |\n{}", fmt::join(tabulated, " mm | "),
               tabulated.back(), curves);
  }

private:
  const Study &study;
  const Values tabulated = {1e-4, 3e-4, 1e-3, 2.5e-3, 5e-3, 0.01, 0.02, 0.04, 0.064};
  int runs = 0;
  std::string modes, curves;
  plot::Chart frequency{"", "amplitude (mm)", "frequency (Hz)", {}, true};
  plot::Chart damping{"", "amplitude (mm)", "damping ratio (%)", {}, true, true};
};

} // namespace

void beam(const Study &study) {
  if (study.data.empty())
    fail("Name the folder with gap_map.xyz and the two reference backbones with --data.");
  const Settings flat = {"Interface joint/Initial gap="};
  const Settings measured = flat + Settings{"Interface joint/Initial gap file=" +
                                            absolute(study.data / "gap_map.xyz").string()};

  const Settings elastic = {"Body lower/Hardness=none", "Body upper/Hardness=none"};

  BeamStudy beam(study);
  std::vector<std::string> pictures;
  const auto compare = [&](const std::string &faces, const std::string &file, const Settings &gap) {
    beam.add_reference("reference, " + faces, file);
    beam.add_backbone("yielding, " + faces, gap);
    beam.add_backbone("elastic, " + faces, gap + elastic);
    std::ranges::move(beam.take_pictures(faces), std::back_inserter(pictures));
  };
  compare("flat", "backbone_mode1_flat.csv", flat);
  compare("gap", "backbone_mode1_gap_map.csv", measured);

  const auto seed = [](int number) {
    return Settings{fmt::format("Interface joint/Surface/Seed={}", number)};
  };
  beam.add_backbone("fineness 1.5", measured + beam.mesh(1.5));
  beam.add_backbone("seed 2", measured + seed(2));
  beam.add_backbone("friction 0.06",
                    measured + Settings{"Interface joint/Friction coefficient=0.06"});

  const Settings coarse = beam.mesh(1);
  beam.add_modes("fitted gap, as shipped", coarse);
  for (const int number : {3, 4, 5})
    beam.add_modes(fmt::format("seed {}", number), measured + coarse + seed(number));

  const Settings fine = beam.mesh(2);
  const std::string constant_forces = with_constant_bolt_forces(example_without_backbone());
  for (const auto &[faces, gap] : {std::pair("gap", measured), std::pair("flat", flat)}) {
    const Settings model = gap + fine;
    beam.add_modes(fmt::format("fineness 2, {}, yielding", faces), model);
    beam.add_modes(fmt::format("fineness 2, {}, elastic", faces), model + elastic);
    beam.add_modes(fmt::format("fineness 2, {}, yielding, constant bolt forces", faces), model,
                   constant_forces);
    beam.add_modes(fmt::format("fineness 2, {}, their summits, constant bolt forces", faces),
                   model + elastic + reference_summits(study), constant_forces);
  }
  beam.add_modes("fineness 2.5, gap, yielding", measured + beam.mesh(2.5));
  beam.print();
  study.draw("brake-reuss", pictures);
}

} // namespace asperity::study
