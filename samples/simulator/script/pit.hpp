#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

#include "samples/simulator/network/network.hpp"
#include "samples/simulator/script/member_roles.hpp"

namespace tapewatch::sim {

/// A series as the script sees it. In its usual market, the NBBO and the home venue's own best prices
/// both lie `half_width` either side of `value`.
struct Contract {
  OptionSymbol symbol;
  Price opening_value;
  Price value;
  Price half_width;

  /// The best price that an order on this side would meet.
  Price far_price(Side side) const { return advance(side, value, half_width); }
};

/// Two series and the spread between them: what one episode has to itself.
struct Pit {
  std::string underlying;
  Timestamp close;
  /// In the order of the spread's legs.
  std::array<Contract, 2> contracts;
  /// In its canonical form.
  Strategy spread;
  /// The first of each quotes at the usual best prices, and the others there or behind.
  std::vector<Venue> venues;
  std::vector<std::string> makers;
  /// How far from value the makers stand, when that is more than usual.
  std::optional<Price> home_half_width;
  /// From each start to each end, ordinary flow stays away.
  std::map<Timestamp, Timestamp> reserved;

  Price spread_value() const;
  Price spread_half_width() const;
  /// The side of the usual cNBBO that an order on this side would meet.
  Price spread_far_price(Side side) const { return advance(side, spread_value(), spread_half_width()); }
  bool is_free(Timestamp from, Timestamp to) const;
};

/// A put and its stock, traded as one, in a series that no pit has.
struct MarriedPut {
  Contract put;
  Price stock_value;
  Timestamp close;

  /// In its canonical form.
  Strategy strategy() const {
    return {{{put.symbol}, {Stock{put.symbol.root()}, Side::buy, shares_per_contract}}};
  }
};

/// 16:00, or 13:00 on an early-close day.
Timestamp regular_close(Date date);

/// Twelve pits for each underlying. The last underlying's close a quarter of an hour late.
std::vector<Pit> make_pits(const SimulationOptions& options, const MemberRoles& roles, Date date,
                           Random& random);

/// One for each underlying.
std::vector<MarriedPut> make_married_puts(const SimulationOptions& options, Date date);

Listings listings_of(const std::vector<Pit>& pits, const std::vector<MarriedPut>& married_puts);

}  // namespace tapewatch::sim
