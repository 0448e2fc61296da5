// What a scan's faults do to its law. Steel on steel, in um and MPa.
#include "study.h"

#include <asperity/bem/scan.h>
#include <asperity/bem/solver.h>

#include <algorithm>
#include <functional>
#include <numbers>

namespace asperity::study {
namespace {

constexpr int side = 512;
constexpr double steel_modulus = 210e3 / 1.82;
const Values pressures = geometric(1, 100, 9);
constexpr std::size_t quoted = 4; // the place of 10 MPa

bem::Surface make_surface(std::uint64_t seed) {
  return crop(generate(bem::SpectralSettings{{2 * side, 2 * side, 1, 1}, 0.8, 0.3, 64, 4, seed}), 0,
              0, side, side);
}

bem::Surface altered(const bem::Surface &surface, const std::function<double(int, int)> &added) {
  Values heights;
  for (int iy = 0; iy < side; ++iy)
    for (int ix = 0; ix < side; ++ix)
      heights.push_back(surface(ix, iy) + added(ix, iy));
  return {surface.grid(), heights};
}

bem::Surface thinned(const bem::Surface &surface, int step) {
  Values heights;
  for (int iy = 0; iy < side; iy += step)
    for (int ix = 0; ix < side; ix += step)
      heights.push_back(surface(ix, iy));
  return {{side / step, side / step, double(step), double(step)}, heights};
}

/// With the default preparation, unless the options have another.
Values stiffness(const bem::Surface &surface, const bem::ScanOptions &options = {},
                 double hardness = HUGE_VAL) {
  const bem::ContactSolver solver(prepare_scan(surface, options).surface,
                                  {steel_modulus, hardness});
  return each(pressures, [&](double p) {
    return solver.solve({bem::Control::pressure, p}).stiffness;
  });
}

/// Each curve is a stiffness over that of the clean scan.
class Comparison {
public:
  Comparison(const std::string &title, Values clean)
      : chart{title, "pressure (MPa)", "stiffness / that of the clean scan", {}, true},
        clean(std::move(clean)) {}

  Comparison &add(const std::string &name, Values found) {
    std::transform(found.begin(), found.end(), clean.begin(), found.begin(), std::divides());
    fmt::print("| {}: {} | {:.2f} | {:.2f} | {:.2f} |\n", chart.title, name, found.front(),
               found[quoted], found.back());
    chart.series.push_back({name, pressures, found});
    chart.log_y = chart.log_y || found.front() > 10;
    return *this;
  }
  std::string draw() const { return plot::draw(chart); }

private:
  plot::Chart chart;
  Values clean;
};

std::string compare_windows(const bem::Surface &surface, const Values &clean) {
  Comparison comparison("Window", clean);
  for (const int parts : {2, 4}) {
    const int width = side / parts;
    Values least(pressures.size(), HUGE_VAL), most(pressures.size());
    for (int k = 0; k < parts * parts; ++k) {
      const Values found =
          stiffness(crop(surface, k % parts * width, k / parts * width, width, width));
      for (std::size_t n = 0; n < found.size(); ++n) {
        least[n] = std::min(least[n], found[n]);
        most[n] = std::max(most[n], found[n]);
      }
    }
    comparison.add(fmt::format("softest of {} µm", width), least);
    comparison.add(fmt::format("stiffest of {} µm", width), most);
  }
  return comparison.draw();
}

} // namespace

void scans(const Study &study) {
  const bem::Surface surface = make_surface(1);
  const Values clean = stiffness(surface);
  const double top = statistics(surface).maximum, middle = side / 2.0;
  const auto with = [&](const auto &added) { return altered(surface, added); };
  const auto tilt = [&](double degrees) {
    return with([&](int ix, int) { return ix * std::tan(degrees * std::numbers::pi / 180); });
  };
  const auto bow = [&](double rise) {
    return with([&](int ix, int iy) {
      return -rise * std::pow(std::hypot(ix - middle, iy - middle) / middle, 2);
    });
  };
  const auto particle = [&](int width) {
    return with([&](int ix, int iy) {
      const bool inside = ix >= 200 && ix < 200 + width && iy >= 300 && iy < 300 + width;
      return inside ? top + 2 - surface(ix, iy) : 0;
    });
  };
  const auto without_peaks = [&](double above) {
    return with([&](int ix, int iy) { return surface(ix, iy) > above ? NAN : 0; });
  };
  fmt::print(
      "| Stiffness over that of the clean scan | 1 MPa | 10 MPa | 100 MPa |\n|---|---|---|---|\n");
  std::vector<std::string> pictures;
  const auto round =
      with([&](int ix, int iy) { return std::hypot(ix - middle, iy - middle) > middle ? NAN : 0; });
  for (const bool prepares : {false, true}) {
    const auto of = [&](const bem::Surface &raw) {
      return stiffness(raw, prepares ? bem::ScanOptions() : bem::ScanOptions().as_measured());
    };
    pictures.push_back(Comparison(prepares ? "Prepared" : "As measured", clean)
                           .add("tilt of 0.3°", of(tilt(0.3)))
                           .add("bow of 1 µm", of(bow(1)))
                           .add("a 2 µm spike", of(particle(1)))
                           .add("a round field of view", of(round))
                           .add("dust, 10 µm wide", of(particle(10)))
                           .add("peaks above 2 Sq missing", of(without_peaks(0.6)))
                           .draw());
  }
  pictures.push_back(compare_windows(surface, clean));
  pictures.push_back(Comparison("Sample", clean)
                         .add("another patch", stiffness(make_surface(2)))
                         .add("4 µm spacing", stiffness(thinned(surface, 4)))
                         .add("hardness of 2 GPa", stiffness(surface, {}, 2000))
                         .draw());
  study.draw("scan-faults", pictures);
}

} // namespace asperity::study
