#pragma once

#include "input/schedule.h"

namespace asperity::driver {

/// The loads that a stage follows in t. A step in time sees them only at its ends, so this looks
/// between those for a pulse that it would miss.
class LoadCourses {
public:
  /// The schedule must outlive this object. A load that varies in space is watched at one position.
  void add(const Schedule &schedule, std::size_t stage, const Vector3 &position);

  bool empty() const { return courses.empty(); }

  /// Whether all stay near the range of their values at the two ends of the attempt.
  bool show_at_ends(const Instant &instant) const;
  /// Whether all stay near their values at its end.
  bool are_level(const Instant &instant) const;

private:
  struct Course {
    const Expression *value;
    Vector3 position;
    double range; ///< over a cycle
  };
  bool stay_near(const Instant &instant, double first_t) const;

  std::vector<Course> courses;
};

} // namespace asperity::driver
