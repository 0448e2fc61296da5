// How well windows stand for the surface that they were cut from. Lengths are in cells, and the
// modulus and Sq are 1.
#include "study.h"

#include <asperity/bem/pool.h>
#include <asperity/bem/scan.h>

#include <algorithm>
#include <numbers>
#include <random>

namespace asperity::study {
namespace {

using bem::Control;
using bem::Kernel;
using Surfaces = std::vector<bem::Surface>;

constexpr double study_tolerance = 1e-4;

bem::Surface rough_square(int side, double longest, std::uint64_t seed) {
  return generate(bem::SpectralSettings{{side, side, 1, 1}, 0.7, 1, longest, 4, seed});
}

/// Each is prepared as a scan would be.
Surfaces cut(const bem::Surface &whole, int side) {
  Surfaces all;
  for (int iy = 0; iy < whole.grid().ny; iy += side)
    for (int ix = 0; ix < whole.grid().nx; ix += side)
      all.push_back(prepare_scan(crop(whole, ix, iy, side, side)).surface);
  return all;
}

/// At about this share of contact.
bem::Solution resolve(const bem::Surface &whole, double area) {
  const bem::ContactSolver solver(whole,
                                  {.kernel = Kernel::periodic, .tolerance = study_tolerance});
  const bem::Solution guess =
      solver.solve({Control::pressure, statistics(whole).rms_slope * area / 2});
  return solver.solve({Control::pressure, guess.pressure * area / guess.area_fraction}, &guess);
}

bem::PooledSolution pool(const Surfaces &all, Kernel kernel, double pressure) {
  return bem::Pool(all, {.kernel = kernel, .tolerance = study_tolerance})
      .solve(Control::pressure, pressure);
}

double one_windows_scatter(const bem::PooledSolution &pooled) {
  return 100 * pooled.stiffness_error / pooled.mean.stiffness * std::sqrt(pooled.scans.size());
}

void compare_edges() {
  fmt::print("| Contact | `punch` | `periodic` | `mirrored` |\n|---|---|---|---|\n");
  const Surfaces wholes = {rough_square(512, 32, 1), rough_square(512, 64, 2)};
  for (const double area : {0.04, 0.1, 0.25, 0.5}) {
    const std::array truths = {resolve(wholes[0], area), resolve(wholes[1], area)};
    fmt::print("| {:.0f} % ", 100 * truths[0].area_fraction);
    for (const Kernel kernel : {Kernel::love, Kernel::periodic, Kernel::mirrored}) {
      Values worst(3);
      for (std::size_t k = 0; k < wholes.size(); ++k) {
        const bem::Solution found = pool(cut(wholes[k], 128), kernel, truths[k].pressure).mean;
        const Values errors = {found.stiffness / truths[k].stiffness - 1,
                               found.mean_gap / truths[k].mean_gap - 1,
                               found.area_fraction / truths[k].area_fraction - 1};
        for (std::size_t n = 0; n < worst.size(); ++n)
          worst[n] = std::abs(100 * errors[n]) > std::abs(worst[n]) ? 100 * errors[n] : worst[n];
      }
      fmt::print("| {:+.1f} % ", fmt::join(worst, ", "));
    }
    fmt::print("|\n");
  }
}

void compare_sizes() {
  constexpr int longest = 32;
  constexpr double wanted_error = 5; // percent, for the 95 % interval of many scans
  fmt::print("\n| Contact | Window, in longest waves | Error of the pool | Scatter of one | Scans "
             "for ±5 % |\n"
             "|---|---|---|---|---|\n");
  const bem::Surface whole = rough_square(1024, longest, 3);
  for (const double area : {0.01, 0.1}) {
    const bem::Solution truth = resolve(whole, area);
    for (const int waves : {1, 2, 4, 8}) {
      const bem::PooledSolution found =
          pool(cut(whole, waves * longest), Kernel::mirrored, truth.pressure);
      const double scatter = one_windows_scatter(found);
      fmt::print("| {:.0f} % | {} | {:+.1f} % | {:.0f} % | {:.0f} |\n", 100 * area, waves,
                 100 * (found.mean.stiffness / truth.stiffness - 1), scatter,
                 std::ceil(std::pow(2 * scatter / wanted_error, 2)));
    }
  }
}

/// A pool of windows at random places, each in a band of its own.
bool covers(const bem::Surface &whole, const bem::Solution &truth, std::size_t count,
            std::mt19937 &random) {
  constexpr int side = 64;
  const std::size_t bands_for_each = whole.grid().ny / side / count;
  Surfaces scans;
  for (std::size_t k = 0; k < count; ++k) {
    const int left = int(random() % (whole.grid().nx - side));
    const int band = int(k * bands_for_each + random() % bands_for_each);
    scans.push_back(prepare_scan(crop(whole, left, band * side, side, side)).surface);
  }
  const bem::Pool pooled(scans, {.tolerance = study_tolerance});
  const auto [low, high] =
      pooled.stiffness_interval(pooled.solve(Control::pressure, truth.pressure));
  return low <= truth.stiffness && truth.stiffness <= high;
}

void count_coverage() {
  constexpr int surfaces = 20, trials_on_each = 10;
  constexpr std::array<std::size_t, 3> sizes = {2, 4, 8};
  fmt::print("\n| Window, in longest waves | Contact | 2 scans | 4 scans | 8 scans "
             "|\n|---|---|---|---|---|\n");
  std::mt19937 random(1);
  for (const int waves : {4, 2, 1})
    for (const double area : {0.02, 0.1, 0.3}) {
      Values percent(sizes.size());
      for (int seed = 0; seed < surfaces; ++seed) {
        const bem::Surface whole = rough_square(512, 64.0 / waves, 200 + seed);
        const bem::Solution truth = resolve(whole, area);
        for (std::size_t n = 0; n < sizes.size(); ++n)
          for (int trial = 0; trial < trials_on_each; ++trial)
            percent[n] +=
                covers(whole, truth, sizes[n], random) ? 100.0 / (surfaces * trials_on_each) : 0;
      }
      fmt::print("| {} | {:.0f} % | {:.1f} % |\n", waves, 100 * area, fmt::join(percent, " % | "));
    }
}

/// The ball of prm/sphere_on_flat.prm, in mm and MPa.
constexpr double ball_radius = 10, ball_force = 200, ball_modulus = 210e3 / 1.82,
                 ball_hardness = 7000;
constexpr int ball_cells = 1024, rings = 10;
constexpr double ball_window = 0.8, ring_width = ball_window / 2 / rings;

Values resolved_rings(const bem::Surface &roughness) {
  const bem::Grid &grid = roughness.grid();
  const auto radius_of = [&](std::size_t cell) {
    const auto [row, column] = std::div(int(cell), ball_cells);
    return grid.dx * std::hypot(column - (ball_cells - 1) / 2.0, row - (ball_cells - 1) / 2.0);
  };
  Values heights(roughness.heights().begin(), roughness.heights().end());
  for (std::size_t cell = 0; cell < heights.size(); ++cell)
    heights[cell] -= std::pow(radius_of(cell), 2) / (2 * ball_radius);
  const bem::ContactSolver solver({grid, heights}, {.modulus = ball_modulus,
                                                    .hardness = ball_hardness,
                                                    .kernel = Kernel::love,
                                                    .tolerance = study_tolerance});
  Values pressures(rings);
  for (const bem::ContactCell &cell :
       solver.solve({Control::pressure, ball_force / grid.area()}).contact)
    if (const auto ring = std::size_t(radius_of(cell.cell) / ring_width); ring < rings)
      pressures[ring] += cell.pressure * grid.dx * grid.dy /
                         (std::numbers::pi * ring_width * ring_width * double(2 * ring + 1));
  return pressures;
}

void compare_sphere(const Study &study) {
  constexpr double cell = ball_window / ball_cells;
  const bem::Surface roughness = generate(
      bem::SpectralSettings{{ball_cells, ball_cells, cell, cell}, 0.7, 3e-4, 32 * cell, 4 * cell});
  const Surfaces scans = cut(roughness, 128);
  for (std::size_t k = 0; k < scans.size(); k += 9)
    write_scan(study.folder / fmt::format("ball-{}.xyz", k), scans[k], "mm");
  const Run run =
      study.run("sphere_on_flat.prm", "sphere",
                {"Interface joint/Surface/Files=" + absolute(study.folder / "ball-*.xyz").string(),
                 "Interface joint/Surface/Size=", "Interface joint/Surface/Against=smooth",
                 "Interface joint/Table error=1e-2"});
  test::Columns points = run.table("joint.points.csv");
  plot::Series two_scale = sorted({"two scales", points["x"], points["pressure"]});
  two_scale.x.erase(std::ranges::upper_bound(two_scale.x, ball_window / 2), two_scale.x.end());
  two_scale.y.resize(two_scale.x.size());

  plot::Series resolved{"resolved, in rings", {}, resolved_rings(roughness), plot::Style::markers};
  double resolved_moment = 0, moment = 0;
  for (std::size_t ring = 0; ring < rings; ++ring) {
    resolved.x.push_back((double(ring) + 0.5) * ring_width);
    const double of_square =
        std::pow(double(ring + 1) * ring_width, 4) - std::pow(double(ring) * ring_width, 4);
    resolved_moment += resolved.y[ring] * std::numbers::pi / 2 * of_square;
  }
  for (std::size_t k = 0; k < points["x"].size(); ++k)
    moment += points["weight"][k] * points["pressure"][k] * std::pow(points["x"][k], 2);
  fmt::print("\nThe load's rms radius: resolved {:.4g} mm, two scales {:.4g} mm\n",
             std::sqrt(resolved_moment / ball_force), std::sqrt(moment / ball_force));
  fmt::print("Resolved rings: {:.0f} MPa; the two-scale peak: {:.0f} MPa\n",
             fmt::join(resolved.y, ", "), run.last("joint.peak_pressure"));
  study.draw("rough-sphere",
             {plot::draw({"A rough ball under 200 N",
                          "radius (mm)",
                          "mean pressure (MPa)",
                          {two_scale, resolved}})},
             1);
}

} // namespace

void windows(const Study &study) {
  compare_sphere(study);
  compare_edges();
  compare_sizes();
  count_coverage();
}

} // namespace asperity::study
