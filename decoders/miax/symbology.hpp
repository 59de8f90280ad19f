#pragma once

#include <map>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "decoders/ledger.hpp"
#include "model/event.hpp"

namespace tapewatch::miax {

/// Replaces MIAX's product and strategy ids with what they stand for. The ids are shared by all the
/// feeds and MEI, so this sees every event, in time order.
///
/// MIAX's exchanges share their layouts and number their products apart, and no message names its exchange.
/// So a channel is another exchange's if its version says so, or if it contradicts the home venue's ids.
class Symbology {
 public:
  Symbology(Venue home, Ledger& ledger) : home_(home), ledger_(ledger) {}

  /// Learns from a definition, and rewrites the ids in any event. False if it is another exchange's.
  bool resolve(Event& event);

  /// `version` is the text of a system state, such as "TOM1.3".
  void note_version(ChannelId channel, std::string_view version, Source source, Timestamp time);
  /// Voids the ids that the channel has defined.
  void begin_session(ChannelId channel);
  /// Whether the channel is another exchange's. If so, the message is counted as skipped.
  bool leaves_out(ChannelId channel, Source source);

 private:
  enum class Standing : std::uint8_t { other_by_version, other_by_ids, unknown, home_by_version };
  struct Channel {
    Standing standing = Standing::unknown;
    /// It has begun a new session, so its ids are newer than those that it contradicts.
    bool is_renewed = false;
  };

  template <typename Meaning>
  struct Defined {
    Meaning meaning;
    /// Absent for an event file's row, which has the last word.
    std::optional<ChannelId> by;
  };
  struct Definitions {
    absl::flat_hash_map<ProductId, Defined<OptionSymbol>> products;
    absl::flat_hash_map<StrategyId, Defined<Strategy>> strategies;
  };

  void turn_to(Timestamp time);
  std::optional<ChannelId> wire_channel_of(const Event& event) const;
  bool define(const SeriesDefinition& series, const Event& event);
  /// Decides which of two channels is the home venue's. False if it is not `channel`.
  bool settle(ChannelId channel, ChannelId rival, const std::string& contradiction, Source source);
  void leave_out(ChannelId channel, Standing standing, const std::string& why, Source source);
  void forget_ids_of(ChannelId channel);

  void resolve(Instrument& instrument, Session session);
  void resolve_legs(Strategy& strategy, Session session);
  const OptionSymbol* find_product(ProductId product, Session session);

  /// A test session may use the day's definitions, but its own never reach the day.
  template <typename Map>
  auto find(Map Definitions::*map, typename Map::key_type id, Session session) const -> const
      decltype(Map::mapped_type::meaning)*;

  Venue home_;
  Ledger& ledger_;
  Date date_;
  Definitions live_;
  Definitions test_;
  /// Copies from `live_.products`, each at the low bits of its id. A bulk quote names neighbouring ids, which
  /// a hash table would scatter beyond the cache.
  std::vector<std::optional<std::pair<ProductId, OptionSymbol>>> nearby_;
  std::map<ChannelId, Channel> channels_;
};

}  // namespace tapewatch::miax
