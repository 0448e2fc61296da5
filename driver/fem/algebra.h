// deal.II's distributed linear algebra by name only, which spares most headers its compile time.
#pragma once

#include <span>

namespace dealii {
template <class Number> class AffineConstraints;
namespace TrilinosWrappers::MPI {
class Vector;
}
} // namespace dealii

namespace asperity::driver {

using Vector = dealii::TrilinosWrappers::MPI::Vector;
using Constraints = dealii::AffineConstraints<double>;
template <class Number> class BlockMatrix;

/// This rank's entries of a vector without ghosts, from Field::first_unknown on.
std::span<double> owned(Vector &vector);
std::span<const double> owned(const Vector &vector);

// Each is collective.
double sum_of(const Vector &vector);
/// The greatest difference of an entry.
double distance(Vector first, const Vector &second);

} // namespace asperity::driver
