// The micro solver against Polonsky and Keer's method, both on one thread.
#include "sides.h"

#include "plot/chart.h"

#include <asperity/bem/scan.h>

#include <fmt/format.h>

namespace asperity::benchmark {
namespace {

struct Race {
  Timing ours, baseline;
  double gain() const { return baseline.seconds / ours.seconds; }
};

Race race(const Bench &bench, const Specimen &specimen, const std::vector<double> &pressures) {
  Race both{time_ours(bench, specimen, pressures), time_baseline(bench, specimen, pressures)};
  check_answers(both.ours, both.baseline);
  Bench::say(fmt::format("{} x {} at {:.3g} %: {:.3g} s against {:.3g} s, {:.3g} times",
                         specimen.surface.grid().nx, specimen.surface.grid().ny,
                         100 * both.ours.area_fraction, both.ours.seconds, both.baseline.seconds,
                         both.gain()));
  return both;
}

void race_up_a_curve(Bench &bench, int side) {
  const Specimen specimen = Specimen::generated(bench, side);
  std::vector<double> pressures(100, specimen.pressure_at(0.05));
  for (std::size_t k = 0; k < pressures.size(); ++k)
    pressures[k] *= double(k + 1) / 100;
  Race both = race(bench, specimen, pressures);
  both.ours.seconds += set_up_seconds(specimen.surface);
  bench.report(
      fmt::format("100 rising loads to 5 % contact at {}², our set-up counted: gain", side),
      both.gain(), "×");
}

} // namespace

void cold_solves(Bench &bench) {
  std::string table = "| Grid | Contact | Ours, ms | Baseline, ms | Gain | Ours, in convolutions | "
                      "Baseline, in convolutions |\n|---|---|---|---|---|---|---|\n";
  plot::Chart chart{
      "The cost of a cold solve", "contact area (%)", "plain FFT convolutions", {}, true, true};
  double product = 1, least = HUGE_VAL, count = 0;
  for (const int side : {257, 500, 1025}) {
    const Specimen specimen = Specimen::generated(bench, side);
    const double unit = convolution_seconds(side);
    plot::Series ours{fmt::format("Asperity, {}²", side)};
    plot::Series baseline{fmt::format("baseline, {}²", side), {}, {}, plot::Style::dashed};
    for (const double area : {3e-4, 3e-3, 0.03, 0.15}) {
      const Race both = race(bench, specimen, {specimen.pressure_at(area)});
      product *= both.gain();
      least = std::min(least, both.gain());
      ++count;
      ours.x.push_back(100 * both.ours.area_fraction);
      ours.y.push_back(both.ours.seconds / unit);
      baseline.y.push_back(both.baseline.seconds / unit);
      table +=
          fmt::format("| {}² | {:.2g} % | {:.1f} | {:.0f} | {:.0f} | {:.2f} | {:.0f} |\n", side,
                      ours.x.back(), 1e3 * both.ours.seconds, 1e3 * both.baseline.seconds,
                      both.gain(), ours.y.back(), baseline.y.back());
    }
    baseline.x = ours.x;
    chart.series.insert(chart.series.end(), {ours, baseline});
  }
  write_file(bench.output / "cold.md", table);
  write_file(bench.output / "cost.svg", plot::draw(chart));
  bench.report("Cold solves: gain over the baseline, geometric mean of 12",
               std::pow(product, 1 / count), "×");
  bench.report("Cold solves: the least gain", least, "×");
}

void rising_loads(Bench &bench) { race_up_a_curve(bench, 257); }

void rising_loads_on_a_fine_grid(Bench &bench) { race_up_a_curve(bench, 1025); }

void high_contact(Bench &bench) {
  const Specimen specimen = Specimen::generated(bench, 257);
  for (const int percent : {50, 95})
    bench.report(fmt::format("{} % contact at 257²: gain", percent),
                 race(bench, specimen, {specimen.pressure_at(percent / 100.0)}).gain(), "×");
}

void measured_scans(Bench &bench) {
  if (bench.scans.empty())
    return Bench::say("skipped: name the folder of the public scans with --scans");
  for (const std::string name : {"matrix-3.txt", "x3p-2.x3p"}) {
    const Specimen specimen(bench, bem::read_scan(bench.scans / name, {.unit = "um",
                                                                       .outlier_threshold = 0,
                                                                       .fill = false,
                                                                       .level = bem::Level::plane})
                                       .surface);
    bench.report(fmt::format("`{}`, levelled, at 1 % contact: gain", name),
                 race(bench, specimen, {specimen.pressure_at(0.01)}).gain(), "×");
  }
}

} // namespace asperity::benchmark
