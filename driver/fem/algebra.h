// deal.II's distributed linear algebra by name only, which spares most headers its compile time.
#pragma once

#include <span>

namespace dealii {
class DynamicSparsityPattern;
template <class Number> class AffineConstraints;
namespace TrilinosWrappers {
class SparseMatrix;
namespace MPI {
class Vector;
}
} // namespace TrilinosWrappers
} // namespace dealii

namespace asperity::driver {

using Vector = dealii::TrilinosWrappers::MPI::Vector;
using Matrix = dealii::TrilinosWrappers::SparseMatrix;
using Pattern = dealii::DynamicSparsityPattern;
using Constraints = dealii::AffineConstraints<double>;

/// This rank's entries of a vector without ghosts, from Field::first_unknown on.
std::span<double> owned(Vector &vector);
std::span<const double> owned(const Vector &vector);

} // namespace asperity::driver
