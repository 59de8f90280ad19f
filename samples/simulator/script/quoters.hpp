#pragma once

#include <map>
#include <utility>

#include "samples/simulator/script/members.hpp"
#include "samples/simulator/script/pit.hpp"

namespace tapewatch::sim {

/// The away venues and the home venue's makers, quoting around each contract's value.
class Quoters {
 public:
  /// In a requote the away venues have all moved by the first, and the makers by the second.
  static constexpr std::chrono::microseconds away_moved{600};
  static constexpr std::chrono::microseconds makers_moved{1600};
  /// No usual quote is smaller.
  static constexpr Quantity least_size = 20;

  Quoters(Agenda& agenda, Random& random, Network& network, HomeVenue& venue, Members& members);

  /// Everyone moves to the contract's usual market, or the makers to the pit's wider one.
  void requote(const Pit& pit, const Contract& contract);
  void requote(const Pit& pit);
  void requote_makers(const Pit& pit, const Contract& contract);
  /// The away venues withdraw.
  void close(const Pit& pit);

  /// On OPRA, and to the home venue.
  void quote(const Quote& quote);
  /// On CQS, and to the home venue.
  void quote_stock(const Quote& best, const Status& bands);
  /// On OPRA alone.
  void publish(const Quote& quote) { network_.opra(quote.instrument).publish(quote); }
  void publish(const Trade& trade) { network_.opra(trade.instrument).publish(trade); }

  /// Its latest quote that the home venue has seen.
  const Quote& latest(const Contract& contract, Venue venue) const {
    return away_.at({contract.symbol, venue});
  }

 private:
  enum class Place : std::uint8_t { best, anywhere };

  Bbo sides_around(Price value, Price half_width, Place place);
  void refill(const Order& traded);

  Agenda& agenda_;
  Random& random_;
  Network& network_;
  HomeVenue& venue_;
  Members& members_;
  std::map<std::pair<OptionSymbol, Venue>, Quote> away_;
  std::map<std::pair<OptionSymbol, std::string>, MakerQuote> home_;
};

}  // namespace tapewatch::sim
