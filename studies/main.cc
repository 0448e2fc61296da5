#include "study.h"

#include "base/program.h"

#include <CLI/CLI.hpp>

namespace asperity::study {
namespace {

int run(int argc, char **argv) {
  const std::map<std::string, void (*)(const Study &)> all = {
      {"paper", paper}, {"scans", scans}, {"conductance", conductance}, {"examples", examples}};
  std::string name;
  std::filesystem::path folder;
  CLI::App app("Redoes the pictures and tables of the docs.", "asperity-study");
  app.add_option("name", name, "The study")->required()->check(CLI::IsMember(all));
  app.add_option("--output", folder, "The folder to fill (output/<name>)");
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success &request) {
    return app.exit(request);
  }
  const Study study{folder.empty() ? std::filesystem::path("output") / name : folder};
  create_directories(study.folder);
  all.at(name)(study);
  return done;
}

} // namespace
} // namespace asperity::study

int main(int argc, char **argv) {
  return asperity::run_program([&] { return asperity::study::run(argc, argv); });
}
