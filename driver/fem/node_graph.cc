#include "fem/node_graph.h"

#include "base/parallel.h"

#include <bit>
#include <numeric>

namespace asperity::driver {
namespace {

constexpr std::size_t nodes_per_list_task = 2048;

/// For each number, the lists that have it.
Lists lists_with(const Lists &lists, std::size_t numbers) {
  Lists found;
  found.starts.assign(numbers + 1, 0);
  for (const std::uint32_t number : lists.entries)
    ++found.starts[number + 1];
  std::partial_sum(found.starts.begin(), found.starts.end(), found.starts.begin());
  found.entries.resize(lists.entries.size());
  std::vector<std::size_t> next = found.starts;
  for (std::uint32_t list = 0; list < lists.size(); ++list)
    for (const std::uint32_t number : lists[list])
      found.entries[next[number]++] = list;
  return found;
}

} // namespace

NodeGraph::NodeGraph(std::size_t first_node, std::size_t owned, Lists cells, const Lists &corners)
    : first_node(first_node), owned(owned) {
  for (const std::uint32_t node : cells.entries)
    if (node < first_node || node >= first_node + owned)
      ghosts.push_back(node);
  std::sort(ghosts.begin(), ghosts.end());
  ghosts.erase(std::unique(ghosts.begin(), ghosts.end()), ghosts.end());
  for (std::uint32_t &node : cells.entries)
    node = local(node);

  const Lists cells_at = lists_with(cells, size());
  find_neighbours(cells, cells_at);

  std::vector<std::uint32_t> list;
  for (std::uint32_t node = 0; node < size(); ++node) {
    list.clear();
    if (!cells_at[node].empty()) {
      const std::uint32_t cell = cells_at[node][0];
      const auto place = std::ranges::find(cells[cell], node) - cells[cell].begin();
      for (std::uint32_t bits = corners[cell][place]; bits != 0; bits &= bits - 1)
        list.push_back(cells[cell][std::countr_zero(bits)]);
    }
    parents.add(list);
  }
}

void NodeGraph::find_neighbours(const Lists &cells, const Lists &cells_at) {
  std::vector<Lists> by_task(size() / nodes_per_list_task + 1);
  for_chunks(size(), nodes_per_list_task, [&](std::size_t begin, std::size_t end) {
    std::vector<bool> is_listed(size());
    std::vector<std::uint32_t> list;
    for (std::size_t node = begin; node < end; ++node) {
      list.clear();
      for (const std::uint32_t cell : cells_at[node])
        for (const std::uint32_t other : cells[cell])
          if (!is_listed[other]) {
            is_listed[other] = true;
            list.push_back(other);
          }
      for (const std::uint32_t other : list)
        is_listed[other] = false;
      std::sort(list.begin(), list.end());
      by_task[begin / nodes_per_list_task].add(list);
    }
  });
  for (const Lists &part : by_task)
    for (std::size_t k = 0; k < part.size(); ++k)
      neighbours.add(part[k]);
}

std::uint32_t NodeGraph::local(std::size_t node) const {
  if (node >= first_node && node < first_node + owned)
    return node - first_node;
  return owned + (std::lower_bound(ghosts.begin(), ghosts.end(), node) - ghosts.begin());
}

} // namespace asperity::driver
