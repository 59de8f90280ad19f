#include "samples/simulator/network/network.hpp"

namespace tapewatch::sim {

Network::Network(Tap& tap, Date date, const Listings& listings, const std::vector<std::string>& members,
                 const std::vector<std::string>& makers)
    : agenda_(tap.agenda()), listings_(listings), cqs_(tap), drop_copy_(tap, 254, "DROPCOPY") {
  std::map<std::string, std::size_t> classes;
  for (const SeriesDefinition& series : listings.series) {
    const std::size_t position = classes.try_emplace(series.underlying, classes.size()).first->second;
    const std::size_t line = position % encode::OpraLine::count;
    if (line == opra_.size()) opra_.emplace_back(tap, static_cast<int>(line) + 1, date);
    line_of_[series.symbol] = &opra_[line];
    ids_[series.symbol] = series.product.value();
  }
  for (const StrategyDefinition& strategy : listings.strategies) ids_[strategy.strategy] = strategy.id;
  for (const Feed feed : {Feed::tom, Feed::ctom, Feed::ais, Feed::mor}) miax_.try_emplace(feed, tap, feed);
  std::uint8_t host = 0;
  for (const std::string& member : members) fix_.try_emplace(member, tap, ++host, member);
  for (const std::string& maker : makers) mei_.try_emplace(maker, tap, ++host, maker);
}

template <typename Visit>
void Network::each_feed(Visit visit) {
  for (OpraFeed& line : opra_) visit(line);
  for (auto& [feed, channel] : miax_) visit(channel);
}

template <typename Visit>
void Network::each_session(Visit visit) {
  for (auto& [member, line] : fix_) visit(line);
  for (auto& [maker, line] : mei_) visit(line);
  visit(drop_copy_);
}

void Network::run_until(Timestamp end) {
  each_feed([](auto& feed) { feed.start(); });
  each_session([](auto& session) { session.open(); });
  agenda_.after(std::chrono::seconds(1), [this] { define_listings(); });
  keep_alive_until(end);
  agenda_.at(end, [this] {
    each_feed([](auto& feed) { feed.end(); });
    each_session([](auto& session) { session.close(); });
  });
}

// One maker's session stands for all: each would be sent the same.
void Network::define_listings() {
  MeiLine& maker = mei_.begin()->second;
  for (const SeriesDefinition& series : listings_.series) {
    const encode::MiaxMessage message = encode::miax_message(series);
    for (auto& [feed, channel] : miax_) channel.publish(message);
    maker.define(message);
  }
  for (StrategyDefinition strategy : listings_.strategies) {
    for (Leg& leg : strategy.strategy.legs) {
      if (!leg.is_stock()) leg.security = std::get<ProductId>(ids_.at(to_instrument(leg.security)));
    }
    const encode::MiaxMessage message = encode::miax_message(strategy);
    for (const Feed feed : {Feed::ctom, Feed::ais, Feed::mor}) miax(feed).publish(message);
    maker.define(message);
  }
}

// Real feeds beat far more often, which would make a quiet day mostly heartbeats.
void Network::keep_alive_until(Timestamp end) {
  constexpr std::chrono::minutes interval(1);
  if (agenda_.now() + interval >= end) return;
  agenda_.after(interval, [this, end, since = agenda_.now()] {
    each_feed([&](auto& feed) { feed.heartbeat_if_silent_since(since); });
    keep_alive_until(end);
  });
}

}  // namespace tapewatch::sim
