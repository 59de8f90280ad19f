#pragma once

#include <string_view>

namespace tapewatch {

std::string_view version();

}  // namespace tapewatch
