#include "base/files.h"

#include "base/fail.h"

#include <fcntl.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstdlib>
#include <system_error>

namespace asperity {
namespace fs = std::filesystem;
namespace {

std::string last_error() { return std::generic_category().message(errno); }

[[noreturn]] void fail_to_write(const fs::path &path, const std::string &reason) {
  fail("{}: cannot be written: {}. Check that its folder exists, is writable and has room.",
       path.string(), reason);
}

/// An open file, or -1.
struct Descriptor {
  Descriptor(const fs::path &path, int flags) : number(open(path.c_str(), flags | O_CLOEXEC)) {}
  ~Descriptor() { close(number); }
  Descriptor(const Descriptor &) = delete;
  Descriptor &operator=(const Descriptor &) = delete;

  const int number;
};

void write_stream(const fs::path &target, const fs::path &shown,
                  const std::function<void(std::ostream &)> &write) {
  std::ofstream out(target, std::ios::binary);
  if (out)
    write(out);
  if (out)
    out.close();
  if (!out)
    fail_to_write(shown, last_error());
}

} // namespace

std::ifstream open_file(const fs::path &path) {
  std::error_code ignored;
  if (fs::exists(path, ignored) && !fs::is_regular_file(path, ignored))
    fail("{}: is a folder, pipe or device. Name a regular file.", path.string());
  std::ifstream in(path, std::ios::binary);
  if (!in)
    fail("{}: cannot be opened: {}. Check the path and its permissions.", path.string(),
         last_error());
  return in;
}

std::string read_file(const fs::path &path, std::size_t limit) {
  std::ifstream in = open_file(path);
  std::string content(std::min<std::size_t>(limit, fs::file_size(path)), '\0');
  in.read(content.data(), std::streamsize(content.size()));
  content.resize(in.gcount());
  return content;
}

void write_file(const fs::path &path, const std::function<void(std::ostream &)> &write) {
  std::error_code ignored;
  // A device, pipe or link must be written through, not replaced.
  if (fs::is_symlink(path, ignored) ||
      (fs::exists(path, ignored) && !fs::is_regular_file(path, ignored)))
    return write_stream(path, path, write);
  static std::atomic<int> serial = 0;
  const fs::path draft = fmt::format("{}.{}-{}.part", path.string(), getpid(), serial++);
  try {
    write_stream(draft, path, write);
    fdatasync(Descriptor(draft, O_RDONLY).number);
    fs::rename(draft, path);
  } catch (...) {
    fs::remove(draft, ignored);
    throw;
  }
}

void write_file(const fs::path &path, std::string_view content) {
  write_file(path, [&](std::ostream &out) { out << content; });
}

void write_scratch_file(const fs::path &path, std::string_view content) {
  std::ofstream out(path, std::ios::binary);
  out << content;
  out.close();
  if (!out)
    fail("the scratch folder {} has no room for a copy: {}. Free some, or set TMPDIR to another "
         "folder.",
         fs::temp_directory_path().string(), last_error());
}

std::optional<std::string> target_of_draft(const std::string &name) {
  constexpr std::string_view ending = ".part";
  if (!name.ends_with(ending))
    return std::nullopt;
  const std::string numbered = name.substr(0, name.size() - ending.size());
  const std::size_t dot = numbered.find_last_not_of("0123456789-");
  if (dot == std::string::npos || numbered[dot] != '.' ||
      numbered.find('-', dot) == std::string::npos)
    return std::nullopt;
  return numbered.substr(0, dot);
}

void append_file(const fs::path &path, std::string_view content, const Appending &how) {
  const Descriptor file(path, O_WRONLY);
  if (file.number < 0)
    fail_to_write(path, last_error());
  const off_t old_length = lseek(file.number, 0, SEEK_END);
  lseek(file.number, -off_t(how.replaced_ending), SEEK_END);
  while (!content.empty()) {
    const ssize_t written = write(file.number, content.data(), content.size());
    if (written <= 0) {
      const std::string reason = last_error();
      [[maybe_unused]] const int restored = ftruncate(file.number, old_length);
      fail_to_write(path, reason);
    }
    content.remove_prefix(written);
  }
  if (how.waits_for_disk)
    fdatasync(file.number);
}

bool can_be_folder(const fs::path &path) {
  std::error_code ignored;
  const fs::path folder = absolute(path);
  fs::path existing = folder;
  while (!exists(existing, ignored))
    existing = existing.parent_path();
  return is_directory(existing, ignored) &&
         (existing == folder || access(existing.c_str(), W_OK) == 0);
}

bool can_write_in(const fs::path &path) {
  std::error_code ignored;
  return can_be_folder(path) && (!exists(path, ignored) || access(path.c_str(), W_OK | X_OK) == 0);
}

ScratchFolder::ScratchFolder() {
  std::string name = fs::temp_directory_path() / "asperity-XXXXXX";
  if (mkdtemp(name.data()) == nullptr)
    fail("{}: cannot be created: {}. Set TMPDIR to a writable folder.", name, last_error());
  path = name;
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  fs::remove_all(path, ignored);
}

} // namespace asperity
