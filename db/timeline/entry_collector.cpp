#include "db/timeline/entry_collector.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "db/timeline/entry_phrases.hpp"
#include "engine/citations.hpp"

namespace tapewatch {

sql::Statement EntryCollector::query(std::string_view select) const {
  std::vector<RowId> auctions;
  auctions.reserve(selection_.auctions.size());
  for (const StoredAuction& auction : selection_.auctions) auctions.push_back(auction.row);
  return db_.query(fmt::format(R"(
    WITH tickets (id) AS (SELECT value FROM json_each(?3)), instruments (id) AS (SELECT value FROM json_each(?4)),
      auctions (id) AS (SELECT value FROM json_each(?5)), unlinked (id) AS (SELECT value FROM json_each(?6)) {})",
                               select),
                   {selection_.since, selection_.until, selection_.tickets, selection_.instruments,
                    id_list(auctions), selection_.unlinked});
}

void EntryCollector::add(Place place, TimelineEntry entry) {
  if (entry.time < selection_.since || entry.time > selection_.until) return;
  if (entry.basis == EntryBasis::refuted) entry.text.insert(0, "The record refutes the model here: ");
  if (is_citation(entry.rule)) entry.text += ", Rule " + entry.rule;
  entries_.emplace_back(place, std::move(entry));
}

std::vector<TimelineEntry> EntryCollector::take_in_order() {
  std::ranges::stable_sort(entries_, {}, [](const auto& each) {
    return std::tuple(each.first.time, each.second.run_id, each.first);
  });
  std::vector<TimelineEntry> ordered;
  ordered.reserve(entries_.size());
  for (auto& [place, entry] : entries_) ordered.push_back(std::move(entry));
  return ordered;
}

}  // namespace tapewatch
