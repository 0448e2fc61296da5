// The stored form is a list of cells: the number of each in the whole mesh, and its history. Cells
// whose history is all 0 are left out.
#include "physics/solid.h"

#include "base/archive.h"

namespace asperity::driver {

std::string Solid::save() const {
  ByteWriter out;
  for (std::size_t cell = 0; cell < cells.mesh.cells.size() && own_theory.yields; ++cell) {
    const std::span<const double> own = cells.history_in(committed_history, cell);
    const bool is_fresh = std::ranges::all_of(own, [](double value) { return value == 0; });
    if (is_fresh || !cells.mesh.cells[cell].is_owned)
      continue;
    out.put<std::uint64_t>(cells.mesh.cells[cell].in_mesh);
    out.put_text(bytes_of(own));
  }
  std::string all;
  for (const std::string &bytes : field.ranks.gather_on_first(std::move(out.bytes)))
    all += bytes;
  return all;
}

void Solid::load(std::string_view bytes) {
  std::map<std::uint64_t, std::size_t> places;
  for (std::size_t cell = 0; cell < cells.mesh.cells.size(); ++cell)
    places[cells.mesh.cells[cell].in_mesh] = cell;
  for (ByteReader in(bytes, "The bodies' history"); in.remaining() > 0;) {
    const auto place = places.find(in.get<std::uint64_t>());
    const std::vector<double> stored = in.get_list<double>();
    if (place == places.end())
      continue;
    const std::span<double> own = cells.history_in(committed_history, place->second);
    if (stored.size() != own.size())
      fail("The bodies' history is that of other materials. Run without --resume.");
    std::ranges::copy(stored, own.begin());
  }
  revert();
}

} // namespace asperity::driver
