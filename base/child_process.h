#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace asperity {

/// The executable of this name on the PATH; empty if there is none.
std::filesystem::path find_program(const std::string &name);

enum class ChildEnd { done, failed, timed_out };

/// Runs a program without a shell, with `home` as its folder, its home and its place for temporary
/// files. Of the environment it gets only the paths to programs and libraries. All that it prints
/// goes to `log`. Nothing that it has started outlives the call.
ChildEnd run_child(const std::filesystem::path &program, std::vector<std::string> arguments,
                   const std::filesystem::path &home, const std::filesystem::path &log,
                   double most_seconds);

} // namespace asperity
