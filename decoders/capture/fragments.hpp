#pragma once

#include <list>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "decoders/capture/frame.hpp"
#include "decoders/ledger.hpp"

namespace tapewatch {

/// Joins IP fragments, which may arrive in any order, twice, or in two rotated files.
class Fragments {
 public:
  static constexpr std::size_t max_open_packets = 1024;
  static constexpr std::size_t max_fragments_per_packet = 256;
  /// Ids come round again, so an old fragment must not join a new packet.
  static constexpr std::chrono::seconds lifetime{2};

  explicit Fragments(Ledger& ledger) : ledger_(ledger) {}

  /// The whole packet, valid until the next call, if this fragment completes it. The caller then
  /// settles this fragment's record; all others are settled here.
  std::optional<IpPacket> add(const IpPacket& fragment, Source source, Timestamp captured);

  void finish();

 private:
  struct Piece {
    std::string bytes;
    Source source;
  };
  struct OpenPacket {
    IpPacket header;
    Timestamp opened;
    std::map<std::size_t, Piece> pieces;
    std::optional<std::size_t> length;
  };
  using Open = std::list<OpenPacket>::iterator;

  Open find_or_open(const IpPacket& fragment, Timestamp captured);
  bool join(const OpenPacket& packet);
  void abandon(Open packet);

  Ledger& ledger_;
  /// Oldest first.
  std::list<OpenPacket> open_;
  std::string joined_;
};

}  // namespace tapewatch
