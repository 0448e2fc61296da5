#pragma once

#include <stdexcept>

namespace asperity {

/// A file, value or call that cannot be used. The message names the place, the value and the
/// remedy.
class InputError : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// An iteration that did not reach its tolerance. No partial result is returned.
class ConvergenceError : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

} // namespace asperity
