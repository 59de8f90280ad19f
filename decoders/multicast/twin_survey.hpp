#pragma once

#include <map>
#include <optional>
#include <set>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "decoders/capture/datagram.hpp"
#include "decoders/miax/mach.hpp"
#include "model/source.hpp"

namespace tapewatch {

/// Pairs streams from a look at the start of each capture, before any is replayed. Otherwise what one
/// stream loses before the first message that both carry would be a gap.
class TwinSurvey {
 public:
  void note(const Datagram& datagram);

  /// The lowest address known to carry the same channel, which may be `to` itself.
  Endpoint first_twin_of(Endpoint to) const;

 private:
  /// Beyond these, streams are left to be paired as they are replayed.
  static constexpr std::size_t max_messages = std::size_t{1} << 16;
  static constexpr std::size_t max_carriers = 16;

  struct Stream {
    std::optional<Feed> feed;
    /// Those that have carried one of its messages.
    std::set<Endpoint> alike;
  };

  void note_mach(Endpoint to, const miax::MachPacket& packet);
  void note_message(Endpoint to, std::uint64_t hash);

  std::map<Endpoint, Stream> streams_;
  /// By a hash of the message and its number.
  absl::flat_hash_map<std::uint64_t, std::vector<Endpoint>> carriers_;
  std::vector<miax::MachPacket> packets_;
};

}  // namespace tapewatch
