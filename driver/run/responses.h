#pragma once

#include "analysis/modal_model.h"
#include "run/backbone_runner.h"

namespace asperity::driver {

/// The response curves of a run. Their modal models are found first, since a backbone moves the
/// model. Every member is collective.
class Responses {
public:
  /// All must outlive this object. Throws InputError.
  Responses(Run &run, Vibration &vibration, const std::vector<Eigenpair> &modes);

  /// Throws ConvergenceError.
  void find_curves(BackboneRunner &runner);

private:
  class One;

  Run &run;
  Vibration &vibration;
  const std::vector<Eigenpair> &modes;
  std::vector<ResponseLoads> loads;
  std::vector<ModalModel> models;
};

} // namespace asperity::driver
