// The bolted cover's leak with two finishes.
#include "study.h"

namespace asperity::study {

void metal_seal(const Study &study) {
  constexpr double sectors = 16, mbar_litres = 0.01, bars = 10, atmosphere = 0.1;
  constexpr std::ptrdiff_t tightening_rows = 5;
  plot::Chart tightening{"Helium at 40 bar", "preload of each bolt (kN)", "leak (mbar·l/s)"};
  tightening.log_y = true;
  plot::Chart overload{"The bolts at 20 kN", "pressure (bar)", "the seal's open share"};
  fmt::print("| Finish | Preload, kN | Leak, mbar·l/s | From | To |\n|---|---|---|---|---|\n");
  std::string blow_offs;
  const std::vector<std::pair<std::string, std::vector<std::string>>> finishes = {
      {"ground", {}},
      {"lapped",
       {"Interface seal/Surface/Ra=0.05 um", "Interface seal/Surface/Lay ratio=1",
        "Interface seal/Lay direction=none"}}};
  for (const auto &[name, settings] : finishes) {
    const Run run = study.run("metal_seal_overload.prm", name, settings);
    const auto in_tightening = [&](const char *column, double factor) {
      const Values &all = run.steps.at(column);
      return each({all.begin(), all.begin() + tightening_rows},
                  [&](double value) { return factor * value; });
    };
    const Values preloads = in_tightening("M12.force", 2e-3);
    const Values leaks = in_tightening("seal.leak", sectors * mbar_litres);
    const Values lows = in_tightening("seal.leak_low", sectors * mbar_litres);
    const Values highs = in_tightening("seal.leak_high", sectors * mbar_litres);
    for (std::size_t row = 0; row < leaks.size(); ++row)
      fmt::print("| {} | {:.0f} | {:.2g} | {:.2g} | {:.2g} |\n", name, preloads[row], leaks[row],
                 lows[row], highs[row]);
    tightening.series.push_back({name, preloads, leaks});
    tightening.series.push_back({name + ", at most", preloads, highs, plot::Style::dashed});
    const auto in_bars = [&](double pressure) { return bars * (pressure - atmosphere); };
    const Values pressures = each(run.steps.at("inside.fluid_pressure"), in_bars);
    const Values &open = run.steps.at("seal.open");
    overload.series.push_back({name,
                               {pressures.begin() + tightening_rows - 1, pressures.end()},
                               {open.begin() + tightening_rows - 1, open.end()}});
    blow_offs += fmt::format("{}: blows open at {:.0f} bar\n", name,
                             in_bars(run.last("seal.blow_off_pressure")));
  }
  fmt::print("{}", blow_offs);
  study.draw("metal-seal", {plot::draw(tightening), plot::draw(overload)});
}

} // namespace asperity::study
