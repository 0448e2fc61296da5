// The same model, drawn in other ways.
#pragma once

#include "helpers/random_model.h"

namespace asperity::test {

/// A deck of BlockDeck, taken apart.
struct PlainDeck {
  explicit PlainDeck(const std::string &text);
  std::string text() const;

  /// The mean of a node set's positions.
  Vector3 middle_of(const std::string &set) const;

  struct Block {
    std::string heading;
    std::vector<std::vector<int>> rows; ///< an element's label and nodes, or one member of a set
    std::string names;                  ///< of other sets, in place of rows
  };
  std::vector<std::pair<int, Vector3>> nodes;
  std::vector<Block> elements, sets;
};

/// It takes x to turn x + shift.
struct Placement {
  Matrix3 turn = unit_matrix;
  Vector3 shift{};
};

/// A model, and how it was made from another.
struct View {
  RandomModel model;
  Placement placement;
  bool is_swapped = false, is_half = false;
};

/// The last value of a path; empty if it has none.
std::string value_of(const RandomModel &model, const std::string &path);
int dimension_of(const RandomModel &model);
bool is_axisymmetric(const RandomModel &model);

/// By any angle if all its vectors have all their components, and else by right angles.
void turn_and_move(View &view, unsigned seed);
/// The labels and the order of its nodes and cells, and the first corner of each cell.
void renumber(View &view, unsigned seed);
void swap_faces(View &view);
/// All subsections but the stages.
void reorder(View &view, unsigned seed);
/// Keeps x > 0, on a roller. Comes before a turn.
void halve(View &view);

} // namespace asperity::test
