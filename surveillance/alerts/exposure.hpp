#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/market/feed_health.hpp"
#include "surveillance/findings.hpp"

namespace tapewatch {

/// The data that must be whole for an alert to be trusted.
struct Exposure {
  struct StandingQuote {
    Venue venue{};
    ChannelId channel = 0;
    Timestamp since;
  };

  /// Where the record would have shown an execution that only the model made.
  struct Unconfirmed {
    std::string member;
    std::string underlying;
  };

  /// A close that no definition states.
  struct AssumedClose {
    std::string underlying;
    Timestamp time;
  };

  Timestamp from;
  Timestamp to;
  /// The instrument's market-data channels. They must have no gap in the window, and must outlast it.
  std::vector<ChannelId> channels;
  /// No channel of these may have a gap in the window.
  std::vector<Feed> feeds;
  /// No gap may have hidden the replacement of one of these.
  std::vector<StandingQuote> relied_on;
  /// The series of those quotes. Their books must not be crossed for want of others.
  std::vector<Instrument> books;
  std::optional<Unconfirmed> unconfirmed;
  /// The class must not be seen to trade on after it.
  std::optional<AssumedClose> assumed_close;
  /// The underlying of an auction that has no notice. The inputs must not be such as would hold one.
  std::string unannounced_in;

  void add_channel(ChannelId channel);
  /// Takes the channels of those that are market data.
  void add_channels(std::span<const Sighting> sightings);
  void add_channels(std::span<const VenueQuote> quotes);
  void rely_on(const VenueQuote& quote);
};

struct Doubt {
  /// A clause, such as "the market data ends at 10:00:00.200, before its window does".
  std::string cause;
  Evidence evidence;
};

/// Why the data cannot carry what rests on it. The answer is final only at the end of the day.
std::optional<Doubt> find_doubt(const Exposure& exposure, const FeedHealth& health);

}  // namespace tapewatch
