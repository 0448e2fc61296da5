// Open cells hang together by their sides. In a window with two fixed sides a channel reaches both.
// In a periodic one it must come back to a cell of its own a period further on.
#include "flow/channels.h"

#include "base/fail.h"

#include <algorithm>

namespace asperity::bem {
namespace {

constexpr std::int16_t unreached = INT16_MIN, shut = INT16_MAX;

/// A place of a cluster. Its period along the flow is noted as it is reached.
struct Reached {
  int along, line;
};

/// Fills the list with the whole cluster of its one place, and says whether that is a channel.
bool grow_cluster(const Lines &lines, std::vector<std::int16_t> &periods,
                  std::vector<Reached> &cluster) {
  const bool repeats = lines.gap.is_periodic;
  bool has_start = false;
  bool has_end = false;
  bool winds = false;
  for (std::size_t next = 0; next < cluster.size(); ++next) {
    const auto [along, line] = cluster[next];
    const int period = periods[lines.cell(along, line)];
    const auto reach = [&](Reached place, int its_period) {
      std::int16_t &known = periods[lines.cell(place.along, place.line)];
      if (known == unreached) {
        known = std::int16_t(its_period);
        cluster.push_back(place);
      }
      winds = winds || (known != shut && known != its_period);
    };
    const bool is_first = along == 0;
    const bool is_last = along + 1 == lines.length;
    has_start = has_start || is_first;
    has_end = has_end || is_last;
    if (!is_first || repeats)
      reach({is_first ? lines.length - 1 : along - 1, line}, period - int(is_first));
    if (!is_last || repeats)
      reach({is_last ? 0 : along + 1, line}, period + int(is_last));
    if (line > 0 || repeats)
      reach({along, line > 0 ? line - 1 : lines.count - 1}, period);
    if (line + 1 < lines.count || repeats)
      reach({along, line + 1 < lines.count ? line + 1 : 0}, period);
  }
  return repeats ? winds : has_start && has_end;
}

} // namespace

Lines::Lines(const Gap &gap, Axis axis)
    : gap(gap), is_turned(axis == Axis::y), length(gap.grid.nx), count(gap.grid.ny),
      step(gap.grid.dx), spacing(gap.grid.dy) {
  if (is_turned) {
    std::swap(length, count);
    std::swap(step, spacing);
  }
  if (std::min(length, count) < 2 || gap.heights.size() != gap.grid.cells())
    fail("The gap has {} values on {} x {} cells. Give one for each, and at least 2 x 2.",
         gap.heights.size(), gap.grid.nx, gap.grid.ny);
  require_positive(gap.grid.dx, "The spacing in x");
  require_positive(gap.grid.dy, "The spacing in y");
  for (std::size_t k = 0; k < gap.heights.size(); ++k)
    if (!(gap.heights[k] >= 0) || std::isinf(gap.heights[k]))
      fail("The gap is {} in the cell ({}, {}). Give a finite number, and 0 where it is closed.",
           gap.heights[k], k % gap.grid.nx, k / gap.grid.nx);
}

Channels find_channels(const Lines &lines, double closed_gap) {
  std::vector<std::int16_t> periods(lines.gap.heights.size());
  for (int line = 0; line < lines.count; ++line)
    for (int along = 0; along < lines.length; ++along)
      periods[lines.cell(along, line)] = lines.height(along, line) > closed_gap ? unreached : shut;

  Channels channels{std::vector<bool>(periods.size())};
  std::vector<Reached> cluster;
  for (int line = 0; line < lines.count; ++line) {
    if (periods[lines.cell(0, line)] != unreached)
      continue;
    periods[lines.cell(0, line)] = 0;
    cluster = {{0, line}};
    if (!grow_cluster(lines, periods, cluster))
      continue;
    int widest = line; // among the lines' first cells
    for (const Reached &place : cluster) {
      channels.has_cell[lines.cell(place.along, place.line)] = true;
      if (place.along == 0 && lines.height(0, place.line) > lines.height(0, widest))
        widest = place.line;
    }
    channels.widest.push_back(lines.cell(0, widest));
  }
  return channels;
}

std::optional<Constriction> narrowest_place(const Gap &gap, Axis axis) {
  const Lines lines(gap, axis);
  const Channels all = find_channels(lines, 0);
  if (all.widest.empty())
    return std::nullopt;
  std::vector<double> levels = gap.heights;
  std::ranges::sort(levels);
  const double least = *std::partition_point(levels.begin(), levels.end(), [&](double level) {
    return !find_channels(lines, level).widest.empty();
  });

  const Channels last = find_channels(lines, std::nextafter(least, 0.0));
  Constriction found{.gap = least};
  for (int line = 0; line < lines.count; ++line)
    for (int along = 0; along < lines.length; ++along)
      if (last.has_cell[lines.cell(along, line)] && lines.height(along, line) == least) {
        found.x = gap.grid.dx * (0.5 + (lines.is_turned ? line : along));
        found.y = gap.grid.dy * (0.5 + (lines.is_turned ? along : line));
      }
  return found;
}

} // namespace asperity::bem
