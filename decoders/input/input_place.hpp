#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace tapewatch {

class Archive;

/// Stands between an archive's path and a member's: "day.tar.gz!/opra.pcap".
inline constexpr std::string_view member_separator = "!/";

/// Where an input is: in a file, or in a member of an archive.
struct InputPlace {
  std::string path;
  /// Null for a file.
  std::shared_ptr<Archive> archive;
  std::size_t member = 0;
};

}  // namespace tapewatch
