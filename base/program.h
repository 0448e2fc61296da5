#pragma once

#include <asperity/error.h>

#include <CLI/Error.hpp>

#include <iostream>

namespace asperity {

enum ExitStatus { done = 0, other_failure = 1, bad_input = 2, not_converged = 3 };

/// Runs a program's body, and turns what it throws into one message and the exit status.
template <class Body> int run_program(const Body &body, std::ostream &errors = std::cerr) {
  const auto report = [&](const char *message, int status) {
    errors << "error: " << message << '\n';
    return status;
  };
  try {
    const int status = body();
    return std::cout.flush() ? status : report("standard output cannot be written.", other_failure);
  } catch (const CLI::ParseError &error) {
    errors << "error: " << error.what() << ". See --help.\n";
    return bad_input;
  } catch (const InputError &error) {
    return report(error.what(), bad_input);
  } catch (const ConvergenceError &error) {
    return report(error.what(), not_converged);
  } catch (const std::bad_alloc &) {
    return report("out of memory. Use a smaller scan or mesh, or fewer threads.", other_failure);
  } catch (const std::exception &error) {
    return report(error.what(), other_failure);
  }
}

} // namespace asperity
