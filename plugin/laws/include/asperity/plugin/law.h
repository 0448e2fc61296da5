#pragma once

#include <asperity/bem/flow.h>

#include <any>
#include <array>
#include <optional>

namespace asperity {

/// In a point's own frame the components are two tangents, then the normal. A positive normal jump
/// closes the joint, and a positive normal traction is a pressure.
using Vector3 = std::array<double, 3>;
using Matrix3 = std::array<Vector3, 3>;

/// What a law may know about the point that it is asked for.
struct PointContext {
  Vector3 position{};
  double height_scale = 1; ///< multiplies the heights of the law's surface
  double time = 0;
  std::optional<double> sliding_distance; ///< a prescribed total, in place of the computed slip
  std::size_t attempt = 0;                ///< changes with every commit and revert
};

/// A point's converged state. The element stores, saves and transfers all of it.
struct PointHistory {
  std::optional<bem::Surface> surface; ///< the height field, shared between points
  std::vector<bem::HeightLoss> losses; ///< this point's own flattening and wear of it
  Vector3 jump{}, traction{};          ///< kept up to date by the element
  double time = 0;                     ///< likewise
  double sliding_distance = 0;
  double dissipation = 0, worn_depth = 0; ///< running totals per area
  std::vector<double> values;             ///< anything else that the law remembers
};

/// A point that a law is asked about.
struct LawPoint {
  const PointHistory &history; ///< as last committed
  const PointContext &context;
  std::any &cache; ///< for warm starts; it may be emptied at any time
};

struct Response {
  Vector3 traction{};
  Matrix3 tangent{};    ///< for Newton: d traction[i] / d jump[j]
  double stiffness = 0; ///< the true elastic stiffness, from which conduction follows
  double area_fraction = 0, mean_gap = 0; ///< NaN where the law cannot know
  double slipping = 0;                    ///< the share of the normal force on sliding contacts
  std::optional<PointHistory> history;    ///< the trial history, if it differs from the committed
  std::vector<std::string> warnings;      ///< shown if this state is committed
};

/// A jump, and the law's response to it.
struct LawState {
  Vector3 jump{};
  Response response;
};

struct LawTraits {
  double modulus = 0; ///< the composite modulus, or 0 if the law knows none
  /// Goes into the matrix where a point touches but carries nothing yet. Unset: from the model.
  std::optional<double> starting_stiffness;
  bool carries_shear = true; ///< if not, only the normal component is assembled
  bool symmetric = true;     ///< the tangent
  bool projects = true;      ///< the pressure never falls as the closure grows
  bool has_memory = true;    ///< a commit or a new time can change the response to the same jump
  bool is_tie = false;       ///< it joins only faces that are drawn in touch
  /// Below this pressure one slider stands for all micro contacts, so friction is coarse.
  double least_resolved_pressure = 0;
  /// In shear, where the point sticks. Unset: Mindlin's share of its normal stiffness.
  std::optional<double> stick_stiffness = std::nullopt;
};

/// The conductances per area that a law knows by itself. Others follow from its stiffness.
struct OwnConductance {
  std::optional<double> thermal, electrical;
  std::optional<double> unnamed; ///< the thermal one, or that of a model's only flow
};

/// The traction on a joint as a function of its jump. A law is immutable, knows no mesh, and is
/// called from several threads at once.
class ContactLaw {
public:
  virtual ~ContactLaw() = default;

  virtual Response evaluate(const Vector3 &jump, const LawPoint &point) const = 0;

  /// The law's state that has the same closure + compliance * pressure as the given jump and
  /// traction. A law may keep the slip, or move it by the same rule. The default keeps it, and is a
  /// root search on evaluate().
  virtual LawState project(const Vector3 &jump, const Vector3 &traction, double compliance,
                           const LawPoint &point) const;

  /// The closure at which the stiffness grows without bound; by default none.
  virtual double closure_limit(const LawPoint &point) const;

  virtual LawTraits traits() const { return {}; }

  /// That of the contacts, without a film or a gas; by default none.
  virtual OwnConductance conductance(double /*closure*/, const PointContext & /*context*/) const {
    return {};
  }

  /// What a fluid finds in the gap at a closure, where `history` is the one that goes with that
  /// closure. By default the law has no gap to tell of.
  virtual std::optional<bem::GapFlow> flow(double /*closure*/, const PointHistory & /*history*/,
                                           const PointContext & /*context*/,
                                           bool /*has_slip*/) const {
    return std::nullopt;
  }

  virtual PointHistory initial_history() const { return {}; }

  /// The solver behind the law, if there is one.
  virtual const bem::ContactSolver *micro_solver() const { return nullptr; }

  /// The micro problems that the law has solved so far. Any thread may ask at any time.
  virtual std::size_t micro_solves() const { return 0; }

  /// Named numbers for a report, such as those of a fit.
  virtual std::vector<std::pair<std::string, double>> facts() const { return {}; }

  /// Writes whatever the law was asked to keep on disk.
  virtual void store() const {}
};

/// The greatest difference between a law's tangent and central differences of its traction, as a
/// share of the largest entry. Each component of the jump is moved by `step`.
double tangent_error(const ContactLaw &law, const Vector3 &jump, double step,
                     const PointHistory &history, const PointContext &context = {});

} // namespace asperity
