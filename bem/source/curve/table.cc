// A law that is solved only where it is asked for. A fixed ladder of closures cuts it into
// intervals, and each is halved until interpolation in it meets the error. So the nodes do not
// depend on the order of the questions, and neither do the answers.
#include "base/fail.h"
#include "curve/acceptance.h"
#include "curve/ladder.h"

#include <algorithm>
#include <deque>

namespace asperity::bem {
namespace {

// The ladder. Stored tables hold its nodes, so a change here makes them useless.
/// The scale keeps this many bits, so that the ladder is the same whatever the round-off in it.
constexpr int scale_bits = 24;
/// Even rungs lead up to the scale.
constexpr int even_rungs = 16;
/// Further rungs halve the rest of the way to full contact, or double where there is none.
constexpr int halving_rungs = 16, doubling_rungs = 40;
/// A surface that hardly yields is in full contact at the scale, which a sparse table nears slowly.
constexpr int sparse_halving_rungs = 4;

/// A window that repeats counts as a punch that sinks by this many times its side, per strain.
constexpr double square_punch = 0.87;

/// An interval shorter than this share of its closure is round-off.
constexpr double shortest_interval = 1e-12;

/// With fewer touching cells solves are cheap, and the pressure may rest while the closure grows.
constexpr double many_cells = 100;

/// Beyond this many times the window's own stiffness, a solve is far cheaper at a given pressure.
constexpr double stiffness_of_nearly_full = 40;

/// A node within this share of the end of a curve gives way to the end.
constexpr double same_closure = 1e-9;

/// A value that the first thread to need it computes, while the others wait.
template <class Value> class Lazy {
public:
  template <class Make> Value &get(const Make &make) {
    if (!ready.load(std::memory_order_acquire)) {
      const std::lock_guard lock(mutex);
      if (!value)
        value = make();
      ready.store(true, std::memory_order_release);
    }
    return *value;
  }

private:
  std::atomic<bool> ready = false;
  std::mutex mutex;
  std::unique_ptr<Value> value;
};

struct Interval {
  Bracket bracket;
  bool is_leaf = false;
  Lazy<CurvePoint> middle;
  Lazy<Interval> lower, upper;
};

} // namespace

struct Table::Implementation {
  Implementation(const Pool &pool, const TableSettings &settings);

  void make_rungs(double unit);
  void follow_stored_density(const std::filesystem::path &folder);
  void follow_stored_rungs();
  bool is_sparse() const { return acceptance.interpolation == Interpolation::bent; }
  bool has_many_cells(const CurvePoint &node) const {
    return node.area_fraction * double(ladder.solver.surface().grid().cells()) > many_cells;
  }
  bool is_nearly_full(const CurvePoint &node) const;
  std::unique_ptr<Interval> make_interval(const Bracket &bracket, const Doubt &doubt) const;
  Interval &root(std::size_t k);
  Interval &half(Interval &parent, const std::function<bool(const CurvePoint &)> &is_beyond);

  /// The leaf that holds the first point for which `is_beyond` holds, or null past the ladder.
  const Bracket *find(const std::function<bool(const CurvePoint &)> &is_beyond);

  Acceptance acceptance;
  Ladder ladder;
  TableSettings settings;
  bool limited, is_pooled;
  CurvePoint open; // at first touch
  std::vector<double> rungs;
  std::deque<Lazy<Interval>> roots;
  std::atomic<bool> was_asked = false;
};

Table::Implementation::Implementation(const Pool &pool, const TableSettings &settings)
    : acceptance(pool, settings), ladder(pool, is_sparse() ? settings.error : 0),
      settings(settings), limited(std::isfinite(pool.closure_limit())),
      is_pooled(pool.solvers().size() > 1), open(ladder.node(0)) {
  make_rungs(settings.millimetre);
}

void Table::Implementation::make_rungs(double unit) {
  const double length = limited ? ladder.pool.full_closure() : open.mean_gap;
  const double cell = ladder.solver.surface().grid().dx;
  int exponent = 0;
  const double mantissa = std::frexp((length > 0 ? length : cell) / unit, &exponent);
  const double scale =
      unit * std::ldexp(std::floor(std::ldexp(mantissa, scale_bits)), exponent - scale_bits);
  rungs = {0};
  if (limited && length == 0)
    return;
  for (int k = 1; k < even_rungs; ++k)
    rungs.push_back(scale * k / even_rungs);
  const int halvings = is_sparse() ? sparse_halving_rungs : 0;
  for (int k = 1; k <= (limited ? halving_rungs : halvings); ++k)
    rungs.push_back(scale * (1 - std::ldexp(1.0 / even_rungs, -k)));
  for (int k = 0; k < doubling_rungs && !limited; ++k)
    rungs.push_back(std::ldexp(scale, k));
  roots.resize(rungs.size() - 1);
}

/// A stored table that is dense stays so, and goes on giving the results that it gave.
void Table::Implementation::follow_stored_density(const std::filesystem::path &folder) {
  if (was_asked || !is_sparse())
    return;
  ladder.follow_stored_nodes(folder);
  if (!ladder.is_rough())
    acceptance.interpolation = Interpolation::straight;
}

/// A stored table keeps its rungs, whatever unit its program took the lengths to have.
void Table::Implementation::follow_stored_rungs() {
  if (was_asked || rungs.size() < 2)
    return;
  for (const double millimetre : {settings.millimetre, 1.0, 1e-3, 1e-3 / 1e-6}) {
    make_rungs(millimetre);
    if (ladder.knows(rungs[1]))
      return;
  }
  make_rungs(settings.millimetre);
}

bool Table::Implementation::is_nearly_full(const CurvePoint &node) const {
  const ContactSolver &solver = ladder.solver;
  const double area = solver.surface().grid().area();
  const double window = is_punch(solver.settings().kernel)
                            ? solver.punch_compliance() * area
                            : square_punch * std::sqrt(area) / solver.settings().modulus;
  return (limited || is_sparse()) && node.stiffness * window > stiffness_of_nearly_full;
}

std::unique_ptr<Interval> Table::Implementation::make_interval(const Bracket &bracket,
                                                               const Doubt &doubt) const {
  const double length = bracket.right.closure - bracket.left.closure;
  auto interval = std::make_unique<Interval>();
  interval->bracket = bracket;
  interval->is_leaf = length <= shortest_interval * std::max(rungs[1], bracket.right.closure) ||
                      acceptance.accepts(bracket, doubt);
  return interval;
}

Interval &Table::Implementation::root(std::size_t k) {
  return roots[k].get([&] {
    const CurvePoint left = ladder.node(rungs[k]);
    std::optional<double> pressure;
    if (is_nearly_full(left))
      pressure = left.pressure + (rungs[k + 1] - rungs[k]) * left.stiffness;
    if (is_sparse() && has_many_cells(left) && k < even_rungs + sparse_halving_rungs &&
        (is_pooled || pressure))
      pressure = left.pressure * // as a power of the closure
                 std::pow(rungs[k + 1] / rungs[k], rungs[k] * left.tangent / left.pressure);
    return make_interval({left, ladder.node(rungs[k + 1], pressure)}, {});
  });
}

Interval &Table::Implementation::half(Interval &parent,
                                      const std::function<bool(const CurvePoint &)> &is_beyond) {
  const Bracket &ends = parent.bracket;
  const CurvePoint &middle = parent.middle.get([&] {
    const double closure = (ends.left.closure + ends.right.closure) / 2;
    std::optional<double> pressure;
    if (is_sparse() ? has_many_cells(ends.left) : is_nearly_full(ends.right) || is_pooled)
      pressure = ends.interpolate(closure, 0, acceptance.interpolation).pressure;
    return std::make_unique<CurvePoint>(ladder.node(closure, pressure));
  });
  const bool is_lower = is_beyond(middle);
  return (is_lower ? parent.lower : parent.upper).get([&] {
    return make_interval(is_lower ? Bracket{ends.left, middle} : Bracket{middle, ends.right},
                         doubt_after_halving(ends, middle));
  });
}

const Bracket *
Table::Implementation::find(const std::function<bool(const CurvePoint &)> &is_beyond) {
  if (!was_asked)
    was_asked = true;
  for (std::size_t k = 0; k < roots.size(); ++k) {
    Interval *interval = &root(k);
    if (!is_beyond(interval->bracket.right))
      continue;
    while (!interval->is_leaf)
      interval = &half(*interval, is_beyond);
    return &interval->bracket;
  }
  return nullptr;
}

Table::Table(const ContactSolver &solver, const TableSettings &settings)
    : Table(Pool(solver), settings) {}

Table::Table(const Pool &pool, const TableSettings &settings)
    : implementation(std::make_shared<Implementation>(pool, settings)) {}

CurvePoint Table::at(double value, double series_compliance) const {
  Implementation &self = *implementation;
  if (!std::isfinite(value))
    fail("The closure is {}. Give a finite number.", value);
  if (value <= 0)
    return {value, 0, 0, 0, self.open.mean_gap - value, 0};
  const auto is_beyond = [&](const CurvePoint &node) {
    return node.closure + series_compliance * node.pressure >= value;
  };
  if (const Bracket *leaf = self.find(is_beyond))
    return leaf->interpolate(value, series_compliance, self.acceptance.interpolation);

  // Past the ladder the law goes on as a straight line.
  CurvePoint point = self.ladder.node(self.rungs.back());
  if (self.limited) {
    point.tangent = std::max(point.tangent, full_contact_stiffness(self.ladder.solver));
    point.stiffness = point.tangent;
    point.area_fraction = 1;
    point.mean_gap = 0;
  }
  const double step = (value - point.closure - series_compliance * point.pressure) /
                      (1 + series_compliance * point.tangent);
  point.closure += step;
  point.pressure += step * point.tangent;
  return point;
}

std::vector<CurvePoint> Table::rows(Control control, double end,
                                    const std::function<void(double)> &progress) const {
  Implementation &self = *implementation;
  require_positive(end, "The end of the curve");
  const CurvePoint last = to_point(self.ladder.pool.solve(control, end).mean);
  self.ladder.solves += self.ladder.pool.solvers().size();
  if (last.closure >= last_closure() || std::isinf(last.stiffness))
    fail("The curve would end at {:g}, in full contact, where the stiffness is infinite. End it "
         "at a closure below {:g}, or at a lower pressure.",
         end, last_closure());
  std::vector<CurvePoint> nodes{self.open};
  while (nodes.back().closure < last.closure) {
    const Bracket *leaf =
        self.find([&](const CurvePoint &node) { return node.closure > nodes.back().closure; });
    const bool is_inner =
        leaf != nullptr && leaf->right.closure < last.closure * (1 - same_closure);
    nodes.push_back(is_inner ? leaf->right : last);
    if (progress)
      progress(std::sqrt(nodes.back().pressure / last.pressure));
  }
  return nodes;
}

double Table::last_closure() const {
  return implementation->limited ? implementation->rungs.back()
                                 : std::numeric_limits<double>::infinity();
}

std::size_t Table::solves() const { return implementation->ladder.solves; }

std::optional<std::string> Table::load(const std::filesystem::path &folder) const {
  implementation->follow_stored_density(folder);
  std::optional<std::string> warning = implementation->ladder.load(folder);
  implementation->follow_stored_rungs();
  return warning;
}

void Table::store(const std::filesystem::path &folder) const {
  implementation->ladder.store(folder);
}

} // namespace asperity::bem
