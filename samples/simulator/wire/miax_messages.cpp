#include "samples/simulator/wire/miax_messages.hpp"

#include <algorithm>

#include "model/text.hpp"
#include "samples/simulator/wire/bytes.hpp"

namespace tapewatch::encode {
namespace {

constexpr std::size_t miax_underlying_width = 11;
constexpr std::size_t miax_mpid_width = 4;

char bid_or_ask(Side side) { return side == Side::buy ? 'B' : 'A'; }

/// A message that begins with the instrument's id.
MiaxMessage message_about(const Instrument& instrument, char simple_type, char complex_type) {
  MiaxMessage message{is_complex(instrument) ? complex_type : simple_type};
  put_little<std::uint32_t>(message.body, miax_id(instrument));
  return message;
}

void put_miax_price(std::string& out, const Instrument& instrument, Price price) {
  is_complex(instrument) ? put_little<std::int64_t>(out, price.units())
                         : put_little<std::uint32_t>(out, price.units());
}

bool fits_compact_quote(const Level& level) {
  return level.price.units() % Price::units_per_cent == 0 && abs(level.price) <= Price::from_cents(0x7fff) &&
         level.size <= 0xffff;
}

}  // namespace

std::uint32_t miax_id(const Instrument& instrument) {
  return is_complex(instrument) ? static_cast<std::uint32_t>(std::get<StrategyId>(instrument))
                                : static_cast<std::uint32_t>(std::get<ProductId>(instrument));
}

std::uint64_t decimal_id(std::string_view id) {
  return id.empty() ? 0 : static_cast<std::uint64_t>(parse_integer(id).value());
}

char origin_code(Origin origin) {
  constexpr std::string_view in_order_of_origin = "081245";
  return in_order_of_origin[static_cast<std::size_t>(origin)];
}

MiaxMessage miax_message(std::string_view version, SystemStatus status) {
  std::string body;
  put_text(body, version, 8);
  put_little<std::uint32_t>(body, 1);  // session
  body.push_back(static_cast<char>(status));
  return {'S', body};
}

MiaxMessage miax_message(const SeriesDefinition& series) {
  auto [type, body] = message_about(series.product.value(), 'P', 'P');
  put_text(body, series.underlying, miax_underlying_width);
  put_text(body, series.symbol.root(), 6);
  std::string expiry = format_date(series.symbol.expiry());
  std::erase(expiry, '-');
  body.append(expiry);
  put_little<std::uint32_t>(body, series.symbol.strike().units());
  body.push_back(series.symbol.right() == Right::call ? 'C' : 'P');
  body.append("09:30:00");
  put_text(body, format_time_of_day(series.close.value_or(std::chrono::hours(16))), 8);
  body.append("NNA");  // not restricted, not long-term, active
  body.append(2, name(series.increment.value_or(Increment::penny)).front());
  body.push_back('E');  // the market whose opening opens it
  put_little<std::uint32_t>(body, series.priority_width.value_or(Price{}).units());
  put_reserved(body, 8);
  return {type, body};
}

MiaxMessage miax_message(const StrategyDefinition& strategy) {
  auto [type, body] = message_about(strategy.id, 'C', 'C');
  put_text(body, strategy.underlying, miax_underlying_width);
  body.push_back('A');  // active
  put_reserved(body, 1);
  body.push_back('N');  // new
  put_reserved(body, 10);
  put_little<std::uint8_t>(body, strategy.strategy.legs.size());
  for (const Leg& leg : strategy.strategy.legs) {
    put_little<std::uint32_t>(body, leg.is_stock() ? 0 : miax_id(to_instrument(leg.security)));
    put_little<std::uint16_t>(body, leg.ratio);
    body.push_back(bid_or_ask(leg.side));
    put_reserved(body, 8);
  }
  return {type, body};
}

MiaxMessage miax_message(const Quote& quote) {
  const std::array levels{quote.sides.bid.value_or(Level{}), quote.sides.ask.value_or(Level{})};
  const bool compact = std::ranges::all_of(levels, fits_compact_quote);
  auto [type, body] = message_about(quote.instrument, compact ? 'd' : 'D', compact ? 'm' : 'w');
  for (const Level& level : levels) {
    compact ? put_little<std::int16_t>(body, level.price.units() / Price::units_per_cent)
            : put_miax_price(body, quote.instrument, level.price);
    for (const Quantity size : {level.size, level.customer_size}) {
      compact ? put_little<std::uint16_t>(body, size) : put_little<std::uint32_t>(body, size);
    }
    const bool has_state = is_complex(quote.instrument) && quote.condition != ' ';
    body.push_back(has_state                                                  ? quote.condition
                   : level.customer_size > 0 && !is_complex(quote.instrument) ? 'B'
                                                                              : 'A');
  }
  return {type, body};
}

MiaxMessage miax_message(const Trade& trade) {
  assert(trade.action == TradeAction::trade);
  auto [type, body] = message_about(trade.instrument, 'T', 't');
  put_little<std::uint32_t>(body, decimal_id(trade.trade_id));
  if (!is_complex(trade.instrument)) put_reserved(body, 6);  // it corrects nothing
  put_miax_price(body, trade.instrument, trade.price);
  put_little<std::uint32_t>(body, trade.size);
  body.push_back(trade.condition);
  if (is_complex(trade.instrument)) put_reserved(body, 16);
  return {type, body};
}

MiaxMessage miax_message(const AuctionNotice& notice) {
  auto [type, body] = message_about(notice.instrument, 'L', 'l');
  body.push_back(notice.mechanism == Mechanism::complex ? 'C'
                 : notice.mechanism == Mechanism::clep  ? 'E'
                                                        : 'P');
  put_little<std::uint32_t>(body, decimal_id(notice.auction_id));
  if (is_complex(notice.instrument)) {
    body.push_back(bid_or_ask(notice.side));
    put_miax_price(body, notice.instrument, notice.price);
    put_little<std::uint32_t>(body, notice.matched);
    put_little<std::int32_t>(body, notice.imbalance);
  } else {
    put_miax_price(body, notice.instrument, notice.price);
    body.push_back(bid_or_ask(notice.side));
    put_little<std::uint32_t>(body, notice.matched);
    put_reserved(body, 12);  // the sizes of an opening imbalance
  }
  put_text(body, notice.member, miax_mpid_width);
  put_reserved(body, 8);
  return {type, body};
}

MiaxMessage miax_message(const BookOrder& order, TimeInForce tif) {
  const bool is_simple = !is_complex(order.instrument);
  auto [type, body] = message_about(order.instrument, 'F', 'R');
  body.insert(0, 1, 'O');  // open
  put_little<std::uint64_t>(body, decimal_id(order.exchange_order_id));
  body.push_back(order.side == Side::buy ? 'B' : 'S');
  body.push_back(order.price ? 'L' : 'M');
  put_miax_price(body, order.instrument, order.price.value_or(Price{}));
  put_little<std::uint32_t>(body, order.original_size);
  put_little<std::uint32_t>(body, order.remaining_size);
  body.push_back(tif == TimeInForce::gtc ? 'G' : 'D');
  body.push_back(order.origin ? origin_code(*order.origin) : ' ');
  if (is_simple) body.append("OD");  // opens a position; do not route
  put_text(body, order.member, miax_mpid_width);
  if (is_simple) {
    put_little<std::uint32_t>(body, order.origin == Origin::priority_customer ? order.remaining_size : 0);
  }
  put_reserved(body, 28);
  return {type, body};
}

MiaxMessage miax_close_message(const BookOrder& order) {
  std::string body(1, is_complex(order.instrument) ? 'R' : 'F');
  put_little<std::uint64_t>(body, decimal_id(order.exchange_order_id));
  return {'x', body};
}

}  // namespace tapewatch::encode
