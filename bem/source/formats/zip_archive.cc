#include "formats/zip_archive.h"

#include "base/fail.h"
#include "base/text.h"

#include <zip.h>

namespace asperity::bem {

ZipArchive::ZipArchive(const std::filesystem::path &path) {
  zip_t *opened = zip_open(path.c_str(), ZIP_RDONLY, nullptr);
  if (opened == nullptr)
    fail("is a truncated or damaged zip archive. Copy or export it again.");
  archive.reset(opened, zip_discard);
}

std::vector<std::string> ZipArchive::names() const {
  std::vector<std::string> found;
  for (zip_int64_t k = 0; k < zip_get_num_entries(archive.get(), 0); ++k)
    if (const char *name = zip_get_name(archive.get(), k, 0))
      found.emplace_back(name);
  return found;
}

std::string ZipArchive::read(const std::string &name, std::size_t limit) const {
  zip_stat_t stated;
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t *)> member(
      zip_fopen(archive.get(), name.c_str(), ZIP_FL_NOCASE), zip_fclose);
  if (!member || zip_stat(archive.get(), name.c_str(), ZIP_FL_NOCASE, &stated) != 0)
    fail("its member {} cannot be opened: {}. Export it again.", quote(name),
         zip_strerror(archive.get()));
  if (stated.size > limit)
    fail("holds a false count: its member {} has {} bytes, where at most {} are expected. Export "
         "it again.",
         quote(name), stated.size, limit);
  std::string content; // it grows with the data that really arrive
  constexpr std::size_t block_bytes = 1 << 16;
  std::string block(block_bytes, '\0');
  for (;;) {
    const zip_int64_t count = zip_fread(member.get(), block.data(), block.size());
    if (count > 0 && content.size() + count > stated.size)
      fail("its member {} inflates past its declared {} bytes. Export it again.", quote(name),
           stated.size);
    if (count < 0 || (count == 0 && content.size() < stated.size))
      fail("its member {} is truncated or damaged. Copy or export it again.", quote(name));
    if (count == 0)
      return content;
    content.append(block, 0, count);
  }
}

} // namespace asperity::bem
