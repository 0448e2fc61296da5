#include "study.h"

#include "base/program.h"

#include <CLI/CLI.hpp>

namespace asperity::study {
namespace {

int run(int argc, char **argv) {
  const std::map<std::string, void (*)(const Study &)> all = {{"paper", paper},
                                                              {"scans", scans},
                                                              {"windows", windows},
                                                              {"conductance", conductance},
                                                              {"examples", examples},
                                                              {"metal-seal", metal_seal},
                                                              {"tutorial", tutorial},
                                                              {"beam", beam},
                                                              {"measured-beam", measured_beam},
                                                              {"convergence", convergence},
                                                              {"invariance", invariance},
                                                              {"decks", decks},
                                                              {"flange", flange}};
  std::string name;
  Study study;
  CLI::App app("Redoes the pictures and tables of the docs.", "asperity-study");
  app.add_option("name", name, "The study")->required()->check(CLI::IsMember(all));
  app.add_option("--output", study.folder, "The folder to fill (output/<name>)");
  app.add_option("--data", study.data, "For beam and measured-beam: the folder with its data")
      ->check(CLI::ExistingDirectory);
  app.add_option("--models", study.models, "For convergence and invariance: how many (1000)");
  app.add_option("--seed", study.first_seed,
                 "For convergence and invariance: that of the first (0)");
  app.add_flag("--serial", study.is_serial, "For invariance: leave out the runs on two ranks");
  app.add_option("--decks", study.decks, "For decks: only those of these names");
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success &request) {
    return app.exit(request);
  }
  if (study.folder.empty())
    study.folder = std::filesystem::path("output") / name;
  create_directories(study.folder);
  all.at(name)(study);
  return done;
}

} // namespace
} // namespace asperity::study

int main(int argc, char **argv) {
  return asperity::run_program([&] { return asperity::study::run(argc, argv); });
}
