#pragma once

#include "solver/model.h"

namespace asperity::driver {

/// Shape functions of an element of the mesh at a set of places.
class ElementValues {
public:
  struct Point {
    Vector3 position{};
    Vector3 normal{};  ///< of a face, to either side
    double weight = 0; ///< with the ring's length in axisymmetry
    std::vector<double> values;
    std::vector<Vector3> gradients; ///< of a cell
  };

  /// At Gauss points, or else at the element's own nodes, where the weights mean nothing.
  ElementValues(const Model &model, const Basis &basis, bool at_nodes = false);

  const std::vector<Point> &on(const Element &element);

private:
  const Model &model;
  std::vector<QuadraturePoint> rule;
  std::vector<std::vector<Vector3>> reference_gradients;
  std::vector<Point> points;
};

/// Calls visit(element, point) for the Gauss points of a group; weights include the copies' share.
void integrate(const Model &model, const Group &group,
               const std::function<void(const Element &, const ElementValues::Point &)> &visit);

/// Each node's share of a group's measure; the shares add up to 1.
std::map<Node, double> node_shares(const Model &model, const Group &group);

/// Unknowns that boundaries prescribe.
class Prescriptions {
public:
  /// `formula(boundary, component)` gives its expression, which may be empty; `key` its name.
  Prescriptions(const Model &model, int block,
                const std::function<const Expression &(const Boundary &, int)> &formula,
                const std::function<std::string(int)> &key);

  /// Sets the prescribed entries. Throws InputError where two boundaries disagree.
  void impose(double time, Values &values) const;

  /// The reactions summed for each boundary and component. Where groups overlap, those of the
  /// highest dimension share a reaction.
  std::vector<Vector3> attribute(const Values &reactions) const;

  std::vector<bool> fixed;

private:
  struct Entry {
    std::size_t boundary;
    const Expression *formula;
  };
  const Model &model;
  int block;
  std::function<std::string(int)> key;
  std::map<std::size_t, std::vector<Entry>> entries; // by unknown
};

} // namespace asperity::driver
