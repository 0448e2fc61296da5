#include "analysis/heat.h"

#include "physics/applied_loads.h"
#include "physics/linkages.h"
#include "physics/surroundings.h"

namespace asperity::driver {
namespace {

/// The temperature has settled once it moves by less than this many of Newton's tolerances of its
/// rise; or in time, by this share of the error that a step may have.
constexpr double settled_tolerances = 10;
constexpr double settled_share_of_error = 0.5;

/// A joint's conductance is not smooth in time, and neither is the temperature of a node beside it.
/// Such errors soon flow off, so at a single node they may be this many times those of the mean.
constexpr double local_leniency = 50;

/// A change below this share of the temperature itself is not followed in time.
constexpr double least_followed_share = 1e-6;

/// Of the metals, in V^2/K^2.
constexpr double lorenz_number = 2.44e-8;

/// Tungsten melts at 3,700 K.
constexpr double hottest_solid = 3700;

const std::string extremes_name = "extremes of the temperature";

} // namespace

class Heat::JouleHeat : public Term {
public:
  explicit JouleHeat(const Field &field) : power(field.zero) {}
  void add_residual(const Vector & /*solution*/, Residual &residual) override {
    residual.outer += power;
  }

  Vector power;
};

Heat::Heat(const Parts &parts, const Case &input, Current *current, Log &log)
    : Conductor(Flow::heat, parts, input, log), current(current), initial_level(field.zero),
      courses(field.ranks), bounds(field.ranks) {
  const auto feels_heat = [](const Body &body) {
    return body.expands() || body.tables.changes_material();
  };
  if (input.loading.solves_mechanics() && std::ranges::any_of(input.bodies, feels_heat))
    solid = parts.solid.get();
  if (parts.capacity)
    storage.emplace(field, parts.capacity, input.solver.heat_tolerance);
  if (solid != nullptr || varies() || (current != nullptr && current->varies()) ||
      (parts.capacity && parts.capacity->varies()))
    coupling.emplace([this](const Vector &given) { apply(given); }, input.has_joule_heat());
  if (input.radiates()) {
    settings.is_linear = false;
    settings.maximum_iterations = input.solver.maximum_iterations;
  }
  make_problem(conducts() ? make_terms() : Terms());
  find_initial_level();
  problem->start_from(initial_level);
  bounds.include(owned(initial_level));
}

Terms Heat::make_terms() {
  surroundings = std::make_shared<Surroundings>(field, input, parts.regions);
  boundary_loads = std::make_shared<AppliedLoads>(field, as_meshed);
  boundary_loads->add_boundaries(thermal_loads, input.boundaries, parts.regions);
  sources = std::make_shared<AppliedLoads>(field, as_meshed);
  for (const auto &[body, region] : parts.body_regions)
    if (input.bodies[body].heat.source)
      sources->add(heat_source(input.bodies[body], region), region);
  joule_heat = std::make_shared<JouleHeat>(field);
  double conductivity = 0;
  for (const Body &body : input.bodies)
    conductivity = std::max(conductivity, body.conductivity.heat);
  linkages = std::make_shared<Linkages>(field, input.linkages, parts.regions,
                                        conductivity * parts.cell_length);
  Terms terms = {surroundings, boundary_loads, sources, joule_heat, linkages};
  if (parts.capacity)
    terms.push_back(parts.capacity);
  return terms;
}

void Heat::find_initial_level() {
  Vector reference = field.zero;
  field.ranks.together([&] {
    for (std::size_t k = 0; k < field.nodes.size(); ++k) {
      const FieldNode &node = field.nodes[k];
      const Body &body = input.bodies[node.body];
      const bool has_own = body.nodal_reference && !node.is_tied;
      owned(reference)[k] = has_own ? body.nodal_reference->at({node.position, node.number})
                                    : body.reference_temperature;
      const bool starts_from_own = has_own && !body.heat.initial_temperature;
      owned(initial_level)[k] = starts_from_own ? owned(reference)[k] : body.starting_temperature;
    }
  });
  field.follow_ties(reference);
  field.follow_ties(initial_level);
  const auto is_nodal = [](const Body &body) { return bool(body.nodal_reference); };
  if (solid != nullptr && std::ranges::any_of(input.bodies, is_nodal))
    solid->set_reference_temperature(reference);
}

void Heat::apply(const Vector &given) {
  if (solid != nullptr && stage->solves_mechanics)
    solid->set_temperature(given);
  set_temperature(given);
  if (current != nullptr)
    current->set_temperature(given);
  if (parts.capacity)
    parts.capacity->set_temperature(given);
}

void Heat::join_pieces(DisjointSets &joined) const {
  const std::size_t ground = parts.pieces.size();
  std::vector<double> is_reached(ground);
  for (const std::size_t piece : surroundings->reached_pieces())
    is_reached[piece] = 1;
  field.ranks.sum(is_reached);
  for (std::size_t piece = 0; piece < ground; ++piece)
    if (is_reached[piece] > 0)
      joined.join(piece, ground);
  for (const NodeRow &row : linkages->rows)
    for (const NodeWeight &entry : row)
      joined.join(entry.piece, row.size() > 1 ? row[0].piece : ground);
}

std::string Heat::remedy_for_isolation() const {
  return "Give it, or a body that it touches, a boundary with a Temperature, convection or an "
         "Emissivity; or give the stage a Duration.";
}

void Heat::watch_loads() {
  courses.clear();
  for (std::size_t b = 0; b < input.boundaries.size(); ++b) {
    const Boundary &boundary = input.boundaries[b];
    const auto own = boundary.heat_loads();
    std::vector<const Schedule *> loads(own.begin(), own.end());
    loads.insert(loads.end(), {&boundary.level.heat, &boundary.level.current, &boundary.current,
                               &boundary.ambient_temperature, &boundary.radiation_temperature});
    for (const Schedule *load : loads)
      courses.add(*load, stage_number, &parts.regions[b]);
  }
  for (const auto &[body, region] : parts.body_regions)
    courses.add(input.bodies[body].heat.source, stage_number, &region);
}

void Heat::begin_stage(std::size_t next, Problem::StageStart start) {
  Conductor::begin_stage(next, std::move(start));
  if (storage)
    storage->steps.begin_stage(next, stage->duration / stage->steps);
  if (stage->conducts_in_time())
    watch_loads();
}

bool Heat::is_insulated() const {
  return storage && stage->duration == 0 && !input.sinks_heat_in(stage_number);
}

void Heat::check_stage(const std::string &subject) const {
  if (!stage->conducts_in_time() && !is_insulated())
    Conductor::check_stage(subject);
}

void Heat::begin_attempt() {
  has_overheated = false;
  if (!stage->solves_conduction)
    problem->meet_supports();
  if (stage->conducts_in_time()) {
    storage->begin_attempt(problem->committed_solution(), now.seconds);
    problem->shift(storage->steps.expected_change(now.seconds));
  } else if (storage) {
    storage->make_steady();
  }
  if (current != nullptr)
    current->damps_swings = false;
  if (coupling)
    coupling->start(problem->solution());
}

Vector Heat::friction_heat() const {
  Vector energy = field.zero;
  for (const Joint &joint : parts.joints)
    if (joint.input.has_friction())
      joint.connection->share_out(joint.interface().fresh_dissipation(), field, energy);
  energy *= input.units.power_of_work().value();
  return energy;
}

void Heat::solve(std::vector<double> & /*residuals*/) {
  if (!stage->solves_conduction)
    return;
  if (input.has_joule_heat())
    joule_heat->power = current->joule_heat();
  if (is_insulated()) {
    if (joule_heat->power.linfty_norm() + sources->amounts().linfty_norm() +
            boundary_loads->amounts().linfty_norm() >
        0)
      fail(
          "{} is steady, and its heat has no way out. Give a boundary a Temperature, convection or "
          "an Emissivity; or give the stage a Duration, or Solve = mechanics.",
          stage->heading.subject());
    follow_contacts(false);
    problem->meet_supports();
    return;
  }
  if (stage->conducts_in_time() && stage->solves_mechanics && input.has_friction_heat())
    storage->set_rubbed(friction_heat());
  conduct(stage->conducts_in_time() ? Isolated::are_free : Isolated::are_pinned,
          coupling && coupling->damps_swings());
}

double Heat::rise() const {
  return std::max(distance(problem->solution(), initial_level), greatest_rise);
}

double Heat::mean_rise() const {
  Vector change = problem->solution();
  change -= initial_level;
  return std::max(parts.capacity->root_mean_square(change), greatest_mean_rise);
}

bool Heat::settle() {
  if (!coupling)
    return true;
  double tolerance = settled_tolerances * input.solver.tolerance;
  if (stage->conducts_in_time())
    tolerance = std::max(tolerance, settled_share_of_error * input.solver.heat_tolerance);
  const bool has_settled = coupling->settle(problem->solution(), tolerance * rise());
  if (current != nullptr)
    current->damps_swings = coupling->damps_swings();
  has_overheated =
      has_settled && input.has_joule_heat() && current->varies() && rise() > absurd_rise;
  if (has_overheated)
    throw ConvergenceError("the temperature grows without bound.");
  return has_settled;
}

std::optional<std::string> Heat::cause_of_failure() const {
  if (!has_overheated && !(coupling && coupling->runs_away()))
    return std::nullopt;
  const auto [less, more] = std::minmax(current->last_balanced, current->last_tried);
  const std::string when = as_typical(less) == as_typical(more)
                               ? fmt::format("at a current of {:.4g}", less)
                               : fmt::format("between a current of {:.4g} and {:.4g}", less, more);
  return fmt::format(
      "there is thermal runaway: the heat raises the resistance faster than it can flow "
      "off, and the temperature grows without bound. It {} {}. Lower the current, "
      "cool the parts better, or check the units of the conductivities.",
      stage->conducts_in_time() ? "came" : "began", when);
}

std::optional<int> Heat::halvings() const {
  return stage->conducts_in_time() ? std::optional(storage->steps.halvings()) : std::nullopt;
}

bool Heat::sees_loads(const Instant &instant) const {
  if (!stage->conducts_in_time())
    return true;
  return storage->steps.estimates_error() ? courses.show_at_ends(instant)
                                          : courses.are_level(instant);
}

bool Heat::accepts_attempt() {
  if (!stage->conducts_in_time())
    return true;
  Vector change = problem->solution();
  change -= problem->committed_solution();
  const double least = std::max(least_followed_share * problem->solution().linfty_norm(),
                                std::numeric_limits<double>::min());
  const Vector error = storage->steps.error_of(now.seconds, change);
  const double mean_error = parts.capacity->root_mean_square(error) / std::max(mean_rise(), least);
  const double local_error = error.linfty_norm() / std::max(rise(), least);
  return storage->steps.accepts(now, std::fmax(mean_error, local_error / local_leniency),
                                !courses.empty());
}

HeatBalance Heat::rates() const {
  HeatBalance found{.made = sum_of(joule_heat->power) + sum_of(sources->amounts())};
  for (const double amount : flows())
    found.out -= amount;
  found.out -= sum_of(linkages->forces(problem->solution()));
  return found;
}

HeatBalance Heat::powers() const {
  if (!stage->solves_conduction)
    return {NAN, NAN, NAN};
  HeatBalance found = rates();
  if (stage->conducts_in_time()) {
    found.made += storage->friction_power();
    found.stored = sum_of(parts.capacity->rate(problem->solution())) + storage->friction_power();
  }
  return found;
}

std::optional<HeatBalance> Heat::energies() const {
  return storage ? std::optional(storage->energies()) : std::nullopt;
}

/// Kohlrausch's relation, with the mean of the two faces as the bulk.
std::vector<double> Heat::spot_temperatures(std::size_t number) const {
  const Joint &joint = parts.joints[number];
  const double zero = input.units.absolute_zero.value();
  const std::vector<double> voltages = current->voltages(number);
  const auto faces = joint.connection->side_levels(field, problem->solution());
  std::vector<double> found(faces.size(), NAN);
  for (std::size_t k = 0; k < faces.size(); ++k) {
    const double bulk = (faces[k][0] + faces[k][1]) / 2 - zero;
    if (joint.interface().results()[k].pressure() > 0)
      found[k] = std::sqrt(bulk * bulk + voltages[k] * voltages[k] / (4 * lorenz_number)) + zero;
  }
  return found;
}

void Heat::note_highest() {
  highest.in_bodies = std::fmax(highest.in_bodies, problem->solution().max());
  if (!input.conducts.current || !input.units.absolute_zero)
    return;
  for (std::size_t j = 0; j < parts.joints.size(); ++j)
    if (!parts.joints[j].input.is_tie)
      for (const double temperature : spot_temperatures(j))
        highest.in_spots = std::fmax(highest.in_spots, temperature);
}

void Heat::check_bounds() {
  Constraints lines;
  problem->get_support_lines(lines);
  std::vector<double> exposed_to = surroundings->temperatures();
  for (const auto &line : lines.get_lines())
    exposed_to.push_back(line.inhomogeneity);
  bounds.include(exposed_to);

  const std::array<double, 3> brought = {sum_of(boundary_loads->amounts()),
                                         sum_of(sources->amounts()),
                                         sum_of(joule_heat->power) + storage->friction_power()};
  const bool has_both_signs =
      boundary_loads->amounts().min() < 0 && boundary_loads->amounts().max() > 0;
  if (has_both_signs || std::ranges::max(brought) > 0 || !linkages->rows.empty())
    bounds.lift_upper();
  if (has_both_signs || std::ranges::min(brought) < 0 || !linkages->rows.empty())
    bounds.lift_lower();
  if (now.ends_a_step)
    bounds.warn_if_broken(problem->solution(), *stage, log);
}

void Heat::check_plausible() const {
  if (!stage->solves_conduction || !now.ends_a_step)
    return;
  if (problem->solution().max() > hottest_solid && rise() > hottest_solid / 2)
    log.warn(
        fmt::format("The temperature passes {:g}, where every metal has melted. Check the units of "
                    "the conductivities, the heat and the Power unit.",
                    hottest_solid));
  const bool is_before_durations = stage->clock_before + stage->duration == 0;
  if (!storage || !is_before_durations || is_insulated() || rates().made != 0 ||
      rise() <= least_followed_share * initial_level.linfty_norm())
    return;
  for (const Body &body : input.bodies)
    if (body.heat.initial_temperature)
      log.warn(
          fmt::format("{} is steady, so it replaces the Initial temperature. To keep that for the "
                      "stage with a Duration, set Solve = mechanics here.",
                      stage->heading.title()));
}

void Heat::commit() {
  if (stage->conducts_in_time()) {
    storage->commit(problem->solution(), rates());
    greatest_rise = rise();
    greatest_mean_rise = mean_rise();
    note_highest();
    check_bounds();
  } else {
    bounds.include(owned(problem->solution()));
  }
  check_plausible();
  problem->commit();
}

void Heat::save(State &state) const {
  Conductor::save(state);
  if (!storage)
    return;
  storage->save(state);
  state.lists[extremes_name] = {greatest_rise,    greatest_mean_rise, bounds.bounds[0],
                                bounds.bounds[1], highest.in_bodies,  highest.in_spots};
}

void Heat::restore(const State &state) {
  Conductor::restore(state);
  bounds.include(owned(problem->solution()));
  if (storage)
    storage->restore(state);
  if (const auto extremes = state.lists.find(extremes_name); extremes != state.lists.end()) {
    greatest_rise = extremes->second.at(0);
    greatest_mean_rise = extremes->second.at(1);
    bounds.bounds = {extremes->second.at(2), extremes->second.at(3)};
    highest = {extremes->second.at(4), extremes->second.at(5)};
  }
  if (coupling)
    coupling->start(problem->solution());
}

} // namespace asperity::driver
