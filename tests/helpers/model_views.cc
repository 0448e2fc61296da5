#include "helpers/model_views.h"

#include "base/text.h"

#include <algorithm>
#include <numbers>
#include <regex>
#include <set>

namespace asperity::test {
namespace {

/// The same on every platform, unlike std::shuffle.
template <class Item> void shuffle(std::vector<Item> &items, std::mt19937 &engine) {
  for (std::size_t count = items.size(); count > 1; --count)
    std::swap(items[count - 1], items[engine() % count]);
}

double between_minus_1_and_1(std::mt19937 &engine) {
  return 2 * double(engine()) / double(std::mt19937::max()) - 1;
}

Matrix3 turn_about(const Vector3 &axis, double angle) {
  const Matrix3 across = crossing(normalised(axis));
  Matrix3 turn = unit_matrix;
  turn += std::sin(angle) * across;
  turn += (1 - std::cos(angle)) * (across * across);
  return turn;
}

/// By the path of each vector, such as "Boundary top/Force": its components, empty where not set.
using Vectors = std::map<std::string, std::array<std::string, 3>>;

std::optional<std::size_t> axis_of(const std::string &path) {
  const std::size_t axis = std::string("xyz").find(path.back());
  const bool is_component = axis != std::string::npos && path[path.size() - 2] == ' ';
  return is_component ? std::optional(axis) : std::nullopt;
}

Vectors vectors_of(const RandomModel &model) {
  Vectors vectors;
  for (const auto &[path, value] : model.settings)
    if (const std::optional<std::size_t> axis = axis_of(path))
      vectors[path.substr(0, path.size() - 2)].at(*axis) = value;
  return vectors;
}

bool turns_freely(const RandomModel &model) {
  const int dimension = dimension_of(model);
  return std::ranges::all_of(vectors_of(model), [&](const auto &vector) {
    const auto &[x, y, z] = vector.second;
    return dimension == 3 ? !x.empty() && !y.empty() && !z.empty() : x.empty() == y.empty();
  });
}

Matrix3 draw_turn(const RandomModel &model, std::mt19937 &engine) {
  const bool is_solid = dimension_of(model) == 3;
  if (is_axisymmetric(model))
    return unit_matrix;
  if (turns_freely(model)) {
    const Vector3 axis = {between_minus_1_and_1(engine), between_minus_1_and_1(engine),
                          between_minus_1_and_1(engine)};
    return turn_about(is_solid ? axis : unit_matrix[2],
                      std::numbers::pi * between_minus_1_and_1(engine));
  }
  Matrix3 turn = unit_matrix;
  for (int count = 1 + int(engine() % 3); count > 0; --count)
    turn = turn_about(unit_matrix.at(is_solid ? engine() % 3 : 2), std::numbers::pi / 2) * turn;
  for (Vector3 &row : turn)
    for (double &entry : row)
      entry = std::round(entry);
  return turn;
}

/// Empty if none of the components that count is set.
std::string combination(const Vector3 &factors, const std::array<std::string, 3> &components) {
  std::vector<std::string> terms;
  for (std::size_t c = 0; c < 3; ++c)
    if (factors[c] != 0 && !components[c].empty())
      terms.push_back(fmt::format("({}) * ({})", factors[c], components[c]));
  return fmt::format("{}", fmt::join(terms, " + "));
}

/// A formula in the position, for the placed model.
std::string in_former_axes(const std::string &formula, const Placement &placement) {
  std::array<std::string, 3> moved;
  for (std::size_t c = 0; c < 3; ++c)
    moved[c] = fmt::format("{} - ({})", "XYZ"[c], placement.shift[c]);
  std::string placed = formula;
  for (std::size_t c = 0; c < 3; ++c)
    placed = std::regex_replace(placed, std::regex(fmt::format("\\b{}\\b", "xyz"[c])),
                                "(" + combination(placement.turn * unit_matrix[c], moved) + ")");
  return fold(placed);
}

std::string placed_list(const std::string &list, const Matrix3 &turn, const Vector3 &shift) {
  const std::vector<std::string> parts = split(list, ",");
  Vector3 vector{};
  for (std::size_t c = 0; c < parts.size(); ++c)
    vector.at(c) = parse_number(parts[c]).value();
  const Vector3 placed = turn * vector + shift;
  return fmt::format("{}", fmt::join(std::span(placed).first(parts.size()), ", "));
}

void place_settings(RandomModel &model, const Placement &placement) {
  Vectors vectors = vectors_of(model);
  std::vector<Setting> placed;
  for (const auto &[path, value] : model.settings) {
    if (axis_of(path)) {
      const auto vector = vectors.extract(path.substr(0, path.size() - 2));
      for (std::size_t c = 0; c < 3 && vector; ++c)
        if (const std::string sum = combination(placement.turn[c], vector.mapped()); !sum.empty())
          placed.push_back({fmt::format("{} {}", vector.key(), "xyz"[c]), sum});
    } else if (path.ends_with("Reference point") || path == "Spin centre") {
      placed.push_back({path, placed_list(value, placement.turn, placement.shift)});
    } else if (path.ends_with("Gravity") || path == "Spin" || path.ends_with("/Direction") ||
               (path.ends_with("/Lay direction") && value != "none")) {
      placed.push_back({path, placed_list(value, placement.turn, {})});
    } else {
      placed.push_back(
          {path, path.ends_with("Initial gap") ? in_former_axes(value, placement) : value});
    }
  }
  model.settings = placed;
}

/// Of an element's label and nodes: turns its first face, and the one opposite that.
void turn_corners(std::vector<int> &row, bool is_solid) {
  const std::ptrdiff_t count = std::ssize(row) - 1;
  const bool is_tetrahedron = is_solid && count == 4;
  const std::ptrdiff_t in_a_face = is_tetrahedron ? 3 : count / (is_solid ? 2 : 1);
  for (auto first = row.begin() + 1; row.end() - first >= in_a_face; first += in_a_face)
    std::rotate(first, first + 1, first + in_a_face);
}

bool is_node_set(const PlainDeck::Block &set) { return set.heading.starts_with("*NSET"); }

} // namespace

PlainDeck::PlainDeck(const std::string &text) {
  Block *block = nullptr;
  for (const std::string &line : words(text, "\n")) {
    const std::vector<std::string> fields = words(line, ", ");
    if (line == "*NODE") {
      block = nullptr;
    } else if (line.starts_with('*')) {
      block = &(line.starts_with("*ELEMENT") ? elements : sets).emplace_back(Block{line});
    } else if (block == nullptr) {
      nodes.emplace_back(std::stoi(fields[0]),
                         Vector3{std::stod(fields[1]), std::stod(fields[2]), std::stod(fields[3])});
    } else if (parse_number(fields[0])) {
      std::vector<int> &row = block->rows.emplace_back();
      for (const std::string &field : fields)
        row.push_back(std::stoi(field));
    } else {
      block->names = line + "\n";
    }
  }
}

std::string PlainDeck::text() const {
  std::string text = "*NODE\n";
  for (const auto &[label, position] : nodes)
    text += fmt::format("{}, {}\n", label, fmt::join(position, ", "));
  for (const std::vector<Block> *blocks : {&elements, &sets})
    for (const auto &[heading, rows, names] : *blocks) {
      if (rows.empty() && names.empty())
        continue;
      text += fmt::format("{}\n{}", heading, names);
      for (const std::vector<int> &row : rows)
        text += fmt::format("{}\n", fmt::join(row, ", "));
    }
  return text;
}

Vector3 PlainDeck::middle_of(const std::string &set) const {
  const std::map<int, Vector3> positions(nodes.begin(), nodes.end());
  const auto &rows = std::ranges::find(sets, "*NSET, NSET=" + set, &Block::heading)->rows;
  Vector3 middle{};
  for (const std::vector<int> &row : rows)
    middle += (1 / double(rows.size())) * positions.at(row[0]);
  return middle;
}

std::string value_of(const RandomModel &model, const std::string &path) {
  std::string found;
  for (const Setting &setting : model.settings)
    if (setting.path == path)
      found = setting.value;
  return found;
}

int dimension_of(const RandomModel &model) { return value_of(model, "Dimension") == "3" ? 3 : 2; }

bool is_axisymmetric(const RandomModel &model) {
  return value_of(model, "Model") == "axisymmetric";
}

void turn_and_move(View &view, unsigned seed) {
  constexpr double furthest_shift = 200; // mm
  std::mt19937 engine(seed);
  RandomModel &model = view.model;
  view.placement.turn = draw_turn(model, engine);
  for (int c = is_axisymmetric(model) ? 1 : 0; c < dimension_of(model); ++c)
    view.placement.shift.at(c) = furthest_shift * model.length * between_minus_1_and_1(engine);
  PlainDeck deck(model.deck);
  for (auto &[label, position] : deck.nodes)
    position = view.placement.turn * position + view.placement.shift;
  model.deck = deck.text();
  place_settings(model, view.placement);
}

void renumber(View &view, unsigned seed) {
  std::mt19937 engine(seed);
  PlainDeck deck(view.model.deck);
  shuffle(deck.nodes, engine);
  std::map<int, int> labels;
  for (auto &[label, position] : deck.nodes)
    label = labels.emplace(label, labels.size() + 1).first->second;

  std::map<int, int> element_labels;
  shuffle(deck.elements, engine);
  for (PlainDeck::Block &block : deck.elements) {
    shuffle(block.rows, engine);
    for (std::vector<int> &row : block.rows) {
      row[0] = element_labels.emplace(row[0], element_labels.size() + 1).first->second;
      for (int &node : std::span(row).subspan(1))
        node = labels.at(node);
      for (auto turns = engine() % 4; turns > 0; --turns)
        turn_corners(row, dimension_of(view.model) == 3);
    }
  }
  for (PlainDeck::Block &set : deck.sets)
    for (std::vector<int> &row : set.rows)
      row[0] = (is_node_set(set) ? labels : element_labels).at(row[0]);
  view.model.deck = deck.text();
}

void swap_faces(View &view) {
  view.is_swapped = true;
  for (auto &[path, value] : view.model.settings)
    if (path.ends_with("/Faces"))
      value = fmt::format("{}, {}", split(value, ",").at(1), split(value, ",").at(0));
}

void reorder(View &view, unsigned seed) {
  std::mt19937 engine(seed);
  std::vector<Setting> &settings = view.model.settings;
  const auto is_staged = [](const Setting &setting) { return setting.path.starts_with("Stage "); };
  const auto others = std::stable_partition(settings.begin(), settings.end(), is_staged);
  std::vector<Setting> shuffled(others, settings.end());
  shuffle(shuffled, engine);
  std::ranges::copy(shuffled, others);
}

void halve(View &view) {
  view.is_half = true;
  RandomModel &model = view.model;
  PlainDeck deck(model.deck);
  const double round_off = 1e-9 * model.length;
  std::erase_if(deck.nodes, [&](const auto &node) { return node.second[0] < -round_off; });
  const std::map<int, Vector3> kept_nodes(deck.nodes.begin(), deck.nodes.end());
  std::set<int> kept_elements;
  for (PlainDeck::Block &block : deck.elements) {
    std::erase_if(block.rows, [&](const std::vector<int> &row) {
      return !std::all_of(row.begin() + 1, row.end(),
                          [&](int node) { return kept_nodes.contains(node); });
    });
    for (const std::vector<int> &row : block.rows)
      kept_elements.insert(row[0]);
  }
  for (PlainDeck::Block &set : deck.sets)
    std::erase_if(set.rows, [&](const std::vector<int> &row) {
      return !(is_node_set(set) ? kept_nodes.contains(row[0]) : kept_elements.contains(row[0]));
    });
  PlainDeck::Block &mirror = deck.sets.emplace_back(PlainDeck::Block{"*NSET, NSET=mirror"});
  for (const auto &[label, position] : deck.nodes)
    if (position[0] < round_off)
      mirror.rows.push_back({label});
  model.deck = deck.text();

  for (auto &[path, value] : model.settings)
    if (path.ends_with("/Preload") || path.ends_with("/Current") ||
        path.find("/Force ") != std::string::npos)
      value = fmt::format("({}) / 2", value);
  model.settings.push_back({"Boundary mirror/Displacement normal", "0"});
}

} // namespace asperity::test
