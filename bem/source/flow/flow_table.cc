// The transmissivity falls by many decades, but its cube root, the hydraulic gap, is almost a
// straight line in the mean gap right down to sealing. So that is interpolated, between a few
// pressures. With a hardness each of those is also unloaded in a few steps.
//
// Once the faces part, roughness moves the hydraulic gap from the mean gap by an amount that falls
// as 1 / mean gap.
#include "base/fail.h"
#include "base/stored_table.h"

#include <asperity/bem/flow.h>

#include <algorithm>
#include <atomic>
#include <map>
#include <mutex>

namespace asperity::bem {
namespace {

constexpr std::string_view flow_table_kind = "flow table";
constexpr int flow_table_version = 1;

// Stored tables list their nodes by rung and knot, so a change here needs a new version.
/// The pressures, roughly as the shares of a random surface that then touch.
constexpr std::array rung_shares = {0.0,  0.002, 0.015, 0.05, 0.1,  0.15, 0.2, 0.25, 0.3, 0.35, 0.4,
                                    0.46, 0.53,  0.62,  0.73, 0.85, 0.97, 1.2, 1.6,  2.5, 5.0};
/// The pressures on unloading, over that of the rung.
constexpr std::array knot_shares = {1.0, 0.6, 0.3, 0.1, 0.01};

/// An elastic random surface touches on this many times pressure / (modulus * rms slope).
constexpr double area_per_strain = 2.3;

/// No rung passes this share of the hardness.
constexpr double greatest_yield = 0.98;

constexpr double contact_tolerance = 1e-4;

/// A mean gap within this share of the least one is still on first loading.
constexpr double at_the_least = 1e-9;

constexpr std::size_t values_in_part = 9;

struct FlowNode {
  double mean_gap = 0;
  std::array<double, 2 * values_in_part> gaps{}; ///< hydraulic ones, in the order of values_of

  bool is_sealed() const {
    return std::ranges::none_of(gaps, [](double gap) { return gap > 0; });
  }
};

std::array<double *, 2 * values_in_part> values_of(GapFlow &flow) {
  std::array<double *, 2 * values_in_part> values{};
  auto *next = values.data();
  for (Transmissivity *part : {&flow.viscous, &flow.slip})
    for (Estimate *estimate : {&part->x, &part->y, &part->isotropic})
      next =
          std::ranges::copy(
              std::array{&estimate->value, &estimate->interval.low, &estimate->interval.high}, next)
              .out;
  return values;
}

FlowNode between(const FlowNode &from, const FlowNode &to, double share) {
  FlowNode node{std::lerp(from.mean_gap, to.mean_gap, share)};
  for (std::size_t k = 0; k < node.gaps.size(); ++k)
    node.gaps[k] = from.gaps[k] + share * (to.gaps[k] - from.gaps[k]);
  return node;
}

double share_of_way(const FlowNode &from, const FlowNode &to, double mean_gap) {
  return (mean_gap - from.mean_gap) / (to.mean_gap - from.mean_gap);
}

FlowNode parted(FlowNode node, double mean_gap) {
  for (double &gap : node.gaps)
    if (mean_gap > node.mean_gap)
      gap = mean_gap - (node.mean_gap - gap) * node.mean_gap / mean_gap;
  node.mean_gap = mean_gap;
  return node;
}

} // namespace

struct FlowTable::Implementation {
  Implementation(Pool exact, bool has_slip) : exact(std::move(exact)), has_slip(has_slip) {}

  using Place = std::array<std::uint32_t, 2>; ///< the rung and the knot

  void prepare();
  FlowNode solve(Place place);
  FlowNode node(std::size_t rung, std::size_t knot);
  FlowNode find(double mean_gap, double least);
  std::uint64_t key() const { return exact.key(has_slip ? "with slip" : ""); }
  std::filesystem::path file_in(const std::filesystem::path &folder) const {
    return folder / fmt::format("{:016x}.flow", key());
  }

  const Pool exact;
  const bool has_slip;
  std::once_flag is_prepared;
  std::optional<Pool> pool;
  std::vector<double> pressures;

  std::mutex solving; // solves come one at a time, and each uses all threads
  std::map<std::uint32_t, PooledSolution> peaks;
  std::mutex mutex;
  std::map<Place, FlowNode> nodes;
  std::atomic<std::size_t> solves = 0, solves_when_stored = 0;
};

void FlowTable::Implementation::prepare() {
  SolverSettings settings = exact.settings();
  settings.tolerance = contact_tolerance;
  settings.algorithm = Algorithm::automatic;
  settings.correction = Correction::exact;
  pool = exact.with(settings);

  double slope = 0;
  for (const ContactSolver &solver : exact.solvers())
    slope += statistics(solver.surface()).rms_slope / double(exact.solvers().size());
  const double limit = exact.pressure_limit();
  const double scale = std::min(limit, settings.modulus * slope / area_per_strain);
  for (const double share : rung_shares)
    if (share == 0 || (scale > 0 && share * scale < greatest_yield * limit))
      pressures.push_back(share * scale);
}

FlowNode FlowTable::Implementation::solve(Place place) {
  const auto [rung, knot] = place;
  if (!peaks.contains(rung)) {
    peaks[rung] = pool->solve(rung == 0 ? Control::closure : Control::pressure, pressures[rung]);
    solves += pool->solvers().size();
  }
  PooledSolution solution = peaks[rung];
  if (knot > 0) {
    solution = pool->solve(Control::pressure, knot_shares[knot] * pressures[rung], &peaks[rung],
                           &peaks[rung]);
    solves += pool->solvers().size();
  }
  if (std::isinf(exact.settings().hardness))
    peaks.clear();

  GapFlow flow = solve_gap_flow(*pool, solution, has_slip);
  FlowNode found{solution.mean.mean_gap};
  const auto values = values_of(flow);
  for (std::size_t k = 0; k < values.size(); ++k)
    found.gaps[k] = k < values_in_part ? std::cbrt(*values[k]) : std::sqrt(*values[k]);
  return found;
}

/// Past the last rung lies full contact.
FlowNode FlowTable::Implementation::node(std::size_t rung, std::size_t knot) {
  if (rung == pressures.size())
    return {};
  const Place place = {std::uint32_t(rung), rung == 0 ? 0 : std::uint32_t(knot)};
  const auto known = [&]() -> std::optional<FlowNode> {
    const std::lock_guard lock(mutex);
    const auto found = nodes.find(place);
    return found != nodes.end() ? std::optional(found->second) : std::nullopt;
  };
  if (const std::optional<FlowNode> found = known())
    return *found;
  const std::lock_guard turn(solving);
  if (const std::optional<FlowNode> found = known())
    return *found;
  const FlowNode solved = solve(place);
  const std::lock_guard lock(mutex);
  nodes.emplace(place, solved);
  return solved;
}

FlowNode FlowTable::Implementation::find(double mean_gap, double least) {
  std::call_once(is_prepared, [&] { prepare(); });
  const bool unloads =
      std::isfinite(exact.settings().hardness) && mean_gap > (1 + at_the_least) * least;
  least = unloads ? least : mean_gap;
  if (least >= node(0, 0).mean_gap)
    return parted(node(0, 0), mean_gap);

  std::size_t rung = 0;
  while ((unloads || !node(rung, 0).is_sealed()) && node(rung + 1, 0).mean_gap > least)
    ++rung;
  if (!unloads && node(rung, 0).is_sealed())
    return node(rung, 0);
  const double share = share_of_way(node(rung, 0), node(rung + 1, 0), least);
  const auto on_curve = [&](std::size_t knot) {
    return between(node(rung, knot), node(rung + 1, knot), share);
  };
  FlowNode below = on_curve(0);
  if (!unloads)
    return below;
  for (std::size_t knot = 1; knot < knot_shares.size(); ++knot) {
    const FlowNode above = on_curve(knot);
    if (above.mean_gap >= mean_gap)
      return between(below, above, share_of_way(below, above, mean_gap));
    below = above;
  }
  return parted(below, mean_gap);
}

FlowTable::FlowTable(const Pool &pool, bool has_slip)
    : implementation(std::make_shared<Implementation>(pool, has_slip)) {}

GapFlow FlowTable::at(double mean_gap, double least_mean_gap) const {
  if (!(mean_gap >= 0 && least_mean_gap >= 0) || std::isinf(mean_gap))
    fail("The mean gap is {}, and the least one {}. Give numbers of 0 or more.", mean_gap,
         least_mean_gap);
  const FlowNode node = implementation->find(mean_gap, least_mean_gap);
  GapFlow flow;
  const auto values = values_of(flow);
  for (std::size_t k = 0; k < (implementation->has_slip ? values.size() : values_in_part); ++k)
    *values[k] = node.gaps[k] * node.gaps[k] * (k < values_in_part ? node.gaps[k] : 1);
  return flow;
}

std::size_t FlowTable::solves() const { return implementation->solves; }

std::optional<std::string> FlowTable::load(const std::filesystem::path &folder) const {
  Implementation &self = *implementation;
  return read_stored_table(flow_table_kind, flow_table_version, self.key(), self.file_in(folder),
                           [&](ByteReader &in) {
                             const std::lock_guard lock(self.mutex);
                             while (in.remaining() > 0) {
                               const auto place = in.get<Implementation::Place>();
                               self.nodes.emplace(place, in.get<FlowNode>());
                             }
                           });
}

void FlowTable::store(const std::filesystem::path &folder) const {
  Implementation &self = *implementation;
  if (self.solves == self.solves_when_stored)
    return;
  std::error_code ignored; // write_file reports a folder that is not there
  std::filesystem::create_directories(folder, ignored);
  load(folder);
  ByteWriter out;
  out.put(self.key());
  const std::lock_guard lock(self.mutex);
  for (const auto &[place, node] : self.nodes) {
    out.put(place);
    out.put(node);
  }
  write_file(self.file_in(folder), seal(flow_table_kind, flow_table_version, out.bytes));
  self.solves_when_stored = self.solves.load();
}

} // namespace asperity::bem
