// Our conductance beside two correlations. They state h Sq / (k_s m), with k_s the harmonic mean
// of the conductivities and m the mean absolute slope of a profile. Since h = k_s K / E, that is
// K Sq / (E m).
#include "study.h"

#include <asperity/bem/solver.h>

#include <numbers>

namespace asperity::study {
namespace {

constexpr int surfaces = 4;
const Values loads = geometric(1e-3, 1e-1, 7);

double mean_absolute_slope(const bem::Surface &surface) {
  const bem::Grid &grid = surface.grid();
  double sum = 0;
  for (int iy = 0; iy < grid.ny; ++iy)
    for (int ix = 1; ix < grid.nx; ++ix)
      sum += std::abs(surface(ix, iy) - surface(ix - 1, iy));
  return sum / (grid.dx * (grid.nx - 1) * grid.ny);
}

/// The mean over the seeds at each load, which is p / H if plastic and √2 p / (E m) if not.
Values measure(double longest_wavelength, bool plastic) {
  Values mean(loads.size());
  for (std::uint64_t seed = 1; seed <= surfaces; ++seed) {
    const bem::Surface surface =
        generate(bem::SpectralSettings{{1024, 1024, 1, 1}, 0.8, 1, longest_wavelength, 8, seed});
    const double slope = mean_absolute_slope(surface), hardness = plastic ? 0.02 * slope : HUGE_VAL;
    const bem::ContactSolver solver(surface, {.hardness = hardness, .tolerance = 1e-6});
    for (std::size_t k = 0; k < loads.size(); ++k) {
      const double pressure = loads[k] * (plastic ? hardness : slope / std::numbers::sqrt2);
      mean[k] += solver.solve({bem::Control::pressure, pressure}).stiffness / slope / surfaces;
    }
  }
  return mean;
}

std::string compare(const char *name, const char *load_label, bool plastic, double coefficient,
                    double exponent) {
  const Values correlation =
      each(loads, [&](double x) { return coefficient * std::pow(x, exponent); });
  plot::Chart chart{plastic ? "Plastic" : "Elastic", load_label, "h Sq / (kₛ m)", {}, true, true};
  for (const double longest : {16, 64}) {
    const Values ours = measure(longest, plastic);
    fmt::print("| {} | {} | {:.2f} | {:.2f} | {:.2f} | {:.2f} |\n", name, longest,
               ours[0] / correlation[0], ours[3] / correlation[3], ours[6] / correlation[6],
               std::log(ours[6] / ours[0]) / std::log(loads[6] / loads[0]));
    chart.series.push_back({fmt::format("roll-off at {} cells", longest), loads, ours});
  }
  chart.series.push_back({name, loads, correlation, plot::Style::dashed});
  return plot::draw(chart);
}

} // namespace

void conductance(const Study &study) {
  fmt::print("| Ours over | Roll-off, cells | Load 0.001 | Load 0.01 | Load 0.1 | Our exponent |\n"
             "|---|---|---|---|---|---|\n");
  study.draw("conductance", {compare("Mikic", "√2 p / (E m)", false, 1.55, 0.94),
                             compare("Cooper–Mikic–Yovanovich", "p / H", true, 1.25, 0.95)});
}

} // namespace asperity::study
