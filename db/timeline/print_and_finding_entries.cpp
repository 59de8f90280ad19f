#include <fmt/core.h>

#include "db/read/stored_alert.hpp"
#include "db/timeline/entry_collector.hpp"
#include "db/timeline/entry_phrases.hpp"
#include "model/text.hpp"
#include "surveillance/alerts/phrases.hpp"

namespace tapewatch {
namespace {

/// The ids of the table's rows that name one of the selection's auctions, or one of its instruments.
std::string naming_selected_auctions(std::string_view table) {
  return fmt::format(
      "SELECT y.id FROM auctions CROSS JOIN auction_rows z USING (id)"
      " CROSS JOIN {} y ON y.auction_id = z.auction_id AND +y.run_id = z.run_id",
      table);
}

std::string naming_selected_instruments(std::string_view table) {
  return fmt::format("SELECT id FROM {} WHERE instrument_ref IN instruments AND time_ns BETWEEN ?1 AND ?2",
                     table);
}

/// Joins the first sighting `s` of a row `x`, and its file.
constexpr std::string_view first_sighting =
    "LEFT JOIN sighting_rows s ON s.id = (SELECT min(id) FROM sighting_rows WHERE subject_ref = x.id)"
    " LEFT JOIN file_rows f ON f.id = s.file_ref";

void add_prints(EntryCollector& entries) {
  constexpr auto verbs = names("printed", "cancelled a print of", "corrected a print to");
  static_assert(verbs.size() == names_of(TradeAction{}).size());
  sql::Statement row = entries.query(fmt::format(R"(
    SELECT x.run_id, x.time_ns, auction_id, path, record, feed, action, size, instrument, price, condition, trade_id
    FROM print_rows x LEFT JOIN instrument_rows i ON i.id = instrument_ref {}
    WHERE x.id IN ({} UNION {}))",
                                                 first_sighting, naming_selected_auctions("print_rows"),
                                                 naming_selected_instruments("print_rows")));
  while (row.next()) {
    TimelineEntry entry{.kind = "print"};
    std::optional<Feed> feed;
    Trade trade;
    std::string instrument, condition;
    row.read(entry.run_id, entry.time, entry.auction_id, entry.source.path, entry.source.record, feed,
             trade.action, trade.size, instrument, trade.price, condition, trade.trade_id);
    entry.text =
        fmt::format("The exchange {} {} of {} at {}{}{}{}", verbs[static_cast<std::size_t>(trade.action)],
                    trade.size, instrument, to_string(trade.price),
                    feed && feed != Feed::events ? clause(" on ", feed_title(*feed)) : "",
                    clause(" as trade ", trade.trade_id), clause(" (type ", trim(condition), ")"));
    const Place place = Place{entry.time, Place::last, Place::Stage::report}
                            .behind(entries.auction_ends[{entry.run_id, entry.auction_id}])
                            .behind(entries.trades[{entry.run_id, trade.trade_id}]);
    entries.add(place, std::move(entry));
  }
}

void add_differences(EntryCollector& entries) {
  sql::Statement row =
      entries.query(fmt::format(R"(
    SELECT x.run_id, x.time_ns, member, order_id, auction_id, path, s.record, kind, expected, observed,
      race, ticket_ref
    FROM difference_rows x LEFT JOIN ticket_rows t ON t.id = ticket_ref {}
    WHERE x.id IN ({} UNION SELECT id FROM difference_rows WHERE ticket_ref IN tickets))",
                                first_sighting, naming_selected_auctions("difference_rows")));
  while (row.next()) {
    TimelineEntry entry{.kind = "difference"};
    std::string kind, expected, observed, race;
    RowId ticket = 0;
    row.read(entry.run_id, entry.time, entry.member, entry.order_id, entry.auction_id, entry.source.path,
             entry.source.record, kind, expected, observed, race, ticket);
    // Without a message to show, it rests on the record's silence.
    if (entry.source.path.empty()) entry.basis = EntryBasis::modelled;
    entry.text =
        fmt::format("The record differs from the model{} ({}): expected {}; observed {}{}",
                    entry.order_id.empty() ? clause(" on auction ", entry.auction_id)
                                           : " on " + party_title(entry.member, entry.order_id),
                    kind, expected.empty() ? "nothing" : expected, observed.empty() ? "nothing" : observed,
                    clause("; clock order can explain this, since ", race));
    const Place place =
        Place{entry.time, Place::last, Place::Stage::verdict}.behind(entries.arrivals[ticket]);
    entries.add(place, std::move(entry));
  }
}

void add_unlinked(EntryCollector& entries) {
  sql::Statement row = entries.query(
      "SELECT x.run_id, time_ns, member, order_id, path, record, feed, reason, detail"
      " FROM unlinked_rows x LEFT JOIN file_rows f ON f.id = file_ref WHERE x.id IN unlinked");
  while (row.next()) {
    TimelineEntry entry{.kind = "unlinked"};
    Feed feed{};
    std::string reason, detail;
    row.read(entry.run_id, entry.time, entry.member, entry.order_id, entry.source.path, entry.source.record,
             feed, reason, detail);
    entry.text =
        fmt::format("A message from {}{} fitted nothing else ({}){}", feed_title(feed),
                    entry.order_id.empty() ? "" : " about " + party_title(entry.member, entry.order_id),
                    reason, clause(": ", detail));
    const Place place{entry.time, Place::last, Place::Stage::report};
    entries.add(place, std::move(entry));
  }
}

void add_alerts(EntryCollector& entries) {
  const std::string rest = fmt::format(R"(
    WHERE {} AND a.id IN ({} UNION {} UNION
      SELECT y.id FROM tickets CROSS JOIN ticket_rows t USING (id)
      CROSS JOIN alert_rows y ON y.order_id = t.order_id AND +y.run_id = t.run_id AND y.member IS t.member))",
                                       alert_stands, naming_selected_auctions("alert_rows"),
                                       naming_selected_instruments("alert_rows"));
  for (sql::Statement row = entries.query(select_alerts("alert_rows a", rest)); row.next();) {
    StoredAlert alert = read_alert(row);
    if (alert.summary.ends_with('.')) alert.summary.pop_back();
    entries.add(Place{alert.time, Place::last, Place::Stage::verdict}
                    .behind(entries.orders[{alert.run_id, alert.member, alert.order_id}])
                    .behind(entries.auction_ends[{alert.run_id, alert.auction_id}]),
                {.run_id = alert.run_id,
                 .time = alert.time,
                 .kind = "alert",
                 .member = alert.member,
                 .order_id = alert.order_id,
                 .auction_id = alert.auction_id,
                 .alert_id = alert.alert_id,
                 .text = fmt::format("Alert {} ({}, score {}): {}", alert.alert_id, alert.detector,
                                     alert.score, alert.summary),
                 .rule = alert.rule,
                 .basis = entry_basis(alert.basis)});
  }
}

}  // namespace

void add_print_and_finding_entries(EntryCollector& entries) {
  add_prints(entries);
  add_unlinked(entries);
  add_differences(entries);
  add_alerts(entries);
}

}  // namespace tapewatch
