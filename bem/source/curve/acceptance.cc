// An elastic curve is convex, which bounds it between two nodes. With a hardness the error is
// estimated. The curve then wavers as single cells touch and yield, so a sparse table trusts an
// interval only if one cubic fits it and its other half. The factors come from curves of
// generated surfaces that were solved at 1,000 closures.
#include "curve/acceptance.h"

#include "base/fail.h"
#include "curve/ladder.h"

#include <algorithm>
#include <cmath>

namespace asperity::bem {
namespace {

/// The table's error must be this many times the solver's tolerance.
constexpr double least_error_in_tolerances = 10;

/// A pool meets the closure to the tolerance, and the pressure is this much more sensitive.
constexpr double pooled_tolerances = 8;

/// The stiffness jumps as each cell touches, so an interval with a single new cell is not halved.
constexpr double more_than_one_cell = 1.5;

/// With a hardness an interval is at most this share of its closure, but for round-off.
constexpr double longest_interval = (1 + 1e-9) / 4;

/// Each half of a cubic has this share of its misfit.
constexpr double misfit_of_a_half = 1.0 / 8;

/// The error as a share of a half's misfit beyond that, and of the whole's.
constexpr double error_per_surprise = 0.8, error_per_misfit = 0.08;

/// A stiffness that rises by n jumps strays from a line by this many times root n of them.
constexpr double straying = 1.7;

/// That of a lone square cell, in moduli times its side.
constexpr double stiffness_of_a_cell = 0.89;

Interpolation interpolation_for(const Pool &pool, const TableSettings &settings) {
  if (std::isinf(pool.settings().hardness))
    return Interpolation::convex;
  return settings.is_sparse ? Interpolation::bent : Interpolation::straight;
}

} // namespace

Doubt doubt_after_halving(const Bracket &whole, const CurvePoint &middle) {
  double error = error_per_misfit * std::abs(whole.misfit());
  for (const Bracket &half : {Bracket{whole.left, middle}, Bracket{middle, whole.right}})
    error = std::max(error, error_per_surprise *
                                std::abs(half.misfit() - misfit_of_a_half * whole.misfit()));
  const CurvePoint expected = whole.interpolate(middle.closure, 0, Interpolation::bent);
  return {error, std::abs(expected.stiffness - middle.stiffness)};
}

Acceptance::Acceptance(const Pool &pool, const TableSettings &settings)
    : interpolation(interpolation_for(pool, settings)), settings(settings),
      tolerance(pool.settings().tolerance * (pool.solvers().size() > 1 ? pooled_tolerances : 1)),
      cells(double(pool.solvers().front().surface().grid().cells())),
      windows(double(pool.solvers().size())), cell_force(pool.settings().hardness / cells),
      full_stiffness(full_contact_stiffness(pool.solvers().front())) {
  const Grid &grid = pool.solvers().front().surface().grid();
  cell_stiffness = stiffness_of_a_cell * pool.settings().modulus * std::sqrt(grid.dx * grid.dy) /
                   (grid.area() * windows);
  if (pool.settings().correction != Correction::exact)
    fail("A table's error bound needs a convex curve, and the fixed-point correction has jumps. "
         "Use the exact correction.");
  const double least = least_error_in_tolerances * tolerance;
  if (!(settings.error >= least && settings.error < 1))
    fail("The table's error is {}. Give a value below 1 and at least {:g}, or tighten the solver's "
         "tolerance.",
         settings.error, least);
}

bool Acceptance::resolves_stiffness(const Bracket &bracket, const Doubt &doubt) const {
  const auto &[left, right] = bracket;
  const bool stiffness_matters = settings.stiffness_error > 0 && left.pressure > 0;
  const bool stiffens = right.stiffness > left.stiffness * (1 + settings.stiffness_error);
  const double new_cells = (right.area_fraction - left.area_fraction) * cells;
  if (!stiffness_matters || !stiffens || new_cells <= more_than_one_cell)
    return true;
  if (interpolation != Interpolation::bent)
    return false;
  const double rise = right.stiffness - left.stiffness;
  // Near full contact a cell adds more than a lone one does.
  const double jump = std::max(cell_stiffness, rise / new_cells / windows);
  const double stray = straying * std::sqrt(rise * jump);
  return std::max(stray, doubt.stiffness) <=
         std::max(settings.stiffness_error * left.stiffness, cell_stiffness);
}

bool Acceptance::accepts(const Bracket &bracket, const Doubt &doubt) const {
  const auto &[left, right] = bracket;
  const bool is_convex = interpolation == Interpolation::convex;

  // A surface may reach full contact before it yields, and the curve then rises straight up.
  if (!is_convex && bracket.chord() >= full_stiffness)
    return true;
  if (!resolves_stiffness(bracket, doubt))
    return false;

  const double noise =
      2 * (interpolation == Interpolation::bent ? rough_share * settings.error : tolerance);
  if (is_convex || (left.pressure == 0 && right.tangent == right.stiffness))
    return bracket.relative_width(noise) <= settings.error - noise;

  const double length = right.closure - left.closure;
  if (length > longest_interval * left.closure)
    return false;
  if (interpolation == Interpolation::bent) {
    // The mean gap lies on its chord, and its slope changes by at most the area that touches.
    const double gap_error = length * (right.area_fraction - left.area_fraction) / 8;
    return doubt.pressure <= std::max(settings.error * left.pressure, cell_force) &&
           gap_error <= settings.error * left.closure;
  }
  const double bend =
      std::abs(left.tangent - bracket.chord()) + std::abs(right.tangent - bracket.chord());
  return bend * length / 4 <= std::max(settings.error * left.pressure, cell_force / 2);
}

} // namespace asperity::bem
