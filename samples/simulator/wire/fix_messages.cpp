#include "samples/simulator/wire/fix_messages.hpp"

#include <cassert>
#include <initializer_list>
#include <utility>

#include "samples/simulator/wire/miax_messages.hpp"

namespace tapewatch::encode {
namespace {

int fix_side(Side side) { return side == Side::buy ? 1 : 2; }

/// One of `codes`, which are in the order of the enum.
template <typename Enum>
std::string_view fix_code(Enum value, std::string_view codes) {
  return codes.substr(static_cast<std::size_t>(value), 1);
}

std::string fix_words(OrderFlags flags, std::initializer_list<std::pair<OrderFlag, std::string_view>> words) {
  std::string list;
  for (const auto& [flag, word] : words) {
    if (flags.has(flag)) list.append(list.empty() ? "" : " ").append(word);
  }
  return list;
}

void add_fix_series(FixMessage& message, const OptionSymbol& symbol) {
  const std::string expiry = fix_date(symbol.expiry());
  message.add(55, symbol.root()).add(167, "OPT").add(200, expiry.substr(0, 6)).add(205, expiry.substr(6));
  message.add(201, symbol.right() == Right::call ? "1" : "0").add(202, to_string(symbol.strike()));
}

void add_fix_legs(FixMessage& message, const Strategy& strategy, std::optional<StockMark> mark) {
  message.add(167, "MLEG").add(555, std::ssize(strategy.legs));
  int number = 0;
  for (const Leg& leg : strategy.legs) {
    if (const auto* symbol = std::get_if<OptionSymbol>(&leg.security)) {
      message.add(600, symbol->root()).add(608, symbol->right() == Right::call ? "OC" : "OP");
      message.add(611, fix_date(symbol->expiry())).add(612, to_string(symbol->strike()));
    } else {
      message.add(600, std::get<Stock>(leg.security).ticker).add(608, "ES");
    }
    message.add(623, leg.ratio);
    const bool is_marked = mark && leg.is_stock() && leg.side == Side::sell;
    is_marked ? message.add(624, fix_code(*mark, "256")) : message.add(624, fix_side(leg.side));
    message.add(654, ++number);
  }
}

void add_fix_instrument(FixMessage& message, const Order& order) {
  if (const auto* strategy = std::get_if<Strategy>(&order.instrument)) {
    assert(order.side == Side::buy);
    add_fix_legs(message, *strategy, order.stock_mark);
  } else {
    add_fix_series(message, std::get<OptionSymbol>(order.instrument));
  }
}

void add_fix_terms(FixMessage& message, const Order& order) {
  using enum OrderFlag;
  message.add(38, order.size).add(40, order.price ? "2" : "1");
  if (order.price) message.add(44, to_string(*order.price));
  message.add(18, fix_words(order.flags, {{iso, "f"}, {last_priority, "X"}}));
  message.add(76, fix_words(order.flags, {{post_only, "PO"}}));
  message.add(9018, fix_words(order.flags, {{aoa, "A"}, {aoao, "O"}, {ixabbo, "P"}, {no_leg, "C"}}));
}

void add_fix_owner(FixMessage& message, const Order& order) {
  message.add(204, std::string(1, origin_code(order.origin))).add(1, order.account);
  message.add(9732, fix_words(order.flags, {{OrderFlag::attributable, "Y"}}));
}

FixMessage with_fix_order(FixMessage message, const Order& order) {
  message.add(11, order.id);
  if (!is_complex(order.instrument)) message.add(54, fix_side(order.side));
  add_fix_terms(message, order);
  message.add(59, fix_code(order.tif, "01392")).add(9385, order.auction_id);
  add_fix_owner(message, order);
  add_fix_instrument(message, order);
  return message;
}

void add_cross_order(FixMessage& message, const Order& order) {
  if (!is_complex(order.instrument)) message.add(54, fix_side(order.side));
  message.add(11, order.id).add(78, "1").add(80, order.size);
  add_fix_owner(message, order);
  message.add(9946, order.member);
}

std::string_view fix_execution_type(const Report& report, const FixExecution& execution) {
  assert(report.state <= ReportState::replaced);
  if (report.state == ReportState::fill && execution.open > 0) return "1";
  return fix_code(report.state, "08425");
}

}  // namespace

Order as_fix_states_it(Order order) {
  auto* strategy = std::get_if<Strategy>(&order.instrument);
  if (strategy == nullptr || order.side == Side::buy) return order;
  for (Leg& leg : strategy->legs) leg.side = opposite(leg.side);
  order.side = Side::buy;
  if (order.price) order.price = -*order.price;
  return order;
}

FixMessage fix_order(const Order& order) {
  return with_fix_order({is_complex(order.instrument) ? "AB" : "D", order.member}, order);
}

FixMessage fix_replace(std::string_view original_id, const Order& successor) {
  FixMessage message{is_complex(successor.instrument) ? "AC" : "G", successor.member};
  return with_fix_order(message.add(41, original_id), successor);
}

FixMessage fix_cancel(const Order& order, std::string_view request_id) {
  FixMessage message{"F", order.member};
  message.add(11, request_id).add(41, order.id);
  if (const auto* symbol = std::get_if<OptionSymbol>(&order.instrument)) {
    add_fix_series(message.add(54, fix_side(order.side)), *symbol);
  }
  return message;
}

FixMessage fix_cross(const Cross& cross) {
  const Order& agency = cross.agency;
  const bool complex = is_complex(agency.instrument);
  FixMessage message{complex ? "As" : "s", agency.member};
  message.add(548, agency.id).add(549, fix_code(cross.mechanism, "246"));
  add_fix_terms(message, agency);
  if (cross.auto_match_price) {
    message.add(9040, "2").add(9044, to_string(*cross.auto_match_price));
  } else if (agency.flags.has(OrderFlag::auto_match)) {
    message.add(9040, "1");
  }
  add_fix_instrument(message, agency);
  add_cross_order(message.add(complex ? 73 : 552, "2"), agency);
  add_cross_order(message, {.id = cross.contra_id,
                            .member = cross.contra_member,
                            .origin = cross.contra_origin,
                            .instrument = agency.instrument,
                            .side = opposite(agency.side),
                            .size = agency.size});
  return message;
}

FixMessage fix_report(const Report& report, const FixExecution& execution) {
  const std::string_view type = fix_execution_type(report, execution);
  FixMessage message{"8", report.member};
  message.add(11, report.id).add(41, execution.replaces).add(37, execution.exchange_order_id);
  message.add(17, execution.execution_id).add(20, "0").add(150, type).add(39, type);
  message.add(14, execution.filled).add(151, execution.open).add(60, fix_timestamp(execution.time));
  if (report.state == ReportState::fill) {
    message.add(31, to_string(report.price.value())).add(32, report.size.value());
  }
  message.add(1003, report.trade_id).add(9385, report.auction_id).add(58, report.text);
  if (const auto* symbol = std::get_if<OptionSymbol>(&report.instrument)) {
    add_fix_series(message.add(54, fix_side(report.side.value())), *symbol);
  }
  if (const auto* stock = std::get_if<Stock>(&report.instrument))
    message.add(54, fix_side(report.side.value())).add(55, stock->ticker).add(167, "CS");
  if (is_complex(report.instrument)) message.add(167, "MLEG").add(442, "3");
  if (report.is_leg) message.add(442, "2");
  return message;
}

}  // namespace tapewatch::encode
