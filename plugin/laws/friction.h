#pragma once

#include "plugin/laws/focus.h"
#include "plugin/laws/sliders.h"
#include "plugin/laws/springs.h"
#include "plugin/laws/standard_laws.h"

namespace asperity::laws {

/// What every normal law with sliders added to it has in common.
class LawWithFriction : public ContactLaw {
public:
  LawWithFriction(std::shared_ptr<const ContactLaw> normal, const LawInput &input);

  LawTraits traits() const override {
    LawTraits traits = normal->traits();
    traits.carries_shear = true;
    traits.has_memory = true;
    traits.symmetric = false;
    return traits;
  }
  double closure_limit(const LawPoint &point) const override {
    return normal->closure_limit(point);
  }
  OwnConductance conductance(double closure, const PointContext &context) const override {
    return normal->conductance(closure, context);
  }
  std::optional<bem::GapFlow> flow(double closure, const PointHistory &history,
                                   const PointContext &context, bool has_slip) const override {
    return normal->flow(closure, history, context, has_slip);
  }
  PointHistory initial_history() const override { return normal->initial_history(); }
  const bem::ContactSolver *micro_solver() const override { return normal->micro_solver(); }
  std::vector<std::pair<std::string, double>> facts() const override { return normal->facts(); }
  void store() const override { normal->store(); }

  /// See focus_friction(). The point is closed.
  virtual bool can_focus(const PointHistory &history) const = 0;
  virtual FocusedFriction focused(const LawPoint &point, double finest) const = 0;

protected:
  /// Moves a state's slip as project() has moved its closure.
  static void project_slip(const Sliders &sliders, const Vector3 &jump, const Vector3 &traction,
                           double compliance, const PointHistory &history, LawState &state);

  std::shared_ptr<const ContactLaw> normal;
  double mu;
  double ratio; ///< G / E
  bool wears;
};

/// The normal law with the input's friction added; without friction, the normal law itself.
std::shared_ptr<const ContactLaw> with_friction(std::shared_ptr<const ContactLaw> normal,
                                                const LawInput &input, ElasticCurve curve);

} // namespace asperity::laws
