// A hidden list in the folder names every file that a run has written there. A file counts as a
// run's if it is listed and still starts like one. The lock is the kernel's, on the folder itself,
// so a killed run leaves none behind.
#include "output/folder_guard.h"

#include "base/fail.h"
#include "base/files.h"
#include "base/text.h"
#include "output/file_names.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <map>

namespace asperity::driver {
namespace {

namespace fs = std::filesystem;

const std::string list_name = ".asperity-files";
const std::string list_heading = "asperity output list 1\n";

fs::path resolved(const fs::path &path) {
  std::error_code ignored;
  return weakly_canonical(absolute(path), ignored);
}

bool is_parameter_file(const std::string &name) {
  return name == file_names::parameters || name == file_names::spare_parameters;
}

} // namespace

FolderGuard::FolderGuard(fs::path given_folder, const std::set<fs::path> &given_inputs)
    : folder(std::move(given_folder)) {
  for (const fs::path &input : given_inputs)
    inputs.insert(resolved(input));
}

FolderGuard::~FolderGuard() {
  if (descriptor >= 0)
    close(descriptor);
}

void FolderGuard::lock() {
  if (descriptor >= 0)
    return;
  descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  // Any other error comes from a file system without locks, which must not stop the run.
  if (descriptor >= 0 && flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    fail("{}: another run is writing to this folder. Wait for it to end, or name another folder "
         "with --output.",
         folder.string());
}

std::vector<std::string> FolderGuard::existing_files() const {
  std::vector<std::string> names;
  std::error_code ignored;
  for (const std::string prefix : {"", "fields/", "worn/", "matrices/"})
    for (const fs::directory_entry &entry : fs::directory_iterator(folder / prefix, ignored))
      names.push_back(prefix + entry.path().filename().string());
  return names;
}

/// That release kept no list. Its files are known by its tables, which count the steps and points.
void FolderGuard::list_files_of_first_release() {
  if (!file_names::has_a_runs_content(folder, file_names::steps))
    return;
  const std::size_t last_step =
      file_names::rows_in(folder, file_names::steps) + 1; // if it was killed
  std::map<std::string, std::size_t> points_by_stem;
  const auto points_of = [&](const std::string &stem) {
    if (!points_by_stem.contains(stem))
      points_by_stem[stem] = file_names::rows_in(folder, file_names::points(stem));
    return points_by_stem[stem];
  };
  listed.insert(file_names::parameters);
  for (const std::string &name : existing_files()) {
    const auto field = file_names::as_field(name);
    const auto worn = file_names::as_worn(name);
    if (field && field->number <= last_step && exists(folder / file_names::series(field->stem)))
      listed.insert(name);
    if (worn && worn->number < points_of(worn->stem))
      listed.insert(name);
  }
}

void FolderGuard::read_list() {
  listed.clear();
  std::error_code ignored;
  if (!exists(folder / list_name, ignored))
    return list_files_of_first_release();
  const std::string text = read_file(folder / list_name);
  if (!text.starts_with(list_heading))
    fail("{}: is damaged, or is from a newer release. Delete it, or name another folder with "
         "--output.",
         (folder / list_name).string());
  const std::vector<std::string> names =
      words(std::string_view(text).substr(list_heading.size()), "\n");
  listed.insert(names.begin(), names.end());
}

bool FolderGuard::is_input(const std::string &name) const {
  return inputs.contains(resolved(folder / name));
}

bool FolderGuard::is_a_runs(const std::string &name) const {
  if (listed.contains(name) && name == file_names::checkpoint) // however damaged it is
    return true;
  // Users keep copies of the others under such names, but tables and reports speak for themselves.
  const bool must_be_listed =
      file_names::as_field(name) || file_names::as_worn(name) || is_parameter_file(name);
  return (listed.contains(name) || !must_be_listed) && file_names::has_a_runs_content(folder, name);
}

bool FolderGuard::may_write(const std::string &name) const {
  std::error_code ignored;
  const fs::file_status status = fs::status(folder / name, ignored);
  const bool holds_data =
      is_regular_file(status) || is_directory(status); // unlike a device or a pipe
  return !holds_data || (is_a_runs(name) && !is_input(name));
}

void FolderGuard::check(const Names &to_be_written) {
  const auto is_blocked = [&](const char *part) {
    return is_directory(folder / part) && !can_write_in(folder / part);
  };
  if (!can_write_in(folder) || !can_write_in(folder / "fields") || is_blocked("worn") ||
      is_blocked("matrices"))
    fail("{}: the output folder cannot be made or written. Name another with --output.",
         folder.string());
  read_list();
  for (const std::string &name : existing_files())
    if (to_be_written(name) && !may_write(name))
      fail(
          "{}: {}, and this run would overwrite it. Move it, or name another folder with --output.",
          (folder / name).string(),
          is_input(name) ? "is an input of the case" : "was not written by a run");
}

void FolderGuard::take_over(const Names &to_be_written, const Names &kept) {
  std::error_code error;
  fs::create_directories(folder / "fields", error);
  if (error)
    fail("{}: the output folder cannot be made: {}. Name another with --output.", folder.string(),
         error.message());
  lock();
  check(to_be_written);

  std::set<std::string> remaining;
  for (const std::string &name : existing_files()) {
    const auto concerns_a_run = [&](const std::string &file) {
      return listed.contains(file) || to_be_written(file);
    };
    const std::optional<std::string> target = target_of_draft(name);
    const bool is_draft = target && (*target == list_name || concerns_a_run(*target));
    if (!is_draft && !(concerns_a_run(name) && is_a_runs(name)))
      continue;
    if (is_input(name) || (!is_draft && kept(name)))
      remaining.insert(name);
    else
      fs::remove(folder / name);
  }

  listed = remaining;
  std::string text = list_heading;
  for (const std::string &name : listed)
    text += name + "\n";
  write_file(folder / list_name, text);
}

fs::path FolderGuard::claim(const std::string &name) {
  if (listed.insert(name).second)
    append_file(folder / list_name, name + "\n");
  return folder / name;
}

} // namespace asperity::driver
