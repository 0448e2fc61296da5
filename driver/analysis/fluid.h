#pragma once

#include "analysis/coupled_field.h"
#include "physics/fluid/passages.h"
#include "physics/parts.h"

#include <deque>

namespace asperity::driver {

/// The fluid's pressure in the joints' gaps, which follows its loads without delay. It has no
/// Problem: every rank solves all of it. Every member is collective.
class Fluid : public CoupledField {
public:
  /// The parts, the case and the log must outlive this object. Throws InputError.
  Fluid(const Parts &parts, const Case &input, Log &log);

  std::string name() const override { return "fluid"; }
  void set_time(const Instant &instant) override;
  void begin_attempt() override;
  void solve(std::vector<double> &residuals) override;
  bool settle() override;
  bool has_passed_event() const override;
  bool is_too_far_for_event(const Instant &instant) const override;
  void commit() override;
  void revert() override;
  void save(State &state) const override;
  void restore(const State &state) override;

  /// With the contact as it stands.
  Passages passages() const;

  /// At the mesh's openings.
  const std::vector<double> &given_pressures() const { return given; }

  /// Of the edges at which the fluid enters the gap that this joint is part of.
  double wet_length(std::size_t joint) const;

  /// The pressure at which the joint with this number first lay open from a wet edge to a drain,
  /// after it had been closed; NaN if it has not.
  double blow_off_pressure(std::size_t joint) const { return blow_offs.at(joint); }

  /// A sentence for a step that has no balance since a joint opens, from the last balance and the
  /// instant that failed. Nothing if the fluid has no pressure.
  std::optional<std::string> describe_blow_off(const Instant &failed) const;

  WetJoints &wet;

private:
  std::vector<double> pressures_in_contact() const;
  std::vector<double> mixed(const std::vector<double> &change);
  std::set<std::size_t> open_joints() const;

  void tell_of_opening(std::size_t joint);

  const Parts &parts;
  const Case &input;
  Log &log;
  std::vector<double> peaks; // see peak_pressures
  Instant now;
  std::vector<double> given, found, committed;
  double committed_highest = 0;
  std::set<std::size_t> open_before, told_of;
  std::vector<double> blow_offs;

  struct Round {
    std::vector<double> pushed, change;
  };
  std::deque<Round> rounds; // the last few
  int round_count = 0;
};

} // namespace asperity::driver
