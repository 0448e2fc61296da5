#pragma once

#include "base/vtk.h"
#include "output/record.h"

namespace asperity::driver {

/// Displacement, stress and any temperature and potential, with separate nodes for each body.
vtk::Cells bulk_fields(const Analysis &analysis);

/// A joint's points with the columns of its table as fields.
vtk::Cells point_fields(const std::vector<Row> &rows);

} // namespace asperity::driver
