// The study of Bonari et al. (Comput. Mech. 65, 2020), in N and um.
#include "study.h"

#include "base/parallel.h"
#include "base/stopwatch.h"

#include <asperity/bem/curve.h>

#include <algorithm>

namespace asperity::study {
namespace {

constexpr double modulus = 1 / 1.82;
constexpr std::size_t seeds = 30;
constexpr std::array<std::array<const char *, 2>, 3> schemes = {
    {{"qn", "FBEM-QN"}, {"cqn", "FBEM-CQN"}, {"san", "FBEM-SAN"}}};

bem::ContactSolver make_solver(int resolution, bem::Correction correction, std::uint64_t seed = 1) {
  return {generate(bem::MidpointSettings{.resolution = resolution, .seed = seed}),
          {modulus, HUGE_VAL, bem::Kernel::arcsine, correction, {}, 1e-5}};
}

/// h*/Sq, where h* runs from the mean plane to the undeformed flat.
Values separations(const bem::Statistics &heights, const Values &closures) {
  return each(closures,
              [&](double g) { return (heights.maximum - heights.mean - g) / heights.sq; });
}

void compare_schemes(const Study &study) {
  std::vector<std::string> curves, costs;
  std::string rows;
  for (const int n : {6, 7, 8}) {
    const bem::Statistics heights = statistics(generate(bem::MidpointSettings{n}));
    const auto title = [&](const char *name) { return fmt::format("{}, n = {}", name, n); };
    plot::Chart load{title("Load"), "h* / Sq", "P / (E A)"};
    plot::Chart stiffness{title("Stiffness"), "h* / Sq", "K Sq / E"};
    plot::Chart residual{
        title("Last step"), "Newton iteration", "relative residual", {}, false, true};
    plot::Chart time{title("Time"), "step", "seconds", {}, false, true};
    for (const auto &[file, name] : schemes) {
      const Run run = study.run(fmt::format("paper/{}.prm", file), fmt::format("{}-{}", file, n),
                                {fmt::format("Interface joint/Surface/Resolution={}", n)});
      const Values x = separations(heights, run.steps.at("joint.closure"));
      load.series.push_back(
          {name, x, each(run.steps.at("joint.pressure"), [](double p) { return p / modulus; })});
      stiffness.series.push_back({name, x, each(run.steps.at("joint.stiffness"), [&](double k) {
                                    return k * heights.sq / modulus;
                                  })});
      test::Columns newton = run.table("newton.csv");
      const auto count = std::ptrdiff_t(run.last("newton_iterations"));
      const auto tail = [&](const Values &all) { return Values(all.end() - count, all.end()); };
      residual.series.push_back({name, tail(newton["iteration"]), tail(newton["residual"])});
      time.series.push_back({name, run.steps.at("step"), run.steps.at("seconds")});
      rows +=
          fmt::format("| {} | {} | {:.4g} | {:.3f} | {} | {} | {} | {:.2f} |\n", n, name,
                      load.series.back().y.back(), x.back(), count, run.total("newton_iterations"),
                      run.total("bem_solves"), run.total("seconds"));
    }
    curves.insert(curves.end(), {plot::draw(load), plot::draw(stiffness)});
    costs.insert(costs.end(), {plot::draw(residual), plot::draw(time)});
  }
  study.draw("paper-curves", curves);
  study.draw("paper-costs", costs);
  fmt::print("| n | Scheme | Last P/(EA) | Last h*/Sq | Iterations, last step | Iterations | "
             "Micro solves | Seconds |\n|---|---|---|---|---|---|---|---|\n{}\n",
             rows);
}

/// The law with and without the half-space's own sinking, and the fixed point's shortfall.
std::vector<std::string> compare_corrections() {
  const bem::ContactSolver exact = make_solver(8, bem::Correction::exact);
  const bem::ContactSolver iterated = make_solver(8, bem::Correction::fixed_point);
  const bem::Statistics heights = statistics(exact.surface());
  Values closures(30);
  for (std::size_t k = 0; k < closures.size(); ++k)
    closures[k] = std::min(3 * heights.sq, 0.8 * exact.full_closure()) * double(k + 1) / 30;
  const auto loads = [&](const bem::ContactSolver &solver, bem::Control control) {
    return each(closures, [&](double g) { return solver.solve({control, g}).pressure / modulus; });
  };
  const Values x = separations(heights, closures), right = loads(exact, bem::Control::closure);
  const Values low = loads(iterated, bem::Control::closure);
  Values shortfall(right.size());
  std::transform(low.begin(), low.end(), right.begin(), shortfall.begin(),
                 [](double a, double b) { return 100 * (1 - a / b); });
  return {plot::draw({"The correction, n = 8",
                      "h* / Sq",
                      "P / (E A)",
                      {{"exact", x, right},
                       {"fixed point", x, low},
                       {"uncorrected", x, loads(exact, bem::Control::approach)}}}),
          plot::draw({"The fixed point stops low",
                      "h* / Sq",
                      "pressure below the exact one (%)",
                      {{"", x, shortfall}}})};
}

std::vector<std::string> vary_fit_steps() {
  const Values counts = {5, 10, 20, 50, 100, 200};
  plot::Chart quality{"The fit's quality", "off-line steps", "R²", {}, true};
  plot::Chart cost{"The fit's cost", "off-line steps", "seconds", {}, true, true};
  for (const int n : {6, 7, 8}) {
    const bem::ContactSolver solver = make_solver(n, bem::Correction::fixed_point);
    Values seconds;
    const Values r_squared = each(counts, [&](double count) {
      const Stopwatch stopwatch;
      const double found = fit_law(solver, int(count)).pressure.r_squared;
      seconds.push_back(stopwatch.seconds());
      return found;
    });
    quality.series.push_back({fmt::format("n = {}", n), counts, r_squared});
    cost.series.push_back({fmt::format("n = {}", n), counts, seconds});
  }
  return {plot::draw(quality), plot::draw(cost)};
}

/// The paper's surfaces are not public, so its fits are set beside those of the first seeds.
std::vector<std::string> compare_fits() {
  constexpr std::array<std::array<double, 3>, 3> published = {
      {{1.416e-6, 2.831, 0.9985}, {1.240e-6, 2.862, 0.9988}, {1.064e-6, 2.905, 0.9990}}};
  plot::Chart fits{
      fmt::format("Fits of p = a gᵇ, {} seeds", seeds), "b", "a (N, µm)", {}, false, true};
  plot::Chart laws{"Fitted laws, n = 8", "closure (µm)", "pressure (N/µm²)", {}, true, true};
  plot::Series paper_fits{"the paper", {}, {}, plot::Style::markers};
  const Values closures = geometric(2, 25, 12);
  std::vector<Values> pressures(closures.size());
  const auto spread = [](Values values, const char *form) {
    std::sort(values.begin(), values.end());
    const auto at = [&](std::size_t k) { return fmt::format(fmt::runtime(form), values[k]); };
    return fmt::format("{} ({} to {})", at(values.size() / 2), at(values.size() / 10),
                       at(values.size() - 1 - values.size() / 10));
  };
  fmt::print("| n | a, paper | a, ours | b, paper | b, ours | R², paper | R², ours |\n"
             "|---|---|---|---|---|---|---|\n");
  for (const int n : {6, 7, 8}) {
    fmt::print(stderr, "fitting {} surfaces at n = {}\n", seeds, n);
    plot::Series ours{fmt::format("n = {}", n), {}, {}, plot::Style::markers};
    Values r_squared;
    std::vector<bem::PowerFit> found(seeds);
    for_chunks(seeds, 1, [&](std::size_t k, std::size_t) {
      found[k] = fit_law(make_solver(n, bem::Correction::fixed_point, k + 1)).pressure;
    });
    for (const bem::PowerFit &fit : found) {
      ours.x.push_back(fit.exponent);
      ours.y.push_back(fit.coefficient);
      r_squared.push_back(fit.r_squared);
      for (std::size_t k = 0; n == 8 && k < closures.size(); ++k)
        pressures[k].push_back(fit.coefficient * std::pow(closures[k], fit.exponent));
    }
    const auto [a, b, r2] = published.at(n - 6);
    fmt::print("| {} | {:.3e} | {} | {} | {} | {:.4f} | {} |\n", n, a, spread(ours.y, "{:.1e}"), b,
               spread(ours.x, "{:.2f}"), r2, spread(r_squared, "{:.4f}"));
    paper_fits.x.push_back(b);
    paper_fits.y.push_back(a);
    fits.series.push_back(ours);
  }
  fits.series.push_back(paper_fits);
  for (const auto &[name, rank] :
       {std::pair{"median", seeds / 2}, {"10 %", seeds / 10}, {"90 %", seeds - 1 - seeds / 10}}) {
    plot::Series &law = laws.series.emplace_back(plot::Series{
        name, closures, {}, rank == seeds / 2 ? plot::Style::line : plot::Style::dashed});
    for (Values &values : pressures) {
      std::sort(values.begin(), values.end());
      law.y.push_back(values[rank]);
    }
  }
  laws.series.push_back({"the paper", closures, each(closures, [&](double g) {
                           return published[2][0] * std::pow(g, published[2][1]);
                         })});
  return {plot::draw(fits), plot::draw(laws)};
}

} // namespace

void paper(const Study &study) {
  compare_schemes(study);
  study.draw("paper-correction", compare_corrections());
  std::vector<std::string> pictures = compare_fits();
  for (const std::string &picture : vary_fit_steps())
    pictures.push_back(picture);
  study.draw("paper-fits", pictures);
}

} // namespace asperity::study
