#include "helpers/comparison.h"

#include <algorithm>

namespace asperity::test {
namespace {

/// What a column holds, by its name after the point and without its axis.
struct Quantity {
  std::string kind; ///< those of one kind share their scale
  int stress_power = 0, length_power = 0;
  bool is_total = false;   ///< a half has half of it, and a plane model has it per depth
  bool has_sense = false;  ///< swapping the faces turns it round, if it is a vector
  bool is_inverse = false; ///< of a total
  bool is_leak = false;    ///< that of a gas has a pressure in it
};

const Quantity of_a_leak = {.kind = "leak", .length_power = 3, .is_total = true, .is_leak = true};

const std::map<std::string, Quantity> quantities = {
    {"force", {"force", 1, 2, true}},
    {"normal_force", {"force", 1, 2, true}},
    {"net_force", {"force", 1, 2, true, true}},
    {"moment", {"moment", 1, 3, true}},
    {"net_moment", {"moment", 1, 3, true, true}},
    {"displacement", {"displacement", 0, 1}},
    {"rotation", {"rotation"}},
    {"closure", {"jump", 0, 1}},
    {"loaded_closure", {"jump", 0, 1}},
    {"slip", {"jump", 0, 1, false, true}},
    {"loaded_slip", {"jump", 0, 1, false, true}},
    {"mean_gap", {"mean gap", 0, 1}},
    {"pressure", {"stress", 1}},
    {"peak_pressure", {"stress", 1}},
    {"shear", {"stress", 1, 0, false, true}},
    {"peak_stress", {"stress", 1}},
    {"plastic_strain", {"strain"}},
    {"stiffness", {"", 1, -1}},
    {"conductance", {"", 0, -2}},
    {"area_fraction", {""}},
    {"open", {"share"}},
    {"slipping", {"share"}},
    {"sliding", {"share"}},
    {"slip_load", {"share"}},
    {"dissipation", {"work", 1, 3, true}},
    {"worn_volume", {"", 0, 3, true}},
    {"temperature", {"temperature"}},
    {"peak_temperature", {"temperature"}},
    {"spot_temperature", {"temperature"}},
    {"heat_flow", {"heat", 0, 0, true}},
    {"power", {"heat", 0, 0, true}},
    {"potential", {"potential"}},
    {"peak_voltage", {"potential"}},
    {"current", {"current", 0, 0, true}},
    {"electrical_conductance", {"", 0, -2}},
    {"fluid_pressure", {"stress", 1}},
    {"blow_off_pressure", {"stress", 1}},
    {"fluid_force", {"force", 1, 2, true}},
    {"sealed", {"share"}},
    {"leak", of_a_leak},
    {"leak_low", of_a_leak},
    {"leak_high", {"", 0, 3, true, false, false, true}},
    {"fluid_flow", of_a_leak},
    {"resistance", {"resistance", 0, 0, true, false, true}}};

struct ColumnName {
  explicit ColumnName(const std::string &column) : stem(column) {
    if (column.size() > 2 && column[column.size() - 2] == '_') {
      axis = std::string("xyz").find(column.back());
      stem.resize(column.size() - 2);
    }
    owner = stem.substr(0, stem.find('.'));
    name = stem.substr(stem.find('.') + 1);
  }

  /// Those of the run as a whole count work. A column that is not known throws.
  bool is_result() const { return owner != stem; }
  const Quantity &quantity() const { return quantities.at(name); }

  std::string stem, owner, name;
  std::optional<std::size_t> axis;
};

std::string kind_of(const std::string &column) {
  const std::string &kind = ColumnName(column).quantity().kind;
  return kind.empty() ? column : kind;
}

double size_of(const RandomModel &model) {
  Box box;
  for (const auto &[label, position] : PlainDeck(model.deck).nodes)
    box.add(position);
  return box.diagonal();
}

/// What takes a quantity from a view's units and extent to those of the plain model.
double factor_back(const Quantity &quantity, const View &view, const RandomModel &plain) {
  const bool is_per_depth =
      quantity.is_total && dimension_of(plain) == 2 && !is_axisymmetric(plain);
  const bool is_of_a_gas = quantity.is_leak && !value_of(plain, "Fluid/Mean free path").empty();
  const double factor =
      std::pow(plain.stress / view.model.stress, quantity.stress_power + int(is_of_a_gas)) *
      std::pow(plain.length / view.model.length, quantity.length_power - int(is_per_depth)) *
      (view.is_half && quantity.is_total ? 2 : 1);
  return quantity.is_inverse ? 1 / factor : factor;
}

double component_back(const Solved &viewed, const ColumnName &column, std::size_t axis,
                      std::size_t row) {
  const auto &[turn, shift] = viewed.view.placement;
  Vector3 vector = viewed.vector(column.stem, row);
  if (column.name == "net_moment") // it is about the origin
    vector = vector - cross(shift, viewed.vector(column.owner + ".net_force", row));
  const double sense = viewed.view.is_swapped && column.quantity().has_sense ? -1 : 1;
  return sense * (vector * turn).at(axis);
}

/// The half shows what its mirror image does not cancel, and turns only of a rigid group.
bool shows_in_half(const ColumnName &column, const RandomModel &model) {
  if (!column.axis)
    return true;
  const bool is_rigid = value_of(model, "Boundary " + column.owner + "/Rigid") == "true";
  if (column.name == "rotation")
    return is_rigid;
  return (column.axis == 0U) == column.name.ends_with("moment");
}

/// Where every point of a joint slides, and their shears cancel, friction leaves the parts' places
/// open within a small range.
bool has_slid_apart(const Solved &solved) {
  constexpr double round_off = 1e-9;
  for (const auto &[name, values] : solved.steps)
    for (std::size_t row = 0; row < values.size() && name.ends_with(".sliding"); ++row) {
      const std::string joint = ColumnName(name).owner;
      if (values[row] > 1 - round_off && norm(solved.vector(joint + ".shear", row)) <
                                             round_off * solved.steps[joint + ".pressure"][row])
        return true;
    }
  return false;
}

void compare_frequencies(const Solved &viewed, const Solved &plain, Difference &difference) {
  const std::vector<double> &whole = plain.frequencies;
  for (std::size_t mode = 0; mode < viewed.frequencies.size(); ++mode) {
    const double found = viewed.frequencies[mode];
    const auto distance = [&](double other) { return std::abs(other - found); };
    if (viewed.view.is_half && found > whole.back())
      continue;
    const double expected =
        viewed.view.is_half ? std::ranges::min(whole, {}, distance) : whole.at(mode);
    difference.add(fmt::format("frequency {}", mode + 1), found, expected, expected);
  }
}

} // namespace

Vector3 Solved::vector(const std::string &name, std::size_t row) const {
  Vector3 found{};
  for (std::size_t axis = 0; axis < 3; ++axis)
    if (const auto column = steps.find(fmt::format("{}_{}", name, "xyz"[axis]));
        column != steps.end())
      found[axis] = column->second.at(row);
  return found;
}

void Difference::add(const std::string &name, double found, double expected, double scale) {
  if (found == expected || (std::isnan(found) && std::isnan(expected)))
    return;
  const double own = std::abs(found - expected) / scale;
  if (own <= share)
    return;
  share = std::isnan(own) ? HUGE_VAL : own;
  where = fmt::format("{} is {}, and not {}", name, found, expected);
}

Scales::Scales(const Solved &solved) {
  for (const auto &[column, values] : solved.steps)
    if (ColumnName(column).is_result())
      for (const double value : values)
        greatest[kind_of(column)] = std::fmax(greatest[kind_of(column)], std::abs(value));
  // Where nothing turns, slips or moves as a whole, these are round-off.
  const double size = size_of(solved.view.model);
  greatest["moment"] = std::max(greatest["moment"], greatest["force"] * size);
  greatest["displacement"] = std::max(greatest["displacement"], greatest["jump"]);
  greatest["rotation"] = std::max(greatest["rotation"], greatest["displacement"] / size);
  greatest["strain"] = std::max(greatest["strain"], greatest["displacement"] / size);
  greatest["work"] = std::max(greatest["work"], greatest["force"] * greatest["jump"]);
  greatest["share"] = 1;
}

double Scales::of(const std::string &column) const { return greatest.at(kind_of(column)); }

Difference compare(const Solved &viewed, const Solved &plain) {
  const Scales scales(plain);
  const RandomModel &model = plain.view.model;
  Difference difference;
  for (const auto &[name, values] : plain.steps) {
    const ColumnName column(name);
    if (!column.is_result() || (viewed.view.is_half && !shows_in_half(column, model)))
      continue;
    const bool is_a_place = column.name == "displacement" || column.name.ends_with("slip");
    if (is_a_place && has_slid_apart(plain))
      continue;
    const double factor = factor_back(column.quantity(), viewed.view, model);
    for (std::size_t row = 0; row < values.size(); ++row) {
      // A turn about an axis that a group does not show is NaN, and spoils the others as they turn.
      if (column.axis && std::isnan(norm(plain.vector(column.stem, row))))
        continue;
      const double found = column.axis ? component_back(viewed, column, *column.axis, row)
                                       : viewed.steps[name].at(row);
      difference.add(fmt::format("{} in step {}", name, row + 1), factor * found, values[row],
                     scales.of(name));
    }
  }
  compare_frequencies(viewed, plain, difference);
  return difference;
}

} // namespace asperity::test
