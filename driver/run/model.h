#pragma once

#include "measure/cell_fields.h"
#include "physics/parts.h"

namespace asperity::driver {

/// A case on this rank's share of its mesh.
struct Model {
  Parts parts;
  std::vector<Fact> overview;
  CellDrawer draw;
};

/// The case must outlive the model, and the whole mesh need not. Collective.
std::unique_ptr<Model> make_model(const PreparedMesh &whole, const Case &input, const Ranks &ranks,
                                  MemoryBudget &memory, Log &log);

} // namespace asperity::driver
