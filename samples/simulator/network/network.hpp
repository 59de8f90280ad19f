#pragma once

#include <deque>
#include <map>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "samples/simulator/network/feeds.hpp"
#include "samples/simulator/network/sessions.hpp"

namespace tapewatch::sim {

/// What the home venue lists. Strategies are in their canonical form, with options as symbols.
struct Listings {
  std::vector<SeriesDefinition> series;
  std::vector<StrategyDefinition> strategies;
};

/// Every feed and session of one day, and the ids by which they know the listings.
class Network {
 public:
  Network(Tap& tap, Date date, const Listings& listings, const std::vector<std::string>& members,
          const std::vector<std::string>& makers);

  /// Opens everything now, with the day's definitions, and keeps it alive until it closes at `end`.
  void run_until(Timestamp end);

  OpraFeed& opra(const Instrument& series) { return *line_of_.at(std::get<OptionSymbol>(series)); }
  CqsFeed& cqs() { return cqs_; }
  MiaxFeed& miax(Feed feed) { return miax_.at(feed); }
  FixLine& fix(const std::string& member) { return fix_.at(member); }
  FixLine& drop_copy() { return drop_copy_; }
  MeiLine& mei(const std::string& maker) { return mei_.at(maker); }

  /// The message with its instrument, which must be listed as it stands, turned into MIAX's id.
  template <typename Message>
  Message by_id(Message message) const {
    message.instrument = ids_.at(message.instrument);
    return message;
  }

 private:
  template <typename Visit>
  void each_feed(Visit visit);
  template <typename Visit>
  void each_session(Visit visit);
  void define_listings();
  void keep_alive_until(Timestamp end);

  Agenda& agenda_;
  const Listings& listings_;
  std::deque<OpraFeed> opra_;
  CqsFeed cqs_;
  std::map<Feed, MiaxFeed> miax_;
  std::map<std::string, FixLine> fix_;
  FixLine drop_copy_;
  std::map<std::string, MeiLine> mei_;
  absl::flat_hash_map<OptionSymbol, OpraFeed*> line_of_;
  absl::flat_hash_map<Instrument, Instrument> ids_;
};

}  // namespace tapewatch::sim
