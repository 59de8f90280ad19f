#include "decoders/miax/top_of_market.hpp"

#include <algorithm>
#include <span>

#include "decoders/miax/definitions.hpp"
#include "model/conditions.hpp"

namespace tapewatch::miax {
namespace {

std::span<const Side> sides_sent(char type) {
  const std::span<const Side> both(both_sides);
  if (is_one_of(type, "dDmw")) return both;
  return is_one_of(type, "BhWjbe") ? both.first(1) : both.last(1);
}

Quantity read_quote_size(FieldReader& fields) {
  const Quantity size = read_size(fields);
  if (size > Quote::max_option_size) throw Malformed("a quote's size is out of range");
  return size;
}

/// The OPRA type that says the same as the two sides' conditions.
char opra_quote_type(char bid_condition, char ask_condition) {
  if (bid_condition == 'T' || ask_condition == 'T') return 'T';
  const bool bid_is_firm = is_one_of(bid_condition, "AB");
  const bool ask_is_firm = is_one_of(ask_condition, "AB");
  if (bid_is_firm != ask_is_firm) return bid_is_firm ? 'X' : 'Y';
  if (!bid_is_firm) return 'F';
  if (bid_condition == 'B') return ask_condition == 'B' ? 'C' : 'B';
  return ask_condition == 'B' ? 'O' : ' ';
}

}  // namespace

bool TopOfMarket::is_simple_quote(char type) { return is_one_of(type, "BhOiWjAkdD"); }

bool TopOfMarket::is_complex_quote(char type) { return is_one_of(type, "boefmw"); }

Quote TopOfMarket::read_simple(char type, FieldReader& fields, Venue venue) {
  const ProductId product{fields.integer<std::uint32_t>()};
  BySide<ShownSide>& stored = products_[product];
  BySide<ShownSide> shown = stored;
  for (const Side side : sides_sent(type)) {
    if (is_one_of(type, "WjAkD")) {
      shown[side].level = {read_price(fields), read_quote_size(fields), read_quote_size(fields)};
    } else {
      shown[side].level = {Price::from_cents(fields.integer<std::uint16_t>()),
                           fields.integer<std::uint16_t>(), fields.integer<std::uint16_t>()};
    }
    shown[side].condition = fields.letter();
  }
  stored = shown;

  Quote quote{product, venue, {}, opra_quote_type(shown.bid.condition, shown.ask.condition)};
  if (shown.ask.level.price != Price{}) quote.sides.ask = shown.ask.level;
  if (shown.bid.level.price != Price{} || quote.sides.ask) quote.sides.bid = shown.bid.level;
  return quote;
}

Quote TopOfMarket::read_complex(char type, FieldReader& fields, Venue venue) {
  const StrategyId strategy{fields.integer<std::uint32_t>()};
  const bool wide = is_one_of(type, "efw");
  const std::span<const Side> sides = sides_sent(type);
  // Early 2016 sent no customer size, and only the length says so.
  const bool has_customer_size = fields.remaining() != sides.size() * (wide ? 13 : 5);
  const auto size = [&] { return wide ? read_size(fields) : Quantity{fields.integer<std::uint16_t>()}; };

  Bbo& stored = strategies_[strategy];
  Quote quote{strategy, venue, stored};
  for (const Side side : sides) {
    const Level level{wide ? read_net_price(fields) : Price::from_cents(fields.integer<std::int16_t>()),
                      size(), has_customer_size ? size() : 0};
    quote.sides[side] = level.size > 0 ? std::optional(level) : std::nullopt;
    if (const char condition = read_condition(fields); is_one_of(quote.condition, " A"))
      quote.condition = condition;
  }
  stored = quote.sides;
  return quote;
}

std::vector<ProductId> TopOfMarket::quoted_products() const {
  std::vector<ProductId> quoted;
  for (const auto& [product, shown] : products_) {
    if (shown.bid.level.price != Price{} || shown.ask.level.price != Price{}) quoted.push_back(product);
  }
  std::ranges::sort(quoted);
  return quoted;
}

}  // namespace tapewatch::miax
