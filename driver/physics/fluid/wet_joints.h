#pragma once

#include "physics/fluid/flow_mesh.h"

namespace asperity::driver {

/// Carries values between the joints' points and the mesh of the flow. As a term, it is the fluid
/// that pushes the faces apart, with its whole pressure on their whole area.
class WetJoints : public Term {
public:
  /// The field must outlive it.
  WetJoints(FlowMesh mesh, const std::vector<Joint> &joints, const Field &field);

  /// The points that a cell takes its values from, each with its weight. Some may be below 0.
  using Stencil = std::vector<std::pair<std::uint32_t, double>>;
  /// For each cell; empty where no fluid passes.
  const std::vector<Stencil> &stencils();

  /// Values at the nodes, at a wet joint's points.
  std::vector<double> at_points(std::size_t joint, const std::vector<double> &values);

  /// The Sq at each point; 0 without a surface.
  const std::vector<double> &roughness(std::size_t joint);

  /// Takes the fluid's pressure at the nodes.
  void push(std::vector<double> pressures);
  const std::vector<double> &pressures() const { return at_nodes; }

  bool is_load() const override { return true; }
  void add_residual(const Vector &solution, Residual &residual) override;

  const FlowMesh mesh;

private:
  /// A point's cell, and the weights of that cell's nodes.
  struct Spot {
    std::size_t cell = 0;
    Vector3 weights{};
  };
  struct WetJoint {
    std::shared_ptr<Connection> connection;
    std::size_t pairings = 0; ///< that the rest belongs to
    std::vector<Spot> spots;
    std::vector<double> roughness;
  };

  void follow_points();
  std::vector<double> interpolate(const WetJoint &joint, const std::vector<double> &values) const;
  void find_spots(std::size_t joint);
  void find_stencils(std::size_t joint);

  const Field &field;
  std::map<std::size_t, WetJoint> joints;
  std::vector<Stencil> of_cells;
  std::vector<double> at_nodes;
};

} // namespace asperity::driver
