// A law as the tabular *SURFACE BEHAVIOR of Abaqus and CalculiX.
#include "base/fail.h"
#include "commands.h"

namespace asperity::cli {
namespace {

using CardRows = std::vector<bem::CurvePoint>;

/// A card's far point lies this many times the last closure further on.
constexpr double far_reach = 1000;

/// A card has 12 digits, since CalculiX cuts a field at 20 characters. So pressures that differ by
/// less than this share could print alike.
constexpr double least_rise = 1e-10;

/// CalculiX resamples a longer table without a word, and mistakes closer closures for one.
constexpr std::size_t most_calculix_rows = 200;
constexpr double least_calculix_step = 1e-10;

/// The added error grows from the first share by this factor, until the rows are few enough.
constexpr double least_added_error = 1e-9, error_growth = 1.05;

/// The greatest relative miss of the chord between two rows, at those between them.
double chord_error(const CardRows &rows, std::size_t from, std::size_t to) {
  double error = 0;
  for (std::size_t k = from + 1; k < to; ++k) {
    const double share =
        (rows[k].closure - rows[from].closure) / (rows[to].closure - rows[from].closure);
    const double chord = std::lerp(rows[from].pressure, rows[to].pressure, share);
    error = std::max(error, std::abs(chord / rows[k].pressure - 1));
  }
  return error;
}

CardRows thinned(const CardRows &rows, double error) {
  CardRows kept = {rows.front()};
  for (std::size_t from = 0, to = 1; to < rows.size(); ++to)
    if (to + 1 == rows.size() || chord_error(rows, from, to + 1) > error) {
      kept.push_back(rows[to]);
      from = to;
    }
  return kept;
}

CardRows fit_for_calculix(const CardRows &rows, double table_error,
                          std::vector<std::string> &notes) {
  CardRows kept = rows;
  double added = least_added_error;
  while (kept.size() >= most_calculix_rows) {
    added *= error_growth;
    kept = thinned(rows, added);
  }
  if (kept.size() < rows.size()) {
    const std::string note = fmt::format(
        "cut to the {} rows that CalculiX takes: with that error, linear interpolation is within "
        "{:.2g} of the true pressure",
        most_calculix_rows, error_growth * ((1 + added) * (1 + table_error) - 1));
    std::erase_if(notes,
                  [](const std::string &old) { return old.starts_with("linear interpolation"); });
    notes.push_back(note);
    warn("The card is " + note + ".");
  }
  for (std::size_t k = 1; k < kept.size(); ++k)
    if (const double step = kept[k].closure - kept[k - 1].closure; step < least_calculix_step)
      fail("Two closures of the card lie {:.2g} apart, and CalculiX mistakes any within 1e-10 for "
           "one. Work in a smaller unit of length, such as --unit mm, or raise --error.",
           step);

  // CalculiX holds the last pressure constant. A far point keeps an iterate on a rising curve.
  const bem::CurvePoint last = rows.back();
  kept.push_back(
      {(far_reach + 1) * last.closure, last.pressure + far_reach * last.closure * last.stiffness});
  notes.emplace_back("use it with *CONTACT PAIR, TYPE=NODE TO SURFACE");
  return kept;
}

} // namespace

std::string as_card(const CardRows &rows, const Arguments &arguments,
                    std::vector<std::string> &notes) {
  CardRows rising;
  for (std::size_t k = 0; k < rows.size(); ++k)
    if (k == 0 || rows[k].pressure > rows[k - 1].pressure * (1 + least_rise))
      rising.push_back(rows[k]);
  if (arguments.format == Format::calculix)
    rising = fit_for_calculix(rising, arguments.error, notes);

  std::string text = "*SURFACE BEHAVIOR, PRESSURE-OVERCLOSURE=TABULAR\n";
  for (const bem::CurvePoint &row : rising)
    text += fmt::format("{:.11e}, {:.11e}\n", row.pressure, row.closure);
  return text;
}

} // namespace asperity::cli
