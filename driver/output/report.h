#pragma once

#include "output/record.h"

namespace asperity::driver {

/// A point's surface before and after wear.
struct WornSurface {
  const Joint *joint = nullptr;
  std::size_t point = 0;
  bem::Surface before, after;
};

struct ReportInput {
  const Analysis &analysis;
  const std::vector<Record> &records;
  const std::vector<std::string> &warnings;
  JointSummary summary;
  std::vector<WornSurface> worn;
  std::string failure; ///< why the run ended early, if it did
};

/// One self-contained HTML page.
std::string make_report(const ReportInput &input);

/// Axis labels in the model's units.
class Units {
public:
  explicit Units(const Case &input);
  std::string length(const std::string &name) const;
  std::string stress(const std::string &name) const;
  std::string force(const std::string &name) const;

  std::string length_unit, force_unit, stress_unit, stiffness_unit;
  bool plane; ///< forces are per depth
};

/// First loading to a pressure, accurately enough for a picture or a warning.
bem::Solution solve_quickly(const bem::ContactSolver &solver, double pressure);

/// SVG pictures of one interface, and of the whole run.
std::vector<std::string> surface_figures(const ReportInput &input, const Joint &joint);
std::vector<std::string> joint_figures(const ReportInput &input, const Joint &joint);
std::vector<std::string> micro_figures(const ReportInput &input, const Joint &joint,
                                       std::size_t number);
std::vector<std::string> run_figures(const ReportInput &input);

} // namespace asperity::driver
