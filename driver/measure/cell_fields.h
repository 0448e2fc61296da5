#pragma once

#include "base/geometry/basis.h"
#include "base/vtk.h"
#include "fem/algebra.h"
#include "input/flow.h"
#include "physics/material.h"

#include <functional>

namespace asperity::driver {

template <int dim> class Discretisation;

struct Solutions {
  const Vector &displacement;
  ByFlow<const Vector *> levels; ///< null where nothing is conducted
};

/// This rank's cells, with a point for each node of each body.
struct CellFields {
  /// With the displacement, the stress, von Mises's, and any temperature and potential.
  vtk::Cells cells;
  std::vector<const Basis *> bases;    ///< of each cell, as it is drawn
  std::vector<Symmetric> own_stresses; ///< of each cell at its nodes, as in the connectivity

  std::span<const std::int64_t> points_of(std::size_t cell) const {
    const std::size_t count = bases[cell]->nodes.size();
    return std::span(cells.connectivity).subspan(cells.offsets[cell] - count, count);
  }
  int body_of(std::size_t cell) const { return int(cells.cell_fields[0].values[cell]); }

  Vector3 position(std::size_t point) const { return entry<3>(cells.points, point); }
  Vector3 displacement(std::size_t point) const {
    return entry<3>(cells.point_fields[0].values, point);
  }
  Symmetric stress(std::size_t point) const {
    return entry<6>(cells.point_fields[1].values, point);
  }

private:
  template <std::size_t count>
  static std::array<double, count> entry(const std::vector<double> &values, std::size_t point) {
    std::array<double, count> found{};
    std::copy_n(&values[count * point], count, found.begin());
    return found;
  }
};

/// Collective.
using EvaluateCells = std::function<CellFields(const Solutions &)>;

/// The discretisation must outlive the result.
template <int dim>
EvaluateCells make_cell_evaluator(const Discretisation<dim> &discretisation,
                                  std::vector<Material> materials, double model_size);

} // namespace asperity::driver
