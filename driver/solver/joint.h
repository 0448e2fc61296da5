#pragma once

#include "input/case.h"
#include "solver/discretisation.h"

namespace asperity::driver {

/// An interface, or the section of a bolt.
struct Joint {
  const Section *section = nullptr;
  const Roughness *roughness = nullptr;
  const Bolt *bolt = nullptr;
  Sides sides;
  std::unique_ptr<JointElement> element;

  std::vector<std::array<int, 2>> bodies; ///< at each point
  double area = 0;
  double sense = 1; ///< -1 if the points sit on the side that was named second
  double friction = 0, wear = 0;
  bool holds_shear = false;
  std::array<Conduction, 2> conduction; ///< by Flow, without the bodies' conductivity

  const std::string &name() const { return section->name; }
  Interface &interface() const { return element->interface(); }
};

struct Model;

/// Builds the joint's laws and element, and warns of what looks wrong.
void connect(Joint &joint, const Model &model, Log &log);

/// The law on a bolt's section. Until the lock it pulls the faces together with the preload over
/// `area`; from then on it ties them where they are.
std::shared_ptr<const ContactLaw> make_bolt_law(const Bolt &bolt, double modulus, double model_size,
                                                const double &area);

} // namespace asperity::driver
