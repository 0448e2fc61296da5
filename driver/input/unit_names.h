// The units that a model names. Only what turns one kind of quantity into another needs them.
#pragma once

#include "input/declared.h"
#include "input/questions.h"

namespace asperity::driver {

/// What the model's units are in SI. Its time is in seconds.
struct SiUnits {
  double metres, newtons;

  double pascals() const { return newtons / (metres * metres); }
  double kilograms() const { return newtons / metres; }
};

/// Any may be empty.
struct UnitNames {
  std::string length, force, temperature, power;
  std::optional<double> absolute_zero; ///< on the model's scale
  std::optional<double> stefan_boltzmann;

  /// If it names its length, and a force that is known.
  std::optional<SiUnits> in_si() const;
  /// 1 without a Power unit.
  double power_of_a_watt() const;
  /// That of a force of 1 at a speed of 1, if the units are known.
  std::optional<double> power_of_work() const;
};

void declare_units(Schema &top_level);
UnitNames read_units(const Section &root);

/// A length of 0 or more, which may carry its unit.
double read_length(const Origin &origin, const std::string &name, const std::string &length_unit,
                   Questions &questions);

} // namespace asperity::driver
