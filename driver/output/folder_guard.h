#pragma once

#include <filesystem>
#include <functional>
#include <set>
#include <string>
#include <vector>

namespace asperity::driver {

/// Sees to it that a run harms nothing in its output folder: no input, no file that no run wrote,
/// and no run that is still going on. Files go by their names relative to the folder.
class FolderGuard {
public:
  using Names = std::function<bool(const std::string &)>;

  FolderGuard(std::filesystem::path folder, const std::set<std::filesystem::path> &inputs);
  ~FolderGuard();
  FolderGuard(const FolderGuard &) = delete;
  FolderGuard &operator=(const FolderGuard &) = delete;

  /// Takes the folder, if it exists, until this object or its process ends. Throws InputError if
  /// another run has it.
  void lock();

  /// Throws InputError if the folder cannot be made, or holds one of these names for something
  /// else.
  void check(const Names &to_be_written);

  /// Whether the name is free, or belongs to an earlier run's file that is no input. After check().
  bool may_write(const std::string &name) const;

  /// Makes the folder, locks it and checks it again. Then removes all that earlier runs have left,
  /// except for inputs and what is `kept`.
  void take_over(const Names &to_be_written, const Names &kept);

  /// Notes a file as a run's, before it is written, and gives its path.
  std::filesystem::path claim(const std::string &name);

  const std::filesystem::path folder;

private:
  std::vector<std::string> existing_files() const;
  void read_list();
  void list_files_of_first_release();
  bool is_input(const std::string &name) const;
  bool is_a_runs(const std::string &name) const;

  std::set<std::filesystem::path> inputs; // canonical
  std::set<std::string> listed;
  int descriptor = -1;
};

} // namespace asperity::driver
