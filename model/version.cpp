#include "model/version.hpp"

namespace tapewatch {

std::string_view version() { return TAPEWATCH_VERSION; }

}  // namespace tapewatch
