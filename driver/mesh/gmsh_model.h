#pragma once

#include <filesystem>

namespace asperity::driver {

/// A mesh file as the current model of Gmsh's library, for as long as this lives. One part of a
/// mesh that was saved in split partitions brings the other parts with it. Throws InputError.
class GmshModel {
public:
  explicit GmshModel(const std::filesystem::path &path);
  ~GmshModel();
  GmshModel(const GmshModel &) = delete;
  GmshModel &operator=(const GmshModel &) = delete;
};

} // namespace asperity::driver
