#include <algorithm>

#include <fmt/core.h>

#include "db/timeline/entry_collector.hpp"
#include "db/timeline/entry_phrases.hpp"
#include "surveillance/alerts/phrases.hpp"

namespace tapewatch {
namespace {

/// A row `x` about the order `t`.
struct OrderRow {
  RowId id = 0;
  RowId ticket = 0;
  /// Whether it happened as the order arrived.
  bool on_arrival = false;
  TimelineEntry entry;
  std::string detail;

  std::string title() const { return party_title(entry.member, entry.order_id); }
};

/// Selects what read_order_row() reads, and then `columns`.
sql::Statement query_order_rows(const EntryCollector& entries, std::string_view table,
                                std::string_view columns, std::string_view joins = "") {
  return entries.query(fmt::format(R"(
    SELECT x.id, t.id, x.time_ns = t.time_ns, x.run_id, x.time_ns, t.member, t.order_id, x.rule, x.detail, {}
    FROM tickets CROSS JOIN {} x ON x.ticket_ref = tickets.id AND x.time_ns BETWEEN ?1 AND ?2
    CROSS JOIN ticket_rows t ON t.id = tickets.id {} ORDER BY x.id)",
                                   columns, table, joins));
}

OrderRow read_order_row(sql::Statement& row) {
  OrderRow order;
  TimelineEntry& entry = order.entry;
  row.read(order.id, order.ticket, order.on_arrival, entry.run_id, entry.time, entry.member, entry.order_id,
           entry.rule, order.detail);
  return order;
}

void add_arrivals(EntryCollector& entries) {
  sql::Statement row = entries.query(R"(
    SELECT t.id, t.run_id, time_ns, member, order_id, path, record, role, side, size, instrument, price,
      origin || ', ' || tif || coalesce(', ' || flags, '') || coalesce(', ' || stock_mark, ''),
      cross_mechanism, replaces
    FROM tickets CROSS JOIN ticket_rows t USING (id) LEFT JOIN file_rows f ON f.id = file_ref
    LEFT JOIN instrument_rows i ON i.id = instrument_ref WHERE time_ns BETWEEN ?1 AND ?2)");
  while (row.next()) {
    RowId id = 0;
    TimelineEntry entry{.kind = "received"};
    row.read(id, entry.run_id, entry.time, entry.member, entry.order_id, entry.source.path,
             entry.source.record);
    entry.text = party_title(entry.member, entry.order_id);
    if (const auto role = row.take<TicketRole>(); role == TicketRole::unseen) {
      entry.kind = "unseen";
      entry.text += " was first named, but is not itself in the inputs";
    } else {
      Order order;
      std::string instrument, conditions, cross, replaces;
      row.read(order.side, order.size, instrument, order.price, conditions, cross, replaces);
      entry.text +=
          fmt::format(" arrived{}{}: {}{}", clause(fmt::format(" as the {} side of a ", name(role)), cross),
                      clause(" to replace order ", replaces),
                      terms_phrase(order.side, order.size, instrument, order.price),
                      role == TicketRole::quote ? "" : clause(" (", conditions, ")"));
    }
    entries.add({id, PlaceInInstant::Step::arrival}, std::move(entry));
  }
}

std::string event_phrase(OrderEventKind kind, Quantity size, std::optional<Price> price) {
  switch (kind) {
    case OrderEventKind::accepted:
    case OrderEventKind::rejected:
      return fmt::format("was {}", name(kind));
    case OrderEventKind::posted:
      return fmt::format("was posted for {}{}", size, price ? " at " + to_string(*price) : "");
    case OrderEventKind::cancelled:
      return fmt::format("was cancelled with {} left", size);
    case OrderEventKind::expired:
      return fmt::format("expired with {} left", size);
    case OrderEventKind::request_rejected:
      break;
  }
  return "had a cancel or replace refused";
}

void add_order_events(EntryCollector& entries) {
  sql::Statement row = query_order_rows(entries, "order_event_rows", "event, x.size, x.price, reason");
  while (row.next()) {
    OrderRow event = read_order_row(row);
    OrderEvent facts;
    std::string reason;
    row.read(facts.kind, facts.size, facts.price, reason);
    event.entry.kind = name(facts.kind);
    event.entry.text =
        fmt::format("{} {}{}{}", event.title(), event_phrase(facts.kind, facts.size, facts.price),
                    clause(" (", reason, ")"), clause(": ", event.detail));
    // An order's row id is just after its first event's, which places its arrival among the events.
    entries.add({std::max(event.id, event.ticket), PlaceInInstant::Step::arrival}, std::move(event.entry));
  }
}

void add_collars(EntryCollector& entries) {
  for (sql::Statement row = query_order_rows(entries, "collar_rows", "kind, x.price"); row.next();) {
    OrderRow collar = read_order_row(row);
    const auto kind = row.take<std::string>();
    if (collar.detail.empty()) collar.detail = fmt::format("{} {}", kind, to_string(row.take<Price>()));
    collar.entry.kind = "collar";
    collar.entry.text = fmt::format("{} was limited by its {}", collar.title(), collar.detail);
    entries.add({collar.on_arrival ? collar.ticket : collar.id, PlaceInInstant::Step::limit},
                std::move(collar.entry));
  }
}

void add_fills(EntryCollector& entries) {
  sql::Statement row = query_order_rows(entries, "fill_rows", R"(
    x.auction_id, path, s.record, x.side, x.size, x.price, x.basis, c.member, c.order_id,
    iif(c.time_ns = x.time_ns, c.id, 0), b.time_ns)",
                                        R"(
    LEFT JOIN ticket_rows c ON c.id = x.contra_ref LEFT JOIN fill_cancel_rows b ON b.id = x.cancel_ref
    LEFT JOIN sighting_rows s ON s.id = (SELECT min(id) FROM sighting_rows WHERE subject_ref = x.id)
    LEFT JOIN file_rows f ON f.id = s.file_ref)");
  while (row.next()) {
    OrderRow fill = read_order_row(row);
    TimelineEntry& entry = fill.entry;
    Fill facts;
    Order contra;
    RowId arriving_contra = 0;
    std::optional<Timestamp> cancelled;
    row.read(entry.auction_id, entry.source.path, entry.source.record, facts.side, facts.size, facts.price,
             facts.basis, contra.member, contra.id, arriving_contra, cancelled);
    entry.kind = cancelled ? "cancelled_fill" : "fill";
    entry.text = fmt::format("{} {} {} at {} against {}{} ({}{}){}", fill.title(),
                             facts.side ? past_tense(*facts.side) : "traded", facts.size,
                             to_string(facts.price), party_title(contra.member, contra.id),
                             clause(" in auction ", entry.auction_id), name(facts.basis),
                             cancelled ? "; the exchange cancelled this at " + clock_time(*cancelled) : "",
                             clause(": ", fill.detail));
    entries.add({std::max(fill.on_arrival ? fill.ticket : PlaceInInstant::timer, arriving_contra),
                 PlaceInInstant::Step::fill},
                std::move(entry));
  }
}

}  // namespace

void add_order_entries(EntryCollector& entries) {
  add_arrivals(entries);
  add_order_events(entries);
  add_collars(entries);
  add_fills(entries);
}

}  // namespace tapewatch
