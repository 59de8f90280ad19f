#pragma once

#include <absl/container/flat_hash_map.h>

#include "db/tape/lane_writer.hpp"
#include "db/tape/part.hpp"
#include "decoders/capture/packet_filter.hpp"
#include "decoders/opra/thin_block.hpp"
#include "replay/tape/whole_packets.hpp"

namespace tapewatch {

/// Files a capture's packets in a part: the quotes of OPRA's blocks in lanes, and every other packet whole.
/// It judges nothing that another packet could bear on. That is left to the splice.
class CaptureKeeper {
 public:
  /// `footer` has the input's path and the filter, and gets the rest.
  CaptureKeeper(tape::TapeDraft& file, tape::PartFooter& footer, tape::LaneWriter::Thread thread,
                std::size_t slice_messages);

  void add(const Packet& packet);
  void finish();

 private:
  static constexpr std::size_t max_streams = 4096;
  static constexpr std::size_t piece_bytes = std::size_t{256} << 10;
  /// A line that has a number needs fingerprints only to be paired with a stream that has none, and a few
  /// will do.
  static constexpr std::size_t fingerprinted_rows = 256;

  struct KnownStream {
    std::uint32_t number = 0;
    std::uint32_t lane = 0;
    bool has_line_number = false;
  };

  bool passes_filter(const Packet& packet);
  bool add_thinned(const Packet& packet);
  void add_whole(const Packet& packet);
  void write_piece();
  /// Null if there are too many.
  const KnownStream* stream_of(Endpoint to, const opra::Block& block);

  tape::TapeDraft& file_;
  tape::PartFooter& footer_;
  PacketFilter filter_;
  tape::LaneWriter lanes_;
  absl::flat_hash_map<std::uint64_t, KnownStream> streams_;
  absl::flat_hash_map<std::uint64_t, std::uint32_t> lanes_by_key_;
  std::array<OptionQuote, tape::max_row_messages> quotes_;
  std::string other_messages_;
  std::string piece_;
  NumberedPacket last_whole_;
};

}  // namespace tapewatch
