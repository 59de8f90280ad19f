#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "decoders/capture/endpoint.hpp"
#include "decoders/fix/fix_decoder.hpp"
#include "decoders/mei/mei_decoder.hpp"
#include "decoders/tcp/protocol.hpp"

namespace tapewatch::tcp {

/// What all streams share.
struct Decoders {
  Ledger& ledger;
  FixDecoder& fix;
  MeiDecoder& mei;
  EventSink& sink;
};

/// One direction of a connection.
struct Flow {
  Endpoint from;
  Endpoint to;

  Flow reversed() const { return {to, from}; }
  auto operator<=>(const Flow&) const = default;

  template <typename Hash>
  friend Hash AbslHashValue(Hash hash, const Flow& flow) {
    return Hash::combine(std::move(hash), flow.from, flow.to);
  }
};

/// "10.0.0.1:40000 to 10.0.0.2:9878"
std::string describe(const Flow& flow);

struct Arrival {
  Source source;
  Timestamp captured;
};

/// Bytes that the capture lacks.
struct Hole {
  enum class Cause : std::uint8_t { not_captured, snap_length, buffer_full };

  /// The stream's first byte is 1.
  std::uint64_t first_byte = 0;
  std::uint64_t bytes = 0;
  Cause cause = Cause::not_captured;
  /// The segment that showed it.
  Arrival noticed;
  /// When the stream was last whole.
  Timestamp last_seen;
};

/// Decodes the whole messages of one flow, and reports what was lost between them on their channel.
class Conversation {
 public:
  Conversation(const Decoders& decoders, Flow flow) : decoders_(decoders), flow_(flow) {}

  Protocol protocol() const { return protocol_; }
  void set_protocol(Protocol protocol) { protocol_ = protocol; }
  const Flow& flow() const { return flow_; }

  void decode(std::string_view message, Arrival arrival);
  /// Counts bytes that should have been a message.
  void count_garbled(std::string_view cause, Arrival arrival);
  /// A hole is reported once a message has shown whose it is, and never in unrelated traffic.
  void note_hole(const Hole& hole);
  void end(Arrival last);

 private:
  /// A FIX session's once a message has named it. Otherwise the connection's.
  ChannelId channel();
  void report_hole(Arrival arrival);
  void count_missing(std::uint64_t sequence, Timestamp time);

  Decoders decoders_;
  Flow flow_;
  Protocol protocol_ = Protocol::unknown;
  std::optional<ChannelId> channel_;
  MeiFlow mei_;
  std::optional<Timestamp> last_message_;
  std::optional<Hole> unreported_;
  std::uint64_t last_sequence_ = 0;
  std::uint64_t bytes_lost_since_last_sequence_ = 0;
};

}  // namespace tapewatch::tcp
