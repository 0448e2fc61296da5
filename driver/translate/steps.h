#pragma once

#include "translate/context.h"

namespace asperity::driver::translate {

/// A *STEP.
struct Step {
  enum class Procedure { statics, frequency, heat, coupled, dynamic, harmonic };

  bool solves_heat() const {
    return procedure == Procedure::heat || procedure == Procedure::coupled;
  }
  bool is_transient() const { return solves_heat() && !kind->has("steadystate"); }
  bool is_dynamic() const { return procedure == Procedure::dynamic; }
  bool is_frequency() const { return procedure == Procedure::frequency; }
  /// Its frequencies are those of the model without any load.
  bool is_unloaded() const { return is_frequency() && !opening->has("perturbation"); }

  const Card *opening = nullptr;
  const Card *kind = nullptr; ///< such as *STATIC
  Procedure procedure = Procedure::statics;
  std::string title; ///< of its Stage
  double start = 0, period = 1;
  bool is_large = false;
  std::vector<const Card *> cards;
  std::set<double> corners; ///< of the amplitudes that act, in shares of the period
};

struct Steps {
  /// They have opened their stages. The first has the cards that stand before it.
  std::vector<Step> staged;
  std::vector<Step> harmonic; ///< which follow those
};
Steps read_steps(Context &context);

/// What only the rest of the deck shows.
struct StepTraits {
  bool has_memory = false; ///< friction or yield
  bool has_temperatures = false;
};

/// How each stage is solved, and the modes.
void write_steps(const std::vector<Step> &steps, const StepTraits &traits, Context &context);

} // namespace asperity::driver::translate
