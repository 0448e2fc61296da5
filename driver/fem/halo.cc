#include "fem/halo.h"

#include "fem/field.h"
#include "fem/node_graph.h"

#include <deal.II/base/partitioner.h>

namespace asperity::driver {
namespace {

constexpr unsigned int halo_channel = 0;

} // namespace

Halo::Halo(const Field &field, const NodeGraph &graph) {
  if (field.ranks.size == 1)
    return;
  std::vector<dealii::types::global_dof_index> unknowns;
  for (const std::size_t node : graph.ghosts)
    for (int c = 0; c < field.components; ++c)
      unknowns.push_back(field.unknown(node, c));
  dealii::IndexSet ghosts(field.owned_unknowns.size());
  ghosts.add_indices(unknowns.begin(), unknowns.end());
  partitioner = std::make_shared<const dealii::Utilities::MPI::Partitioner>(
      field.owned_unknowns, ghosts, field.ranks.communicator);
}

template <class Number> void Halo::fetch(std::span<Number> local) const {
  if (is_idle())
    return;
  const std::size_t count = partitioner->locally_owned_size();
  const dealii::ArrayView<const Number> own(local.data(), count);
  const dealii::ArrayView<Number> ghosts(local.data() + count, local.size() - count);
  std::vector<Number> buffer(partitioner->n_import_indices());
  std::vector<MPI_Request> requests;
  partitioner->export_to_ghosted_array_start(halo_channel, own, dealii::make_array_view(buffer),
                                             ghosts, requests);
  partitioner->export_to_ghosted_array_finish(ghosts, requests);
}

template <class Number> void Halo::collect(std::span<Number> local) const {
  if (is_idle())
    return;
  const std::size_t count = partitioner->locally_owned_size();
  const dealii::ArrayView<Number> own(local.data(), count);
  const dealii::ArrayView<Number> ghosts(local.data() + count, local.size() - count);
  std::vector<Number> buffer(partitioner->n_import_indices());
  std::vector<MPI_Request> requests;
  partitioner->import_from_ghosted_array_start(dealii::VectorOperation::add, halo_channel, ghosts,
                                               dealii::make_array_view(buffer), requests);
  partitioner->import_from_ghosted_array_finish(
      dealii::VectorOperation::add, dealii::ArrayView<const Number>(buffer), own, ghosts, requests);
}

template void Halo::fetch(std::span<float>) const;
template void Halo::fetch(std::span<double>) const;
template void Halo::collect(std::span<float>) const;
template void Halo::collect(std::span<double>) const;

} // namespace asperity::driver
