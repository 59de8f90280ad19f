#include "db/timeline/story.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace tapewatch {

sql::Statement Story::query(std::string_view select) const {
  std::vector<RowId> auctions;
  auctions.reserve(cast_.auctions.size());
  for (const StoredAuction& auction : cast_.auctions) auctions.push_back(auction.row);
  return db_.query(
      fmt::format(R"(
    WITH tickets (id) AS (SELECT value FROM json_each(?3)), instruments (id) AS (SELECT value FROM json_each(?4)),
      auctions (id) AS (SELECT value FROM json_each(?5)), unlinked (id) AS (SELECT value FROM json_each(?6)) {})",
                  select),
      {cast_.since, cast_.until, cast_.tickets, cast_.instruments, id_list(auctions), cast_.unlinked});
}

void Story::add(Turn turn, TimelineEntry entry) {
  if (entry.time < cast_.since || entry.time > cast_.until) return;
  entry.text += clause(", Rule ", entry.rule);
  entries_.emplace_back(turn, std::move(entry));
}

std::vector<TimelineEntry> Story::take_in_order() {
  std::ranges::stable_sort(entries_, {}, [](const auto& each) {
    return std::tuple(each.second.time, each.second.run_id, each.first);
  });
  std::vector<TimelineEntry> ordered;
  ordered.reserve(entries_.size());
  for (auto& [turn, entry] : entries_) ordered.push_back(std::move(entry));
  return ordered;
}

std::string party_title(std::string_view member, std::string_view order_id) {
  if (member.empty() && order_id.empty()) return "an unknown party";
  return clause("", member, "'s ") + (order_id.empty() ? "quote" : clause("order ", order_id));
}

std::string terms_phrase(Side side, Quantity size, std::string_view instrument, std::optional<Price> price) {
  return fmt::format("{} {}{} at {}", name(side), size, clause(" of ", instrument),
                     price ? to_string(*price) : "the market");
}

std::string clause(std::string_view before, std::string_view text, std::string_view after) {
  return text.empty() ? "" : fmt::format("{}{}{}", before, text, after);
}

}  // namespace tapewatch
