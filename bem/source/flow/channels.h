#pragma once

#include <asperity/bem/flow.h>

namespace asperity::bem {

/// A window's cells in lines along the flow.
struct Lines {
  Lines(const Gap &gap, Axis axis);

  /// The gap of cell `along` of a line.
  double height(int along, int line) const { return gap.heights[in_gap(along, line)]; }
  std::size_t in_gap(int along, int line) const {
    return is_turned ? std::size_t(along) * count + line : cell(along, line);
  }
  std::size_t cell(int along, int line) const { return std::size_t(line) * length + along; }

  const Gap &gap;
  bool is_turned;
  int length, count;
  double step, spacing; ///< along a line, and between lines
};

/// The cells that are wider than a gap, and joined by such cells all the way across the window.
struct Channels {
  std::vector<bool> has_cell;      ///< by Lines::cell
  std::vector<std::size_t> widest; ///< one cell of each channel
};

Channels find_channels(const Lines &lines, double closed_gap);

} // namespace asperity::bem
