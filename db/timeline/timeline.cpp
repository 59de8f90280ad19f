#include "db/timeline/timeline.hpp"

#include "db/timeline/entry_collector.hpp"
#include "db/timeline/unfilled.hpp"

namespace tapewatch {

Timeline read_timeline(const Database& db, const TimelineQuery& query) {
  const sql::Snapshot snapshot(db);
  check_label(db, query.scope.label);
  EntryCollector entries(db, select_rows(db, query));
  add_arrivals(entries);
  add_auction_entries(entries);
  add_order_entries(entries);
  if (query.subject == TimelineSubject::order) add_unfilled_orders(entries);
  add_print_and_finding_entries(entries);

  Timeline timeline{entries.take_in_order(), entries.selection().cut_short};
  if (query.limit && std::ssize(timeline.entries) > *query.limit) {
    timeline.entries.resize(static_cast<std::size_t>(*query.limit));
    timeline.cut_short = true;
  }
  return timeline;
}

}  // namespace tapewatch
