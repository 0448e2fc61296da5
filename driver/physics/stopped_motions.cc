// Gaussian elimination, a row at a time: a new condition is reduced by the earlier ones in their
// order, and what is left of it stops one more motion.
#include "physics/stopped_motions.h"

#include <cmath>

namespace asperity::driver {
namespace {

/// Coefficients are of the order 1, so anything below this is round-off.
constexpr double coefficient_round_off = 1e-13;

/// A translation is the pivot unless it is this much smaller than a rotation. What stays free is
/// then called a translation only if it is one.
constexpr double translation_preference = 10;

} // namespace

StoppedMotions::StoppedMotions(std::vector<bool> given)
    : is_translation(std::move(given)), condition_of(is_translation.size()) {}

void StoppedMotions::reduce(Row &row) const {
  for (;;) {
    std::erase_if(row,
                  [](const auto &entry) { return std::abs(entry.second) < coefficient_round_off; });
    std::size_t earliest = conditions.size();
    for (const auto &[motion, coefficient] : row)
      earliest = std::min(earliest, condition_of[motion].value_or(earliest));
    if (earliest == conditions.size())
      return;
    const Condition &condition = conditions[earliest];
    const double factor = row[condition.pivot];
    for (const auto &[motion, coefficient] : condition.row)
      row[motion] -= factor * coefficient;
    row.erase(condition.pivot);
  }
}

std::size_t StoppedMotions::choose_pivot(const Row &row) const {
  std::size_t pivot = 0;
  double best = 0;
  for (const auto &[motion, coefficient] : row) {
    const double merit =
        std::abs(coefficient) * (is_translation[motion] ? translation_preference : 1);
    if (merit > best) {
      best = merit;
      pivot = motion;
    }
  }
  return pivot;
}

bool StoppedMotions::add(Row row, double threshold) {
  if (is_complete())
    return false;
  reduce(row);
  double square = 0;
  for (const auto &[motion, coefficient] : row)
    square += coefficient * coefficient;
  if (std::sqrt(square) <= threshold)
    return false;

  const std::size_t pivot = choose_pivot(row);
  const double scale = row[pivot];
  for (auto &[motion, coefficient] : row)
    coefficient /= scale;
  condition_of[pivot] = conditions.size();
  conditions.push_back({pivot, std::move(row)});
  return true;
}

std::optional<std::size_t> StoppedMotions::free_motion() const {
  for (const bool translation : {true, false})
    for (std::size_t motion = 0; motion < condition_of.size(); ++motion)
      if (!condition_of[motion] && is_translation[motion] == translation)
        return motion;
  return std::nullopt;
}

/// A condition has no entries at earlier pivots, so they are solved from the last to the first.
std::vector<std::vector<double>> StoppedMotions::free_combinations() const {
  std::vector<std::vector<double>> basis;
  for (std::size_t free = 0; free < condition_of.size(); ++free) {
    if (condition_of[free])
      continue;
    std::vector<double> &amounts = basis.emplace_back(condition_of.size());
    amounts[free] = 1;
    for (auto condition = conditions.rbegin(); condition != conditions.rend(); ++condition) {
      double rest = 0;
      for (const auto &[motion, coefficient] : condition->row)
        rest += coefficient * amounts[motion];
      amounts[condition->pivot] = -rest;
    }
  }
  return basis;
}

} // namespace asperity::driver
