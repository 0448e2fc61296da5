#pragma once

#include "fem/algebra.h"
#include "physics/material.h"

#include <functional>

namespace asperity::driver {

template <int dim> class Discretisation;

struct Solutions {
  const Vector &displacement;
  ByFlow<const Vector *> levels; ///< null where nothing is conducted
};

/// Gives this rank's cells as a piece of a .vtu file, with the displacement, the stress and any
/// temperature and potential. A rank without cells gives nothing. Collective.
using BulkFields = std::function<std::string(const Solutions &)>;

/// The discretisation must outlive the result.
template <int dim>
BulkFields make_bulk_fields(const Discretisation<dim> &discretisation,
                            std::vector<Material> materials, double model_size);

} // namespace asperity::driver
