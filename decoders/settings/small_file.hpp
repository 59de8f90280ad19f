#pragma once

#include <string>

namespace tapewatch::settings {

/// A whole text file as UTF-8 with LF line ends, however it was saved. Throws UsageError.
std::string read_small_file(const std::string& path, std::size_t max_bytes);

}  // namespace tapewatch::settings
