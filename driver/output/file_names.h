// The names of a run's files, relative to its folder, and how to know such a file again.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace asperity::driver::file_names {

inline const std::string steps = "steps.csv";
inline const std::string newton = "newton.csv";
inline const std::string cycles = "cycles.csv";
inline const std::string stages = "stages.csv";
inline const std::string frd = "results.frd";
inline const std::string scatter = "scatter.csv";
inline const std::string report = "report.html";
inline const std::string checkpoint = "checkpoint.bin";
inline const std::string parameters = "parameters.prm";
inline const std::string spare_parameters =
    "parameters-used.prm"; ///< if the user has the other name
inline const std::string bulk_stem = "solution";
inline const std::string modes = "modes.csv";
inline const std::string modes_stem = "modes";
inline const std::string backbone_store = "backbones.bin";
inline const std::string stiffness = "matrices/stiffness.mtx";
inline const std::string mass = "matrices/mass.mtx";
inline const std::string unknowns = "matrices/unknowns.csv";

inline const std::string steps_heading = "step,time,newton_iterations,bem_solves,seconds";
inline const std::string cycles_heading = "stage,cycle";
inline const std::string modes_heading = "mode,frequency";
inline const std::string backbone_heading = "amplitude,acceleration,frequency,damping_ratio";
inline const std::string response_heading = "force,frequency,amplitude,acceleration,phase";
inline const std::string motion_heading = "clock,displacement";
inline const std::string unknowns_heading = "x,y,z,component";
inline const std::string matrix_heading =
    "%%MatrixMarket matrix coordinate real symmetric\n% Asperity";
inline const std::string newton_heading = "step,iteration,residual";

/// A user's name as a part of a file's, which can neither leave the folder nor hide in it.
std::string stem_for(const std::string &name);

std::string points(const std::string &stem);
std::string backbone(const std::string &stem);
std::string response(const std::string &stem);
std::string ring_down(const std::string &stem);
std::string motion(const std::string &stem);
std::string stage_modes(const std::string &stem);
std::string series(const std::string &stem);
std::string field(const std::string &stem, std::size_t step);
std::string worn(const std::string &stem, std::size_t point);

/// The arguments that field() or worn() made a name from.
struct Numbered {
  std::string stem;
  std::size_t number = 0;
};
std::optional<Numbered> as_field(const std::string &name);
std::optional<Numbered> as_worn(const std::string &name);

/// Whether it holds what follows the last step.
bool follows_the_steps(const std::string &name);

/// Whether a file starts as a run's file of that name does.
bool has_a_runs_content(const std::filesystem::path &folder, const std::string &name);

/// The lines of a table after its header; 0 if it is absent, or not a run's.
std::size_t rows_in(const std::filesystem::path &folder, const std::string &name);

} // namespace asperity::driver::file_names
