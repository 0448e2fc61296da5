#pragma once

#include "fem/substitution.h"

namespace asperity::driver {

/// Gives `reduced` the pattern of T' A T, with a whole diagonal. Collective.
void make_reduced_pattern(const Field &field, const Substitution &substitution, const Matrix &whole,
                          Matrix &reduced);

/// Sets it to T' A T, with `filler` on the diagonal where T has an empty column. Collective.
void reduce_matrix(const Substitution &substitution, const Matrix &whole, double filler,
                   Matrix &reduced);

} // namespace asperity::driver
