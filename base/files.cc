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

void write_stream(const fs::path &target, const fs::path &shown,
                  const std::function<void(std::ostream &)> &write) {
  std::ofstream out(target, std::ios::binary);
  if (out)
    write(out);
  if (out)
    out.close();
  if (!out)
    fail("{}: cannot be written: {}. Check that its folder exists, is writable and has room.",
         shown.string(), last_error());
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
    if (const int descriptor = open(draft.c_str(), O_RDONLY); descriptor >= 0) {
      fdatasync(descriptor);
      close(descriptor);
    }
    fs::rename(draft, path);
  } catch (...) {
    fs::remove(draft, ignored);
    throw;
  }
}

void write_file(const fs::path &path, std::string_view content) {
  write_file(path, [&](std::ostream &out) { out << content; });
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
