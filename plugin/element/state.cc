// The points' states: evaluation, projection and commit.
//
// Under the projected update each point keeps a state (g_l, p_l, K) on its law's curve, and gives
// Newton the line p_l + K (g - g_l). After a linear solve the state moves to the point of the curve
// with the same g + p / k_b as that line's prediction, where k_b is the bulk's stiffness.
#include "plugin/element/state.h"

#include "base/archive.h"
#include "base/fail.h"
#include "base/parallel.h"

#include <set>

namespace asperity::detail {
namespace {

/// A closure within this share of the model's size of 0 counts as touching.
constexpr double touching = 1e-13;

/// The starting stiffness over the bulk's, for a law that names none.
constexpr double default_starting_ratio = 10;

/// The points are evaluated in at most this many tasks.
constexpr std::size_t most_tasks = 256;

/// A closure swings if it turns back by this share of its last move, and by more than noise.
constexpr double swing_share = 0.3;
constexpr double swing_noise = 1e-7;

/// Each swing multiplies the bulk's stiffness in the projection by this, up to the limit.
constexpr double boost_per_swing = 4;
constexpr double greatest_boost = 256;

/// A loose body lands on a patch that is wider than a face and narrower than the model. Its width
/// is taken as the geometric mean of the two, over this.
constexpr double landing_factor = 2;

/// Beyond its cheap pressure, an iteration may multiply a point's pressure by this. The limit holds
/// this often in an attempt, after which the pressure is believed.
constexpr double pressure_growth = 2;
constexpr int most_times_limited = 3;

} // namespace

InterfaceState::InterfaceState(JointSetting setting, PointSet set, std::vector<Vector3> shifts,
                               const InterfaceState *old)
    : JointSetting(std::move(setting)), matching(set.matching), sense(set.second_carries ? -1 : 1),
      touch_tolerance(touching * model_size), nearest_unpaired(set.nearest_unpaired),
      is_rounded(set.is_rounded), geometry(std::move(set.points)), points(geometry.size()),
      results(geometry.size()), shifts(std::move(shifts)) {
  const std::vector<std::size_t> nearest =
      old != nullptr ? old->nearest_to(geometry) : std::vector<std::size_t>();
  for (std::size_t k = 0; k < points.size(); ++k) {
    const Vector3 &position = geometry[k].position;
    if (old != nullptr && old->geometry[nearest[k]].position == position)
      set_up_point(k, old->points[nearest[k]].law);
    else
      set_up_point(k, settings.law_at ? settings.law_at(position) : common_law);
  }
  committed = results;
  list_unknowns();
  set_up_followers(std::move(set.motions));
}

void InterfaceState::set_up_point(std::size_t k, std::shared_ptr<const ContactLaw> law) {
  Point &point = points[k];
  const Vector3 &position = geometry[k].position;
  point.context.position = position;
  point.law = std::move(law);
  if (!point.law)
    fail("There is no law at ({:g}). Give the element a law, or a law_at that covers it.",
         fmt::join(position, ", "));
  if (settings.height_scale) {
    point.context.height_scale = settings.height_scale(position);
    require_positive(point.context.height_scale,
                     fmt::format("The height scale at ({:g})", fmt::join(position, ", ")));
  }

  point.traits = point.law->traits();
  point.bulk_stiffness =
      settings.bulk_stiffness > 0 ? settings.bulk_stiffness : point.traits.modulus / model_size;
  point.starting_stiffness =
      point.traits.starting_stiffness.value_or(default_starting_ratio * point.bulk_stiffness);
  point.landing_boost = landing_factor * std::sqrt(model_size / geometry[k].face_size);
  point.projected =
      settings.update == Update::projected && point.traits.projects && point.bulk_stiffness > 0;

  if (const bem::ContactSolver *solver = point.law->micro_solver())
    if (solver->full_closure() > 0)
      point.cheap_pressure =
          point.starting_stiffness * point.context.height_scale * solver->full_closure();

  point.jump = {0, 0, -geometry[k].initial_gap};
  results[k].jump = point.jump;
  point.history = point.law->initial_history();
  point.history.jump = point.jump;
  if (settings.sliding_distance) {
    point.history.sliding_distance = settings.sliding_distance(position, 0);
    point.context.sliding_distance = point.history.sliding_distance;
  }
}

void InterfaceState::list_unknowns() {
  for (const IntegrationPoint &point : geometry)
    for (const auto &term : point.row)
      dofs.insert(dofs.end(), term.dofs.begin(), term.dofs.begin() + dimension);
  std::sort(dofs.begin(), dofs.end());
  dofs.erase(std::unique(dofs.begin(), dofs.end()), dofs.end());
  for (const IntegrationPoint &point : geometry) {
    auto &places = row_dofs.emplace_back();
    for (const auto &term : point.row)
      for (int c = 0; c < dimension; ++c)
        places.push_back(std::lower_bound(dofs.begin(), dofs.end(), term.dofs[c]) - dofs.begin());
  }
}

std::vector<double> InterfaceState::values_of(const Interface::Reader &vector) const {
  std::vector<double> values(dofs.size());
  for (std::size_t k = 0; k < dofs.size(); ++k)
    values[k] = is_owned(dofs[k]) ? vector(dofs[k]) : 0;
  ranks.sum(values);
  if (!std::all_of(values.begin(), values.end(), [](double v) { return std::isfinite(v); }))
    throw ConvergenceError("A displacement on the interface is not finite. Check that every body "
                           "is held, and that the linear solve succeeded.");
  return values;
}

std::vector<Vector3> InterfaceState::jumps(const std::vector<double> &values) const {
  std::vector<Vector3> found(points.size());
  for (std::size_t k = 0; k < points.size(); ++k) {
    // Relative to one node, so that a common motion leaves no round-off in the jump.
    Vector3 jump{};
    for (std::size_t t = 0; t < geometry[k].row.size(); ++t) {
      Vector3 move{};
      for (int c = 0; c < dimension; ++c)
        move[c] = values[row_dofs[k][t * dimension + c]] - values[row_dofs[k][c]];
      jump += geometry[k].row[t].coefficient * move;
      if (!geometry[k].couplings.empty())
        jump += geometry[k].couplings[t] * move;
    }
    for (std::size_t c = 0; c < 3; ++c)
      found[k][c] = dot(geometry[k].frame[c], jump);
  }
  return found;
}

InterfaceState::Linearisation InterfaceState::linearise(std::size_t k) const {
  const Point &point = points[k];
  const PointResult &result = results[k];
  Linearisation line{result.traction, result.tangent};
  Vector3 offset = point.jump - result.jump;
  if (point.chord > 0)
    line.tangent[2][2] = point.chord;
  // A point that touches but carries nothing would leave the matrix singular.
  const bool idle = result.tangent[2][2] == 0 && result.pressure() == 0;
  if (idle && (point.held || std::abs(result.closure()) <= touch_tolerance)) {
    const bool has_friction = point.traits.carries_shear && !point.traits.symmetric;
    for (std::size_t c = has_friction ? 0 : 2; c < 3; ++c)
      line.tangent[c][c] += point.starting_stiffness;
    if (point.held)
      offset[2] = point.jump[2] - std::max(result.closure(), 0.0);
  }
  for (std::size_t c = 0; c < 3; ++c)
    line.traction[c] += dot(line.tangent[c], offset);
  for (std::size_t c = 0; c < 3; ++c)
    line.tangent[c][c] += point.spring;
  for (std::size_t c = 0; c < 2 && point.is_decoupled; ++c) {
    line.tangent[c][2] = 0;
    line.tangent[2][c] = 0;
    line.tangent[c][c] = std::abs(line.tangent[c][c]); // wear lets the shear fall as it slips
  }
  return line;
}

void InterfaceState::evaluate(std::size_t k, const Vector3 &predicted) {
  Point &point = points[k];
  const LawPoint asked{point.history, point.context, point.cache};
  const ContactLaw &law = point.focused_law ? *point.focused_law : *point.law;
  auto [jump, response] =
      point.projected ? law.project(point.jump, predicted, 1 / point.line_stiffness(), asked)
                      : LawState{point.jump, law.evaluate(point.jump, asked)};
  double total = 0;
  for (std::size_t c = 0; c < 3; ++c)
    total += response.traction[c] + dot(response.tangent[c], {1, 1, 1});
  if (!std::isfinite(total))
    throw ConvergenceError(
        fmt::format("The law gave a traction or a tangent that is not finite, at "
                    "({:g}) and the closure {:g}. Check the law there.",
                    fmt::join(point.context.position, ", "), jump[2]));
  point.trial = std::move(response.history);
  point.warnings = std::move(response.warnings);
  const PointHistory &history = point.trial ? *point.trial : point.history;
  results[k] = {jump,
                response.traction,
                response.tangent,
                response.stiffness,
                response.area_fraction,
                response.mean_gap,
                response.slipping,
                history.dissipation,
                history.worn_depth};
}

/// At first touch a few points are predicted to carry the whole load. The law is dearest there,
/// near full contact, and the next iteration spreads the load anyway. The limited line passes above
/// the present state, so however stiff it is, it never throws a point open.
void InterfaceState::limit_pressure(std::size_t k, double &predicted) {
  Point &point = points[k];
  const double most = std::max(point.cheap_pressure, pressure_growth * results[k].pressure());
  const double closed = std::max(results[k].closure(), 0.0);
  const double highest = most - point.line_stiffness() * (point.jump[2] - closed);
  if (!point.projected || predicted <= highest || point.times_limited == most_times_limited)
    return;
  predicted = highest;
  ++point.times_limited;
}

void InterfaceState::move_to(const std::vector<double> &values, bool project) {
  displacements = values;
  const std::vector<Vector3> moved = jumps_at(values);
  awaits_law = false;
  awaits_update = awaits_update && !project;
  if (project) {
    earlier_progress.assign(points.begin(), points.end());
    earlier_results = results;
    excess_work = 0;
  }
  std::vector<std::size_t> due;
  std::vector<Vector3> predicted(points.size());
  bool any = false;
  for (std::size_t k = 0; k < points.size(); ++k) {
    Point &point = points[k];
    const Vector3 &jump = moved[k];
    const bool changed = jump != point.jump;
    const bool moves = point.projected ? project : changed;
    awaits_update = awaits_update || (changed && point.projected && !project);
    if (!point.stale && !moves) {
      point.jump = jump;
      continue;
    }
    // The state moves along a line of the bulk's stiffness through the predicted traction.
    const Linearisation line = linearise(k);
    for (std::size_t c = 0; c < 3; ++c)
      predicted[k][c] = line.traction[c] + dot(line.tangent[c], jump - point.jump);
    point.jump = jump;
    point.stale = false;
    point.held = false;
    point.is_landing = point.spring > 0;
    if (project)
      limit_pressure(k, predicted[k][2]);
    point.spring = 0;
    point.is_decoupled = false;
    any = true;
    if (evaluates(k))
      due.push_back(k);
  }
  if (!any)
    return;
  evaluate_and_share(due, predicted);
  if (!project)
    return;
  measure_excess(predicted);
  damp_swings(earlier_results);
}

/// The plain update is the paper's, which searches no line unless a body is loose.
void InterfaceState::measure_excess(const std::vector<Vector3> &predicted) {
  for (std::size_t k = 0; k < points.size(); ++k)
    if (points[k].projected || earlier_progress[k].spring > 0)
      excess_work += geometry[k].weight * dot(points[k].jump - earlier_progress[k].jump,
                                              results[k].traction - predicted[k]);
}

void InterfaceState::set_time(double time) {
  for (Point &point : points) {
    point.stale = point.stale || point.traits.has_memory;
    awaits_law = awaits_law || (point.traits.has_memory && time != point.context.time);
    point.context.time = time;
    if (settings.sliding_distance)
      point.context.sliding_distance = settings.sliding_distance(point.context.position, time);
  }
}

void InterfaceState::undo_update() {
  if (earlier_progress.empty())
    return;
  results = earlier_results;
  for (std::size_t k = 0; k < points.size(); ++k) {
    static_cast<Progress &>(points[k]) = earlier_progress[k];
    points[k].stale = true; // its trial history is that of the update
  }
}

void InterfaceState::evaluate_and_share(const std::vector<std::size_t> &due,
                                        const std::vector<Vector3> &predicted) {
  try {
    ranks.together([&] {
      for_chunks(due.size(), 1 + due.size() / most_tasks, [&](std::size_t begin, std::size_t end) {
        for (std::size_t n = begin; n < end; ++n)
          evaluate(due[n], predicted[due[n]]);
      });
    });
  } catch (...) {
    results = committed;
    for (Point &point : points)
      point.stale = true;
    throw;
  }
  share_results();
}

/// A result is a row of doubles, and is made 0 on all ranks but one.
void InterfaceState::share_results() {
  for (std::size_t k = 0; k < points.size(); ++k)
    if (!evaluates(k))
      results[k] = {};
  ranks.sum({results[0].jump.data(), results.size() * (sizeof(PointResult) / sizeof(double))});
}

/// On a law with steps, such as yielding cells give, Newton can swing between two of them for good.
/// The chord between the two states then leads to the middle, and a stiffer line keeps the state
/// nearer to the solution's closure, as suits a single point in a stiff body.
void InterfaceState::damp_swings(const std::vector<PointResult> &before) {
  for (std::size_t k = 0; k < points.size(); ++k) {
    Point &point = points[k];
    const PointResult &now = results[k];
    const double move = now.closure() - before[k].closure();
    const bool swings = point.projected && move * point.last_move < 0 &&
                        std::abs(move) > swing_share * std::abs(point.last_move) &&
                        std::abs(move) > swing_noise * std::abs(now.closure());
    const bool stays_closed = std::min(now.pressure(), before[k].pressure()) > 0;
    point.chord = swings && stays_closed ? (now.pressure() - before[k].pressure()) / move : 0;
    point.last_move = move;
    if (swings)
      point.boost = std::min(boost_per_swing * point.boost, greatest_boost);
  }
}

void InterfaceState::commit() {
  std::set<std::string> fresh;
  for (std::size_t k = 0; k < points.size(); ++k) {
    Point &point = points[k];
    const PointResult &result = results[k];
    if (point.trial)
      point.history = std::move(*point.trial);
    point.trial.reset();
    point.history.jump = result.jump;
    point.history.traction = result.traction;
    point.history.time = point.context.time;
    point.stale = point.stale || point.traits.has_memory;
    point.start_attempt();
    fresh.insert(point.warnings.begin(), point.warnings.end());
  }
  for (const std::string &warning : check_small_motion())
    fresh.insert(warning);
  awaits_update = false;
  committed = results;
  earlier_progress.clear();
  as_committed.reset();

  ByteWriter out;
  for (const std::string &warning : fresh)
    out.put_text(warning);
  for (const std::string &bytes : ranks.gather(out.bytes))
    for (ByteReader in(bytes, "warnings"); in.remaining() > 0;) {
      const std::string_view text = in.get_text();
      if (std::count(warnings.begin(), warnings.end(), text) == 0)
        warnings.emplace_back(text);
    }
}

} // namespace asperity::detail
