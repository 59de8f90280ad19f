#include "samples/simulator/script/pit.hpp"

#include <span>

#include "engine/market/net_market.hpp"
#include "model/calendar.hpp"

namespace tapewatch::sim {
namespace {

/// OPRA's letters, oldest venues first.
constexpr std::string_view away_venue_codes = "CXAINBQZWMEHPTJUS";
static_assert(away_venue_codes.size() == SimulationOptions::most_venues);

/// XYZA to XYZZ, and then XYZAA onward, which OPRA sends in long quotes.
std::string made_up_root(std::int64_t index) {
  const auto letter = [](std::int64_t position) { return static_cast<char>('A' + position); };
  std::string root = "XYZ";
  if (index >= 26) root.push_back(letter(index / 26 - 1));
  root.push_back(letter(index % 26));
  return root;
}

Date monthly_expiry(Date date, int months_ahead) {
  const std::chrono::year_month_day today(date);
  const Date third_friday =
      (today.year() / today.month() + std::chrono::months(months_ahead)) / std::chrono::Friday[3];
  return is_trading_day(third_friday) ? third_friday : add_trading_days(third_friday, -1);
}

/// One underlying's series, on six strikes around its price.
struct OptionChain {
  /// A toy price: the intrinsic value, and a time value that is never under 1.50.
  Contract contract(int months_ahead, int strike_number, Right right) const {
    const Price strike = stock + 100_cents * (strike_number - 3);
    const Price intrinsic = std::max(right == Right::call ? stock - strike : strike - stock, Price{});
    const Price value = intrinsic + 200_cents * months_ahead + 50_cents - abs(stock - strike) * 3 / 10;
    return {OptionSymbol(root, monthly_expiry(date, months_ahead), right, strike), value, value};
  }

  std::string root;
  Date date;
  Price stock;
};

OptionChain chain_of(std::int64_t index, Date date) {
  return {made_up_root(index), date, 1000_cents * (5 + index % 20)};
}

Timestamp close_of_class(std::int64_t index, const SimulationOptions& options, Date date) {
  return regular_close(date) + std::chrono::minutes(index == options.underlyings - 1 ? 15 : 0);
}

Pit spread_pit(const Contract& first, const Contract& second, Side second_side, Quantity second_ratio = 1) {
  assert(first.symbol < second.symbol);
  return {.underlying = first.symbol.root(),
          .contracts = {first, second},
          .spread = {{{first.symbol, Side::buy, 1}, {second.symbol, second_side, second_ratio}}}};
}

/// Vertical and ratio spreads on the two lowest strikes, straddles on the next two, and calendar
/// spreads on the highest.
std::vector<Pit> pits_in_chain(const OptionChain& chain) {
  using enum Right;
  std::vector<Pit> pits;
  for (const int months : {1, 2}) {
    for (const Right right : {call, put}) {
      const Quantity ratio = months;
      pits.push_back(
          spread_pit(chain.contract(months, 0, right), chain.contract(months, 1, right), Side::sell, ratio));
    }
    for (const int strike : {2, 3}) {
      pits.push_back(
          spread_pit(chain.contract(months, strike, call), chain.contract(months, strike, put), Side::buy));
    }
  }
  for (const int strike : {4, 5}) {
    for (const Right right : {call, put}) {
      pits.push_back(
          spread_pit(chain.contract(1, strike, right), chain.contract(2, strike, right), Side::sell));
    }
  }
  return pits;
}

}  // namespace

Price Pit::spread_value() const {
  Price net;
  for (std::size_t i = 0; i < contracts.size(); ++i) {
    const Leg& leg = spread.legs[i];
    net += leg_value(leg.side, leg.ratio, leg.is_stock(), contracts[i].value);
  }
  return net;
}

Price Pit::spread_half_width() const {
  return contracts[0].half_width * spread.legs[0].ratio + contracts[1].half_width * spread.legs[1].ratio;
}

bool Pit::is_free(Timestamp from, Timestamp to) const {
  const auto later = reserved.upper_bound(to);
  return later == reserved.begin() || std::prev(later)->second < from;
}

Timestamp regular_close(Date date) {
  return from_eastern(date, std::chrono::hours(is_early_close(date) ? 13 : 16));
}

std::vector<Pit> make_pits(const SimulationOptions& options, const MemberRoles& roles, Date date,
                           Random& random) {
  std::vector<Venue> venues;
  for (const char code : away_venue_codes.substr(0, static_cast<std::size_t>(options.venues))) {
    venues.push_back(Venue{code});
  }
  std::vector<Pit> pits;
  for (std::int64_t index = 0; index < options.underlyings; ++index) {
    std::vector<std::string> makers = random.shuffled(roles.makers);
    makers.resize(SimulationOptions::least_makers);
    for (Pit& pit : pits_in_chain(chain_of(index, date))) {
      pit.close = close_of_class(index, options, date);
      pit.venues = random.shuffled(venues);
      pit.makers = random.shuffled(makers);
      for (Contract& contract : pit.contracts) contract.half_width = random.between(3_cents, 6_cents);
      pits.push_back(std::move(pit));
    }
  }
  return pits;
}

std::vector<MarriedPut> make_married_puts(const SimulationOptions& options, Date date) {
  std::vector<MarriedPut> all;
  for (std::int64_t index = 0; index < options.underlyings; ++index) {
    const OptionChain chain = chain_of(index, date);
    all.push_back({chain.contract(3, 3, Right::put), chain.stock, close_of_class(index, options, date)});
  }
  return all;
}

Listings listings_of(const std::vector<Pit>& pits, const std::vector<MarriedPut>& married_puts) {
  Listings listings;
  const auto next_id = [](const auto& list) { return static_cast<std::uint32_t>(list.size() + 1); };
  const auto list = [&](std::span<const Contract> contracts, const Strategy& strategy, Timestamp close) {
    const std::string underlying = contracts.front().symbol.root();
    for (const Contract& contract : contracts) {
      listings.series.push_back({.symbol = contract.symbol,
                                 .product = ProductId{next_id(listings.series)},
                                 .underlying = underlying,
                                 .close = eastern_time_of_day(close),
                                 .increment = Increment::penny});
    }
    listings.strategies.push_back({StrategyId{next_id(listings.strategies)}, strategy, underlying});
  };
  for (const Pit& pit : pits) list(pit.contracts, pit.spread, pit.close);
  for (const MarriedPut& each : married_puts) list({&each.put, 1}, each.strategy(), each.close);
  return listings;
}

}  // namespace tapewatch::sim
