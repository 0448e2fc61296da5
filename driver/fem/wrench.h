#pragma once

#include "base/geometry/vector3.h"

#include <string>
#include <vector>

namespace asperity::driver {

/// The sum of some forces, and of their moments about the origin. Heat uses the first component.
struct Wrench {
  Vector3 force{}, moment{};

  void add(const Vector3 &position, const Vector3 &more) {
    force += more;
    moment += cross(position, more);
  }
  void operator+=(const Wrench &more) {
    force += more.force;
    moment += more.moment;
  }
  Vector3 moment_about(const Vector3 &point) const { return moment - cross(point, force); }
};

struct NamedWrench {
  std::string name;
  Wrench wrench;
};

/// Replaces each rank's part with the whole.
template <class Ranks> void sum_over_ranks(const Ranks &ranks, std::vector<Wrench> &wrenches) {
  std::vector<double> flat;
  for (const Wrench &wrench : wrenches)
    for (const Vector3 &vector : {wrench.force, wrench.moment})
      flat.insert(flat.end(), vector.begin(), vector.end());
  ranks.sum(flat);
  auto next = flat.begin();
  for (Wrench &wrench : wrenches)
    for (Vector3 *vector : {&wrench.force, &wrench.moment})
      for (double &entry : *vector) {
        entry = *next;
        ++next;
      }
}

} // namespace asperity::driver
