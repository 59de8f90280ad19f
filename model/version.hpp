#pragma once

#include <string>
#include <string_view>

namespace tapewatch {

std::string_view version();
/// The commit that was built, with "-modified" if files had changed. Empty if it was not built from a clone.
std::string_view source_commit();

/// Such as "0.2.0 (commit 0123456789ab)".
inline std::string version_title(std::string_view number = version(),
                                 std::string_view commit = source_commit()) {
  return std::string(number) + (commit.empty() ? "" : " (commit " + std::string(commit) + ")");
}

}  // namespace tapewatch
