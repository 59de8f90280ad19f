#include "tests/engine/exchange/notation.hpp"

#include <algorithm>
#include <map>
#include <stdexcept>

#include <fmt/core.h>

#include "engine/market/net_market.hpp"
#include "model/overloaded.hpp"

namespace tapewatch::test {
namespace {

Security security_lettered(char letter) {
  static const std::map<char, std::string> symbols{{'A', "XYZ260116C00050000"}, {'B', "XYZ260116C00055000"},
                                                   {'C', "XYZ260116C00060000"}, {'D', "XYZ260116C00040000"},
                                                   {'P', "XYZ260116P00050000"}, {'L', "XYZ260618C00050000"},
                                                   {'Z', "AMZN260116C00050000"}};
  return letter == 'X' ? Security(Stock{"XYZ"}) : Security(*parse_option_symbol(symbols.at(letter)));
}

/// A price and its mirror image add up to this.
Price mirror_sum(const Instrument& instrument) {
  Price sum;
  for (const Leg& leg : legs_of(instrument)) {
    const Price each = leg.is_stock() ? 9000_cents : 1000_cents;
    sum += is_complex(instrument) ? leg_value(leg.side, leg.ratio, leg.is_stock(), each) : each;
  }
  return sum;
}

Bbo quoted_from(const std::string& bid, const std::string& ask, const Instrument& instrument, View view) {
  Bbo sides;
  for (const Side side : both_sides) {
    const std::string& text = side == Side::buy ? bid : ask;
    if (text == "-") continue;
    const std::size_t size_at = text.find('x');
    const std::size_t customers_at = text.find('c');
    sides[turned(side, instrument, view)] =
        Level{into_view(parse_price(text.substr(0, size_at)), instrument, view),
              std::stol(text.substr(size_at + 1)),
              customers_at == std::string::npos ? 0 : std::stol(text.substr(customers_at + 1))};
  }
  return sides;
}

Order order_from(const Words& words, View view) {
  Order order{.id = words[1], .member = words[2], .instrument = instrument_named(words[5], view)};
  if (order.member.starts_with("CU")) order.origin = Origin::priority_customer;
  if (order.member.starts_with("MM")) order.origin = Origin::market_maker;
  order.side = turned(from_name<Side>(words[3]).value(), order.instrument, view);
  order.size = std::stol(words[4]);
  if (words[6] != "market") order.price = into_view(parse_price(words[6]), order.instrument, view);
  for (auto word = words.begin() + 7; word != words.end(); ++word) {
    if (const auto tif = from_name<TimeInForce>(*word)) {
      order.tif = *tif;
    } else if (const auto mark = from_name<StockMark>(*word)) {
      order.stock_mark = mark;
    } else if (!word->starts_with("match_to=") && !word->starts_with("contra=")) {
      order.flags.set(from_name<OrderFlag>(*word).value());
    }
  }
  return order;
}

Cross cross_from(const Words& words, CrossMechanism mechanism, View view) {
  Cross cross{order_from(words, view), mechanism, "9", "INIT", Origin::firm};
  for (const std::string& word : words) {
    const std::string value = word.substr(word.find('=') + 1);
    if (word.starts_with("contra=")) cross.contra_id = value;
    if (word.starts_with("match_to="))
      cross.auto_match_price = into_view(parse_price(value), cross.agency.instrument, view);
  }
  return cross;
}

Status status_from(const Words& words) {
  Status status{.underlying = "XYZ", .state = from_name<TradingState>(words[1])};
  if (words[1] == "restricted") status.short_sale_restricted = true;
  if (words[1] == "bands") {
    status.band_low = parse_price(words[2]);
    status.band_high = parse_price(words[3]);
  }
  return status;
}

std::optional<std::uint8_t> mask_from(const Words& words) {
  if (!words.back().starts_with("mask=")) return std::nullopt;
  return static_cast<std::uint8_t>(std::stoi(words.back().substr(5)));
}

SeriesDefinition definition_from(const Words& words) {
  SeriesDefinition series{.symbol = std::get<OptionSymbol>(security_lettered(words[1][0])),
                          .style = from_name<ExerciseStyle>(words[2]),
                          .increment = from_name<Increment>(words[2])};
  series.underlying = series.symbol.root();
  const std::string value = words[2].substr(words[2].find('=') + 1);
  if (words[2].starts_with("close=")) series.close = parse_time_of_day(value);
  if (words[2].starts_with("width=")) series.priority_width = parse_price(value);
  if (words[2].starts_with("underlying=")) series.underlying = value;
  return series;
}

std::string sized(Quantity size, Price price, const Instrument& instrument, View view) {
  return fmt::format("{}@{}", size, to_string(out_of_view(price, instrument, view)));
}

std::string key_of(const Ticket& ticket) {
  return ticket.order.id.empty() ? ticket.order.member : ticket.order.id;
}

std::string event_text(const OrderEvent& event, View view) {
  const std::string_view kind = name(event.kind);
  if (event.kind == OrderEventKind::posted) {
    return "posted " + sized(event.size, *event.price, event.ticket->order.instrument, view);
  }
  if (event.kind == OrderEventKind::cancelled || event.kind == OrderEventKind::expired) {
    return fmt::format("{} {} {}", kind, event.size, event.reason);
  }
  return event.reason.empty() ? std::string(kind) : fmt::format("{} {}", kind, event.reason);
}

}  // namespace

Instrument instrument_named(std::string_view text, View view) {
  if (text.find(':') != std::string_view::npos) return parse_instrument(text);
  if (text.size() == 1) return to_instrument(security_lettered(text[0]));
  Strategy strategy;
  Leg leg{.ratio = 0};
  for (const char c : text) {
    if (c == '+' || c == '-') {
      leg.side = c == '+' ? Side::buy : Side::sell;
    } else if (c >= '0' && c <= '9') {
      leg.ratio = leg.ratio * 10 + (c - '0');
    } else {
      strategy.legs.push_back({security_lettered(c), view.reversed ? opposite(leg.side) : leg.side,
                               std::max<Quantity>(leg.ratio, 1)});
      leg.ratio = 0;
    }
  }
  if (view.reversed) std::reverse(strategy.legs.begin(), strategy.legs.end());
  return strategy;
}

Side turned(Side side, const Instrument& instrument, View view) {
  return view.mirrored != (view.reversed && is_complex(instrument)) ? opposite(side) : side;
}

Price into_view(Price price, const Instrument& instrument, View view) {
  const Price written = view.reversed && is_complex(instrument) ? -price : price;
  return view.mirrored ? mirror_sum(instrument) - written : written;
}

Price out_of_view(Price price, const Instrument& instrument, View view) {
  const Price written = view.mirrored ? mirror_sum(instrument) - price : price;
  return view.reversed && is_complex(instrument) ? -written : written;
}

EventBody event_from(const Words& words, View view) {
  const std::string& verb = words[0];
  const auto word = [&](std::size_t i) { return i < words.size() && words[i] != "-" ? words[i] : ""; };
  if (verb == "order") return order_from(words, view);
  if (const auto mechanism = from_name<CrossMechanism>(verb)) return cross_from(words, *mechanism, view);
  if (verb == "cancel") return Cancel{words[1], word(2)};
  if (verb == "mass_cancel")
    return MassCancel{words[1], from_name<MassCancelScope>(words[2]).value(), word(3), mask_from(words)};
  if (verb == "status") return status_from(words);
  if (verb == "series") return definition_from(words);
  if (verb == "replace") {
    const Instrument instrument = instrument_named(words[5], view);
    return Replace{words[1], word(2), word(3), into_view(parse_price(words[6]), instrument, view),
                   std::stol(words[4])};
  }
  const Instrument instrument = instrument_named(words[1], view);
  const Bbo sides = quoted_from(words[3], words[4], instrument, view);
  if (verb == "maker")
    return MakerQuote{words[2], instrument, sides, word(5) == "post_only", mask_from(words).value_or(0)};
  if (verb != "quote") throw std::invalid_argument("unknown step " + verb);
  const std::optional<Venue> venue = words[2] == "NBBO" ? std::nullopt : std::optional(parse_venue(words[2]));
  return Quote{instrument, venue, sides, word(5).empty() ? ' ' : word(5)[0]};
}

void apply_setting(Settings& settings, Date& date, const std::string& key, const std::string& value) {
  if (key == "date") {
    date = parse_date(value);
  } else if (key == "venue") {
    settings.venue = parse_venue(value);
  } else if (key == "mpc_setting") {
    settings.rules.mpc_setting = parse_price(value);
  } else if (key == "iip_pct" || key == "rip_pct") {
    (key == "iip_pct" ? settings.rules.iip_pct : settings.rules.rip_pct) = std::stoi(value);
  } else {
    settings.rules.switches[from_name<RuleSwitch>(key).value()] = value == "on";
  }
}

std::pair<std::string, std::string> describe(const Outcome& outcome, View view) {
  using Description = std::pair<std::string, std::string>;
  return std::visit(
      Overloaded{[&](const OrderEvent& event) {
                   return Description{"events " + key_of(*event.ticket), event_text(event, view)};
                 },
                 [&](const Fill& fill) {
                   return Description{"fills " + key_of(*fill.ticket),
                                      sized(fill.size, fill.price, fill.ticket->order.instrument, view) +
                                          " " + (fill.contra ? fill.contra->order.member : "-")};
                 },
                 [&](const Collar& collar) {
                   const Price price = out_of_view(collar.price, collar.ticket->order.instrument, view);
                   return Description{"collars " + key_of(*collar.ticket),
                                      fmt::format("{} {}", name(collar.kind), to_string(price))};
                 },
                 [&](const Auction& auction) {
                   return Description{
                       "auctions",
                       fmt::format("{} {} {} {}ms {} filled {}", name(auction.mechanism),
                                   auction.initiator->order.id,
                                   sized(auction.size, auction.start_price, auction.instrument, view),
                                   (auction.end - auction.start) / Milliseconds(1), name(auction.end_reason),
                                   auction.filled)};
                 },
                 [](const auto&) { return Description{}; }},
      outcome);
}

std::string describe(const Exchange::Resting& resting, const Instrument& instrument, View view) {
  return fmt::format("{} {} {}{}", name(turned(resting.side, instrument, view)),
                     sized(resting.size, resting.price, instrument, view), resting.ticket->order.member,
                     resting.displayed ? "" : " hidden");
}

}  // namespace tapewatch::test
