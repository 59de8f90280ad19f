#include "db/write/event_numbers.hpp"

#include <algorithm>
#include <map>
#include <tuple>

namespace tapewatch {

std::int64_t EventNumbers::add(RowId row, Timestamp time, const std::string& underlying) {
  const auto named =
      underlyings_.try_emplace(underlying, static_cast<std::uint32_t>(underlyings_.size())).first;
  entries_.push_back({time, row, named->second, std::ssize(entries_) + 1});
  return entries_.back().number;
}

void EventNumbers::correct(const Database& db, std::span<EventNumbers* const> lists) {
  std::map<std::string, std::uint32_t> ranks;
  for (const EventNumbers* list : lists) ranks.insert(list->underlyings_.begin(), list->underlyings_.end());
  for (std::uint32_t next = 0; auto& [underlying, rank] : ranks) rank = next++;

  std::vector<Entry> all;
  for (EventNumbers* list : lists) {
    std::vector<std::uint32_t> own_ranks(list->underlyings_.size());
    for (const auto& [underlying, index] : list->underlyings_) own_ranks[index] = ranks.at(underlying);
    for (Entry& entry : list->entries_) entry.underlying = own_ranks[entry.underlying];
    all.empty() ? all.swap(list->entries_)
                : void(all.insert(all.end(), list->entries_.begin(), list->entries_.end()));
    *list = {};
  }
  // The entries come in long sorted runs, which suit a merging sort.
  std::ranges::stable_sort(
      all, {}, [](const Entry& entry) { return std::tuple(entry.time, entry.underlying, entry.row); });

  std::vector<std::pair<RowId, std::int64_t>> changes;
  for (std::int64_t number = 0; const Entry& entry : all) {
    if (entry.number != ++number) changes.emplace_back(entry.row, number);
  }
  std::ranges::sort(changes);
  sql::Statement change(db, "UPDATE OR FAIL order_event_rows SET seq = ?2 WHERE id = ?1");
  for (const auto& [row, number] : changes) change.bind({row, number}).next();
}

void EventNumbers::correct(const Database& db, const StoredRun& run) {
  EventNumbers list;
  for (sql::Statement row = db.query(R"(
         SELECT x.id, x.time_ns, t.underlying, x.seq FROM order_event_rows x JOIN ticket_rows t ON t.id = x.ticket_ref
         WHERE x.id BETWEEN ?1 AND ?2 AND x.seq IS NOT NULL)",
                                     {run.first_id, run.last_id});
       row.next();) {
    const auto id = row.take<RowId>();
    const auto time = row.take<Timestamp>();
    list.add(id, time, row.take<std::string>());
    row.read(list.entries_.back().number);
  }
  correct(db, std::array{&list});
}

}  // namespace tapewatch
