// Gmsh runs a file that is no mesh as a script, and a sibling .opt file too. So it only ever gets a
// private copy of something that starts and ends like a mesh.
#include "mesh/gmsh_model.h"

#include "base/archive.h"
#include "base/fail.h"
#include "base/files.h"
#include "base/text.h"

#include <gmsh.h>

#include <mutex>
#include <set>

namespace asperity::driver {
namespace {

namespace fs = std::filesystem;

struct Format {
  std::string version;
  bool is_text = true;
};

Format read_format(const std::string &bytes, const fs::path &path) {
  constexpr std::size_t longest_head = 40;
  const std::vector<std::string> head = words(bytes.substr(0, longest_head), " \r\n");
  if (!bytes.starts_with("$MeshFormat") || head.size() < 3)
    fail("{}: is not a Gmsh mesh, which starts with $MeshFormat, nor an Abaqus or CalculiX deck, "
         "which starts with a keyword such as *NODE. Mesh a .geo file first, with gmsh -2 or gmsh "
         "-3.",
         path.string());
  return {head[1], head[2] == "0"};
}

/// The file up to the end of its elements, with plain line ends.
std::string read_guarded(const fs::path &path) {
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  std::string bytes = read_file(path);
  if (bytes.starts_with(byte_order_mark))
    bytes.erase(0, byte_order_mark.size());
  const auto [version, is_text] = read_format(bytes, path);
  if (is_text && bytes.find('\n') == std::string::npos)
    std::replace(bytes.begin(), bytes.end(), '\r', '\n');
  if (version != "2.2" && version != "4.1")
    fail("{}: has the MSH format {}. Save it as 4.1 or 2.2 (Mesh.MshFileVersion).", path.string(),
         quote(version));

  const std::size_t end = bytes.rfind("\n$EndElements");
  if (end == std::string::npos || bytes.find("Nodes") > end)
    fail("{}: is truncated: it ends before $EndElements. Copy it or save it again.", path.string());
  bytes.replace(end, std::string::npos, "\n$EndElements\n");
  if (is_text)
    std::erase(bytes, '\r');
  return bytes;
}

/// Adds a file to the model. After an error in gmsh::open, Gmsh would stay locked for good.
void merge_copy(const fs::path &path) {
  const ScratchFolder folder;
  write_scratch_file(folder / "mesh.msh", read_guarded(path));
  std::string error;
  try {
    gmsh::merge(folder / "mesh.msh");
    gmsh::logger::getLastError(error);
  } catch (const std::string &message) {
    error = message;
  } catch (...) {
    error = "Gmsh cannot read it";
  }
  const std::string without_copy_name = error.substr(0, error.find(" '/"));
  if (!error.empty())
    fail("{}: is truncated or damaged: {}. Save it again from Gmsh.", path.string(),
         without_copy_name);
}

/// The partitions of which the model has cells.
std::set<int> loaded_partitions() {
  gmsh::vectorpair entities;
  gmsh::model::getEntities(entities, gmsh::model::getDimension());
  std::set<int> found;
  for (const auto &[dimension, entity] : entities) {
    std::vector<int> partitions;
    gmsh::model::getPartitions(dimension, entity, partitions);
    found.insert(partitions.begin(), partitions.end());
  }
  return found;
}

/// The format 2.2 does not say how many partitions there are.
std::optional<int> stated_partitions(const fs::path &path) {
  constexpr std::string_view heading = "\n$PartitionedEntities\n";
  const std::string bytes = read_guarded(path);
  const std::size_t start = bytes.find(heading);
  if (start == std::string::npos)
    return std::nullopt;
  ByteReader in(std::string_view(bytes).substr(start + heading.size()), path);
  if (!read_format(bytes, path).is_text)
    return int(in.get<std::uint64_t>());
  return int(parse_number(in.get_until('\n')).value_or(0));
}

/// Gmsh's -part_split writes <name>_1.msh, <name>_2.msh and so on. Each alone is a valid mesh of a
/// part of the model, so the others must never be missed.
void merge_other_parts(const fs::path &path) {
  const std::set<int> loaded = loaded_partitions();
  if (loaded.size() != 1)
    return;
  const int own = *loaded.begin();
  const std::optional<int> stated = stated_partitions(path);
  const std::string stem = path.stem();
  const std::string ending = fmt::format("_{}", own);
  const bool is_named_as_part = stem.ends_with(ending);
  const auto part = [&](int number) {
    const std::string name = stem.substr(0, stem.size() - ending.size());
    return path.parent_path() / fmt::format("{}_{}{}", name, number, path.extension().string());
  };

  const bool has_others = stated ? *stated > 1 : is_named_as_part && (own > 1 || exists(part(2)));
  if (!has_others)
    return;
  if (!stated || !is_named_as_part)
    fail("{}: holds only the partition {} of a mesh. Save the mesh as one file, without "
         "Mesh.PartitionSplitMeshFiles; or in the format 4.1, and keep the parts' names.",
         path.string(), own);
  // Every part gives the same mesh, in the same order.
  gmsh::clear();
  for (int number = 1; number <= *stated; ++number)
    merge_copy(part(number));
}

} // namespace

GmshModel::GmshModel(const fs::path &path) {
  // gmsh::finalize would end MPI too, so Gmsh stays up.
  static std::once_flag started;
  std::call_once(started, [] {
    gmsh::initialize(0, nullptr, false);
    gmsh::option::setNumber("General.Terminal", 0);
  });
  gmsh::clear();
  merge_copy(path);
  merge_other_parts(path);
}

GmshModel::~GmshModel() { gmsh::clear(); }

} // namespace asperity::driver
