#pragma once

#include <cstdint>

#include "model/market_data.hpp"
#include "model/source.hpp"

namespace tapewatch {

/// An option quote as OPRA states it, flat and free of allocation: the form that the quote path
/// carries in batches. A zero offer is no offer. A zero bid is real beside an offer.
struct OptionQuote {
  OptionSymbol symbol;
  Timestamp time;
  std::uint64_t record = 0;
  /// In Price units.
  std::uint32_t bid = 0;
  std::uint32_t ask = 0;
  std::uint32_t bid_size = 0;
  std::uint32_t ask_size = 0;
  InputId input = 0;
  ChannelId channel = 0;
  Venue venue{};
  char condition = ' ';
  /// Where `venue` is Venue::nbbo, the venue named at each price, or zero.
  BySide<Venue> named;
};

/// What all the quotes of one batch share.
struct QuoteOrigin {
  Feed feed = Feed::opra;
  /// As for a Quote.
  bool sampled = false;

  bool operator==(const QuoteOrigin&) const = default;
};

constexpr Bbo quoted_sides(std::uint32_t bid, Quantity bid_size, std::uint32_t ask, Quantity ask_size) {
  Bbo sides;
  if (bid != 0 || ask != 0) sides.bid = Level{Price::from_units(bid), bid_size};
  if (ask != 0) sides.ask = Level{Price::from_units(ask), ask_size};
  return sides;
}

}  // namespace tapewatch
