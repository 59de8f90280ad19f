#include "decoders/miax/messages.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "decoders/miax/definitions.hpp"
#include "decoders/miax/top_of_market.hpp"
#include "model/conditions.hpp"

namespace tapewatch::miax {
namespace {

std::string read_decimal_id(FieldReader& fields) { return std::to_string(fields.integer<std::uint32_t>()); }

std::optional<Origin> read_book_origin(FieldReader& fields) {
  switch (fields.letter()) {
    case '0':
      return Origin::priority_customer;
    case '1':
      return Origin::firm;
    case '2':
      return Origin::broker_dealer;
    case '4':
      return Origin::market_maker;
    case '5':
      return Origin::away_market_maker;
    case '8':
      return Origin::customer;
    default:
      return std::nullopt;
  }
}

/// From the action through the origin, which simple and complex orders share.
template <typename Id>
BookOrder read_book_order(FieldReader& fields, Price (*read_limit)(FieldReader&)) {
  BookOrder order;
  fields.skip(1);  // action
  order.instrument = Id{fields.integer<std::uint32_t>()};
  order.exchange_order_id = std::to_string(fields.integer<std::uint64_t>());
  order.side = read_side(fields);
  const bool market = fields.letter() == 'M';
  if (const Price limit = read_limit(fields); !market) order.price = limit;
  order.original_size = read_size(fields);
  order.remaining_size = read_size(fields);
  fields.skip(1);  // time in force
  order.origin = read_book_origin(fields);
  return order;
}

/// Before version 2.2, MOR had no message of its own for that.
std::optional<BookOrderClosed> closed_by_action(FieldReader fields) {
  if (fields.letter() != 'C') return std::nullopt;
  fields.skip(4);  // product or strategy
  return BookOrderClosed{std::to_string(fields.integer<std::uint64_t>())};
}

Bulletin other_liquidity_event(Instrument instrument, std::string_view event, const std::string& id) {
  return {"liquidity_event", std::move(instrument), fmt::format("type {} id {}", in_quotes(event), id)};
}

}  // namespace

std::optional<Feed> feed_shown_by(std::string_view message) {
  const char type = message[0];
  if (TopOfMarket::is_simple_quote(type) || is_one_of(type, "TX")) return Feed::tom;
  if (TopOfMarket::is_complex_quote(type) || type == 't') return Feed::ctom;
  if (is_one_of(type, "Ll")) return Feed::ais;
  if (is_one_of(type, "FRx")) return Feed::mor;
  if (type != 'S' || message.size() < 13) return std::nullopt;
  const std::string version = to_lower(trim(message.substr(5, 8)));
  for (const Feed feed : {Feed::tom, Feed::ctom, Feed::ais, Feed::mor}) {
    if (version.starts_with(name(feed))) return feed;
  }
  return std::nullopt;
}

Trade read_simple_trade(FieldReader& fields, Venue venue) {
  Trade trade{.instrument = ProductId{fields.integer<std::uint32_t>()}, .venue = venue};
  trade.trade_id = read_decimal_id(fields);
  const bool corrected = fields.integer<std::uint8_t>() != 0;
  const std::string original = read_decimal_id(fields);
  fields.skip(1);  // the original's correction number
  trade.price = read_price(fields);
  trade.size = read_size(fields);
  trade.condition = read_condition(fields);
  if (cancels_a_print(trade.condition)) {
    trade.action = TradeAction::cancel;
  } else if (corrected || original != "0") {
    trade.action = TradeAction::correction;
    trade.corrected_trade_id = original != "0" ? original : trade.trade_id;
  }
  return trade;
}

Trade read_trade_cancel(FieldReader& fields, Venue venue) {
  Trade trade{.instrument = ProductId{fields.integer<std::uint32_t>()},
              .venue = venue,
              .action = TradeAction::cancel};
  trade.trade_id = read_decimal_id(fields);
  fields.skip(1);  // correction number
  trade.price = read_price(fields);
  trade.size = read_size(fields);
  trade.condition = read_condition(fields);
  return trade;
}

Trade read_complex_trade(FieldReader& fields, Venue venue) {
  Trade trade{.instrument = StrategyId{fields.integer<std::uint32_t>()}, .venue = venue};
  trade.trade_id = read_decimal_id(fields);
  trade.price = read_net_price(fields);
  trade.size = read_size(fields);
  trade.condition = read_condition(fields);
  return trade;
}

EventBody read_simple_notice(FieldReader& fields) {
  AuctionNotice notice{.instrument = ProductId{fields.integer<std::uint32_t>()},
                       .mechanism = Mechanism::prime};
  const std::string_view event = fields.bytes(1);
  notice.auction_id = read_decimal_id(fields);
  if (event != "P") return other_liquidity_event(notice.instrument, event, notice.auction_id);
  notice.price = read_price(fields);
  notice.side = read_side(fields);
  notice.matched = read_size(fields);
  fields.skip(12);  // routable, imbalance and must-fill sizes, which a PRIME does not use
  notice.member = fields.text(4);
  return notice;
}

EventBody read_complex_notice(FieldReader& fields) {
  AuctionNotice notice{.instrument = StrategyId{fields.integer<std::uint32_t>()}};
  const std::string_view event = fields.bytes(1);
  notice.auction_id = read_decimal_id(fields);
  if (!is_one_of(event[0], "CPE")) return other_liquidity_event(notice.instrument, event, notice.auction_id);
  notice.mechanism = event == "C" ? Mechanism::complex : event == "P" ? Mechanism::cprime : Mechanism::clep;
  notice.side = read_side(fields);
  notice.price = read_net_price(fields);
  notice.matched = read_size(fields);
  // A negative imbalance is an excess on the other side, and no part of the auctioned order.
  const Quantity imbalance = std::max(fields.integer<std::int32_t>(), 0);
  if (imbalance > max_quantity) throw Malformed("an imbalance is out of range");
  if (notice.mechanism != Mechanism::cprime) notice.imbalance = imbalance;
  notice.member = fields.text(4);
  return notice;
}

EventBody read_simple_order(FieldReader& fields) {
  if (auto closed = closed_by_action(fields)) return *closed;
  BookOrder order = read_book_order<ProductId>(fields, read_price);
  fields.skip(2);  // open or close, routing
  order.member = fields.text(4);
  return order;
}

EventBody read_complex_order(FieldReader& fields) {
  if (auto closed = closed_by_action(fields)) return *closed;
  BookOrder order = read_book_order<StrategyId>(fields, read_net_price);
  order.member = fields.text(4);
  return order;
}

BookOrderClosed read_order_close(FieldReader& fields) {
  fields.skip(1);  // simple or complex
  return {std::to_string(fields.integer<std::uint64_t>())};
}

}  // namespace tapewatch::miax
