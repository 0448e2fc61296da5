#pragma once

#include "fem/deflection.h"
#include "fem/substitution.h"
#include "physics/mass.h"
#include "physics/rigid_motions.h"

namespace asperity::driver {

/// The inertia with which a free structure balances its loads. It must come after all loads. Every
/// member is collective.
class InertiaRelief : public Term {
public:
  /// All arguments must outlive this object. `origin` is refused if a free part has no mass.
  InertiaRelief(const Field &field, const NodalMass &mass, const Deflection &deflection,
                const Origin &origin)
      : field(field), mass(mass), deflection(deflection), origin(origin), forces(field.zero) {}

  /// The motions that nothing holds, as RigidMotions gives them.
  void set_motions(const std::vector<std::vector<PieceMotion>> &free);

  /// Owned unknowns of the substitution that stop those motions, and no more.
  std::vector<std::size_t> choose_pins(const Restraint &restraint) const;

  /// The motion that takes a displacement to its mean axes, in which its momentum is 0.
  Vector way_to_mean_axes(const Vector &displacement) const;

  /// Takes the inertia off some other loads, which leaves them in balance.
  void balance(Vector &loads) const;

  bool is_load() const override { return true; }
  void add_residual(const Vector &solution, Residual &residual) override;

  /// Mass times acceleration at each node, as last added.
  const Vector &inertia() const { return forces; }

  /// The free motions R, and M R, with R' M R = 1.
  std::vector<Vector> modes, inertias;

private:
  void make_modes();

  const Field &field;
  const NodalMass &mass;
  const Deflection &deflection;
  const Origin &origin;
  std::vector<std::vector<PieceMotion>> free_motions;
  std::size_t followed = 0; // the deflection's revision that the modes belong to
  Vector forces;
};

} // namespace asperity::driver
