#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/names.hpp"

namespace tapewatch::text {

// clang-format off
/// The fields of an event file, in the order in which they are written. A new one goes last, since
/// scripts may count columns.
enum class Column : std::uint8_t {
  time, type, instrument, venue, id, member, origin, side, state, mechanism,
  bid, bid_size, ask, ask_size, bid_customer_size, ask_customer_size, price, size, condition,
  tif, flags, stock_mark, auction_id, account, trade_id, trade_action, corrected_trade_id,
  contra_id, contra_member, contra_origin, auto_match_price, new_id, matched, imbalance, remaining_size,
  updates, scope, underlying, style, close, increment, priority_width, band_low, band_high,
  product_id, strategy_id, first_sequence, missing, since, kind, text,
  feed, channel, session, test, file, record, bid_venue, ask_venue, routed_to,
  allocations, contra_allocations, mask, execution_id, corrected_execution_id, filled_at
};
constexpr auto names_of(Column /*unused*/) {
  return names(
      "time", "type", "instrument", "venue", "id", "member", "origin", "side", "state", "mechanism",
      "bid", "bid_size", "ask", "ask_size", "bid_customer_size", "ask_customer_size", "price", "size", "condition",
      "tif", "flags", "stock_mark", "auction_id", "account", "trade_id", "trade_action", "corrected_trade_id",
      "contra_id", "contra_member", "contra_origin", "auto_match_price", "new_id", "matched", "imbalance", "remaining_size",
      "updates", "scope", "underlying", "style", "close", "increment", "priority_width", "band_low", "band_high",
      "product_id", "strategy_id", "first_sequence", "missing", "since", "kind", "text",
      "feed", "channel", "session", "test", "file", "record", "bid_venue", "ask_venue", "routed_to",
      "allocations", "contra_allocations", "mask", "execution_id", "corrected_execution_id", "filled_at");
}
// clang-format on

inline constexpr auto column_names = names_of(Column{});
inline constexpr std::size_t column_count = column_names.size();
static_assert(static_cast<std::size_t>(Column::filled_at) + 1 == column_count);

/// The column with this heading, in any case and spacing. `file` and `record` are never read.
std::optional<Column> find_column(std::string_view heading);

/// The column that this heading is another usual name for. It counts only if no other heading names that
/// column.
std::optional<Column> find_column_by_other_name(std::string_view heading);

/// Each heading's column, by either kind of name.
std::vector<std::optional<Column>> find_columns(const std::vector<std::string>& headings);

/// Whether its cells are names, which a spreadsheet may have taken for numbers.
constexpr bool holds_ids(Column column) {
  using enum Column;
  return column == id || column == member || column == auction_id || column == account ||
         column == trade_id || column == corrected_trade_id || column == contra_id ||
         column == contra_member || column == new_id || column == execution_id ||
         column == corrected_execution_id;
}

}  // namespace tapewatch::text
