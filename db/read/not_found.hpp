#pragma once

#include "model/error.hpp"

namespace tapewatch {

/// The database is sound, but holds nothing under that id.
class NotFound : public Error {
 public:
  using Error::Error;
};

}  // namespace tapewatch
