#pragma once

#include "base/ranks.h"
#include "fem/region.h"
#include "input/schedule.h"

namespace asperity::driver {

/// The loads that a stage follows in t. A step in time sees them only at its ends, so this looks
/// between those for a pulse that it would miss. Every member that answers is collective.
class LoadCourses {
public:
  explicit LoadCourses(const Ranks &ranks) : ranks(ranks) {}

  void clear() { courses.clear(); }
  /// The schedule must outlive this object. The region is null for a load that has no place.
  void add(const Schedule &schedule, std::size_t stage, const Region *region);

  void add(const VectorSchedule &vector, std::size_t stage, const Region *region);

  /// The t of a cycle from which on all stay as they are; 0 if there are none.
  double last_change() const;

  bool empty() const { return !ranks.any(!courses.empty()); }

  /// Whether all stay near the range of their values at the two ends of the attempt.
  bool show_at_ends(const Instant &instant) const;
  /// Whether all stay near their values at its end.
  bool are_level(const Instant &instant) const;

private:
  struct Course {
    const Expression *value;
    Vector3 position;
    double range;                   ///< over a cycle
    double before;                  ///< the stage
    std::map<double, double> turns; ///< its peaks and troughs, by t
  };
  static bool stays_near(const Course &course, const Instant &instant, double first_value);

  Ranks ranks;
  std::vector<Course> courses;
};

} // namespace asperity::driver
