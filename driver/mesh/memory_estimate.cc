#include "mesh/memory_estimate.h"

namespace asperity::driver {
namespace {

/// The counts in the inside of a large mesh of one kind of cell.
struct Density {
  int dimension;
  Family family;
  int order;
  double nodes_per_cell, neighbours_per_node;
};

constexpr std::array<Density, 10> densities = {{{2, Family::simplex, 1, 0.5, 7},
                                                {2, Family::simplex, 2, 2, 11.5},
                                                {2, Family::cube, 1, 1, 9},
                                                {2, Family::cube, 2, 4, 16},
                                                {3, Family::simplex, 1, 0.17, 15},
                                                {3, Family::simplex, 2, 1.33, 28},
                                                {3, Family::prism, 1, 0.5, 21},
                                                {3, Family::prism, 2, 4, 46},
                                                {3, Family::cube, 1, 1, 27},
                                                {3, Family::cube, 2, 8, 64}}};

// These stay below the measured peaks, so that a model that fits is not refused.
constexpr double bytes_per_matrix_entry = 20; ///< in the matrix and the leanest solver
constexpr double bytes_per_unknown = 400;     ///< in vectors, maps and the output
constexpr double bytes_per_own_cell = 600;    ///< in the triangulation, and in its output
constexpr double bytes_per_plain_cell = 300;  ///< on every rank, until the mesh is dealt out

/// Trilinos counts a rank's matrix entries, and deal.II the unknowns, in 32 bits.
constexpr double most_entries_on_a_rank = 2.1e9;
constexpr double most_unknowns = 2.1e9;

struct Size {
  double cells = 0, unknowns = 0, entries = 0;
};

Size size_after(const Mesh &mesh, int refinements) {
  const double children = std::ldexp(1, mesh.dimension * refinements);
  Size size;
  for (const Element &cell : mesh.cells)
    for (const Density &density : densities) {
      if (cell.basis != &standard_basis(density.dimension, density.family, density.order))
        continue;
      const double unknowns = children * density.nodes_per_cell * mesh.dimension;
      size.cells += children;
      size.unknowns += unknowns;
      size.entries += unknowns * density.neighbours_per_node * mesh.dimension;
    }
  return size;
}

} // namespace

void claim_memory_for(const Mesh &mesh, const MeshSettings &settings, MemoryBudget &memory) {
  const Size size = size_after(mesh, settings.refinements);
  MemoryBudget::Need need;
  need.spread = bytes_per_matrix_entry * size.entries + bytes_per_unknown * size.unknowns +
                bytes_per_own_cell * size.cells;
  need.repeated = bytes_per_plain_cell * size.cells;

  const bool is_refined = settings.refinements > 0;
  const Origin &cause = is_refined ? settings.refinements_origin : settings.file_origin;
  const std::string counts =
      fmt::format("That makes {:.3g} cells with about {:.2g} unknowns", size.cells, size.unknowns);
  const char *remedy = is_refined ? "Refine less often" : "Use a coarser mesh";
  if (!memory.claim(need))
    cause.reject(fmt::format("{}: {}. {}.", counts, memory.shortfall(), remedy));
  if (size.unknowns > most_unknowns)
    cause.reject(fmt::format("{}, and the limit is {:.2g}. {}.", counts, most_unknowns, remedy));
  if (size.entries > most_entries_on_a_rank * memory.rank_count())
    cause.reject(
        fmt::format("{}, and a rank can hold {:.2g} of their {:.2g} matrix entries. {}, or "
                    "use more ranks.",
                    counts, most_entries_on_a_rank, size.entries, remedy));
}

} // namespace asperity::driver
