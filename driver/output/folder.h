#pragma once

#include "output/record.h"

namespace asperity::driver {

/// The output folder. Every member is collective, and the first rank writes.
class Folder {
public:
  Folder(std::filesystem::path path, const Analysis &analysis);

  std::filesystem::path checkpoint() const { return path / "checkpoint.bin"; }
  std::filesystem::path report() const { return path / "report.html"; }

  /// Clears what an earlier run left beyond these records, and starts the tables with them.
  void start(const std::vector<Record> &records);

  /// Adds the last record's step. The checkpoint comes last, so that all before it is complete.
  void add_step(const std::vector<Record> &records, const Log &log);

  /// Writes a file, from the first rank's text.
  void write(const std::filesystem::path &file, const std::function<std::string()> &text) const;

  void write_worn_surface(const Joint &joint, std::size_t point, const bem::Surface &surface) const;

private:
  void on_first_rank(const std::function<void()> &work) const;
  void append(const char *file, const std::string &text) const;
  void list_fields(const std::vector<Record> &records) const;

  std::filesystem::path path;
  const Analysis &analysis;
};

} // namespace asperity::driver
