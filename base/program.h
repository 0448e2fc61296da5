#pragma once

#include <asperity/error.h>

#include <CLI/Error.hpp>

#include <iostream>

namespace asperity {

enum ExitStatus { done = 0, other_failure = 1, bad_input = 2, not_converged = 3 };

/// Writes the message of the exception that is being handled, and returns its exit status.
inline int report_error(std::ostream &errors) {
  const auto report = [&](const std::string &message, int status) {
    errors << "error: " + message + "\n";
    return status;
  };
  try {
    throw;
  } catch (const CLI::ParseError &error) {
    return report(error.what() + std::string(". See --help."), bad_input);
  } catch (const InputError &error) {
    return report(error.what(), bad_input);
  } catch (const ConvergenceError &error) {
    return report(error.what(), not_converged);
  } catch (const std::bad_alloc &) {
    return report("out of memory. Use a smaller scan or mesh, or fewer threads.", other_failure);
  } catch (const std::exception &error) {
    return report(error.what(), other_failure);
  } catch (...) {
    return report("a library has failed without a message.", other_failure);
  }
}

/// Runs a program's body, and turns what it throws into one message and the exit status.
template <class Body> int run_program(const Body &body, std::ostream &errors = std::cerr) {
  try {
    const int status = body();
    if (!std::cout.flush())
      throw std::runtime_error("standard output cannot be written.");
    return status;
  } catch (...) {
    return report_error(errors);
  }
}

} // namespace asperity
