#pragma once

#include "decoders/text/columns.hpp"
#include "model/conditions.hpp"
#include "model/event.hpp"

// Which column holds each field of each event. Reading and writing both walk these tables, with a
// `row` that either fills a field from its cell or a cell from its field.

namespace tapewatch::text {

/// The `type` of each alternative of EventBody.
inline constexpr auto type_names =
    names("series", "strategy", "quote", "trade", "status", "gap", "bulletin", "order", "cross", "mm_quote",
          "cancel", "replace", "mass_cancel", "auction_notice", "report", "book_order", "book_order_closed",
          "nbbo", "route");
static_assert(type_names.size() == std::variant_size_v<EventBody>);

struct LevelColumns {
  Column price;
  Column size;
  Column customer_size;
};
inline constexpr BySide<LevelColumns> level_columns{
    {Column::bid, Column::bid_size, Column::bid_customer_size},
    {Column::ask, Column::ask_size, Column::ask_customer_size}};

/// The sides that an `mm_quote` row speaks of.
enum class UpdatedSides : std::uint8_t { both, bid, ask, neither };
constexpr auto names_of(UpdatedSides /*unused*/) { return names("both", "bid", "ask", "neither"); }

/// What `flags` may hold in a `status` row.
enum class StatusFlag : std::uint8_t { unrestricted, short_sale_restricted, restriction_unchanged };
constexpr auto names_of(StatusFlag /*unused*/) {
  return names("unrestricted", "short_sale_restricted", "restriction_unchanged");
}

constexpr TradeAction implied_action(char condition) {
  return cancels_a_print(condition) ? TradeAction::cancel : TradeAction::trade;
}

void lay_out(auto& row, SeriesDefinition& series) {
  row.required(Column::instrument, series.symbol);
  row.optional(Column::product_id, series.product);
  row.ticker(Column::underlying, series.underlying);
  row.optional(Column::style, series.style);
  row.optional(Column::close, series.close);
  row.optional(Column::increment, series.increment);
  row.optional(Column::priority_width, series.priority_width);
}

void lay_out(auto& row, StrategyDefinition& definition) {
  row.required(Column::strategy_id, definition.id);
  row.required(Column::instrument, definition.strategy);
  row.ticker(Column::underlying, definition.underlying);
}

void lay_out(auto& row, Quote& quote) {
  row.required(Column::instrument, quote.instrument);
  row.optional(Column::venue, quote.venue);
  row.sides(quote);
  row.optional(Column::condition, quote.condition);
  row.sampling(quote.sampled);
}

void lay_out(auto& row, Nbbo& best) {
  row.required(Column::instrument, best.instrument);
  row.sides(best);
  row.optional(Column::bid_venue, best.venues.bid);
  row.optional(Column::ask_venue, best.venues.ask);
  row.sampling(best.sampled);
}

void lay_out(auto& row, Trade& trade) {
  row.required(Column::instrument, trade.instrument);
  row.required(Column::venue, trade.venue);
  row.required(Column::price, trade.price);
  row.required(Column::size, trade.size);
  row.optional(Column::condition, trade.condition);
  row.optional(Column::trade_id, trade.trade_id);
  row.implied(Column::trade_action, trade.action, implied_action(trade.condition));
  row.optional(Column::corrected_trade_id, trade.corrected_trade_id);
}

void lay_out(auto& row, Status& status) {
  row.ticker(Column::underlying, status.underlying);
  row.optional(Column::state, status.state);
  row.restriction(status.short_sale_restricted);
  row.optional(Column::band_low, status.band_low);
  row.optional(Column::band_high, status.band_high);
}

void lay_out(auto& row, Gap& gap) {
  row.optional(Column::first_sequence, gap.first_sequence);
  row.optional(Column::missing, gap.count);
  row.required(Column::since, gap.since);
}

void lay_out(auto& row, Bulletin& bulletin) {
  row.optional(Column::kind, bulletin.kind);
  row.optional(Column::instrument, bulletin.instrument);
  row.optional(Column::text, bulletin.text);
}

void lay_out(auto& row, Order& order) {
  row.required(Column::id, order.id);
  row.required(Column::member, order.member);
  row.optional(Column::origin, order.origin);
  row.required(Column::instrument, order.instrument);
  row.required(Column::side, order.side);
  row.required(Column::size, order.size);
  row.optional(Column::price, order.price);
  row.optional(Column::tif, order.tif);
  row.optional(Column::flags, order.flags);
  row.optional(Column::stock_mark, order.stock_mark);
  row.optional(Column::auction_id, order.auction_id);
  row.optional(Column::account, order.account);
}

void lay_out(auto& row, Route& route) {
  lay_out(row, route.order);
  row.required(Column::venue, route.venue);
}

void lay_out(auto& row, Cross& cross) {
  lay_out(row, cross.agency);
  row.required(Column::mechanism, cross.mechanism);
  row.optional(Column::contra_id, cross.contra_id);
  row.optional(Column::contra_member, cross.contra_member);
  row.optional(Column::contra_origin, cross.contra_origin);
  row.optional(Column::auto_match_price, cross.auto_match_price);
  row.optional(Column::allocations, cross.allocations);
  row.optional(Column::contra_allocations, cross.contra_allocations);
}

void lay_out(auto& row, MakerQuote& quote) {
  row.required(Column::member, quote.member);
  row.required(Column::instrument, quote.instrument);
  row.sides(quote);
  row.flag("post_only", quote.post_only);
  row.implied(Column::mask, quote.mask, std::uint8_t{0});
}

void lay_out(auto& row, Cancel& cancel) {
  row.required(Column::id, cancel.id);
  row.optional(Column::member, cancel.member);
  row.optional(Column::routed_to, cancel.routed_to);
}

void lay_out(auto& row, Replace& replace) {
  row.required(Column::id, replace.id);
  row.optional(Column::member, replace.member);
  row.optional(Column::new_id, replace.new_id);
  row.optional(Column::price, replace.price);
  row.optional(Column::size, replace.size);
  row.optional(Column::routed_to, replace.routed_to);
  row.flag("market", replace.to_market);
}

void lay_out(auto& row, MassCancel& cancel) {
  row.required(Column::member, cancel.member);
  row.required(Column::scope, cancel.scope);
  row.ticker(Column::underlying, cancel.underlying);
  row.optional(Column::mask, cancel.mask);
  row.flag("by_exchange", cancel.by_exchange);
}

void lay_out(auto& row, AuctionNotice& notice) {
  row.required(Column::instrument, notice.instrument);
  row.required(Column::mechanism, notice.mechanism);
  row.optional(Column::auction_id, notice.auction_id);
  row.required(Column::side, notice.side);
  row.required(Column::price, notice.price);
  row.optional(Column::matched, notice.matched);
  row.optional(Column::imbalance, notice.imbalance);
  row.optional(Column::member, notice.member);
}

void lay_out(auto& row, Report& report) {
  row.optional(Column::id, report.id);
  row.optional(Column::member, report.member);
  row.required(Column::state, report.state);
  row.optional(Column::price, report.price);
  row.optional(Column::size, report.size);
  row.optional(Column::trade_id, report.trade_id);
  row.optional(Column::auction_id, report.auction_id);
  row.optional(Column::instrument, report.instrument);
  row.optional(Column::side, report.side);
  row.flag("leg", report.is_leg);
  row.optional(Column::text, report.text);
  row.optional(Column::routed_to, report.routed_to);
  row.optional(Column::execution_id, report.execution_id);
  row.optional(Column::corrected_execution_id, report.corrected_execution_id);
  row.optional(Column::corrected_trade_id, report.corrected_trade_id);
  row.optional(Column::filled_at, report.filled_at);
}

void lay_out(auto& row, BookOrder& order) {
  row.required(Column::id, order.exchange_order_id);
  row.required(Column::instrument, order.instrument);
  row.required(Column::side, order.side);
  row.optional(Column::price, order.price);
  row.required(Column::size, order.original_size);
  row.required(Column::remaining_size, order.remaining_size);
  row.optional(Column::origin, order.origin);
  row.optional(Column::member, order.member);
}

void lay_out(auto& row, BookOrderClosed& closed) { row.required(Column::id, closed.exchange_order_id); }

}  // namespace tapewatch::text
