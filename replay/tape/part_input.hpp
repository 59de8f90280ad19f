#pragma once

#include "db/tape/part.hpp"
#include "decoders/input/input_place.hpp"

namespace tapewatch {

/// A place from which a merge reads the part as the input that it keeps.
InputPlace place_of(std::shared_ptr<const tape::Part> part);

}  // namespace tapewatch
