#pragma once

#include "model/error.hpp"

namespace tapewatch {

/// A file of a kind that is known, and is not read. Carries only the cause: whoever catches it knows the
/// file.
class Unsupported : public Malformed {
 public:
  using Malformed::Malformed;
};

}  // namespace tapewatch
