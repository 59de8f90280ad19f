#include "decoders/text/columns.hpp"

#include <algorithm>
#include <string>
#include <unordered_map>

#include "decoders/text/encoding.hpp"
#include "decoders/text/words.hpp"

namespace tapewatch::text {

std::optional<Column> find_column(std::string_view heading) {
  static const auto by_folded_name = [] {
    std::unordered_map<std::string, Column> columns;
    for (std::size_t i = 0; i < column_count; ++i) {
      const auto column = static_cast<Column>(i);
      if (column != Column::file && column != Column::record) columns.emplace(folded(name(column)), column);
    }
    return columns;
  }();
  // Exports add a column of their own called _id.
  if (heading.starts_with('_')) return std::nullopt;
  const auto found = by_folded_name.find(folded(heading));
  return found == by_folded_name.end() ? std::nullopt : std::optional(found->second);
}

std::optional<Column> find_column_by_other_name(std::string_view heading) {
  static const auto by_folded_name = [] {
    using enum Column;
    const std::initializer_list<std::pair<Column, std::string_view>> other_names{
        {time, "timestamp datetime ts event_time"},
        {type, "event_type event record_type"},
        {instrument, "symbol osi osi_symbol option_symbol contract ticker"},
        {venue, "exchange exch participant mic"},
        {id, "order_id clordid client_order_id"},
        {member, "mpid"},
        {side, "buy_sell"},
        {bid, "bid_price bid_px best_bid"},
        {ask, "ask_price ask_px best_ask offer offer_price offer_px best_offer"},
        {bid_size, "bid_qty bid_quantity bid_sz"},
        {ask_size, "ask_qty ask_quantity ask_sz offer_size offer_qty offer_quantity offer_sz"},
        {price, "px limit_price trade_price"},
        {size, "qty quantity order_qty trade_size"},
        {condition, "cond sale_condition trade_condition"},
        {tif, "time_in_force"},
        {flags, "flag"}};
    std::unordered_map<std::string, Column> columns;
    for (const auto& [column, words] : other_names) {
      for (const std::string_view word : words_of(words, " ")) columns.emplace(folded(word), column);
    }
    return columns;
  }();
  const auto found = by_folded_name.find(folded(heading));
  return found == by_folded_name.end() || heading.starts_with('_') ? std::nullopt
                                                                   : std::optional(found->second);
}

std::vector<std::optional<Column>> find_columns(const std::vector<std::string>& headings) {
  std::vector<std::optional<Column>> columns;
  std::vector<std::optional<Column>> others;
  for (const std::string& heading : headings) {
    columns.push_back(find_column(heading));
    others.push_back(find_column_by_other_name(heading));
  }
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (others[i] && std::ranges::count(others, others[i]) == 1 &&
        std::ranges::count(columns, others[i]) == 0)
      columns[i] = others[i];
  }
  return columns;
}

}  // namespace tapewatch::text
