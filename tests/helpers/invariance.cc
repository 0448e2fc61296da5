#include "helpers/invariance.h"

#include "base/text.h"
#include "helpers/comparison.h"
#include "helpers/driver.h"

#include <algorithm>

namespace asperity::test {
namespace {

constexpr double printed_precision = 1e-4; // of a time in the log

RandomModel model_of(unsigned seed, int unit_shift) {
  return seed % 4 == 3 ? random_model(seed / 4, unit_shift)
                       : joined_model(seed - seed / 4, unit_shift);
}

Solved solve(const View &view, const std::filesystem::path &folder, int ranks = 1) {
  create_directories(folder);
  write_file(folder / "mesh.inp", view.model.deck);
  write_file(folder / "case.prm", parameter_file(view.model.settings));
  const Outcome outcome =
      run(on_ranks(ranks) + driver_command("case.prm", "out", {"--threads=1"}), folder);
  if (outcome.status != 0)
    throw std::runtime_error(
        fmt::format("{} ends with the status {}: {}", folder.filename().string(), outcome.status,
                    trim(outcome.errors.substr(
                        std::min(outcome.errors.rfind("error: "), outcome.errors.size())))));
  Solved solved{view, parse_csv(read_file(folder / "out/steps.csv"))};
  const std::string switched = "Large deflection: on from t = ";
  if (const std::size_t at = outcome.errors.find(switched); at != std::string::npos)
    solved.large_from = std::stod(outcome.errors.substr(at + switched.size()));
  if (value_of(view.model, "Solver/Large deflection") == "true")
    solved.large_from = 0;
  if (exists(folder / "out/modes.csv"))
    solved.frequencies = parse_csv(read_file(folder / "out/modes.csv"))["frequency"];
  return solved;
}

bool is_large(const Solved &solved, std::size_t row) {
  return solved.large_from < solved.steps["time"][row] + printed_precision;
}

std::string block_of(const std::string &group) { return group.substr(0, group.find('_')); }

struct Total {
  Vector3 force{}, moment{};
};

/// The columns give a rigid group's motion at its reference point, and any other's at its middle.
Vector3 moved_reference(const Solved &solved, const std::string &group, const Vector3 &place,
                        const Vector3 &middle, std::size_t row) {
  const Vector3 shift = solved.vector(group + ".displacement", row);
  if (place == middle || value_of(solved.view.model, "Boundary " + group + "/Rigid") == "true")
    return place + shift;
  return place + shift + cross(solved.vector(group + ".rotation", row), place - middle);
}

/// By block, what its boundaries and its joints put on it. A joint's columns are taken at the nodes
/// of its second side, so the first side balances only if the two sides' forces are opposite.
std::map<std::string, Total> totals_on_blocks(const Solved &solved, std::size_t row) {
  const RandomModel &model = solved.view.model;
  const PlainDeck deck(model.deck);
  std::map<std::string, Total> totals;
  for (const auto &[column, values] : solved.steps) {
    const std::string name = column.substr(0, column.find('.'));
    if (column.ends_with(".net_force_x")) {
      const std::vector<std::string> faces =
          split(value_of(model, "Interface " + name + "/Faces"), ",");
      for (const int side : {0, 1}) {
        const double sense = side == 0 ? -1 : 1;
        totals[block_of(faces.at(side))].force += sense * solved.vector(name + ".net_force", row);
        totals[block_of(faces.at(side))].moment += sense * solved.vector(name + ".net_moment", row);
      }
    } else if (column.ends_with(".force_x")) {
      Vector3 place = deck.middle_of(name);
      const std::vector<std::string> typed =
          words(value_of(model, "Boundary " + name + "/Reference point"), ", ");
      std::ranges::transform(typed, place.begin(),
                             [](const auto &word) { return std::stod(word); });
      if (is_large(solved, row))
        place = moved_reference(solved, name, place, deck.middle_of(name), row);
      const Vector3 force = solved.vector(name + ".force", row);
      totals[block_of(name)].force += force;
      totals[block_of(name)].moment += solved.vector(name + ".moment", row) + cross(place, force);
    }
  }
  return totals;
}

Difference imbalance_of_blocks(const Solved &solved) {
  const Scales scales(solved);
  const bool is_ring = is_axisymmetric(solved.view.model);
  Difference difference;
  for (std::size_t row = 0; row < solved.steps["step"].size(); ++row)
    for (const auto &[block, total] : totals_on_blocks(solved, row)) {
      const std::string where = fmt::format(" on {} in step {}", block, row + 1);
      difference.add("the force" + where, is_ring ? total.force[1] : norm(total.force), 0,
                     scales.of("any.force"));
      difference.add("the moment" + where, is_ring ? 0 : norm(total.moment), 0,
                     scales.of("any.moment"));
    }
  return difference;
}

bool has_loads_on_its_mass(const RandomModel &model) {
  return std::ranges::any_of(
      std::array{"Gravity", "Spin", "Solver/Inertia relief", "Stage knock/Inertia"},
      [&](const char *path) { return !value_of(model, path).empty(); });
}

/// The tie lies across the shank, and its first side is the lower part. Under a large deflection
/// the shank's axis is not known here, and in a motion its inertia lies between the two.
Difference bolt_against_cut(const Solved &solved, const std::string &tie) {
  const std::size_t up = dimension_of(solved.view.model) - 1;
  Difference difference;
  for (std::size_t row = 0; row < solved.steps["step"].size() && !is_large(solved, row); ++row)
    if (!solved.steps.contains("energy_kinetic") || std::isnan(solved.steps["energy_kinetic"][row]))
      difference.add(fmt::format("bolt.force in step {}", row + 1), solved.steps["bolt.force"][row],
                     -solved.vector(tie + ".net_force", row).at(up),
                     Scales(solved).of("any.force"));
  return difference;
}

View with_settings(const RandomModel &model, const std::vector<Setting> &more) {
  View view{model};
  view.model.settings.insert(view.model.settings.end(), more.begin(), more.end());
  return view;
}

/// The bolt's section is a stiff tie, so the model without a preload has one there too.
Difference effect_of_a_tiny_preload(const RandomModel &model, const std::filesystem::path &folder) {
  const std::string &section = model.spare_section;
  Solved tied = solve(
      with_settings(model, {{"Interface spare/Faces", section}, {"Interface spare/Law", "bonded"}}),
      folder / "tied");
  std::erase_if(tied.steps, [](const auto &column) { return column.first.starts_with("spare."); });
  const View bolted =
      with_settings(model, {{"Bolt spare/Section", section}, {"Bolt spare/Preload", "1e-9"}});
  return compare(solve(bolted, folder / "preloaded"), tied);
}

/// All at once, since no fault is likely to undo another.
View redrawn(View view, unsigned seed) {

  turn_and_move(view, seed);
  renumber(view, seed);
  swap_faces(view);
  reorder(view, seed);
  return view;
}

/// The peak of a curve over the first mode, under a small share of the model's forces. In a solid
/// it is linear, since two modes there may share their frequency.
Difference peak_when_redrawn(const Solved &plain, const RandomModel &other, unsigned seed,
                             const std::filesystem::path &folder) {
  constexpr double force_share = 1e-3;
  const RandomModel &model = plain.view.model;
  const bool is_solid = dimension_of(model) == 3;
  const bool is_ring = is_axisymmetric(model);
  const auto body = std::ranges::find_if(
      model.settings, [](const Setting &setting) { return setting.path.starts_with("Body "); });
  const std::string group = words(body->path, " /").at(1);
  const char *in_a_plane = is_ring ? "0, 1" : "1, 2";
  const auto driven = [&](const RandomModel &one) {
    const double force = force_share * Scales(plain).of("any.force") * one.stress / model.stress *
                         std::pow(one.length / model.length, is_solid || is_ring ? 2 : 1);
    return with_settings(
        one, {{"Response r/Force at", group},
              {"Response r/Measure at", group},
              {"Response r/Forces", fmt::format("{}", force)},
              {"Response r/Direction", is_solid ? "1, 2, 3" : in_a_plane},
              {"Response r/Frequencies",
               fmt::format("{}, {}", 0.5 * plain.frequencies[0], 1.02 * plain.frequencies[0])},
              {"Response r/Material damping", "0.01"},
              {"Response r/Linear", is_solid ? "true" : "false"}});
  };
  const auto peak = [&](const View &view, const char *name) {
    solve(view, folder / name);
    const Columns curve = parse_csv(read_file(folder / name / "out/r.response.csv"));
    return std::ranges::max(curve["amplitude"]) / view.model.length;
  };
  const double expected = peak(driven(model), "driven");
  Difference difference;
  difference.add("the peak", peak(redrawn(driven(other), seed), "driven-redrawn"), expected,
                 expected);
  return difference;
}

} // namespace

InvarianceVerdict check_invariance(unsigned seed, bool on_two_ranks,
                                   const std::filesystem::path &folder) {
  const RandomModel model = model_of(seed, 0);
  InvarianceVerdict verdict{model.kind};
  const auto check = [&](const std::string &name, const Difference &difference) {
    verdict.greatest[name] = difference.share;
    if (difference.share > invariance_tolerance)
      verdict.faults +=
          fmt::format("{}: {}: {:.1e} of its scale\n", name, difference.where, difference.share);
  };
  try {
    const Solved plain = solve({model}, folder / "plain");
    if (!has_loads_on_its_mass(model))
      check("balance of each body", imbalance_of_blocks(plain));
    if (plain.steps.contains("bolt.force"))
      check("bolt against a cut", bolt_against_cut(plain, model.kind == "bolt" ? "neck" : "cut"));
    const RandomModel in_other_units = model_of(seed, 1 + int(seed % 2));
    check("redrawn", compare(solve(redrawn({in_other_units}, seed), folder / "redrawn"), plain));
    if (!plain.frequencies.empty())
      check("response", peak_when_redrawn(plain, in_other_units, seed, folder));

    if (on_two_ranks)
      check("two ranks", compare(solve({model}, folder / "ranks", 2), plain));
    if (model.is_symmetric) {
      View half{model};
      halve(half);
      turn_and_move(half, seed);
      check("halved", compare(solve(half, folder / "half"), plain));
    }
    if (!model.spare_section.empty())
      check("preload of 1e-9", effect_of_a_tiny_preload(model, folder));
  } catch (const std::runtime_error &error) {
    verdict.faults += error.what() + std::string("\n");
  }
  return verdict;
}

} // namespace asperity::test
