#pragma once

#include <deque>
#include <map>
#include <variant>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "decoders/capture/endpoint.hpp"
#include "decoders/miax/feed_decoder.hpp"
#include "decoders/miax/mach.hpp"
#include "decoders/multicast/twin_survey.hpp"
#include "decoders/opra/opra_decoder.hpp"
#include "decoders/sequence/sequencer.hpp"
#include "decoders/stocks/stock_decoder.hpp"

namespace tapewatch {

enum class Protocol : std::uint8_t { opra, mach, cqs, cts, uqdf };

/// The line that OPRA's addressing plan gives an address, if it gives one.
std::optional<unsigned> opra_line_number(Endpoint to);

/// A MACH channel, or a line of OPRA or of a stock feed, however many streams carry it.
struct MulticastChannel {
  std::size_t index = 0;
  /// Orders channels whose messages have the same time, whichever was seen first.
  std::uint64_t rank = 0;
  ChannelId id = 0;
  /// Known by its OPRA line number rather than by an address.
  bool numbered = false;
  Sequencer sequencer;
  std::variant<opra::Line, miax::FeedChannel, stocks::StockLine> decoding;
};

/// What is sent to one address and port.
struct MulticastStream {
  Protocol protocol = Protocol::opra;
  MulticastChannel* channel = nullptr;
  std::unique_ptr<miax::MachStream> mach;
  /// Of UQDF, by its last packet: the number that comes next, and the capture's clock less the feed's.
  std::uint64_t next_sequence = 0;
  Duration lag{};
};

/// Which streams are the same channel: by OPRA's addressing plan, by a setting, or failing those by
/// their carrying an identical unit.
class ChannelTable {
 public:
  static constexpr std::size_t max_streams = 4096;

  ChannelTable(const std::map<std::string, std::string>& stream_pairs, Ledger& ledger)
      : stream_pairs_(stream_pairs), ledger_(ledger) {}

  /// For the first datagrams of each capture, before any stream is added.
  void survey(const Datagram& datagram);

  /// Valid until the next add().
  MulticastStream* find(Endpoint to) {
    const auto known = streams_.find(key_of(to));
    return known == streams_.end() ? nullptr : &known->second;
  }
  MulticastStream& add(Endpoint to, Protocol protocol);

  /// Whether the address says which channel it belongs to.
  bool is_assigned(Endpoint to, Protocol protocol) const;
  /// Whether OPRA plays back an earlier day to it.
  static bool is_playback(Endpoint to);

  MulticastChannel& channel(std::size_t index) { return channels_[index]; }

  /// The one line of the feed that a retransmitted block fits into, if there is exactly one.
  MulticastChannel* line_awaiting(const Unit& block, Feed feed);

  /// Notes a unit that only this channel can carry, and returns another channel that has carried it.
  /// `content` is a fingerprint of its messages.
  MulticastChannel* find_twin(MulticastChannel& channel, const Unit& unit, std::uint64_t content);
  /// A numbered line needs no twin unless some stream has no number, which its first window would show.
  bool seeks_twins(const MulticastChannel& channel) const {
    return !channel.numbered || has_unnumbered_line_ || !channel.sequencer.has_released_any();
  }

  /// Sends the streams of `from` to `into` from now on, and returns the units that were waiting in
  /// whichever had released less.
  Sequencer::Queue merge(MulticastChannel& into, MulticastChannel& from);

 private:
  struct Fingerprint {
    std::uint64_t hash = 0;
    MulticastChannel* channel = nullptr;
  };

  static std::uint64_t key_of(Endpoint to) { return std::uint64_t{to.address} << 16 | to.port; }
  MulticastChannel& channel_for(Endpoint to, Protocol protocol);

  const std::map<std::string, std::string>& stream_pairs_;
  Ledger& ledger_;
  TwinSurvey survey_;
  absl::flat_hash_map<std::uint64_t, MulticastStream> streams_;
  std::deque<MulticastChannel> channels_;
  std::map<std::pair<Protocol, std::string>, MulticastChannel*> by_name_;
  bool has_unnumbered_line_ = false;
  /// Recent units by hash. A newer one takes an older one's place.
  std::vector<Fingerprint> fingerprints_ = std::vector<Fingerprint>(std::size_t{1} << 15);
};

}  // namespace tapewatch
