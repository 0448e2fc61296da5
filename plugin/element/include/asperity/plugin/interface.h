#pragma once

#include <asperity/plugin/law.h>

#include <filesystem>
#include <functional>
#include <iosfwd>

namespace asperity {

enum class Quadrature { gauss, nodal };

enum class Update {
  /// Each point keeps its own state on the law's curve, and moves it in update().
  projected,
  /// The law is evaluated at the solution's own closure, so the residual is a function of the
  /// solution and the committed history alone. For a line search or KINSOL.
  plain
};

/// Conduction of heat or current across the joint.
struct Conduction {
  double conductivity = 0;     ///< k, with 1/k = 1/k1 + 1/k2
  double gas_conductivity = 0; ///< of what fills the gap
  double film_resistance = 0;  ///< times area, on the real contact area

  /// Which of a law's own conductances counts. One that names no flow is the thermal one, or that
  /// of the only flow.
  bool is_electrical = false, is_only_flow = true;
  /// If set, the conductance per area at a position and a pressure. It replaces all of the above.
  std::function<double(const Vector3 &, double)> known;

  /// The gas conducts as if the gap were this much wider. For air at one atmosphere it is 0.37 um.
  double gas_jump_distance = 0;
  /// If not empty, k at each point, in place of the one value.
  std::vector<double> conductivities = {};
};

/// A plane in which the model is cut in half, with all of its nodes held across it.
struct SymmetryPlane {
  Vector3 point{}, normal{};
};

struct InterfaceSettings {
  Update update = Update::projected;
  Quadrature quadrature = Quadrature::gauss; ///< on matching faces; others get mortar points
  bool conforming = false;                   ///< ignore the gap between the meshed faces
  bool axisymmetric = false;                 ///< in 2D: x is the radius, and forces are per ring
  unsigned int first_component = 0;          ///< of the displacement in the host's element
  /// The parts' stiffness per area, roughly. 0: the law's modulus over the size of the mesh.
  double bulk_stiffness = 0;
  /// Functions of the position. The gap adds to that of the mesh; below 0 it is an interference.
  std::function<double(const Vector3 &)> initial_gap, height_scale;
  /// The total distance slid at a position by a time, for wear. Unset: the computed slip.
  std::function<double(const Vector3 &, double)> sliding_distance;
  /// The law at a position, where it is not the same everywhere.
  std::function<std::shared_ptr<const ContactLaw>(const Vector3 &)> law_at;
  /// The diagonal of the mesh's bounding box. 0: each element measures it.
  double model_size = 0;

  /// Faces that are further apart are not paired. Unset: any distance, or for a tie a twentieth of
  /// the smaller face's size.
  std::optional<double> search_distance;
  /// The law is a tie. An element that is given one law finds that out itself.
  bool is_tie = false;
  /// Where the two sides are meshed equally finely but not alike, the second carries the points.
  bool second_carries_if_equal = false;
  /// Mortar points on these answer as those of the whole model would.
  std::vector<SymmetryPlane> symmetry_planes;

  /// Take the gap and the normal of the smooth faces that flat facets stand for.
  bool smooth_facets = true;
  /// Let a point that the other face barely covers share the state of its neighbour.
  bool pool_slivers = true;
  /// In 3D, pair the places of curved faces themselves, and not those of their flat facets.
  bool pair_curved_faces = true;
  /// Each facet of a round face has been cut into so many along a side, which stay in its plane.
  int facet_divisions = 1;
  /// Place the points as they were for histories of version 1 and 2, to go on exactly with one.
  bool former_points = false;

  /// Where the second side's displacement starts, if it has components of its own.
  std::optional<unsigned int> second_component;

  /// The points' frames turn with the faces, and pair_again() can give the faces new partners.
  bool large_deflection = false;

  /// Of a plane model, whose forces are then no longer per depth.
  double thickness = 1;
};

/// A weight, a frame, a gap, and the row that gives the jump from the nodes' displacements.
struct IntegrationPoint {
  struct Term {
    std::array<std::uint64_t, 3> dofs{}; ///< of one node's displacement components
    double coefficient = 0;
  };
  Vector3 position{}; ///< in the mesh, however the faces have moved
  double weight = 0;  ///< its area; per depth in a plane model
  Matrix3 frame{};    ///< two tangents, then the normal out of the side that carries the points
  double initial_gap = 0;
  double face_size = 0;
  double sag = 0; ///< an estimate of how far the facets here stray from a smooth face
  std::vector<Term> row;
  std::size_t own_terms = 0;    ///< the row starts with this many terms of the carrying side
  double meshed_gap = 0;        ///< between the faces, even where it is ignored
  bool has_flat_facets = false; ///< the sag is theirs, and not that of curved faces

  Vector3 place{}; ///< where its force acts: the mean over its area, midway between the faces
  /// For each term, a further matrix on its displacement: the lever of a gap, and what a plane of
  /// symmetry takes away. Empty where there is neither.
  std::vector<Matrix3> couplings;

  /// The jump along a direction is the sum over the terms of this, times their displacement.
  Vector3 influence(std::size_t term, const Vector3 &direction) const;
};

/// A point's current state. The fields are those of Response and PointHistory.
struct PointResult {
  Vector3 jump{}, traction{};
  Matrix3 tangent{};
  double stiffness = 0, area_fraction = 0, mean_gap = 0;
  double slipping = 0, dissipation = 0, worn_depth = 0;

  double closure() const { return jump[2]; }
  double pressure() const { return traction[2]; }
};

/// One value for each point.
struct PointField {
  std::string name;
  std::vector<double> values;
};

namespace detail {
class InterfaceState;
}

/// The part of InterfaceElement that does not depend on deal.II. Every rank sees all points, and
/// under MPI the members marked collective must be called by all ranks, which then throw together.
class Interface {
public:
  Interface(const Interface &) = delete;
  Interface &operator=(const Interface &) = delete;
  virtual ~Interface();

  /// In an order that does not depend on the partition.
  const std::vector<IntegrationPoint> &points() const;
  const std::vector<PointResult> &results() const;
  const ContactLaw &law(std::size_t point) const;
  double height_scale(std::size_t point) const;

  /// Whether the faces match node for node.
  bool matching() const;

  /// Whether any flat facets are taken for a curved face.
  bool is_rounded() const;

  /// The least gap between faces that lie opposite each other beyond the search distance; infinite
  /// if there are none.
  double nearest_unpaired() const;

  /// 1 if the first side carries the points, and -1 if the second does. A point's jump is that of
  /// the carrying side less the other's.
  double sense() const;

  /// The derivative of a point's jump along one direction of its frame, by the unknowns.
  struct RowEntry {
    std::uint64_t unknown;
    double weight;
  };
  std::vector<RowEntry> jump_row(std::size_t point, std::size_t direction) const;

  /// Whether the faces have slid past each other. The points are then those of the mesh, and open
  /// by the model's size.
  bool has_slid_apart() const;

  /// Changes whenever the points, their frames or their rows do.
  std::size_t revision() const { return revisions; }

  /// Turns on the settings' `large_deflection`, and keeps the committed history. The joint's
  /// couplings may grow. Collective.
  void follow_faces();
  bool follows_faces() const;

  /// The greatest slip since the faces were paired, in sizes of the face that it is on.
  double slip_since_pairing() const;
  /// Whether pair_again() has taken the pairing away from that of the mesh.
  bool is_paired_anew() const;

  /// Ends what linearise_at() began.
  void stop_linearising();

  /// Until the next load(), gives each point further sliders about its committed state, which
  /// resolve cycles of a small slip. `finest` is the least step between their limits, as a share of
  /// the slip mu p / K. The history must not be saved meanwhile. Collective.
  void refine_friction(double finest);
  /// Whether a closed point has sliders that cannot be refined, since its surface wears.
  /// Collective.
  bool has_coarse_friction() const;

  /// The points' positions, weights and results, by the names of the driver's columns. Shear and
  /// slip are in the model's axes, from the first side to the second.
  std::vector<PointField> fields() const;

  /// Writes them for ParaView, on the first rank. Collective.
  void write_vtu(const std::filesystem::path &file) const;

  /// What assemble() would take as each point's tangent, per area and in its frame, for a host that
  /// applies the points' rows itself. It holds from add_forces() to the next update().
  std::vector<Matrix3> tangents() const;

  /// The conductance per area at each point: the law's own, or else from its true stiffness.
  std::vector<double> conductance(const Conduction &conduction) const;

  /// What a fluid finds in the gap at each point, along the axes of its surface. Throws InputError
  /// if a law has no surface. Collective.
  std::vector<bem::GapFlow> gap_flows(bool has_slip) const;

  /// What friction has dissipated at each point since the last commit, per area.
  std::vector<double> fresh_dissipation() const;

  /// Whether each point's state agrees with the last solution it was given, to this relative
  /// tolerance. Newton has converged when this holds and the forces balance.
  bool converged(double tolerance) const;

  /// The force that it would take the parts to move the points' states to the last solution. Where
  /// no force acts, so that converged() has nothing to compare with, compare this with another.
  double misfit() const;

  /// Sets the time that the next load step ends at. Only wear and some laws depend on it.
  void set_time(double time);

  /// Adds this to every point's gap from now on, in place of any earlier amount, as when the joint
  /// settles. It is no part of the history: set it again after load().
  void set_widening(double widening);

  /// Ties open points to first touch with the starting stiffness, until the solution changes. For a
  /// body that only the contact holds, before anything touches.
  void hold(const std::vector<std::size_t> &points);

  /// Gives every point this share of the bulk's stiffness in the matrix alone, until the solution
  /// changes. A loose body then falls along its load, and a line search finds where it lands.
  void steady(double share);

  /// Leaves the coupling of shear and pressure out of the matrix, until the solution changes. The
  /// step is then less exact, but always leads downhill.
  void decouple();

  /// For a line search: the work that the tractions beyond their linear prediction do along the
  /// move of the last update(). If it passes the work of the residual before, the step has
  /// overshot.
  double excess_work() const;
  /// Takes the last update() back, so that it can be repeated with a shorter step.
  void undo_update();

  /// Makes the current state history. Throws InputError if the law has not seen the last solution
  /// or time, as when update() was left out. Collective.
  void commit();

  /// Goes back to the last commit and its pairing, after a step that failed.
  void revert();

  /// A point's committed history. Collective.
  PointHistory history(std::size_t point) const;

  /// What the laws and the element have warned of in committed states, each once.
  const std::vector<std::string> &warnings() const;

  /// The micro problems solved so far, on all ranks. Collective.
  std::size_t micro_solves() const;

  /// Writes the committed history of all points, in a versioned format that load() reads on any
  /// number of ranks. Both are collective; open the streams as binary.
  void save(std::ostream &out) const;
  void load(std::istream &in);

protected:
  Interface();

  friend class detail::InterfaceState;

  /// The host's constraint on one unknown.
  struct ConstraintLine {
    std::vector<std::pair<std::uint64_t, double>> entries;
    double inhomogeneity = 0;
  };
  using Constraints = std::function<std::optional<ConstraintLine>(std::uint64_t)>;
  using Reader = std::function<double(std::uint64_t)>;
  using Adder = std::function<void(std::uint64_t, double)>;
  using RowAdder = std::function<void(std::uint64_t, const std::vector<std::uint64_t> &,
                                      const std::vector<double> &)>;

  /// Which of a field's unknowns this rank reads and writes. Each is owned by one of `ranks`.
  struct Ownership {
    std::function<bool(std::uint64_t)> owns;        ///< unset: as the DoFHandler says
    std::function<void(std::vector<double> &)> sum; ///< over those ranks
  };

  /// A scalar field's value at the node of a displacement unknown is the sum over such links.
  struct ScalarLink {
    std::uint64_t node = 0, dof = 0;
    double weight = 0;
  };
  struct ScalarField {
    std::vector<ScalarLink> links; ///< of all ranks
    std::function<bool(std::uint64_t)> is_owned;
  };

  /// For a vector that is distributed, though the mesh is not: all of the joint's values.
  static Reader gather(const Reader &own, std::vector<std::uint64_t> dofs,
                       const Ownership &ownership);
  const std::vector<std::uint64_t> &unknowns() const;

  /// Returns the flow from the first side to the second. Without `level` it visits the couplings.
  double conduct(const ScalarField &field, const Conduction &conduction, const Reader &level,
                 const Constraints &constraints, const RowAdder &matrix, const Adder &flows) const;
  void multiply(const Reader &source, const Constraints &constraints, const Adder &result) const;

  void move_to(const Reader &solution, bool project);
  double limit_step(const Reader &increment) const;
  std::vector<Vector3> read_jumps(const Reader &solution) const;
  std::vector<Vector3> read_changes(const Reader &increment) const;
  void hold_frames(const Reader &solution);
  std::vector<std::uint64_t> unknowns_of_faces() const;
  void pair_moved_faces(const Reader &solution, const Reader &committed);
  void visit_couplings(const Constraints &constraints, const RowAdder &visit) const;
  void add_to(const Constraints &constraints, const RowAdder &matrix, const Adder &forces) const;

  void replace_state(std::unique_ptr<detail::InterfaceState> fresh);

  std::unique_ptr<detail::InterfaceState> state;
  std::size_t revisions = 0;
};

} // namespace asperity
