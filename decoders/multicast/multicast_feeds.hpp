#pragma once

#include "decoders/capture/datagram.hpp"
#include "decoders/multicast/channel_table.hpp"
#include "decoders/sequence/byte_pool.hpp"
#include "decoders/sequence/tournament.hpp"
#include "model/settings.hpp"

namespace tapewatch {

/// OPRA, the MIAX feeds and the stock feeds, from datagrams to events. Datagrams are recognised by their
/// content, arbitrated and queued as they arrive, and decoded only when the caller releases them.
class MulticastFeeds {
 public:
  /// `later` takes events that are announced ahead of their time.
  MulticastFeeds(const Settings& settings, Ledger& ledger, miax::Symbology& symbology, FeedSink& sink,
                 EventSink& later);

  /// The time that a datagram states, as far as it can be read without the ones before it.
  static std::optional<Timestamp> stated_time(const Datagram& datagram);

  /// Looks ahead at a datagram, to learn which streams are twins.
  void survey(const Datagram& datagram) { table_.survey(datagram); }

  /// Settles the datagram in the ledger. Returns its own time if that tells how far the feed has got,
  /// and otherwise `never`.
  Timestamp on_datagram(const Datagram& datagram);

  /// Everything due before this has been released, so a fresh message from before it is out of order.
  void set_horizon(Timestamp horizon) { horizon_ = horizon; }

  /// When the earliest queued message is due, or `never`.
  Timestamp next_due() const { return order_.first_due(); }
  void release_next();

  /// Call before the sink gets an event from anywhere else.
  void flush() { opra_.flush(); }

  std::size_t bytes_held() const { return pool_.bytes_held() + units_held_ * sizeof(Unit); }

 private:
  /// Nothing if the datagram is of no feed that is read.
  std::optional<Protocol> protocol_of(const Datagram& datagram);
  template <typename Block>
  Timestamp on_block(const Datagram& datagram, MulticastStream* stream, Protocol protocol);
  Timestamp on_mold(const Datagram& datagram, MulticastStream& stream);
  void note_mold_heartbeat(const Datagram& datagram, MulticastStream& stream);
  Timestamp on_mach(const Datagram& datagram, MulticastStream& stream);
  Sequencer::Verdict on_mach_message(Unit unit, MulticastStream& stream);
  void refuse(const Datagram& datagram, const MulticastChannel& channel, std::string_view cause);

  void pair_with_twin(MulticastStream& stream, const Unit& unit, std::uint64_t content);
  Sequencer::Verdict admit(MulticastChannel& channel, const Unit& unit);
  void settle(Source source, Sequencer::Verdict verdict);
  void schedule(const MulticastChannel& channel) {
    order_.set(channel.index, channel.sequencer.due(), channel.rank);
  }
  void drop(const Unit& unit);
  void report_gap(MulticastChannel& channel, const Unit& after, const Gap& gap);

  Ledger& ledger_;
  FeedSink& sink_;
  ChannelTable table_;
  BytePool pool_;
  std::size_t units_held_ = 0;
  Timestamp horizon_;
  Tournament order_;
  opra::Decoder opra_;
  miax::FeedDecoder miax_;
  stocks::StockDecoder stocks_;
  std::vector<miax::MachPacket> mach_packets_;
  std::vector<Unit> mold_messages_;
};

}  // namespace tapewatch
