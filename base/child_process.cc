#include "base/child_process.h"

#include "base/stopwatch.h"
#include "base/text.h"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <fstream>
#include <thread>

namespace asperity {
namespace {

constexpr std::chrono::milliseconds look_every{5};
constexpr int could_not_start = 127;

std::vector<char *> as_pointers(std::vector<std::string> &texts) {
  std::vector<char *> pointers;
  pointers.reserve(texts.size() + 1);
  for (std::string &text : texts)
    pointers.push_back(text.data());
  pointers.push_back(nullptr);
  return pointers;
}

std::vector<std::string> private_environment(const std::string &home) {
  std::vector<std::string> variables = {"HOME=" + home, "TMPDIR=" + home, "LC_ALL=C.UTF-8"};
  for (const std::string name : {"PATH", "LD_LIBRARY_PATH"})
    if (const char *value = std::getenv(name.c_str()))
      variables.push_back(name + "=" + value);
  return variables;
}

/// Leaves the child unreaped, so that its number cannot pass to another process yet.
bool has_ended(pid_t child) {
  siginfo_t info{};
  const int result = waitid(P_PID, child, &info, WEXITED | WNOHANG | WNOWAIT);
  return result == 0 ? info.si_pid == child : errno != EINTR;
}

} // namespace

std::filesystem::path find_program(const std::string &name) {
  const char *path = std::getenv("PATH");
  std::error_code ignored;
  for (const std::string &folder : words(path == nullptr ? "" : path, ":")) {
    const std::filesystem::path candidate = std::filesystem::path(folder) / name;
    if (is_regular_file(candidate, ignored) && access(candidate.c_str(), X_OK) == 0)
      return absolute(candidate);
  }
  return {};
}

ChildEnd run_child(const std::filesystem::path &program, std::vector<std::string> arguments,
                   const std::filesystem::path &home, const std::filesystem::path &log,
                   double most_seconds) {
  arguments.insert(arguments.begin(), program);
  std::vector<std::string> environment = private_environment(absolute(home));
  const std::vector<char *> argument_list = as_pointers(arguments);
  const std::vector<char *> variable_list = as_pointers(environment);
  std::ofstream(log).flush();

  const pid_t child = fork();
  if (child == 0) { // other threads may hold locks, so only system calls are safe here
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    const int output = open(log.c_str(), O_WRONLY);
    dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
    dup2(output, STDOUT_FILENO);
    dup2(output, STDERR_FILENO);
    if (chdir(home.c_str()) == 0)
      execve(program.c_str(), argument_list.data(), variable_list.data());
    _exit(could_not_start);
  }
  if (child < 0)
    return ChildEnd::failed;
  setpgid(child, child);

  const Stopwatch stopwatch;
  while (!has_ended(child) && stopwatch.seconds() < most_seconds)
    std::this_thread::sleep_for(look_every);
  const bool is_late = !has_ended(child);
  kill(-child, SIGKILL);
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR)
    status = 0;
  if (is_late)
    return ChildEnd::timed_out;
  return status == 0 ? ChildEnd::done : ChildEnd::failed;
}

} // namespace asperity
