#pragma once

#include "fem/rigid_group.h"
#include "fem/substitution.h"
#include "fem/term.h"

#include <optional>

namespace asperity::driver {

/// One value that one boundary prescribes.
struct Prescription {
  enum class Kind {
    along_axis,   ///< at each node
    along_normal, ///< likewise
    translation,  ///< of a rigid group's reference point
    rotation
  };
  std::size_t boundary; ///< its place in the case
  std::string boundary_name;
  const Region *region;
  Kind kind;
  int axis;
  const Schedule *value;
};

/// All that holds a field, in whichever stage.
struct SupportPlan {
  std::vector<Prescription> prescriptions;
  std::vector<RigidGroup> rigid_groups;
};

/// The supports that act in one stage. Each rank knows those of the nodes that it owns, and those
/// of every rigid group. Every member that takes a vector is collective.
class Supports {
public:
  /// The field and the plan must outlive this object. Collective.
  Supports(const Field &field, const SupportPlan &plan, std::size_t stage);

  /// Notes where the model stands as the stage begins, which is where ramps start.
  void start_from(const Vector &solution);

  /// Adds a line with its value for each held unknown of the substitution. Throws InputError where
  /// two boundaries disagree. Collective.
  void constrain(const Instant &instant, Constraints &lines) const;

  struct NodalForce {
    std::size_t node; ///< one that this rank owns
    Vector3 force;
  };
  /// For each prescription of the plan, the forces with which it balances a residual. Where groups
  /// overlap, those of the highest dimension share a reaction.
  std::vector<std::vector<NodalForce>> reactions(const Vector &residual) const;

  const Substitution &substitution() const { return change; }

private:
  /// What one prescription asks of one node or one rigid group.
  struct Demand {
    std::size_t prescription;
    Vector3 position{}, direction{};
    double doubt = 0;
    double start = 0; ///< its value as the stage began
  };
  struct Block {
    std::size_t node = 0;
    const RigidGroup *group = nullptr; ///< in place of the node
    std::vector<Demand> demands;
    std::vector<HeldBlock::Condition> conditions;
    std::optional<HeldBlock> held;
    std::vector<std::size_t> slots; ///< the unknown that stands for each axis
  };

  std::map<std::size_t, std::vector<Demand>> demands_on_nodes(std::size_t stage) const;
  void add_group(const RigidGroup &group, std::size_t stage,
                 std::map<std::size_t, std::vector<Demand>> &on_nodes, Substitution::Rows &rows);
  void add_node(std::size_t node, std::vector<Demand> demands, Substitution::Rows &rows);
  HeldBlock::Coordinates coordinates_of(const Block &block, const Vector &vector) const;
  std::vector<double> values_of(const Block &block, const Instant &instant) const;
  [[noreturn]] void refuse_disagreement(const Block &block, std::size_t demand, double value,
                                        double implied, const Instant &instant) const;

  const Field &field;
  const SupportPlan &plan;
  std::vector<Block> blocks; // the rigid groups first
  Substitution change;
  double round_off = 0; // of the values that ramps start from
};

} // namespace asperity::driver
