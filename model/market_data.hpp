#pragma once

#include <optional>
#include <string>

#include "model/instrument.hpp"
#include "model/time.hpp"
#include "model/venue.hpp"

// Events that describe the market. Empty text is an absent field.

namespace tapewatch {

enum class ExerciseStyle : std::uint8_t { american, european };
constexpr auto names_of(ExerciseStyle /*unused*/) { return names("american", "european"); }

/// P is 0.01 throughout; N is 0.01 up to $3, then 0.05; D is 0.05, then 0.10.
enum class Increment : std::uint8_t { penny, penny_then_nickel, nickel_then_dime };
constexpr auto names_of(Increment /*unused*/) { return names("P", "N", "D"); }

/// No series closes before the open, or after 17:00 Eastern.
constexpr bool is_possible_close(Duration time_of_day) {
  return time_of_day > std::chrono::hours(9) + std::chrono::minutes(30) &&
         time_of_day <= std::chrono::hours(17);
}

struct SeriesDefinition {
  OptionSymbol symbol;
  std::optional<ProductId> product;
  std::string underlying;
  std::optional<ExerciseStyle> style;
  /// Eastern time of day.
  std::optional<Duration> close;
  std::optional<Increment> increment;
  std::optional<Price> priority_width;

  bool operator==(const SeriesDefinition&) const = default;
};

struct StrategyDefinition {
  StrategyId id{};
  Strategy strategy;
  std::string underlying;

  bool operator==(const StrategyDefinition&) const = default;
};

/// A venue's whole quote, which replaces its last one. A side that is not shown is absent.
struct Quote {
  /// An option's quote must fit these, and be free of negative prices.
  static constexpr Price max_option_price = Price::from_units(0xffff'ffff);
  static constexpr Quantity max_option_size = 0xff'ffff;

  Instrument instrument;
  /// Absent for a stock's NBBO.
  std::optional<Venue> venue;
  Bbo sides;
  /// An OPRA quote type; for a strategy, cToM's condition.
  char condition = ' ';
  /// Its source shows quotes only at trades or at intervals, so those before and after it are unknown.
  bool sampled = false;

  bool operator==(const Quote&) const = default;
};

/// An option's national best bid and offer, from a source that lacks each venue's quote. It replaces
/// the last one. A size of zero beside a price is a size that the source does not give.
struct Nbbo {
  Instrument instrument;
  Bbo sides;
  /// One of the venues at each price. The name moves among those that tie.
  BySide<std::optional<Venue>> venues;
  /// As for a Quote.
  bool sampled = false;

  bool operator==(const Nbbo&) const = default;
};

enum class TradeAction : std::uint8_t { trade, cancel, correction };
constexpr auto names_of(TradeAction /*unused*/) { return names("trade", "cancel", "correction"); }

/// A print: the public report of a trade.
struct Trade {
  Instrument instrument;
  Venue venue{};
  Price price;
  Quantity size = 0;
  /// An OPRA trade type; for a strategy, cToM's condition (S matched, L legged).
  char condition = ' ';
  std::string trade_id;
  /// A cancel names its print by trade id, or else by price and size.
  TradeAction action = TradeAction::trade;
  /// The print that a correction replaces.
  std::string corrected_trade_id;

  bool operator==(const Trade&) const = default;
};

enum class TradingState : std::uint8_t { open, halted };
constexpr auto names_of(TradingState /*unused*/) { return names("open", "halted"); }

/// A change to an underlying. What is absent stays as it was.
struct Status {
  std::string underlying;
  std::optional<TradingState> state;
  std::optional<bool> short_sale_restricted;
  /// Zero takes a band away.
  std::optional<Price> band_low;
  std::optional<Price> band_high;

  bool operator==(const Status&) const = default;
};

/// Messages lost from the event's channel, some time between `since` and the event.
struct Gap {
  std::uint64_t first_sequence = 0;
  std::uint64_t count = 0;
  Timestamp since;

  bool operator==(const Gap&) const = default;
};

/// A message that is decoded for people and changes nothing in a replay: open interest, an index
/// value, an administrative text.
struct Bulletin {
  std::string kind;
  Instrument instrument;
  std::string text;

  bool operator==(const Bulletin&) const = default;
};

}  // namespace tapewatch
