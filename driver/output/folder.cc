#include "output/folder.h"

#include "base/fail.h"
#include "base/files.h"
#include "base/text.h"
#include "output/checkpoint.h"
#include "output/fields.h"

namespace asperity::driver {
namespace {

namespace fs = std::filesystem;

/// A name that cannot leave the folder or hide in it.
std::string file_name(const std::string &name) {
  std::string safe;
  for (const unsigned char letter : name)
    if (letter < 32 || std::string_view("/\\:*?\"<>|%").find(char(letter)) != std::string::npos ||
        (letter == '.' && safe.empty()))
      safe += fmt::format("%{:02X}", letter);
    else
      safe += char(letter);
  return safe;
}

std::string field_file(const std::string &name, std::size_t step) {
  return fmt::format("fields/{}-{:04}.vtu", file_name(name), step);
}

std::string newton_lines(const Record &record) {
  std::string lines;
  for (std::size_t k = 0; k < record.residuals.size(); ++k)
    lines += fmt::format("{},{},{}\n", record["step"], k + 1, record.residuals[k]);
  return lines;
}

std::vector<std::string> series_names(const Model &model) {
  std::vector<std::string> names{"solution"};
  for (const Joint &joint : model.joints)
    if (joint.bolt == nullptr)
      names.push_back(joint.name());
  return names;
}

/// Removes the files <prefix><number><suffix> whose number is `first` or more.
void remove_numbered(const fs::path &folder, const std::string &prefix, const std::string &suffix,
                     std::size_t first) {
  std::error_code ignored;
  for (const auto &entry : fs::directory_iterator(folder, ignored)) {
    const std::string name = entry.path().filename();
    if (name.starts_with(prefix) && name.ends_with(suffix) &&
        parse_number(name.substr(prefix.size(), name.size() - prefix.size() - suffix.size()))
                .value_or(-1) >= double(first))
      fs::remove(entry.path(), ignored);
  }
}

} // namespace

Folder::Folder(fs::path path, const Analysis &analysis)
    : path(std::move(path)), analysis(analysis) {}

void Folder::on_first_rank(const std::function<void()> &work) const {
  const Ranks &ranks = analysis.model.ranks;
  ranks.together([&] {
    if (ranks.rank == 0)
      work();
  });
}

void Folder::write(const fs::path &file, const std::function<std::string()> &text) const {
  on_first_rank([&] { write_file(file, text()); });
}

void Folder::append(const char *file, const std::string &text) const {
  if (!(std::ofstream(path / file, std::ios::app) << text << std::flush))
    fail("{}: cannot be written. Check that its folder is writable and has room.",
         (path / file).string());
}

void Folder::list_fields(const std::vector<Record> &records) const {
  for (const std::string &name : series_names(analysis.model)) {
    std::vector<std::pair<double, std::string>> files;
    for (std::size_t step = 1; step <= records.size(); ++step)
      if (fs::exists(path / field_file(name, step)))
        files.emplace_back(records[step - 1]["time"], field_file(name, step));
    vtk::write_series(path / (file_name(name) + ".pvd"), files);
  }
}

void Folder::start(const std::vector<Record> &records) {
  on_first_rank([&] {
    std::error_code error;
    fs::create_directories(path / "fields", error);
    if (error)
      fail("{}: the output folder cannot be made: {}. Name another with --output.", path.string(),
           error.message());
    fs::remove(report());
    if (records.empty())
      fs::remove(checkpoint());
    for (const std::string &name : series_names(analysis.model)) {
      remove_numbered(path / "fields", file_name(name) + "-", ".vtu", records.size() + 1);
      remove_numbered(path / "worn", file_name(name) + "-", ".xyz", 0);
      if (records.empty())
        fs::remove(path / (file_name(name) + ".points.csv"));
    }
    std::string steps = records.empty() ? "" : csv_header(records[0].row);
    std::string newton = "step,iteration,residual\n";
    for (const Record &record : records) {
      steps += csv_line(record.row);
      newton += newton_lines(record);
    }
    write_file(path / "steps.csv",
               records.empty() ? "step,time,newton_iterations,bem_solves,seconds\n" : steps);
    write_file(path / "newton.csv", newton);
    write_file(path / "parameters.prm", analysis.model.input.root.print());
    list_fields(records);
  });
}

void Folder::add_step(const std::vector<Record> &records, const Log &log) {
  const Model &model = analysis.model;
  const Record &record = records.back();
  const std::string state =
      model.input.writes_checkpoints ? pack_checkpoint(analysis, records, log) : "";
  on_first_rank([&] {
    for (const Joint &joint : model.joints) {
      if (joint.bolt != nullptr)
        continue;
      const std::vector<Row> rows = describe_points(analysis, joint);
      std::string table = csv_header(rows[0]);
      for (const Row &row : rows)
        table += csv_line(row);
      write_file(path / (file_name(joint.name()) + ".points.csv"), table);
      if (model.input.writes_fields)
        vtk::write_cells(path / field_file(joint.name(), records.size()), point_fields(rows));
    }
    if (model.input.writes_fields) {
      vtk::write_cells(path / field_file("solution", records.size()), bulk_fields(analysis));
      list_fields(records);
    }
    append("newton.csv", newton_lines(record));
    if (records.size() == 1)
      write_file(path / "steps.csv", csv_header(record.row));
    append("steps.csv", csv_line(record.row));
    if (!state.empty())
      write_file(checkpoint(), state);
  });
}

void Folder::write_worn_surface(const Joint &joint, std::size_t point,
                                const bem::Surface &surface) const {
  on_first_rank([&] {
    fs::create_directories(path / "worn");
    bem::write_scan(path / fmt::format("worn/{}-{}.xyz", file_name(joint.name()), point), surface,
                    analysis.model.input.unit);
  });
}

} // namespace asperity::driver
