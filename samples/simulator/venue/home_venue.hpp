#pragma once

#include <functional>
#include <map>
#include <vector>

#include "samples/simulator/venue/book_publisher.hpp"
#include "samples/simulator/venue/execution_publisher.hpp"

namespace tapewatch::sim {

/// A protection that the exchange fails to apply to one order.
enum class Lapse : std::uint8_t { none, collar, order_monitor };

/// The exchange: the project's own engine under the default settings, with a voice on the network.
/// It sees all of its members' interest, so it is never fed its own published quotes.
class HomeVenue : private OutcomeSink {
 public:
  HomeVenue(Agenda& agenda, Network& network, Date date, const Listings& listings);

  const Settings& settings() const { return settings_; }

  /// Acts now on what a member sent, or on an away venue's quote.
  void take(const EventBody& body, Lapse lapse = Lapse::none);

  /// The best firm prices of the away venues and of this one's displayed book.
  PriceRange national(const OptionSymbol& series);
  Bbo top(const OptionSymbol& series) { return books_.top(series); }
  /// The announced id of the auction in a canonical instrument, or empty text.
  std::string auction_in(const Instrument& instrument) const;
  bool is_open(const Order& order) const { return reporter_.is_open(order); }

  /// Called when a maker's standing quote has traded. It must not call back.
  std::function<void(const Order&)> on_quote_traded;

 private:
  void on_outcome(Outcome&& outcome) override { outcomes_.push_back(std::move(outcome)); }

  void catch_up();
  void overrule_rejection();
  void tell_the_world();
  void publish_execution(std::vector<Fill>& fills);
  void announce(const Auction& auction);
  void touch(const Instrument& instrument);
  /// Notes the auction that now runs in a canonical instrument, or with an empty id that none does.
  void set_running(const Instrument& instrument, const std::string& id);
  char state_of(const Instrument& instrument) const;

  Agenda& agenda_;
  Network& network_;
  Settings settings_;
  MarketState market_;
  Exchange exchange_{market_, *this};
  Reporter reporter_{network_};
  ExecutionPublisher trades_{network_, reporter_, market_};
  BookPublisher books_{network_, settings_.venue};

  std::vector<Outcome> outcomes_;
  /// Books that may have changed since they were published.
  std::vector<Instrument> touched_;
  /// From the engine's auction ids.
  std::map<std::string, std::string> announced_ids_;
  absl::flat_hash_map<Instrument, std::string> running_;
  /// Each series is a leg of one strategy.
  absl::flat_hash_map<Instrument, Strategy> strategy_of_;
  Timestamp alarm_ = never;
};

}  // namespace tapewatch::sim
