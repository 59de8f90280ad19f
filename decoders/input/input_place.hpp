#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace tapewatch {

class Archive;
class KeptInput;

/// Stands between an archive's path and a member's: "day.tar.gz!/opra.pcap".
inline constexpr std::string_view member_separator = "!/";

/// Where an input is: in a file, in a member of an archive, or on a tape.
struct InputPlace {
  std::string path;
  /// Null for a file.
  std::shared_ptr<Archive> archive;
  std::size_t member = 0;
  /// Null unless it is on a tape. The path is then the one that it was indexed under.
  std::shared_ptr<const KeptInput> kept;
};

}  // namespace tapewatch
