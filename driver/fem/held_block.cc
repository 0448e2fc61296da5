// Gram and Schmidt's method on the conditions, the most certain first. Conditions that repeat each
// other share a reaction as the multipliers of least norm do, which for equal ones is equally.
#include "fem/held_block.h"

#include "base/geometry/principal_axes.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace asperity::driver {
namespace {

using Coordinates = HeldBlock::Coordinates;

/// A condition of which less than this share is new repeats the others.
constexpr double least_new_share = 1e-6;

/// Some unit vector always has more than this outside the span of fewer than all six axes.
constexpr double clearly_new = 0.3;

void add_multiple(Coordinates &sum, double factor, const Coordinates &other) {
  for (std::size_t i = 0; i < sum.size(); ++i)
    sum[i] += factor * other[i];
}

/// What is left of a row outside the axes, at the length 1; nothing if that is below a share of it.
std::vector<Coordinates> new_part(const Coordinates &row, const std::vector<Coordinates> &axes,
                                  double share) {
  Coordinates rest = row;
  for (int pass = 0; pass < 2; ++pass) // the second removes the round-off of the first
    for (const Coordinates &axis : axes)
      add_multiple(rest, -inner(axis, rest), axis);
  const double length = std::sqrt(inner(rest, rest));
  if (!(length > std::max(share, least_new_share) * std::sqrt(inner(row, row))))
    return {};
  for (double &entry : rest)
    entry /= length;
  return {rest};
}

} // namespace

double inner(const Coordinates &a, const Coordinates &b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

HeldBlock::HeldBlock(std::size_t size, const std::vector<Condition> &conditions) {
  std::vector<std::size_t> order(conditions.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t k) { return conditions[k].doubt; });
  for (const std::size_t k : order)
    for (const Coordinates &axis : new_part(conditions[k].row, axes, conditions[k].doubt)) {
      axes.push_back(axis);
      owners.push_back(k);
    }
  held = axes.size();

  for (const Condition &condition : conditions) {
    Coordinates &row = rows.emplace_back();
    for (std::size_t i = 0; i < held; ++i)
      row[i] = inner(axes[i], condition.row);
  }
  share_reactions(conditions);

  for (std::size_t i = 0; i < size; ++i) {
    Coordinates unit{};
    unit[i] = 1;
    for (const Coordinates &axis : new_part(unit, axes, clearly_new))
      axes.push_back(axis);
  }
}

void HeldBlock::share_reactions(const std::vector<Condition> &conditions) {
  std::vector<std::size_t> order(conditions.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(),
                           [&](std::size_t k) { return conditions[k].rank; });

  std::vector<std::size_t> sharing;
  std::vector<Coordinates> of_higher_ranks;
  std::vector<Coordinates> so_far;
  Gram gram(held);
  for (std::size_t n = 0; n < order.size(); ++n) {
    const std::size_t k = order[n];
    if (n > 0 && conditions[k].rank != conditions[order[n - 1]].rank)
      of_higher_ranks = so_far;
    if (new_part(rows[k], of_higher_ranks, 0).empty())
      continue;
    for (const Coordinates &axis : new_part(rows[k], so_far, 0))
      so_far.push_back(axis);
    sharing.push_back(k);
    gram.add(rows[k]);
  }

  const std::vector<Gram::Axis> principal = gram.axes_above(0);
  influences.resize(conditions.size());
  for (const std::size_t k : sharing) {
    const std::vector<double> along_axes = solve_along(principal, rows[k]);
    for (std::size_t i = 0; i < held; ++i)
      add_multiple(influences[k], along_axes[i], axes[i]);
  }
}

/// Each condition with an axis involves only that one and the earlier ones.
Coordinates HeldBlock::solve(std::span<const double> values) const {
  Coordinates found{};
  for (std::size_t i = 0; i < held; ++i)
    found[i] = (values[owners[i]] - inner(rows[owners[i]], found)) / rows[owners[i]][i];
  return found;
}

double HeldBlock::implied(std::size_t condition, const Coordinates &along_held) const {
  return inner(rows[condition], along_held);
}

bool HeldBlock::is_independent(std::size_t condition) const {
  return std::find(owners.begin(), owners.end(), condition) != owners.end();
}

Coordinates HeldBlock::reaction(std::size_t condition, const Coordinates &residual) const {
  const double multiplier = inner(influences[condition], residual);
  Coordinates found{};
  for (std::size_t i = 0; i < held; ++i)
    add_multiple(found, multiplier * rows[condition][i], axes[i]);
  return found;
}

} // namespace asperity::driver
