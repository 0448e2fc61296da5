// Solves K x = omega^2 M x. A free structure keeps the pins of its inertia relief: loads are
// balanced before the solve, and the motion is taken to its mean axes after it. That is the
// flexibility of the elastic modes alone, so the static factor serves, and no shift is needed.
#include "analysis/modes.h"

#include "base/archive.h"
#include "physics/inertia_relief.h"

#include <numbers>

namespace asperity::driver {
namespace {

/// Well below the tolerance of Lanczos's method.
constexpr double modal_reduction = 1e-9;

/// Of a solve that round-off stops short of that. A frequency errs by half as much.
constexpr double greatest_modal_error = 1e-4;

struct NumberedUnknown {
  std::uint64_t in_mesh; ///< its place in an order that no partition changes
  std::uint32_t in_field;
  ExportedMatrices::Unknown described;
};

std::vector<NumberedUnknown> gather_free_unknowns(const Field &field, const Restraint &restraint) {
  const std::vector<std::size_t> held = held_by(restraint, field);
  ByteWriter out;
  for (std::size_t row = 0; row < owned(field.zero).size(); ++row) {
    if (std::binary_search(held.begin(), held.end(), row))
      continue;
    const FieldNode &node = field.nodes[row / field.components];
    const int component = int(row % field.components);
    const auto unknown = std::uint32_t(field.first_unknown() + row);
    const bool is_along_axis = restraint.substitution.row(unknown) == nullptr;
    out.put(NumberedUnknown{field.unknown(node.in_mesh, component),
                            unknown,
                            {node.position, is_along_axis ? component : -1}});
  }
  std::vector<NumberedUnknown> all;
  for (const std::string &bytes : field.ranks.gather_on_first(std::move(out.bytes)))
    for (ByteReader in(bytes, "unknowns"); in.remaining() > 0;)
      all.push_back(in.get<NumberedUnknown>());
  std::ranges::sort(all, {}, &NumberedUnknown::in_mesh);
  return all;
}

/// With each entry once, in the lower triangle, row by row.
std::vector<MatrixEntry> renumbered(std::vector<MatrixEntry> entries,
                                    const std::vector<std::uint32_t> &places) {
  for (MatrixEntry &entry : entries)
    entry = {std::max(places[entry.row], places[entry.column]),
             std::min(places[entry.row], places[entry.column]), entry.value};
  const auto place_of = [](const MatrixEntry &entry) { return std::pair(entry.row, entry.column); };
  std::ranges::stable_sort(entries, {}, place_of);
  std::vector<MatrixEntry> summed;
  for (const MatrixEntry &entry : entries)
    if (!summed.empty() && place_of(summed.back()) == place_of(entry))
      summed.back().value += entry.value;
    else
      summed.push_back(entry);
  return summed;
}

} // namespace

double frequency_of(double eigenvalue) { return std::sqrt(eigenvalue) / (2 * std::numbers::pi); }

std::size_t count_modes(const Problem &problem) {
  Constraints lines;
  problem.get_lines(lines);
  const Field &field = problem.field;
  const std::size_t held = held_by({problem.substitution(), lines}, field).size();
  return field.zero.size() - std::size_t(field.ranks.sum(double(held)));
}

Linearised::Linearised(const Parts &parts, const Case &input, Mechanics &mechanics)
    : springs(stuck_springs(parts, input.bodies)), parts(parts), mechanics(mechanics),
      mass(parts.displacement, {parts.mass_matrix}, {}) {}

Vector Linearised::times_mass(const Vector &displacement) const {
  Vector product = parts.displacement.zero;
  mass.add_constant_product(displacement, product);
  return product;
}

std::vector<Eigenpair> Linearised::find_modes(std::size_t count) {
  if (const std::optional<std::string> loose = mechanics.loose_part())
    throw ConvergenceError(
        fmt::format("after the last step the joints are so open that the parts are loose: nothing "
                    "holds {}. End the loading with the joints closed.",
                    *loose));
  Problem &problem = *mechanics.problem;
  for (const StuckSprings &each : springs)
    each.put_into(problem.system());
  Constraints lines;
  problem.get_lines(lines);

  const InertiaRelief *relief = mechanics.inertia_relief();
  const auto flexibility = [&](Vector loads) {
    if (relief != nullptr)
      relief->balance(loads);
    Vector motion = problem.field.zero;
    problem.system().solve(loads, {problem.substitution(), lines},
                           {0, modal_reduction, greatest_modal_error}, motion);
    if (relief != nullptr)
      motion += relief->way_to_mean_axes(motion);
    return motion;
  };
  const auto product = [this](const Vector &displacement) { return times_mass(displacement); };
  return lowest_eigenpairs(problem.field, {flexibility, product, count_modes(problem)}, count);
}

Table Linearised::tabulate(const std::vector<Eigenpair> &modes) const {
  Table table;
  for (const Eigenpair &mode : modes) {
    Row row = {{"mode", double(table.rows() + 1)}, {"frequency", frequency_of(mode.value)}};
    for (std::size_t j = 0; j < parts.joints.size(); ++j) {
      const std::vector<Vector3> stretches = springs[j].stretches(parts.displacement, mode.shape);
      double work = 0;
      for (std::size_t k = 0; k < stretches.size(); ++k)
        for (std::size_t c = 0; c < 3; ++c)
          work += springs[j].stiffness[k][c] * stretches[k][c] * stretches[k][c];
      row.push_back({parts.joints[j].name() + ".energy_share", work / mode.value});
    }
    table.add_row(row);
  }
  return table;
}

ExportedMatrices Linearised::export_matrices() {
  Problem &problem = *mechanics.problem;
  for (const StuckSprings &each : springs)
    each.put_into(problem.system());
  const Restraint supports{problem.substitution(), problem.supported()};

  ExportedMatrices exported;
  std::vector<std::uint32_t> places(problem.field.ranks.rank == 0 ? problem.field.zero.size() : 0);
  for (const NumberedUnknown &unknown : gather_free_unknowns(problem.field, supports)) {
    places[unknown.in_field] = exported.unknowns.size();
    exported.unknowns.push_back(unknown.described);
  }
  exported.stiffness = renumbered(problem.system().gather_entries(supports), places);
  exported.mass = renumbered(mass.gather_entries(supports), places);
  return exported;
}

} // namespace asperity::driver
