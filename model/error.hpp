#pragma once

#include <stdexcept>

namespace tapewatch {

/// A failure that the user can act on. Its message names the file, the place and the cause.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A bad command line or setting.
class UsageError : public Error {
 public:
  using Error::Error;
};

/// A value that cannot be read. Carries only the cause: whoever catches it knows the place.
class Malformed : public Error {
 public:
  using Error::Error;
};

}  // namespace tapewatch
